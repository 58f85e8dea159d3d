import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { caseOf, type Diagnosis, ODD_TEXT } from '../../../findings/diagnosis.ts';
import { limitationCase } from '../../../findings/limitation.ts';
import { MISSING_PROBE, SECOND_ENABLE } from '../../kit/faults.ts';

const IDLE_SECOND_ENABLE = caseOf(SECOND_ENABLE, {
  // A short capture may just not show it.
  isGuess: true,
  isMistake: true,
  explains: [ODD_TEXT],
  describe: () => ({
    title: 'Rows 3 and 4 are never driven',
    cause:
      'A 40x4 has two controllers, each with an E of its own, and E2 never pulses. No address sent through E1 reaches rows 3 and 4.',
    fix: 'Initialise both controllers, and write rows 3 and 4 through E2, at 0x00 and 0x40. On a PCF8574, E2 takes the pin of RW, which is then tied low.',
  }),
});

export function secondEnable({ chips, flags, count }: Transfers): Diagnosis[] {
  const step = flags.subarray(0, count).indexOf(RS_HIGH);
  if (step < 0 || chips?.some((reached) => reached & 2)) return [];
  return [IDLE_SECOND_ENABLE.of(undefined, { step, cells: [2, 3].map((row) => ({ row, column: 0 })) })];
}

export const UNPROBED_SECOND_ENABLE = limitationCase(MISSING_PROBE, {
  describe: () => ({
    title: 'E2 has no probe',
    cause: 'Rows 3 and 4 have a controller of their own, and nothing that is sent to it shows in the capture.',
    fix: 'If another channel is E2, say so with --map. If not, probe E2 too, and capture again.',
    headline: 'no probe on E2',
  }),
});
