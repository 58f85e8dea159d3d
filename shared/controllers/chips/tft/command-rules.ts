// The rules on commands and their parameters. `commands.ts` reports them.
import { counted, hex, listed } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, readbackMismatch, undefinedCommand } from '../../kit/common.ts';
import { MISSING_PARAMETER, PROHIBITED_SETTING, STRAY_DATA } from '../../kit/faults.ts';
import { type Chip, cite } from './chips.ts';
import { FACT, FIRST_VENDOR_CODE, needing, NO_COMMAND } from './state.ts';
import { tableOf } from './table.ts';

export const CUT_SHORT = fields({ code: 8, taken: 3 });

export const READ_NOT_ENDED = defineRule({
  id: 'read-not-ended',
  title: 'CS stays low after a read',
  symptoms: ['blank', 'part-missing'],
  about: {
    meaning:
      'On SPI, a TFT controller keeps answering a read until CS rises. Commands that are sent before then are lost.',
    seen: 'The display stays blank or stops updating after the firmware reads a register.',
    method: 'More than 8 bytes are clocked after a command that reads a register, while CS stays low.',
    fix: 'Raise CS after each read.',
  },
  needs: EVERY_COMMAND,
  severity: 'warning',
  weight: 'spoils',
  shows: 'Everything that is sent after a read is lost',
  effect: 'The controller keeps answering, and accepts no command until CS rises.',
  fix: () => 'Raise CS after each read.',
});

export const CONTINUE_IN_NEW_WINDOW = defineRule({
  id: 'continue-in-new-window',
  title: 'A write continues into a new window',
  symptoms: ['shifted', 'part-missing'],
  about: {
    meaning:
      'On a TFT controller, Write Memory Continue (0x3C) continues the previous write. Only Memory Write (0x2C) moves to the start of a new window.',
    seen: 'Pixels appear in the wrong place.',
    method: 'CASET (0x2A) or RASET (0x2B) comes after the last Memory Write, and Write Memory Continue follows.',
    fix: 'Start each new window with Memory Write (0x2C).',
  },
  needs: EVERY_COMMAND,
  severity: 'warning',
  shows: 'Pixels appear in the wrong place',
  effect: 'The address is undefined. The replay continues from where the previous write stopped.',
  what: () => 'Write Memory Continue (0x3C) follows a change of window, with no Memory Write (0x2C) between them.',
  fix: () => 'Send Memory Write (0x2C) for the first pixels of each window. Use 0x3C only for further pixels.',
});

export const SCROLL_AREA = defineRule({
  id: 'scroll-area',
  title: 'Scroll area does not fit RAM',
  symptoms: ['noise', 'shifted'],
  about: {
    meaning:
      'On a TFT controller, the three heights of VSCRDEF (0x33) must add up to the rows of RAM. The start row of VSCSAD (0x37) must be inside the scrolling area.',
    seen: 'The picture is garbled when it scrolls.',
    method: 'The heights and the start row are checked at each VSCSAD.',
    fix: 'Calculate the heights from the rows of RAM, which may be more than the rows of the panel.',
  },
  severity: 'error',
  needs: needing(FACT.scrollArea),
  weight: 'spoils',
  shows: 'The scrolled picture is garbled',
  effect: 'The datasheet says that the picture is then garbled. The replay shows the picture unscrolled.',
  what: ({ detail }) =>
    `Scrolling starts with three areas that do not add up to the ${detail} rows of RAM, or with a start row outside the scrolling area.`,
  fix: ({ detail }) =>
    `Give VSCRDEF (0x33) three heights that add up to ${detail}. Give VSCSAD (0x37) a row inside the second area.`,
});

export function commandRules(chip: Chip) {
  const table = tableOf(chip);
  const named = (code: number): string => `Command ${hex(code)}, ${table.of(code)?.name},`;
  const shared = { section: cite(chip, 'commands'), needs: EVERY_COMMAND };
  const formats = Object.entries(chip.depths).map(([code, bits]) => `${hex(0x11 * Number(code))} for ${bits} bits`);
  return {
    undefinedCommand: {
      ...undefinedCommand(shared.section),
      severity: 'warning',
      // A standard code that the chip lacks is likelier data that was taken for a command.
      weight: ({ detail }) => (detail >= FIRST_VENDOR_CODE ? 'tolerated' : 'risks'),
      effect:
        'The controller ignores the command and its parameters. This is usually harmless: popular drivers also send a few commands of other chips.',
      what: (_, wording) =>
        `The ${chip.name}’s datasheet has no command ${listed(
          wording
            .worstOfEachDetail()
            .slice(0, 8)
            .map(({ detail }) => hex(detail)),
          'or',
        )}.`,
      fix: () =>
        `Remove the command. If there are many, use a driver for the ${chip.name}, or select the module that you have. If the byte was meant as data, send it with DC high.`,
    },
    missingParameter: {
      ...MISSING_PARAMETER,
      ...shared,
      severity: 'warning',
      title: 'Command with too few parameters',
      effect: 'The parameters that were sent take effect. The others keep their old values.',
      what: (_, wording) =>
        forEachDetail(wording, (worst) => {
          const { code, taken } = CUT_SHORT.of(worst);
          return `${named(code)} gets ${taken} of its ${counted(table.parametersOfCode[code], 'parameter')}.`;
        }),
      fix: () => 'Send all of the command’s parameters, with DC high, before the next command.',
    },
    readNotEnded: {
      ...READ_NOT_ENDED,
      section: shared.section,
      what: ({ detail }) => `${named(detail)} is followed by many more clocks than its answer needs.`,
    },
    staleWindow: { ...CONTINUE_IN_NEW_WINDOW, section: shared.section },
    strayData: {
      ...STRAY_DATA,
      ...shared,
      title: 'Data that no command expects',
      effect: 'The controller ignores the data. If the data is a picture, the picture never reaches RAM.',
      what: ({ detail }) =>
        detail === NO_COMMAND
          ? 'Data comes after the reset, before any command.'
          : `${named(detail)} takes ${counted(table.parametersOfCode[detail], 'parameter')}, but more data follows.`,
      fix: () => 'Send Memory Write (0x2C) before pixels, and send each command with DC low.',
    },
    prohibited: {
      ...PROHIBITED_SETTING,
      ...shared,
      title: 'Unsupported pixel format',
      effect: 'The datasheet does not say what the controller does. The replay keeps the previous format.',
      what: ({ detail }) =>
        `COLMOD (0x3A) is sent with ${hex(detail)}, which selects none of the ${chip.name}’s formats.`,
      fix: () => `Send COLMOD with ${listed(formats.slice(0, 3), 'or')}.`,
    },
    scrollArea: { ...SCROLL_AREA, section: shared.section },
    readback: readbackMismatch(shared.section),
  } satisfies Record<string, Rule>;
}
