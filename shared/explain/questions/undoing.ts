// What last undid a working state? A setting that is wrong at the end was never made, or was made and then lost.
import type { Analysis } from '../../analysis/analysis.ts';
import { counted, listed } from '../../base/text.ts';
import { EVENT, POWER_OFF, POWER_ON, RESET_ENDS, RESET_STARTS } from '../../bus/transfers.ts';
import type { ControllerState, Register } from '../../controllers/kit/controller.ts';
import { BLANK } from '../../controllers/kit/faults.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { Edit } from '../../findings/edit.ts';
import { forEachWrite, WORDS_IN_A_PIXEL } from '../ledger.ts';

/** For speed, a command is skipped once it has come this often without changing any fault. */
const PATIENCE = 32;
/** A driver that changes a setting this often while drawing does so on purpose. */
const ROUTINE = 2;
/** A last stay in a state is one more turn of a routine while it is at most this many times as long as an earlier one. */
const LONGEST_STAY = 2;
const RESETS_LOOKED_AT = 4;
const NAMES_SHOWN = 4;

/** The step that made a register right, and the one that made it wrong for good. */
interface Loss {
  register: Register;
  setAt: number;
  lostAt: number;
  /** How often it changed once drawing had begun. */
  turns: number;
  /** The longest time for which a command made it wrong after drawing had begun, until it was made right again. */
  longestStay: number;
}

function isReset({ transfers, model, run: { log } }: Analysis, step: number): boolean {
  return (
    (transfers.flags[step] & (RESET_STARTS | POWER_OFF)) !== 0 ||
    model.ops[log.ops[step]].resets?.(log.bytes[step]) === true
  );
}

function lossesOf(analysis: Analysis, last: Register[]): Loss[] {
  const { model, replay, commands, run, transfers } = analysis;
  const watched = last.flatMap((register, index) =>
    register.fault
      ? [{ register, index, setAt: -1, lostAt: -1, turns: 0, longestStay: 0, leftAt: NaN, isRight: false, value: '' }]
      : [],
  );
  if (watched.length === 0) return [];
  const state = model.initialState();
  const isRightIn = (registers: Register[], index: number): boolean =>
    !registers[index].fault && !registers[index].isAssumed;
  for (const watch of watched) watch.isRight = isRightIn(model.registers(state), watch.index);
  const idleLooks = new Map<number, number>();
  let [done, hasDrawn] = [0, false];
  for (let step = 0; step < run.log.count; step++) {
    const kind = commands.kindOf(step);
    hasDrawn ||= kind === 'data';
    if (kind !== 'command' && kind !== 'event') continue;
    const key = (run.log.ops[step] << 8) | run.log.bytes[step];
    const looks = idleLooks.get(key) ?? 0;
    if (looks >= PATIENCE && kind !== 'event') continue;
    const registers = model.registers(replay.advance(state, done, (done = step + 1)));
    // A gap only leaves a setting assumed, which does not undo it.
    const changed = watched.filter(({ index, isRight }) =>
      isRight ? registers[index].fault : isRightIn(registers, index),
    );
    for (const watch of watched) {
      if (hasDrawn && watch.value !== registers[watch.index].value) watch.turns++;
      watch.value = registers[watch.index].value;
    }
    idleLooks.set(key, changed.length ? 0 : looks + 1);
    for (const watch of changed) {
      watch.isRight = !watch.isRight;
      if (watch.isRight) watch.setAt = isReset(analysis, step) ? -1 : step;
      else watch.lostAt = step;
      const now = transfers.closes[step];
      if (watch.isRight) watch.longestStay = Math.max(watch.longestStay, now - watch.leftAt || 0);
      else watch.leftAt = hasDrawn && !isReset(analysis, step) ? now : NaN;
    }
  }
  return watched;
}

/** Whether the firmware enters and leaves the state in turn, as when it blinks the display, and the capture just ends inside it. */
function isRoutine(analysis: Analysis, { lostAt, longestStay }: Loss): boolean {
  if (longestStay === 0 || isReset(analysis, lostAt)) return false;
  return analysis.capture.duration - analysis.transfers.closes[lostAt] <= LONGEST_STAY * longestStay;
}

/** Clearing the screen does not count as drawing. */
function drawsAfter({ run, model: { clearedWord = 0 } }: Analysis, step: number, until = Infinity): boolean {
  let draws = false;
  forEachWrite(
    run,
    step,
    (_, span, at) => (draws ||= span <= WORDS_IN_A_PIXEL && at < until && run.log.bytes[at] !== clearedWord),
  );
  return draws;
}

interface LateReset {
  source: 'pin' | 'supply' | 'command';
  command: string;
  when: string;
  /** The names of the settings that are not made again. */
  lost: string[];
  goesOnDrawing: boolean;
}

export const RESET_AFTER_INIT = defineDiagnosis({
  id: 'reset-after-init',
  title: 'A reset undoes the init sequence',
  symptoms: ['blank', 'wrong-colours', 'mirrored', 'noise'],
  about: {
    meaning:
      'A pulse on RES, a software reset or a drop of the supply comes after the init sequence, and the firmware does not send the settings again.',
    seen: 'The display goes blank, or carries on with its default settings.',
    method: 'The registers before each reset are compared with the registers at the end of the capture.',
    fix: 'Reset once, before the init sequence. If another device shares RES, reset both before initialising either.',
  },
  isMistake: true,
  describe({ source, command, when, lost, goesOnDrawing }: LateReset) {
    const [event, fix] = {
      pin: [
        'RES goes low',
        'Pulse RES once, before the init sequence. If another device shares RES, reset both devices before initialising either, or give each device its own pin.',
      ],
      supply: [
        'The supply drops',
        'Find why the supply drops, and send the init sequence again whenever the supply returns.',
      ],
      command: [`“${command}” is sent`, 'Send the reset first, and then the init sequence.'],
    }[source];
    const names =
      lost.length > NAMES_SHOWN + 1
        ? [...lost.slice(0, NAMES_SHOWN), counted(lost.length - NAMES_SHOWN, 'more setting')]
        : lost;
    return {
      shows: 'The controller is back at its default settings',
      cause: `${event} at ${when}, after the display was initialised. The firmware ${goesOnDrawing ? 'goes on drawing, but ' : ''}never restores ${lost.length ? listed(names) : 'the settings'}.`,
      fix,
    };
  },
});

/** Leaves out a command with its parameters, or both edges of a reset or of a drop of the supply. */
function without({ transfers: { flags }, commands }: Analysis, step: number): Edit {
  return {
    transfers(editor) {
      if (flags[step] & EVENT) return editor.drop(step, flags[step + 1] & (RESET_ENDS | POWER_ON) ? step + 1 : step);
      const { first, last } = commands.row(commands.rowOfStep(step));
      editor.drop(first, last);
    },
  };
}

function lostToReset(analysis: Analysis, step: number, lost: string[], isGuess: boolean): Diagnosis {
  const { transfers, wording } = analysis;
  const flags = transfers.flags[step];
  const source = flags & RESET_STARTS ? 'pin' : flags & POWER_OFF ? 'supply' : 'command';
  const goesOnDrawing = drawsAfter(analysis, step);
  return RESET_AFTER_INIT.of(
    { source, command: wording.command(step), when: wording.when(step), lost, goesOnDrawing },
    { step, isGuess, edit: without(analysis, step) },
  );
}

/** The settings that a reset takes away for good, and how many are made after it. */
function settingsAround(analysis: Analysis, step: number, last: Register[]): { lost: string[]; made: number } {
  const { model, replay } = analysis;
  const state: ControllerState = replay.stateAfter(step);
  const before = model.registers(state);
  const after = model.registers(replay.advance(state, step, step + 1));
  const settings = [...last.keys()].filter((index) => !last[index].isIncidental);
  const isMadeAgain = (index: number): boolean => last[index].value !== after[index].value;
  return {
    lost: settings
      .filter((index) => !before[index].isAssumed && before[index].value !== after[index].value && !isMadeAgain(index))
      .map((index) => last[index].name),
    made: settings.filter(isMadeAgain).length,
  };
}

/** A reset that loses more settings than the firmware then restores, although no register ends with a faulty value. */
function unansweredReset(analysis: Analysis, last: Register[]): Diagnosis[] {
  const { ops } = analysis.run.log;
  const mayReset = Uint8Array.from(analysis.model.ops, ({ kind, resets }) =>
    Number(kind === 'event' || resets !== undefined),
  );
  for (let [step, looks] = [ops.length - 1, 0]; step > 0 && looks < RESETS_LOOKED_AT; step--) {
    if (!mayReset[ops[step]] || !isReset(analysis, step)) continue;
    looks++;
    const { lost, made } = settingsAround(analysis, step, last);
    if (lost.length > made && drawsAfter(analysis, step)) return [lostToReset(analysis, step, lost, true)];
  }
  return [];
}

interface Sent {
  command: string;
  when: string;
}

interface Undoing {
  made: Sent;
  undone: Sent;
  goesOnDrawing: boolean;
  /** The advice on how to make the setting again. */
  restoring?: string;
}

const MISTAKEN_BYTE = 'The byte may be data or a parameter that was taken as a command.';

export const SETTING_UNDONE = defineDiagnosis({
  id: 'setting-undone',
  title: 'A later command undoes a setting',
  symptoms: ['blank', 'inverted', 'wrong-colours', 'part-missing'],
  about: {
    meaning:
      'A setting was right, and a later command changes it for good. That command is often data or a parameter that was taken as a command.',
    seen: 'The display works at first, and then goes blank or changes.',
    method: 'For each register that is wrong at the end, the replay finds the last command that made it wrong.',
    fix: 'Find where the firmware sends the later command. Remove that command, or restore the setting after it.',
  },
  isMistake: true,
  describe: ({ made, undone, goesOnDrawing, restoring }: Undoing) => ({
    cause: `“${made.command}” at ${made.when} is undone by “${undone.command}” at ${undone.when}. The firmware ${goesOnDrawing ? 'goes on drawing, but ' : ''}never restores the setting.`,
    fix: `Find where the firmware sends the later command. ${MISTAKEN_BYTE}${restoring ? ` If the command is intended, restore the setting afterwards. ${restoring}` : ''}`,
  }),
});

const SWITCHED_OFF_AT_END = caseOf(SETTING_UNDONE, {
  isMistake: true,
  describe: ({ command, when }: Sent) => ({
    title: 'The firmware switches the display off at the end',
    cause: `“${command}” is sent at ${when}, and nothing is drawn afterwards.`,
    fix: `If that is intended, look at an earlier moment of the replay. Otherwise find where the firmware sends the command. ${MISTAKEN_BYTE}`,
  }),
});

function lostToCommand(analysis: Analysis, { register, setAt, lostAt }: Loss, restoring?: string): Diagnosis {
  const { wording } = analysis;
  const [made, undone] = [setAt, lostAt].map((step) => ({ command: wording.command(step), when: wording.when(step) }));
  const goesOnDrawing = drawsAfter(analysis, lostAt);
  const marks = { isGuess: !goesOnDrawing, step: lostAt, edit: without(analysis, lostAt) };
  return register.fault === 'dark' && !goesOnDrawing && drawsAfter(analysis, 0, lostAt)
    ? SWITCHED_OFF_AT_END.of(undone, marks)
    : SETTING_UNDONE.of({ made, undone, goesOnDrawing, restoring }, marks);
}

/** `blank` says why the display is blank, if it is. If a reset or a command caused that, the fix for that event replaces its fix. */
export function whatUndid(analysis: Analysis, blank: Diagnosis | undefined): Diagnosis[] {
  const last = analysis.model.registers(analysis.run.finalState);
  const all = lossesOf(analysis, last);
  const darkening = all.filter(({ register }) => register.fault === 'dark');
  const blinks = darkening.length > 0 && darkening.every((loss) => isRoutine(analysis, loss));
  const standing = all
    .filter((loss) => (loss.register.fault === 'dark' ? !blinks : !isRoutine(analysis, loss)))
    .filter(
      ({ register: { fault }, turns }) =>
        fault === 'dark' || (analysis.lastDrawing.on && !(fault?.isGuess && turns >= ROUTINE)),
    );
  const faults = standing.flatMap(({ register: { fault } }) =>
    typeof fault === 'object' ? { isMistake: fault.weight !== 'tolerated', ...fault } : [],
  );
  const wrongs = [...new Map(faults.map((fault) => [fault.id, fault])).values(), ...(blank && !blinks ? [blank] : [])];
  // An init sequence passes through many states, so a setting counts as intended only if the firmware drew with it.
  const losses = standing.filter(
    ({ register: { fault }, setAt, lostAt }) =>
      setAt >= 0 &&
      lostAt > setAt &&
      (fault === 'dark' || isReset(analysis, lostAt) || (!fault?.isGuess && drawsAfter(analysis, setAt, lostAt))),
  );
  const [loss] = losses.sort((a, b) => b.lostAt - a.lostAt);
  if (!loss) return [...unansweredReset(analysis, last), ...wrongs];

  const { fault } = loss.register;
  const wrong = wrongs.find(({ id }) => id === (typeof fault === 'object' ? fault.id : BLANK.id));
  const event = isReset(analysis, loss.lostAt)
    ? lostToReset(analysis, loss.lostAt, settingsAround(analysis, loss.lostAt, last).lost, fault !== 'dark')
    : lostToCommand(analysis, loss, wrong?.fix);
  const isGuess = event.isGuess || (wrong?.isGuess ?? false);
  return [
    {
      ...event,
      isGuess,
      shows: wrong ? (wrong.shows ?? wrong.title) : event.shows,
    },
    ...wrongs.map((diagnosis) =>
      diagnosis === wrong
        ? { ...diagnosis, edit: undefined, fix: event.fix, weight: isGuess ? ('risks' as const) : diagnosis.weight }
        : diagnosis,
    ),
  ];
}
