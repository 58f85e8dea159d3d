// The rules on how the traffic suits the board at the end of the capture. `review.ts` reports them.
import { hex, onOff } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { OFF_SCREEN } from '../../kit/faults.ts';
import { type Chip, cite } from './chips.ts';
import { MADCTL } from './geometry.ts';

export const OF_THE_BOARD = 'This assumes that your display is the selected variant, which the bus cannot show.';

export const COLOUR_ORDER = defineRule({
  id: 'color-order',
  title: 'Wrong RGB/BGR order for this module',
  isGuess: true,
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
  what: ({ detail }) =>
    `MADCTL (0x36) is ${hex(detail)}. Its BGR bit (0x08) does not match this panel’s colour filter.`,
  fix: ({ detail }) =>
    `Send MADCTL as ${hex(detail ^ MADCTL.BGR)}. Toggle the same bit in the value for every other rotation.`,
});

export const INVERSION_MISMATCH = defineRule({
  id: 'inversion-mismatch',
  title: 'Wrong inversion setting for this module',
  isGuess: true,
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
    `Inversion is ${onOff(detail)}, but this panel shows true colours only with inversion ${onOff(!detail)}.`,
  fix: ({ detail }) =>
    detail
      ? 'Send Inversion Off (0x20) instead of Inversion On (0x21).'
      : 'Send Inversion On (0x21) in the init sequence.',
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
      title: 'Wrong address offset for this module',
      isGuess: true,
      effect: `The picture is shifted, and the part of the screen that is never written shows noise. ${OF_THE_BOARD}`,
      what: () => 'Some pixels go to RAM that the panel does not show, and part of the screen is never written.',
      fix: () => 'Add the panel’s column and row offsets to each window.',
    },
    colourOrder: { ...COLOUR_ORDER, section },
    inversion: { ...INVERSION_MISMATCH, section },
  } satisfies Record<string, Rule>;
}
