import { counted, hex, listed } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, undefinedCommand } from '../../kit/common.ts';
import { ADDRESS_RANGE, OFF_SCREEN, PROHIBITED_SETTING } from '../../kit/faults.ts';
import { dataForParameter, resetWait } from '../../kit/paged/rules.ts';
import { FACT, MODE, MODE_NAMES, pumpOnText, SH1106, type Variant } from './state.ts';
import { tableOf } from './table.ts';

const IN_STEP = { ...EVERY_COMMAND, facts: FACT.framing };

export const GEOMETRY = fields({ rows: 7, pins: 6, neededRows: 7, neededPins: 6 });
export const ADDRESSING = fields({ code: 8, mode: 2 });
export const UNDEFINED = fields({ code: 8, isUnusedPage: 1 });
/** The detail of `wrong-controller`. */
export const SIGN = { WINDOW: 0, EDGES: 1, OVERRUN: 2 };

const SIGNS = [
  'The driver sets a window with Column Window (0x21) or Page Window (0x22). An SH1106 lacks these commands, and writes the whole picture into one page.',
  'The driver writes columns 0 to 127, but an SH1106’s panel shows columns 2 to 129. The picture is 2 pixels too far to the left. Columns 128 and 129 are never written, and show noise at the right edge.',
  'The data for a page runs 2 to 4 columns past column 127. On an SSD1306, the extra bytes wrap around to the left edge.',
];

export const WRONG_CONTROLLER = defineRule({
  id: 'wrong-controller',
  shows: 'The picture is shifted or garbled',
  severity: 'warning',
  title: 'The driver seems to be for another OLED controller',
  symptoms: ['shifted', 'noise', 'part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The SSD1306 and the SH1106 are sold on similar boards, but need different drivers. The SH1106 has 132 columns of RAM and only page addressing.',
    seen: 'The picture is shifted by 2 pixels with noise at one edge, or only one page of eight rows is drawn.',
    method:
      'On an SH1106, a window is set, or columns 0 and 127 are written and column 129 is not. On an SSD1306, a page runs 2 to 4 columns past column 127.',
    fix: 'Use the driver for the chip that is on the board.',
  },
  needs: IN_STEP,
  effect: 'Data goes to other columns or pages than the driver intends.',
  what: (_, wording) => forEachDetail(wording, ({ detail }) => SIGNS[detail]),
});

export const FOREIGN_COMMAND = defineRule({
  id: 'foreign-command',
  traits: ['unknown-code'],
  severity: 'warning',
  title: 'Command of another OLED controller',
  symptoms: ['shifted'],
  about: {
    meaning:
      'An SSD1306 receives a command that only the SH1106 has, or an SH1106 receives a command that only the SSD1306 has.',
    seen: 'Usually nothing. An SH1106 runs the parameters as commands, which can move the picture.',
    method: 'Each command is looked up in the command tables of both chips.',
    fix: 'Remove the command and its parameters, or select the module that has the other chip.',
  },
  misfitPoints: 1,
  needs: IN_STEP,
});

export const GEOMETRY_MISMATCH = defineRule({
  id: 'geometry-mismatch',
  weight: 'spoils',
  shows: 'Rows are missing, or the picture is squeezed',
  severity: 'warning',
  title: 'The row settings are for another display size',
  symptoms: ['part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The Multiplex Ratio (0xA8) or the COM Pins setting (0xDA) of an SSD1306 or SH1106 suits another panel, such as 128x32 instead of 128x64.',
    seen: 'Every second row is missing or dark, or the picture is squeezed into part of the display.',
    method:
      'At the end of the capture the display is on, and one of the two settings differs from what this module needs.',
    fix: 'Give the driver the display’s height. Send 0xA8 0x3F and 0xDA 0x12 for 64 rows, or 0xA8 0x1F and 0xDA 0x02 for 32 rows.',
  },
  needs: EVERY_COMMAND,
  effect: 'The controller drives the wrong rows of the panel, or drives the rows in the wrong order.',
  what: (worst) => {
    const { rows, pins, neededRows } = GEOMETRY.of(worst);
    return `Multiplex Ratio (0xA8) is ${hex(rows - 1)}, and COM Pins (0xDA) is ${hex(pins | 2)}. This combination does not suit this ${neededRows}-row panel.`;
  },
  fix: (worst) => {
    const { neededRows, neededPins } = GEOMETRY.of(worst);
    return `Set the driver’s display height to ${neededRows} pixels, or send 0xA8 ${hex(neededRows - 1)} and 0xDA ${hex(neededPins | 2)}.`;
  },
});

export const CHARGE_PUMP_OFF = defineRule({
  id: 'charge-pump-off',
  weight: 'spoils',
  shows: 'The display stays dark',
  severity: 'warning',
  title: 'The charge pump is off',
  symptoms: ['blank'],
  about: {
    meaning:
      'Most SSD1306 and SH1106 boards make the panel’s drive voltage with the chip’s charge pump. The charge pump is off.',
    seen: 'The display stays dark, unless the board has an external drive supply.',
    method: 'At the end of the capture the display is on, and the charge pump is off.',
    fix: 'Before Display On (0xAF), send 0x8D 0x14 to an SSD1306, or 0xAD 0x8B to an SH1106.',
  },
  needs: EVERY_COMMAND,
  effect: 'The panel has no drive voltage, unless the board has an external drive supply.',
  what: () => 'At the end of the capture the display is on, but the charge pump is not enabled.',
});

export const ADDRESS_MODE = defineRule({
  id: 'address-mode',
  severity: 'warning',
  title: 'Address command does not match the addressing mode',
  symptoms: ['shifted'],
  about: {
    meaning:
      'The SSD1306 has one set of address commands for page addressing, and another set for horizontal and vertical addressing. The driver uses the set of another mode.',
    seen: 'Usually nothing. Some clones ignore the command, and draw in the wrong place. In page addressing, only one page of a window is drawn.',
    method: 'The address commands before each run of data are compared with the addressing mode.',
    fix: 'Use 0xB0-0xB7 and 0x00-0x1F in page addressing. Use 0x21 and 0x22 in the other modes.',
  },
  // The most common SSD1306 driver violates this rule, and the SH1106 has no such rule, so points would favour the
  // SH1106.
  misfitPoints: 0,
  needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.mode },
  effect:
    'Most chips accept the command, and some clones ignore it. In page addressing the page never advances, so a window of several pages gets only one.',
  what: (worst) => {
    const { code, mode } = ADDRESSING.of(worst);
    return `Command ${hex(code)} set the address in ${MODE_NAMES[mode]} addressing. The datasheet allows that command only in ${mode === MODE.PAGE ? 'horizontal and vertical' : 'page'} addressing.`;
  },
  fix: (worst) =>
    ADDRESSING.of(worst).mode === MODE.PAGE
      ? 'Send 0x20 0x00 in the init sequence, to select horizontal addressing. Or set the address with Page (0xB0-0xB7) and Column (0x00-0x1F).'
      : 'Select page addressing (0x20 0x02), or set the address with Column Window (0x21) and Page Window (0x22). The datasheet’s “10b” for page addressing means 0x02, not 0x10.',
});

export const SCROLL_WRITE = defineRule({
  id: 'scroll-write',
  severity: 'error',
  title: 'Write while scrolling',
  symptoms: ['noise'],
  about: {
    meaning: 'The SSD1306 prohibits writes to RAM, and changes to the scroll settings, while it scrolls.',
    seen: 'The picture may be garbled.',
    method: 'Data or a scroll setup command comes between Start Scrolling (0x2F) and Stop Scrolling (0x2E).',
    fix: 'Send Stop Scrolling (0x2E) first, and then write the whole picture again.',
  },
  needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.scrolling },
  // A new setup can only harm RAM that scrolls, and that RAM must be written again after any scroll.
  weight: ({ detail }) => (detail ? 'tolerated' : 'risks'),
  section: 'SSD1306, §10.2.4',
  effect: 'The contents of RAM may be corrupted.',
  corrupts: true,
  what: ({ detail }) =>
    `${detail ? `Scroll Setup (${hex(detail)})` : 'Data'} was sent after Start Scrolling (0x2F). The datasheet requires scrolling to be stopped first.`,
  fix: () => 'Send Stop Scrolling (0x2E), and then write the whole picture again.',
});

export function rulesFor(variant: Variant) {
  const table = tableOf(variant);
  const isSh = variant === SH1106;
  const cite = (ssd: string, sh: string): string => (isSh ? `SH1106, p. ${sh}` : `SSD1306, §${ssd}`);
  const other = isSh ? 'SSD1306' : 'SH1106';
  return {
    undefinedCommand: {
      ...undefinedCommand(cite('9', '31')),
      needs: IN_STEP,
      weight: (occurrence) => (UNDEFINED.of(occurrence).isUnusedPage ? 'tolerated' : 'risks'),
      what: (worst) => {
        const { code, isUnusedPage } = UNDEFINED.of(worst);
        const reason = isUnusedPage ? ` It would select page ${code & 15}, but no data follows.` : '';
        return `Command ${hex(code)} is not in the datasheet’s command table.${reason}`;
      },
      fix: (worst) =>
        UNDEFINED.of(worst).isUnusedPage
          ? 'Select only pages 0-7 (0xB0-0xB7).'
          : `Find where the firmware sends ${hex(UNDEFINED.of(worst).code)}. If the byte is meant as data, send it with DC high, or on I²C after the control byte 0x40.`,
    },
    foreignCommand: {
      ...FOREIGN_COMMAND,
      title: `Command that is not in the ${variant.name}’s datasheet`,
      section: cite('9', '19-31'),
      effect: isSh
        ? 'The chip ignores such a command, but runs its parameters as commands. Commands 0x20, 0x8D and 0x2E are usually harmless.'
        : 'The chip probably ignores such a command.',
      what: (_, wording) =>
        `The ${variant.name}’s datasheet has no command ${listed(
          wording.worstOfEachDetail().map(({ detail }) => hex(detail)),
          'or',
        )}.`,
      fix: () => `It is the ${other}’s command, and is usually harmless. You can leave it out, with its parameters.`,
    },
    wrongController: {
      ...WRONG_CONTROLLER,
      title: `The driver seems to be for an ${other}`,
      section: cite('10.1.3', '19'),
      fix: () =>
        `Use an ${variant.name} driver, which selects each page (0xB0-0xB7) and writes 128 bytes from column ${isSh ? 2 : 0}. If your display looks correct, the chip is an ${other}: select that module.`,
    },
    geometry: { ...GEOMETRY_MISMATCH, section: cite('10.1.11, 10.1.18', '22, 27') },
    pumpOff: {
      ...CHARGE_PUMP_OFF,
      section: cite('8.9.2', '24'),
      fix: () =>
        `Send ${pumpOnText(variant)} before Display On (0xAF). If your chip has no charge pump, like the SSD1309, select the generic paged module (--module any-paged).`,
    },
    addressMode: { ...ADDRESS_MODE, section: cite('10.1.1-10.1.5', '19') },
    addressRange: {
      ...ADDRESS_RANGE,
      shows: 'Part of the picture is missing',
      title: 'Data outside RAM',
      needs: IN_STEP,
      section: cite('8.7', '19'),
      effect: 'The controller discards the data.',
      what: () => `Data was sent beyond the last column, ${variant.columns - 1}.`,
      fix: () =>
        `Set the page and the column before the data of each page, and use only columns 0-${variant.columns - 1}.`,
    },
    offPanel: {
      ...OFF_SCREEN,
      weight: 'spoils',
      shows: 'The picture is shifted, and cut off at one edge',
      severity: 'warning',
      title: 'Pixels are drawn left of the panel',
      needs: IN_STEP,
      section: cite('8.7', '19'),
      effect: 'The first columns of the picture are never seen.',
      what: ({ detail }) =>
        `Lit pixels are written to the first ${counted(detail, 'column')} of RAM, but this panel starts at column ${detail}.`,
      fix: ({ detail }) => `Add ${detail} to every column address, so that each page starts at column ${detail}.`,
    },
    prohibited: {
      ...PROHIBITED_SETTING,
      needs: IN_STEP,
      section: cite('9', '19-31'),
      effect: 'The chip’s behaviour is undefined. The replay keeps the previous setting.',
      what: (_, wording) =>
        forEachDetail(
          wording,
          ({ detail }) =>
            `${table.of(detail)?.name} (${hex(detail)}) was sent with ${table.of(detail)?.prohibits?.what}.`,
        ),
      fix: (_, wording) => forEachDetail(wording, ({ detail }) => table.of(detail)?.prohibits?.fix ?? ''),
    },
    missingParameter: dataForParameter(
      cite('9', '19-31'),
      table,
      FACT.framing,
      'The controller writes the byte to RAM, and takes the next command as the missing parameter.',
    ),
    scrollWrite: SCROLL_WRITE,
    resetWait: resetWait('SH1106, p. 44'),
  } satisfies Record<string, Rule>;
}

export type Rules = ReturnType<typeof rulesFor>;
