// What last undid a working state? A setting that is wrong at the end was never made, or was made and then lost.
import type { Analysis } from '../../analysis/analysis.ts';
import { continuing, counted, listed } from '../../base/text.ts';
import { POWER_OFF, RESET_STARTS } from '../../bus/transfers.ts';
import type { ControllerState, Register } from '../../controllers/kit/controller.ts';
import { type Diagnosis, GARBLED } from '../../findings/diagnosis.ts';
import { forEachWrite, WORDS_IN_A_PIXEL } from '../ledger.ts';

/** A command that has come so often and changed no fault is not looked at again. */
const PATIENCE = 32;
/** A driver that turns a setting to and fro so often does it to draw. */
const ROUTINE = 2;
const RESETS_LOOKED_AT = 4;
const NAMES_SHOWN = 4;

/** The step that made a register right, and the one that made it wrong for good. */
interface Loss {
  register: Register;
  setAt: number;
  lostAt: number;
  /** How often it changed once drawing had begun. */
  turns: number;
}

function isReset({ transfers, model, run: { log } }: Analysis, step: number): boolean {
  return (
    (transfers.flags[step] & (RESET_STARTS | POWER_OFF)) !== 0 ||
    model.ops[log.ops[step]].resets?.(log.bytes[step]) === true
  );
}

function lossesOf(analysis: Analysis, last: Register[]): Loss[] {
  const { model, replay, commands, run } = analysis;
  const watched = last.flatMap((register, index) =>
    register.fault ? [{ register, index, setAt: -1, lostAt: -1, turns: 0, isRight: false, value: '' }] : [],
  );
  if (watched.length === 0) return [];
  const state = model.initialState();
  const isRightIn = (registers: Register[], index: number): boolean =>
    !registers[index].fault && !registers[index].isAssumed;
  for (const own of watched) own.isRight = isRightIn(model.registers(state), own.index);
  const idleLooks = new Map<number, number>();
  for (let [step, done, hasDrawn] = [0, 0, false]; step < run.log.count; step++) {
    const kind = commands.kindOf(step);
    hasDrawn ||= kind === 'data';
    if (kind !== 'command' && kind !== 'event') continue;
    const key = (run.log.ops[step] << 8) | run.log.bytes[step];
    const looks = idleLooks.get(key) ?? 0;
    if (looks >= PATIENCE && kind !== 'event') continue;
    const registers = model.registers(replay.advance(state, done, (done = step + 1)));
    const changed = watched.filter(({ index, isRight }) => isRightIn(registers, index) !== isRight);
    for (const own of watched) {
      if (hasDrawn && own.value !== registers[own.index].value) own.turns++;
      own.value = registers[own.index].value;
    }
    idleLooks.set(key, changed.length ? 0 : looks + 1);
    for (const own of changed) {
      own.isRight = !own.isRight;
      if (own.isRight) own.setAt = isReset(analysis, step) ? -1 : step;
      else own.lostAt = step;
    }
  }
  return watched;
}

/** To clear the glass is not to draw. */
function drawsAfter({ run, model: { clearedWord = 0 } }: Analysis, step: number, until = Infinity): boolean {
  let draws = false;
  forEachWrite(
    run,
    step,
    (_, span, at) => (draws ||= span <= WORDS_IN_A_PIXEL && at < until && run.log.bytes[at] !== clearedWord),
  );
  return draws;
}

function lostToReset(analysis: Analysis, step: number, lost: string[], isGuess: boolean): Diagnosis {
  const { transfers, wording } = analysis;
  const flags = transfers.flags[step];
  const [event, fix] =
    flags & RESET_STARTS
      ? [
          'RES goes low',
          'Pulse RES once, before the set-up. If another device shares the line, reset both before setting up either, or give each its own pin.',
        ]
      : flags & POWER_OFF
        ? ['The supply drops', 'Find why the supply drops, and set the display up again whenever it returns.']
        : [`“${wording.command(step)}” comes`, 'Send the reset first, and the set-up after it.'];
  const names =
    lost.length > NAMES_SHOWN + 1
      ? [...lost.slice(0, NAMES_SHOWN), counted(lost.length - NAMES_SHOWN, 'more setting')]
      : lost;
  return {
    id: 'reset-after-init',
    title: 'A reset undoes the set-up',
    isGuess,
    isMistake: true,
    step,
    cause: `${event} at ${wording.when(step)}, after the display was set up. That undoes ${listed(names)}, which the firmware does not set again${drawsAfter(analysis, step) ? ', though it goes on drawing' : ''}.`,
    fix,
    explains: [GARBLED],
  };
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

/** A reset that takes more than the firmware then puts back, with nothing wrong that a register shows. */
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

function lostToCommand(analysis: Analysis, { register, setAt, lostAt }: Loss, cure: string | undefined): Diagnosis {
  const { command, when } = analysis.wording;
  const goesOn = drawsAfter(analysis, lostAt);
  const common = { id: 'setting-undone', isGuess: !goesOn, isMistake: true, step: lostAt };
  if (register.fault === 'dark' && !goesOn && drawsAfter(analysis, 0, lostAt))
    return {
      ...common,
      title: 'The firmware switches the display off at the end',
      cause: `“${command(lostAt)}” comes at ${when(lostAt)}, and nothing is drawn after it.`,
      fix: 'If that is meant, look at an earlier moment. If not, find where the firmware sends it: it may be data or an operand that was taken for a command.',
    };
  return {
    ...common,
    title: 'A later command undoes a setting',
    cause: `“${command(setAt)}” at ${when(setAt)} is undone by “${command(lostAt)}” at ${when(lostAt)}, and nothing restores it${goesOn ? ', though the firmware goes on drawing' : ''}.`,
    fix: `Find where the firmware sends the second of these: it may be data or an operand that was taken for a command.${cure ? ` If it is meant, then afterwards ${continuing(cure)}` : ''}`,
  };
}

/** `blank` says why the glass is dark, if it is. Its advice gives way to the event, where there is one. */
export function whatUndid(analysis: Analysis, blank: Diagnosis | undefined): Diagnosis[] {
  const last = analysis.model.registers(analysis.run.finalState);
  const standing = lossesOf(analysis, last).filter(
    ({ register: { fault }, turns }) =>
      fault === 'dark' || (analysis.lastDrawing.on && !(fault?.isGuess && turns >= ROUTINE)),
  );
  const faults = standing.flatMap(({ register: { fault } }) =>
    typeof fault === 'object' ? { isMistake: fault.weight !== 'tolerated', ...fault } : [],
  );
  const wrongs = [...new Map(faults.map((own) => [own.id, own])).values(), ...(blank ? [blank] : [])];
  // A set-up passes through many states. One that was drawn in was meant.
  const losses = standing.filter(
    ({ register: { fault }, setAt, lostAt }) =>
      setAt >= 0 &&
      lostAt > setAt &&
      (fault === 'dark' || isReset(analysis, lostAt) || (!fault?.isGuess && drawsAfter(analysis, setAt, lostAt))),
  );
  const [loss] = losses.sort((a, b) => b.lostAt - a.lostAt);
  if (!loss) return [...unansweredReset(analysis, last), ...wrongs];

  const { fault } = loss.register;
  const wrong = wrongs.find(({ id }) => id === (typeof fault === 'object' ? fault.id : 'blank'));
  const event = isReset(analysis, loss.lostAt)
    ? lostToReset(analysis, loss.lostAt, settingsAround(analysis, loss.lostAt, last).lost, fault !== 'dark')
    : lostToCommand(analysis, loss, wrong?.fix);
  const isGuess = event.isGuess || (wrong?.isGuess ?? false);
  const explains = [...(event.explains ?? []), ...(wrong ? [wrong.id, ...(wrong.follows ?? [])] : [])];
  return [
    {
      ...event,
      isGuess,
      explains,
      shows: wrong && `${wrong.shows ?? wrong.title}: ${event.title.toLowerCase()}`.replace(/:.*:/, ':'),
    },
    ...wrongs.map((own) =>
      own === wrong ? { ...own, fix: event.fix, weight: isGuess ? ('risks' as const) : own.weight } : own,
    ),
  ];
}
