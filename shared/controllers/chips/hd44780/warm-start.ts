// An initialisation that works from power-on, and not when only the host restarts.
import { range } from '../../../base/arrays.ts';
import { formatDuration, MS } from '../../../base/units.ts';
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { type Diagnosis, GARBLED } from '../../../findings/diagnosis.ts';
import type { Recorder } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import type { Rules } from './rules.ts';
import { pairedOpening } from './opening.ts';

const RESTART_PAUSE = 10 * MS;
const LONGEST_INITIALISATION = 24;

export function diagnoseWarmStart(
  { opens, closes, flags, values }: Transfers,
  rules: Rules,
  { log, findings }: Recorder,
  when: (step: number) => string,
): Diagnosis[] {
  const desync = findings.byRule.get(rules.nibbleDesync)?.steps[0] ?? 0;
  const opening = (step: number): string =>
    range(3, step)
      .map((own) => (flags[own] ? '-' : (values[own] >> 4).toString(16)))
      .join('');
  const step = range(Math.min(desync, LONGEST_INITIALISATION), Math.max(1, desync - LONGEST_INITIALISATION)).find(
    (own) =>
      log.ops[own] === OP.firstNibble &&
      opens[own] - closes[own - 1] >= RESTART_PAUSE &&
      /^(22|322)/.test(opening(own)) &&
      flags.subarray(0, own).includes(RS_HIGH),
  );
  if (step === undefined) return [];
  return [
    {
      id: 'warm-start',
      title: 'The host restarts, and the display does not',
      isGuess: true,
      isMistake: true,
      explains: [GARBLED],
      step,
      cause: `At ${when(step)} the firmware initialises again, as after a reset of the host. The display kept its power and is still at 4 bits, so it takes the lone pulse for half of a byte, and all that follows is out of step. A power cycle hides this.`,
      fix: 'Open every initialisation with the single pulses 3, 3, 3, 2. They work from any state.',
    },
  ];
}

/** From power-on, the pulses 0 3 0 3 0 3 0 2 are an initialisation. To a display that is at 4 bits they are Return Homes. */
export function diagnosePairedOpening(transfers: Transfers, clearTime: number): Diagnosis[] {
  const { opens, closes } = transfers;
  const first = transfers.flags.findIndex((flags) => !(flags & EVENT));
  const pulses = pairedOpening(transfers, first);
  const pauses = range(pulses / 2).map((pair) => opens[first + 2 * pair + 2] - closes[first + 2 * pair + 1]);
  const hasty = pauses.findIndex((pause) => pause < clearTime);
  if (hasty < 0) return [];
  return [
    {
      id: 'warm-start',
      title: 'The initialisation may fail when only the host restarts',
      shows: 'The text may be garbled after a reset of the host alone',
      isGuess: true,
      step: first + 2 * hasty + 1,
      cause: `It opens with the bytes 0x03 and 0x02, as two pulses each. From power-on that works, and the screen here takes it so. A display that kept its power is at 4 bits and takes each for Return Home, which lasts ${formatDuration(clearTime)}; the next byte comes after ${formatDuration(pauses[hasty])}.`,
      fix: 'Wait 5 ms after each of those bytes, or open with the single pulses 3, 3, 3, 2.',
    },
  ];
}
