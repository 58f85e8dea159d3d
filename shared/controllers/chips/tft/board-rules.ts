// The rules on how the traffic suits the board at the end of the capture. `review.ts` reports them.
import { hex } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { OFF_SCREEN } from '../../kit/faults.ts';
import { type Chip, cite } from './chips.ts';

export const OF_THE_BOARD = 'That holds if your board is the one that was chosen, which is a guess.';

export const COLOUR_ORDER = defineRule({
  id: 'color-order',
  title: 'Red and blue are swapped (a guess)',
  symptoms: ['red-blue-swapped', 'wrong-colours'],
  about: {
    meaning:
      'A TFT panel has an RGB or a BGR colour filter. The BGR bit (0x08) of MADCTL (0x36) must match the filter.',
    seen: 'Red shows as blue, and yellow as cyan.',
    method:
      'The BGR bit at the end of the capture is compared with the selected module’s filter. The bus cannot show which filter your panel has.',
    fix: 'Toggle the BGR bit in the MADCTL value of every rotation.',
  },
  severity: 'warning',
  needs: EVERY_COMMAND,
  shows: 'Red and blue are swapped',
  effect: `Red shows as blue, and yellow as cyan. ${OF_THE_BOARD}`,
  what: ({ detail }) => `MADCTL is ${hex(detail)}, and its BGR bit (0x08) does not suit this glass’s colour filter.`,
  fix: ({ detail }) => `Send MADCTL, 0x36, as ${hex(detail ^ 0x08)}, and flip that bit for each rotation.`,
});

export const INVERSION_MISMATCH = defineRule({
  id: 'inversion-mismatch',
  title: 'The picture is a negative (a guess)',
  symptoms: ['inverted', 'wrong-colours'],
  about: {
    meaning:
      'Some TFT panels, such as most IPS panels, show true colours only with inversion on. Others need inversion off.',
    seen: 'The picture is a negative: black shows as white, and red as cyan.',
    method:
      'The inversion at the end of the capture is compared with what the selected module needs. The bus cannot show which panel you have.',
    fix: 'Send Inversion On (0x21) or Inversion Off (0x20), whichever your panel needs.',
  },
  severity: 'warning',
  needs: EVERY_COMMAND,
  shows: 'The picture is a negative',
  effect: `Black shows as white, and red as cyan. ${OF_THE_BOARD}`,
  what: ({ detail }) =>
    `Inversion is ${detail ? 'on' : 'off'}, and this glass shows true colours with it ${detail ? 'off' : 'on'}.`,
  fix: ({ detail }) => `Send ${detail ? 'INVOFF, 0x20, in place of 0x21' : 'INVON, 0x21'}.`,
});

export function boardRules(chip: Chip) {
  const section = cite(chip, 'memory');
  return {
    offScreen: {
      ...OFF_SCREEN,
      section,
      severity: 'warning',
      needs: EVERY_COMMAND,
      shows: 'The picture is shifted, with noise at one edge',
      title: 'The picture misses the glass (a guess)',
      effect: `The picture is shifted, and the part of the glass that is never written shows noise. ${OF_THE_BOARD}`,
      what: () => 'Pixels went to RAM that the glass does not show, and some that it shows were never written.',
      fix: () => 'Add the glass’s offset to each window.',
    },
    colourOrder: { ...COLOUR_ORDER, section },
    inversion: { ...INVERSION_MISMATCH, section },
  } satisfies Record<string, Rule>;
}
