// The adjustments of a module with several chips, from those of each chip.
import type { Adjustment } from './adjustment.ts';
import { onModule } from './chip-edits.ts';

export interface ChipAdjustments {
  name: string;
  index: number;
  /** Maps the chip's steps to the module's. */
  steps: number[];
  adjustments: Adjustment[];
}

function inModule({ changes, subject, edit, ...rest }: Adjustment, { steps, index }: ChipAdjustments): Adjustment {
  return {
    ...rest,
    changes: changes.map(({ setting, to }) => ({
      setting: { ...setting, steps: setting.steps.map((step) => steps[step]) },
      to,
    })),
    subject: subject && { ...subject, step: steps[subject.step ?? -1] },
    edit: edit && onModule({ transfers: edit }, steps, index)?.transfers,
  };
}

const joined = (alike: Adjustment[]): Adjustment => ({
  ...alike[0],
  changes: alike[0].changes.map(({ setting, to }, at) => {
    const steps = alike.flatMap(({ changes }) => changes[at].setting.steps);
    return { setting: { ...setting, steps: steps.sort((one, other) => one - other) }, to };
  }),
  edit: (editor) => alike.forEach(({ edit }) => edit?.(editor)),
});

/** Advice that is the same for several chips is given once. It names its chips. */
export function adjustmentsOfChips(chips: ChipAdjustments[]): Adjustment[] {
  const byWords = new Map<string, { name: string; adjustment: Adjustment }[]>();
  for (const chip of chips) {
    for (const adjustment of chip.adjustments) {
      const words = [
        adjustment.says,
        adjustment.further,
        ...adjustment.changes.map(({ setting }) => setting.name),
      ].join();
      byWords.set(words, [...(byWords.get(words) ?? []), { name: chip.name, adjustment: inModule(adjustment, chip) }]);
    }
  }
  return [...byWords.values()].map((alike) => {
    const all = joined(alike.map(({ adjustment }) => adjustment));
    const names = alike.map(({ name }) => name).join(' and ');
    return { ...all, further: `${all.further ?? ''} This applies to ${names}.`.trim() };
  });
}
