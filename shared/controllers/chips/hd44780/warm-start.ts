// An init sequence that works from power-on, and not when only the host restarts.
import { range } from '../../../base/arrays.ts';
import { formatDuration, MS } from '../../../base/units.ts';
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../../findings/edit.ts';
import type { Recorder } from '../../kit/controller.ts';
import { pairedOpening } from './opening.ts';
import { OP } from './ops.ts';
import type { Rules } from './rules.ts';

const RESTART_PAUSE = 10 * MS;
const SAFE_WAIT = 5 * MS;
const LONGEST_INIT_SEQUENCE = 24;

export const WARM_START = defineDiagnosis({
  id: 'warm-start',
  title: 'The init sequence fails when only the host restarts',
  symptoms: ['noise', 'blank'],
  about: {
    meaning:
      'The init sequence works only from power-on. When the host alone restarts, the HD44780 is already in 4-bit mode and misreads the sequence.',
    seen: 'The text is garbled after a reset of the host, and correct after a power cycle.',
    method:
      'A second, short init sequence puts the nibbles out of step. Or the sequence sends 0x03 and 0x02 as whole bytes, with less time after one than Return Home needs.',
    fix: 'Start the init sequence with the single pulses 0x3, 0x3, 0x3 and 0x2.',
  },
  isGuess: true,
  isMistake: true,
  garbles: true,
  describe: ({ moment }: { moment: string }) => ({
    shows: 'The text is garbled after the restart',
    cause: `The firmware starts its init sequence again at ${moment}. The display kept its power, and is already in 4-bit mode. The controller takes the single pulse 0x2 as half of a byte, so all later nibbles are out of step. A power cycle hides this fault.`,
    fix: 'Start the init sequence with the single pulses 0x3, 0x3, 0x3 and 0x2, which work from any state.',
  }),
});

export function diagnoseWarmStart(
  { opens, closes, flags, values }: Transfers,
  rules: Rules,
  { log, findings }: Recorder,
  when: (step: number) => string,
): Diagnosis[] {
  const desync = findings.byRule.get(rules.nibbleDesync)?.steps[0] ?? 0;
  const opening = (step: number): string =>
    range(3, step)
      .map((pulse) => (flags[pulse] ? '-' : (values[pulse] >> 4).toString(16)))
      .join('');
  const firstData = flags.indexOf(RS_HIGH);
  const restarts = (start: number): boolean =>
    firstData >= 0 &&
    start > firstData &&
    opens[start] - closes[start - 1] >= RESTART_PAUSE &&
    /^(22|322)/.test(opening(start));
  const step = range(Math.min(desync, LONGEST_INIT_SEQUENCE), Math.max(1, desync - LONGEST_INIT_SEQUENCE)).find(
    (start) => log.ops[start] === OP.firstNibble && restarts(start),
  );
  if (step === undefined) return [];
  const edit: Edit = {
    transfers(editor) {
      for (let start = step; start < editor.to; start++) {
        if (!restarts(start)) continue;
        if (log.ops[start] === OP.firstNibble) editor.insert(start, asCommands(0x33));
        // Nothing can be inserted inside a byte. Without its single pulses, the sequence has the same result.
        else editor.drop(start, start + opening(start).indexOf('2'));
        start += 2;
      }
    },
  };
  return [WARM_START.of({ moment: when(step) }, { step, edit })];
}

const PAIRED_OPENING = caseOf(WARM_START, {
  isGuess: true,
  describe: ({ clearTime, pause }: { clearTime: number; pause: number }) => ({
    title: 'The init sequence may fail when only the host restarts',
    shows: 'The text may be garbled after a reset without a power cycle',
    cause: `The init sequence starts with the bytes 0x03 and 0x02, as two pulses each. The replay starts from power-on, where these bytes work. A display that kept its power is in 4-bit mode, and takes each byte as Return Home. Return Home needs ${formatDuration(clearTime)}, but the next byte comes after ${formatDuration(pause)}.`,
    fix: 'Wait 5 ms after each 0x03 and 0x02, or start with the single pulses 0x3, 0x3, 0x3 and 0x2.',
  }),
});

/** From power-on, the pulses 0 3 0 3 0 3 0 2 are an init sequence. To a display that is at 4 bits they are Return Homes. */
export function diagnosePairedOpening(transfers: Transfers, clearTime: number): Diagnosis[] {
  const { opens, closes } = transfers;
  const first = transfers.flags.findIndex((flags) => !(flags & EVENT));
  const pulses = pairedOpening(transfers, first);
  const pauses = range(pulses / 2).map((pair) => opens[first + 2 * pair + 2] - closes[first + 2 * pair + 1]);
  const firstShort = pauses.findIndex((pause) => pause < clearTime);
  if (firstShort < 0) return [];
  const edit: Edit = {
    transfers: (editor) => pauses.forEach((_, pair) => editor.wait(first + 2 * pair + 2, SAFE_WAIT)),
  };
  return [PAIRED_OPENING.of({ clearTime, pause: pauses[firstShort] }, { step: first + 2 * firstShort + 1, edit })];
}
