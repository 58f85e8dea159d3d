import { counted, hex, listed } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import { measured, type Occurrence, required, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, GARBLING_CAUSES, readbackMismatch, safeWait, undefinedCommand } from '../../kit/common.ts';
import { type Chip, cite } from './chips.ts';
import { FACT, FIRST_VENDOR_CODE, NO_COMMAND, WINDOW_FACTS } from './state.ts';
import { tableOf } from './table.ts';

export const CUT_SHORT = fields({ code: 8, taken: 3 });
export const OVERRUN = fields({ excess: 30 });

const needing = (facts: number): Rule['needs'] => ({ ...EVERY_COMMAND, facts });
const OF_THE_BOARD = 'That holds if your board is the one that was chosen, which is a guess.';

function waitRules(chip: Chip) {
  const after = ({ detail }: Occurrence): string => (detail ? `${tableOf(chip).of(detail)?.name}` : 'RES rises');
  const tooSoon = (whose: string): Pick<Rule, 'what' | 'fix'> => ({
    what: (_, wording) =>
      forEachDetail(
        wording,
        (worst) =>
          `${wording.command(worst.step).split(':')[0]} came ${measured(worst)} after ${after(worst).replace('rises', 'rose')}; ${required(worst)} is due.`,
      ),
    fix: (_, wording) =>
      forEachDetail(wording, (worst) => `Wait ${safeWait(worst, wording)} after ${after(worst)}, before ${whose}.`),
  });
  return {
    resetWait: {
      id: 'reset-wait',
      severity: 'error',
      title: 'Command too soon after a reset',
      needs: EVERY_COMMAND,
      section: cite(chip, 'reset'),
      effect:
        'The controller is still loading its defaults, and may lose the command: a display that is dead after power-on, or gives a wrong ID.',
      corrupts: true,
      ...tooSoon('any command'),
    },
    sleepWait: {
      id: 'sleep-wait',
      severity: 'error',
      title: 'Command too soon after Sleep In or Sleep Out',
      needs: needing(FACT.sleepChange),
      section: cite(chip, 'sleep'),
      effect: 'The supplies and clocks have not settled, so the command may be lost.',
      corrupts: true,
      ...tooSoon('any command'),
    },
    sleepEarly: {
      id: 'sleep-early',
      severity: 'warning',
      title: 'Sleep Out or Sleep In comes early',
      needs: EVERY_COMMAND,
      section: cite(chip, 'reset'),
      effect:
        'The sheet’s tables allow it in some states and its notes forbid it. Popular drivers do this, and mostly work.',
      ...tooSoon('changing the sleep state'),
    },
  } satisfies Record<string, Rule>;
}

function commandRules(chip: Chip) {
  const table = tableOf(chip);
  const shared = { section: cite(chip, 'commands'), needs: EVERY_COMMAND, causes: GARBLING_CAUSES };
  const formats = Object.entries(chip.depths).map(([code, bits]) => `${hex(0x11 * Number(code))} for ${bits} bits`);
  return {
    undefinedCommand: {
      ...undefinedCommand(shared.section),
      severity: 'warning',
      // A standard code that the chip lacks is likelier data that was taken for a command.
      weight: ({ detail }) => (detail >= FIRST_VENDOR_CODE ? 'tolerated' : 'risks'),
      effect:
        'The controller skips it, with its data. Popular drivers send a few that are meant for other chips, and work.',
      what: (_, wording) =>
        `The ${chip.name} has no command ${listed(
          wording
            .worstOfEachDetail()
            .slice(0, 8)
            .map(({ detail }) => hex(detail)),
          'or',
        )}.`,
      fix: () =>
        `Leave it out. If there are many, use a driver for the ${chip.name}, or choose the module that you have. If the byte was meant as data, DC has the wrong level.`,
    },
    missingParameter: {
      ...shared,
      id: 'missing-operand',
      severity: 'warning',
      title: 'Command cut short',
      effect: 'The operands that came count, and the rest keep their old values.',
      what: (_, wording) =>
        forEachDetail(wording, (worst) => {
          const { code, taken } = CUT_SHORT.of(worst);
          return `${table.of(code)?.name} got ${taken} of its ${counted(table.parametersOfCode[code], 'operand')}.`;
        }),
      fix: () => 'Send all of a command’s operands, with DC high, before the next command.',
    },
    readNotEnded: {
      ...shared,
      id: 'read-not-ended',
      weight: 'spoils',
      shows: 'All that is sent after a read is lost',
      severity: 'warning',
      title: 'CS stays low after a read',
      effect: 'The chip goes on answering, and takes no command until CS rises.',
      what: ({ detail }) => `The clocks go on far beyond the answer to “${table.of(detail)?.name}”, with CS still low.`,
      fix: () => 'Raise CS after each read.',
    },
    staleWindow: {
      ...shared,
      id: 'continue-in-new-window',
      shows: 'Pixels land in the wrong place',
      severity: 'warning',
      title: 'A write continues into a new window',
      effect: 'The address is then undefined. The replay goes on from where the last write stopped.',
      what: () => '0x3C came after a new window was set, with no 0x2C between.',
      fix: () => 'Send 0x2C for the first pixels of each window, and 0x3C only for more of them.',
    },
    strayData: {
      ...shared,
      id: 'stray-data',
      severity: 'warning',
      title: 'Data that no command takes',
      effect: 'The controller ignores it. If it was a picture, that never reaches RAM.',
      what: ({ detail }) =>
        detail === NO_COMMAND
          ? 'Data came after the reset, before any command.'
          : `${table.of(detail)?.name} takes ${counted(table.parametersOfCode[detail], 'operand')}, and got more.`,
      fix: () => 'Send 0x2C before pixels, and each command with DC low.',
    },
    prohibited: {
      ...shared,
      id: 'prohibited-setting',
      severity: 'error',
      title: 'No such pixel format',
      effect: 'The sheet does not say what the chip does. The replay keeps the old format.',
      what: ({ detail }) => `COLMOD (0x3A) was given ${hex(detail)}.`,
      fix: () => `Send ${listed(formats.slice(0, 3), 'or')}.`,
    },
    scrollArea: {
      ...shared,
      id: 'scroll-area',
      weight: 'spoils',
      shows: 'The scrolled picture is garbled',
      severity: 'error',
      title: 'Scroll area does not fit RAM',
      needs: needing(FACT.scrollArea),
      effect: 'The sheet promises a garbled picture. The replay shows it unscrolled.',
      what: ({ detail }) =>
        `Scrolling began with areas that do not add up to ${detail} rows, or with a start row outside the area that scrolls.`,
      fix: ({ detail }) =>
        `Give 0x33 three heights that add up to ${detail}, the rows of RAM, and 0x37 a row inside the second.`,
    },
    readback: readbackMismatch(shared.section),
  } satisfies Record<string, Rule>;
}

function pixelRules(chip: Chip) {
  const shared = {
    section: cite(chip, 'memory'),
    severity: 'warning',
    causes: [...GARBLING_CAUSES, 'pixel-format'],
  } as const;
  return {
    windowOrder: {
      ...shared,
      id: 'window-order',
      weight: 'spoils',
      shows: 'Pixels are dropped',
      severity: 'error',
      title: 'Window ends before it begins',
      needs: needing(WINDOW_FACTS),
      effect: 'The sheet forbids it. The replay drops the pixels.',
      what: ({ detail }) => `Pixels were sent to a window whose first ${detail ? 'row' : 'column'} is beyond its last.`,
      fix: () =>
        'Give 0x2A and 0x2B the first address and then the last, not a size, and each with its high byte first.',
    },
    addressRange: {
      ...shared,
      id: 'address-range',
      shows: 'The picture is cut off',
      title: 'Pixels outside RAM',
      needs: needing(WINDOW_FACTS | FACT.madctl),
      effect: `They are dropped, so the picture is cut off, and may leave noise along the opposite edges. ${OF_THE_BOARD}`,
      what: () => 'A write put pixels at addresses that this module’s RAM does not have.',
      fix: () =>
        'Take out any offset that the driver adds for another board, and keep the windows to the glass. For landscape, set MV (0x20) in MADCTL.',
    },
    partialPixel: {
      ...shared,
      id: 'partial-pixel',
      weight: 'spoils',
      shows: 'Pixels are dropped',
      title: 'Write ends inside a pixel',
      needs: needing(FACT.format),
      effect: 'That pixel is dropped.',
      what: ({ detail }) => `A command came when only part of a pixel of ${detail} bits had been sent.`,
      fix: () => 'Send whole pixels, in the format that COLMOD gives, and let the last byte leave before lowering DC.',
    },
    windowOverrun: {
      ...shared,
      id: 'window-overrun',
      weight: 'spoils',
      shows: 'The picture slants, or covers its own start',
      title: 'More pixels than the window holds',
      needs: needing(WINDOW_FACTS | FACT.format),
      effect: 'The rest wrap round and cover the window’s start. If the window is too narrow, the picture slants.',
      what: (worst) => `A write sent ${counted(OVERRUN.of(worst).excess, 'pixel')} more than its window holds.`,
      fix: () => 'A window includes both its ends: give x and x + width − 1, and send width × height pixels.',
    },
    pixelFormat: {
      ...shared,
      id: 'pixel-format',
      weight: 'spoils',
      shows: 'The colours break up into stripes',
      title: 'Pixels sent in another format',
      needs: needing(WINDOW_FACTS | FACT.format),
      causes: [],
      effect: 'The colours break up into stripes, and the picture is squeezed or spills over.',
      what: ({ detail }) =>
        `A write had ${detail === 18 ? 2 : 3} bytes for each pixel of its window, while the chip took ${detail === 18 ? '3: it is at 18 bits, as after a reset' : '2: it is at 16 bits'}.`,
      fix: ({ detail }) => `Send COLMOD, 0x3A ${detail === 18 ? '0x55' : '0x66'}, before the first pixel.`,
    },
  } satisfies Record<string, Rule>;
}

/** Each is about the end of the capture. `inspect.ts` gives them their figures. */
function boardRules(chip: Chip) {
  const shared = { section: cite(chip, 'memory'), severity: 'warning', needs: EVERY_COMMAND } as const;
  return {
    offScreen: {
      ...shared,
      id: 'off-glass',
      shows: 'The picture is shifted, with noise at one edge',
      title: 'The picture misses the glass (a guess)',
      effect: `The picture is shifted, and the part of the glass that is never written shows noise. ${OF_THE_BOARD}`,
      what: () => 'Pixels went to RAM that the glass does not show, and some that it shows were never written.',
      fix: () => 'Add the glass’s offset to each window.',
    },
    colourOrder: {
      ...shared,
      id: 'color-order',
      shows: 'Red and blue are swapped',
      title: 'Red and blue are swapped (a guess)',
      effect: `Red shows as blue, and yellow as cyan. ${OF_THE_BOARD}`,
      what: ({ detail }) =>
        `MADCTL is ${hex(detail)}, and its BGR bit (0x08) does not suit this glass’s colour filter.`,
      fix: ({ detail }) => `Send MADCTL, 0x36, as ${hex(detail ^ 0x08)}, and flip that bit for each rotation.`,
    },
    inversion: {
      ...shared,
      id: 'inversion-mismatch',
      shows: 'The picture is a negative',
      title: 'The picture is a negative (a guess)',
      effect: `Black shows as white, and red as cyan. ${OF_THE_BOARD}`,
      what: ({ detail }) =>
        `Inversion is ${detail ? 'on' : 'off'}, and this glass shows true colours with it ${detail ? 'off' : 'on'}.`,
      fix: ({ detail }) => `Send ${detail ? 'INVOFF, 0x20, in place of 0x21' : 'INVON, 0x21'}.`,
    },
  } satisfies Record<string, Rule>;
}

export const rulesFor = (chip: Chip) => ({
  ...waitRules(chip),
  ...commandRules(chip),
  ...pixelRules(chip),
  ...boardRules(chip),
});
export type Rules = ReturnType<typeof rulesFor>;
