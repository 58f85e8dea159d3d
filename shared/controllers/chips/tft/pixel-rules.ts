// The rules on how a write of pixels fits its window. `writes.ts` and `memory.ts` report them.
import { counted } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { ADDRESS_RANGE } from '../../kit/faults.ts';
import { OF_THE_BOARD } from './board-rules.ts';
import { type Chip, cite } from './chips.ts';
import { FACT, needing, WINDOW_FACTS } from './state.ts';

export const OVERRUN = fields({ excess: 29, fitsWider: 1 });

export const PIXEL_FORMAT = defineRule({
  id: 'pixel-format',
  title: 'Pixel data does not match the pixel format',
  symptoms: ['wrong-colours', 'noise', 'part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The firmware sends 16-bit pixels while the TFT controller is set to 18 bits, or the reverse. After a hardware reset the controller is set to 18 bits.',
    seen: 'The colours break up into stripes, and the picture is too short or wraps around.',
    method: 'The bytes of a write fill its window exactly in the other pixel format.',
    fix: 'Send COLMOD (0x3A) before the first pixel, with 0x55 for 16 bits or 0x66 for 18 bits.',
  },
  severity: 'warning',
  needs: needing(WINDOW_FACTS | FACT.format),
  weight: 'spoils',
  shows: 'The colours break up into stripes',
  effect: 'The controller splits the bytes into the wrong pixels, so the picture is also too short or wraps around.',
  what: ({ detail }) =>
    detail === 18
      ? 'A write has 2 bytes for each pixel of its window. The controller expects 3, because it is set to 18 bits per pixel, which is the default after a reset.'
      : 'A write has 3 bytes for each pixel of its window. The controller expects 2, because it is set to 16 bits per pixel.',
  fix: ({ detail }) => `Send COLMOD (0x3A) with ${detail === 18 ? '0x55' : '0x66'} before the first pixel.`,
});

export const WINDOW_ORDER = defineRule({
  id: 'window-order',
  title: 'Window ends before it begins',
  symptoms: ['part-missing', 'blank'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'A TFT window is given by its first and last address. The first address must not be greater than the last.',
    seen: 'What is drawn in that window is missing.',
    method: 'The parameters of CASET (0x2A) and RASET (0x2B) are compared at each write of pixels.',
    fix: 'Send the first address and then the last address, not a size. Send the high byte of each first.',
  },
  severity: 'error',
  needs: needing(WINDOW_FACTS),
  weight: 'spoils',
  shows: 'Pixels are dropped',
  effect: 'The datasheet forbids such a window. The replay drops the pixels.',
  what: ({ detail }) =>
    `Pixels are sent to a window whose first ${detail ? 'row' : 'column'} is greater than its last.`,
  fix: () =>
    'Give CASET (0x2A) and RASET (0x2B) the first address and then the last, not a size. Send the high byte of each address first.',
});

export const PARTIAL_PIXEL = defineRule({
  id: 'partial-pixel',
  title: 'Write ends inside a pixel',
  symptoms: ['part-missing', 'wrong-colours'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'A command arrives when a TFT controller has only some of the bytes of a pixel.',
    seen: 'The last pixel of the write is missing. If an earlier byte was lost, the colours after that byte are wrong.',
    method: 'The bytes of each write are counted, and compared with the pixel format.',
    fix: 'Send whole pixels, and wait until the last byte is sent before lowering DC.',
  },
  severity: 'warning',
  needs: needing(FACT.format),
  weight: 'spoils',
  shows: 'Pixels are dropped',
  effect: 'The incomplete pixel is dropped.',
  what: ({ detail }) => `A command comes when only part of a pixel has been sent, at ${detail} bits per pixel.`,
  fix: () =>
    'Send whole pixels, in the format that COLMOD (0x3A) sets. Wait until the last byte is sent before lowering DC.',
});

export const WINDOW_OVERRUN = defineRule({
  id: 'window-overrun',
  title: 'More pixels than the window holds',
  symptoms: ['shifted', 'noise'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The firmware sends more pixels than the TFT window holds. The extra pixels wrap around to the start of the window.',
    seen: 'The picture slants, or its end overwrites its start.',
    method:
      'The pixels of each write are counted. A write that fills the window a whole number of times is not reported, nor is an animation that the capture cuts off.',
    fix: 'Set the window from x to x + width − 1 and from y to y + height − 1, and send width × height pixels.',
  },
  severity: 'warning',
  needs: needing(WINDOW_FACTS | FACT.format),
  weight: 'spoils',
  shows: 'The picture slants, or overwrites its own start',
  effect:
    'The extra pixels wrap around and overwrite the start of the window. If the window is too narrow, the picture slants.',
  what(worst) {
    const { excess, fitsWider } = OVERRUN.of(worst);
    const hint = fitsWider ? ' That amount fits a window that is one column wider, so the picture slants.' : '';
    return `A write continues for ${counted(excess, 'pixel')} after its window is full.${hint}`;
  },
  fix: () =>
    'A window includes both its ends. Set the columns from x to x + width − 1, and send width × height pixels.',
});

export function pixelRules(chip: Chip) {
  const section = cite(chip, 'memory');
  return {
    windowOrder: { ...WINDOW_ORDER, section },
    addressRange: {
      ...ADDRESS_RANGE,
      section,
      shows: 'The picture is cut off',
      title: 'Pixels outside RAM',
      needs: needing(WINDOW_FACTS | FACT.madctl),
      effect: `The pixels are dropped, and the opposite edges of the picture may show noise. ${OF_THE_BOARD}`,
      what: () => 'A write goes to addresses that this module’s RAM does not have.',
      fix: () =>
        'Remove any offset that the driver adds for another variant, and keep each window within the screen. For landscape, set the MV bit (0x20) of MADCTL (0x36).',
    },
    partialPixel: { ...PARTIAL_PIXEL, section },
    windowOverrun: { ...WINDOW_OVERRUN, section },
    pixelFormat: { ...PIXEL_FORMAT, section },
  } satisfies Record<string, Rule>;
}
