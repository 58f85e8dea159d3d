// Text that is sent low nibble first violates nothing, and a short message is too little for a whole new interpretation.
import type { Analysis } from '../../analysis/analysis.ts';
import { maxBy } from '../../base/arrays.ts';
import { EVENT, READ, RS_HIGH } from '../../bus/transfers.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { SCORED_WRITES } from '../../detect/chips/score.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Edit } from '../../findings/edit.ts';
import { controllerOf } from '../../modules/module.ts';
import { NIBBLE_ORDER } from './byte-slips.ts';

/** In bits: how much likelier the swapped bytes must be than those that were sent, and than chance. */
const [LEAST_GAIN, LEAST_SENSE] = [10, 5];

const swapped = (byte: number): number => ((byte << 4) | (byte >> 4)) & 0xff;

export function swappedNibbles({ commands, module, run: { log }, transfers: { flags } }: Analysis): Diagnosis[] {
  const endsPair = (step: number): boolean =>
    step > 0 && commands.kindOf(step - 1) === 'nibble' && !(flags[step] & (READ | EVENT));
  const isData = (step: number): boolean => flags[step] === RS_HIGH;
  const steps: number[] = [];
  for (let step = 1; step < Math.min(log.count, 2 * SCORED_WRITES); step++) if (endsPair(step)) steps.push(step);
  const firstData = steps.findIndex(isData);
  // Nibbles that are out of step look swapped too.
  if (firstData < 0 || steps.some((step) => flags[step] !== flags[step - 1])) return [];

  const senseWith = (isSwapped: (step: number) => boolean): number => {
    const words = Int32Array.from(
      steps,
      (step) => (isSwapped(step) ? swapped(log.bytes[step]) : log.bytes[step]) | (isData(step) ? RS_BIT : 0),
    );
    return controllerOf(module).plausibility({ words, count: words.length, fourBit: false });
  };
  // Data, commands and the init sequence may each be sent by a function of their own.
  const starts = [Infinity, steps[firstData], steps[firstData - 1] ?? 0, 0];
  const choices = starts.map((start) => (step: number) => isData(step) || step >= start);
  const isSwapped = maxBy(choices, senseWith) ?? isData;
  const sense = senseWith(isSwapped);
  if (sense < LEAST_SENSE || sense - senseWith(() => false) < LEAST_GAIN) return [];
  const edit: Edit = {
    transfers(editor) {
      for (let step = editor.from; step < editor.to; step++)
        if (endsPair(step) && isSwapped(step)) editor.replace(step, swapped(log.bytes[step]));
    },
  };
  return [NIBBLE_ORDER.of(undefined, { step: steps.find(isSwapped), edit, garbles: true, weight: 'risks' })];
}
