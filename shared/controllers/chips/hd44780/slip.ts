// Where a 4-bit bus lost its phase, and where it found it again.
import { maxBy, range } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import { RUNT_PULSE } from '../../../bus/rules.ts';
import { EVENT, GAP, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Recorder } from '../../kit/controller.ts';
import { joinedNibbles } from '../../kit/nibbles/halves.ts';
import { plausibility } from '../../kit/text/plausibility.ts';
import { characterOf, type RomName } from '../../kit/text/rom.ts';
import { OP } from './ops.ts';
import type { Rules } from './rules.ts';

const LONGEST_SEARCH = 200;
const FEWEST_LOWER_VALUES = 5;
const BYTES_SHOWN = 10;

/** The pulse with no partner: the one without which the rest pair up closest in time, and make most sense. */
function lonePulse({ flags, values, opens, closes }: Transfers, from: number, to: number): number {
  const steps = range(to - from + 1, from);
  const fitWithout = (lone: number): number => {
    const rest = steps.filter((step) => step !== lone);
    const closeness = rest.reduce(
      (sum, step, index) => sum - (index & 1 ? Math.log2(opens[step] - closes[rest[index - 1]]) : 0),
      0,
    );
    const writes = rest.filter((step) => !(flags[step] & READ));
    const words = Int32Array.from(writes, (step) => (values[step] & 0xf0) | ((flags[step] & RS_HIGH) << 8));
    return closeness + plausibility({ words, count: words.length, fourBit: true });
  };
  return (
    maxBy(
      steps.filter((step) => !((step - from) & 1)),
      fitWithout,
    ) ?? to
  );
}

const without = (pulse: number): Edit => ({ transfers: (editor) => editor.drop(pulse) });

function isLoneSwitch(log: CommandLog, step: number): boolean {
  return log.ops[step] === OP.functionSet && log.ops[step - 1] !== OP.firstNibble && !(log.bytes[step] & 0x10);
}

interface Recovery {
  by: 'switch' | 'pulse' | 'power' | 'gap';
  step: number;
}

/** What ends the slip: the last thing before the first change of RS or RW that falls between two bytes again. */
function recoveryAfter(desync: number, transfers: Transfers, log: CommandLog): Recovery | undefined {
  const { flags, count } = transfers;
  let runStart = desync;
  let loneSwitch: Recovery | undefined;
  for (let step = desync + 1; step < count; step++) {
    if (flags[step] & EVENT) return loneSwitch ?? { by: flags[step] & GAP ? 'gap' : 'power', step };
    if (flags[step] !== flags[step - 1]) {
      if (log.ops[step] === OP.firstNibble) {
        const from = step - 1 - Math.min((step - 1 - runStart) & ~1, LONGEST_SEARCH);
        return loneSwitch ?? { by: 'pulse', step: lonePulse(transfers, from, step - 1) };
      }
      [runStart, loneSwitch] = [step, undefined];
    }
    if (isLoneSwitch(log, step)) loneSwitch = { by: 'switch', step };
  }
  return loneSwitch;
}

interface Slip {
  /** The number of the pulse that has no partner, counted from 1. */
  pulse: number;
  moment: string;
  kind: 'runt' | 'atSwitch' | 'other';
  recovery?: { by: Recovery['by']; moment: string };
  /** The moment at which the nibbles are next out of step. */
  relapse?: string;
  evidence: string[];
}

function describeRecovery({ recovery }: Slip): string {
  if (!recovery) return 'The nibbles are not back in step by the end of the capture.';
  const { moment } = recovery;
  return {
    switch: `The init sequence that ends at ${moment} brings the nibbles back in step.`,
    pulse: `Another unpaired pulse, at ${moment}, brings the nibbles back in step.`,
    power: `The nibbles stay out of step until the supply goes off at ${moment}.`,
    gap: `The nibbles stay out of step until the gap in the capture that ends at ${moment}.`,
  }[recovery.by];
}

const KIND_OF_PULSE = {
  runt: 'This pulse is far shorter than the others.',
  atSwitch: 'This pulse comes just after the switch to 4-bit mode.',
  other: undefined,
};
const FIX_OF_PULSE = {
  runt: 'Remove the glitch on E. To recover from a glitch, repeat the init sequence, starting with the single pulses 0x3, 0x3, 0x3 and 0x2.',
  atSwitch: 'Send the switch to 4-bit mode as one pulse with 0x2. Then send Function Set as two pulses.',
  other:
    'Look for code that pulses E once, such as a busy-flag read with one pulse, or an interrupt that uses the display.',
};

export const NIBBLE_SLIP = defineDiagnosis({
  id: 'nibble-slip',
  title: 'An unpaired pulse on E puts the nibbles out of step',
  symptoms: ['noise', 'blank'],
  about: {
    meaning:
      'On an HD44780’s 4-bit bus, one pulse on E has no partner. From that pulse on, the controller joins the nibbles of different bytes.',
    seen: 'All text is garbled from some moment on.',
    method:
      'Where the nibbles are out of step, the pauses and the decoded bytes show which pulse is the extra one. A driver that selects 4 bits and then sends 8 is found too.',
    fix: 'Send one pulse for the switch to 4-bit mode, and two pulses for every later byte. Remove any glitch on E.',
  },
  isGuess: true,
  describe: (slip: Slip) => ({
    shows: 'The text is garbled',
    cause: [
      `Each byte needs two pulses, and pulse ${slip.pulse} at ${slip.moment} seems to have no partner.`,
      KIND_OF_PULSE[slip.kind],
      'From there, the controller joins the nibbles of different bytes.',
      describeRecovery(slip),
      slip.relapse && `The nibbles are out of step again at ${slip.relapse}.`,
    ]
      .filter(Boolean)
      .join(' '),
    fix: FIX_OF_PULSE[slip.kind],
    evidence: slip.evidence,
  }),
});

/** The bytes meant and those received, from the lone pulse up to `end`. The received ones are the command list's. */
function evidenceOf({ flags, values }: Transfers, log: CommandLog, rom: RomName, lone: number, end: number): string[] {
  const line = (steps: number[], byteAt: (step: number) => number): string =>
    steps
      .slice(0, BYTES_SHOWN)
      .map((step) => {
        const byte = byteAt(step);
        const isText = flags[step] & RS_HIGH && byte > 0x20 && byte < 0x7e;
        return `${hex(byte).slice(2)}${isText ? `=${characterOf(rom, byte)}` : '  '}`;
      })
      .join(' ');
  const steps = range(Math.min(end - lone, 2 * BYTES_SHOWN + 1), lone + 1).filter((step) => step < log.count);
  const meant = steps.filter((step) => !((step - lone) & 1) && step < end);
  const received = steps.filter((step) => log.ops[step] !== OP.firstNibble && log.ops[step] !== OP.event);
  return [
    `meant     ${line(meant, (step) => joinedNibbles(values[step - 1], values[step]))}`,
    `received  ${line(received, (step) => log.bytes[step])}`,
  ]
    .map((text) => text.trimEnd())
    .filter(() => meant.length > 0);
}

const WRONG_WIDTH = caseOf(NIBBLE_SLIP, {
  isGuess: true,
  garbles: true,
  describe: ({ byte, moment }: { byte: number; moment: string }) => ({
    title: 'The driver selects 4-bit mode, but sends 8-bit bytes',
    shows: 'The text is garbled',
    cause: `Function Set (${hex(byte)}) at ${moment} has DL=0, but D0-D3 continue to carry data. The controller ignores D0-D3, and joins the upper nibbles of every two bytes.`,
    fix: `Send Function Set ${hex(byte | 0x10)} instead, which keeps 8-bit mode.`,
  }),
});

/** A driver in 4-bit mode leaves D0-D3 idle, so data on those lines shows that the driver sends whole bytes. */
function wrongWidth(
  { flags, values, unknown }: Transfers,
  log: CommandLog,
  desync: number,
  when: (step: number) => string,
): Diagnosis[] {
  const step = range(desync).findLast((earlier) => isLoneSwitch(log, earlier)) ?? desync;
  const lower = range(Math.min(log.count - step, LONGEST_SEARCH), step).map(
    (later) => values[later] & ~unknown[later] & 0x0f,
  );
  if (step === desync || new Set(lower).size < FEWEST_LOWER_VALUES) return [];
  const byte = log.bytes[step];
  const edit: Edit = {
    transfers(editor) {
      // The controller took the later copies as nibbles, so they are found on the bus.
      for (let later = step; later < editor.to; later++)
        if (flags[later] === 0 && values[later] === byte) editor.set(later, { value: byte | 0x10 });
    },
  };
  return [WRONG_WIDTH.of({ byte, moment: when(step) }, { step, edit })];
}

const LUCKY_SLIP = caseOf(NIBBLE_SLIP, {
  weight: 'risks',
  describe: ({ moment }: { moment: string }) => ({
    title: 'The switch to 4-bit mode has an extra pulse',
    shows: 'A slower bus or a longer wait would garble the text',
    cause: `The switch at ${moment} is sent as two pulses, and needs one. The extra pulse and the next pulse form Return Home (0x02). The nibbles get back in step only because the busy controller then misses a pulse.`,
    fix: 'Send 0x3, 0x3, 0x3 and 0x2 as one pulse each. Send whole bytes only after these four pulses.',
  }),
});

/** The spare pulse pairs with the next into a Return Home, and the chip, busy with that, misses one and is in step again. */
export function diagnoseLuckySlip(
  { values }: Transfers,
  rules: Rules,
  { log, findings }: Recorder,
  when: (step: number) => string,
): Diagnosis[] {
  const busy = findings.byRule.get(rules.busy);
  const steps = busy?.steps.subarray(0, busy.count) ?? new Int32Array();
  const missed = steps.find(
    (step) => log.ops[step] === OP.missedNibble && log.bytes[step - 1] === 0x02 && isLoneSwitch(log, step - 3),
  );
  if (missed === undefined || findings.byRule.has(rules.nibbleDesync)) return [];
  const edit: Edit = {
    transfers(editor) {
      editor.drop(missed - 2);
      // The Function Sets before the switch were sent as whole bytes too.
      for (let step = missed - 4; values[step] >> 4 === 0 && values[step - 1] >> 4 === 3; step -= 2) editor.drop(step);
    },
  };
  return [LUCKY_SLIP.of({ moment: when(missed - 3) }, { step: missed - 2, edit })];
}

export function diagnoseSlip(
  transfers: Transfers,
  rom: RomName,
  rules: Rules,
  { log, findings }: Recorder,
  when: (step: number) => string,
): Diagnosis[] {
  const desyncs = findings.byRule.get(rules.nibbleDesync);
  if (!desyncs || findings.byRule.has(rules.readDuringInit)) return [];
  const desync = desyncs.steps[0];
  const ofWidth = wrongWidth(transfers, log, desync, when);
  if (ofWidth.length) return ofWidth;
  // The phase was right at the last change of RS or RW before this one, or at the switch to 4 bits.
  const last = desync - 1;
  let first = last;
  while (
    last - first < LONGEST_SEARCH &&
    log.ops[first - 2] === OP.firstNibble &&
    transfers.flags[first - 1] === transfers.flags[last]
  )
    first -= 2;
  const runts = findings.byRule.get(RUNT_PULSE);
  const runt = runts?.steps.subarray(0, runts.count).find((step) => step >= first && step <= last);
  const lone = runt ?? lonePulse(transfers, first, last);
  const recovery = recoveryAfter(desync, transfers, log);
  const relapse = recovery && desyncs.steps.subarray(0, desyncs.count).find((step) => step > recovery.step + 1);

  const atSwitch = lone - first <= 2 && isLoneSwitch(log, first - 1);
  const slip: Slip = {
    pulse: lone + 1,
    moment: when(lone),
    kind: runt !== undefined ? 'runt' : atSwitch ? 'atSwitch' : 'other',
    recovery: recovery && { by: recovery.by, moment: when(recovery.step) },
    relapse: relapse ? when(relapse) : undefined,
    evidence: evidenceOf(transfers, log, rom, lone, recovery?.step ?? transfers.count),
  };
  return [NIBBLE_SLIP.of(slip, { step: lone, garbles: true, edit: without(lone) })];
}
