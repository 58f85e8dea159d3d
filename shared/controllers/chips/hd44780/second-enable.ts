import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { caseOf, type Diagnosis } from '../../../findings/diagnosis.ts';
import { limitationCase } from '../../../findings/limitation.ts';
import { MISSING_PROBE, SECOND_ENABLE } from '../../kit/faults.ts';

const IDLE_SECOND_ENABLE = caseOf(SECOND_ENABLE, {
  // A short capture may end before the first pulse on E2.
  isGuess: true,
  isMistake: true,
  describe: () => ({
    title: 'E2 never pulses',
    shows: 'Rows 3 and 4 show no text',
    cause: 'A 40x4 has two controllers, each with its own E pin. The driver uses only E1, which reaches rows 1 and 2.',
    fix: 'Send the init sequence to both controllers. Write rows 3 and 4 through E2, at addresses 0x00 and 0x40. On a PCF8574, E2 uses the port pin of RW, and RW is tied low.',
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
    cause: 'Rows 3 and 4 have their own controller. The capture does not show what is sent to that controller.',
    fix: 'Probe E2 too, and capture again. If E2 is already on a channel, select that channel in the wiring (--map).',
    headline: 'E2 has no probe',
  }),
});
