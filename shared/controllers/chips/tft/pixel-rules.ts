// The rules on how a write of pixels fits its window. `writes.ts` and `memory.ts` report them.
import { counted } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { GARBLING_CAUSES } from '../../kit/common.ts';
import { ADDRESS_RANGE } from '../../kit/faults.ts';
import { OF_THE_BOARD } from './board-rules.ts';
import { type Chip, cite } from './chips.ts';
import { FACT, needing, WINDOW_FACTS } from './state.ts';

export const OVERRUN = fields({ excess: 30 });

export const PIXEL_FORMAT = defineRule({
  id: 'pixel-format',
  title: 'Pixels sent in another format',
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
  causes: [],
  weight: 'spoils',
  shows: 'The colours break up into stripes',
  effect: 'The colours break up into stripes, and the picture is squeezed or spills over.',
  what: ({ detail }) =>
    `A write had ${detail === 18 ? 2 : 3} bytes for each pixel of its window, while the chip took ${detail === 18 ? '3: it is at 18 bits, as after a reset' : '2: it is at 16 bits'}.`,
  fix: ({ detail }) => `Send COLMOD, 0x3A ${detail === 18 ? '0x55' : '0x66'}, before the first pixel.`,
});

const CAUSES = [...GARBLING_CAUSES, PIXEL_FORMAT.id];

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
  causes: CAUSES,
  severity: 'error',
  needs: needing(WINDOW_FACTS),
  weight: 'spoils',
  shows: 'Pixels are dropped',
  effect: 'The sheet forbids it. The replay drops the pixels.',
  what: ({ detail }) => `Pixels were sent to a window whose first ${detail ? 'row' : 'column'} is beyond its last.`,
  fix: () => 'Give 0x2A and 0x2B the first address and then the last, not a size, and each with its high byte first.',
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
  causes: CAUSES,
  needs: needing(FACT.format),
  weight: 'spoils',
  shows: 'Pixels are dropped',
  effect: 'That pixel is dropped.',
  what: ({ detail }) => `A command came when only part of a pixel of ${detail} bits had been sent.`,
  fix: () => 'Send whole pixels, in the format that COLMOD gives, and let the last byte leave before lowering DC.',
});

export const WINDOW_OVERRUN = defineRule({
  id: 'window-overrun',
  title: 'More pixels than the window holds',
  symptoms: ['shifted', 'noise'],
  traits: ['misplaces-data', 'overruns-window'],
  about: {
    meaning:
      'The firmware sends more pixels than the TFT window holds. The extra pixels wrap around to the start of the window.',
    seen: 'The picture slants, or its end overwrites its start.',
    method:
      'The pixels of each write are counted. A write that fills the window a whole number of times is not reported.',
    fix: 'Set the window from x to x + width − 1 and from y to y + height − 1, and send width × height pixels.',
  },
  severity: 'warning',
  causes: CAUSES,
  needs: needing(WINDOW_FACTS | FACT.format),
  weight: 'spoils',
  shows: 'The picture slants, or covers its own start',
  effect: 'The rest wrap round and cover the window’s start. If the window is too narrow, the picture slants.',
  what: (worst) => `A write sent ${counted(OVERRUN.of(worst).excess, 'pixel')} more than its window holds.`,
  fix: () => 'A window includes both its ends: give x and x + width − 1, and send width × height pixels.',
});

export function pixelRules(chip: Chip) {
  const section = cite(chip, 'memory');
  return {
    windowOrder: { ...WINDOW_ORDER, section },
    addressRange: {
      ...ADDRESS_RANGE,
      section,
      causes: CAUSES,
      shows: 'The picture is cut off',
      title: 'Pixels outside RAM',
      needs: needing(WINDOW_FACTS | FACT.madctl),
      effect: `They are dropped, so the picture is cut off, and may leave noise along the opposite edges. ${OF_THE_BOARD}`,
      what: () => 'A write put pixels at addresses that this module’s RAM does not have.',
      fix: () =>
        'Take out any offset that the driver adds for another board, and keep the windows to the glass. For landscape, set MV (0x20) in MADCTL.',
    },
    partialPixel: { ...PARTIAL_PIXEL, section },
    windowOverrun: { ...WINDOW_OVERRUN, section },
    pixelFormat: { ...PIXEL_FORMAT, section },
  } satisfies Record<string, Rule>;
}
