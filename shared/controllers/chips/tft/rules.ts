import { boardRules } from './board-rules.ts';
import type { Chip } from './chips.ts';
import { commandRules } from './command-rules.ts';
import { pixelRules } from './pixel-rules.ts';
import { waitRules } from './wait-rules.ts';

export const rulesFor = (chip: Chip) => ({
  ...waitRules(chip),
  ...commandRules(chip),
  ...pixelRules(chip),
  ...boardRules(chip),
});
export type Rules = ReturnType<typeof rulesFor>;
