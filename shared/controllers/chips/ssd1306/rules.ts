import { hex, listed } from '../../../base/text.ts';
import { CONTROL_BYTE } from '../../../bus/faults.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, GARBLING_CAUSES, undefinedCommand } from '../../kit/common.ts';
import { ADDRESS_RANGE, PROHIBITED_SETTING } from '../../kit/faults.ts';
import { dataForParameter, resetWait } from '../../kit/paged/rules.ts';
import { FACT, hexBytes, MODE, MODE_NAMES, SH1106, type Variant } from './state.ts';
import { tableOf } from './table.ts';

const IN_STEP = { ...EVERY_COMMAND, facts: FACT.framing };

export const GEOMETRY = fields({ rows: 7, pins: 6, dueRows: 7, duePins: 6 });
export const ADDRESSING = fields({ code: 8, mode: 2 });
/** The detail of `wrong-controller`. */
export const SIGN = { WINDOW: 0, EDGES: 1, OVERRUN: 2 };

const SIGNS = [
  'The driver sets a window with 0x21 or 0x22, which only the SSD1306 has. An SH1106 puts the whole picture into one page.',
  'The driver writes columns 0 to 127, as for an SSD1306. An SH1106’s glass shows columns 2 to 129, so the picture is two dots to the left, and columns 128 and 129 are never written: they show junk down the right edge.',
  'Each page runs a few columns past 127, as for an SH1106. On an SSD1306 those bytes wrap round to the left edge.',
];

export const WRONG_CONTROLLER = defineRule({
  id: 'wrong-controller',
  shows: 'The picture is shifted, with junk at one edge',
  severity: 'warning',
  title: 'The driver seems to be for another OLED controller',
  symptoms: ['shifted', 'noise', 'part-missing'],
  traits: ['misplaces-data', 'shifts-picture'],
  about: {
    meaning:
      'The SSD1306 and the SH1106 are sold on similar boards, but need different drivers. The SH1106 has 132 columns of RAM and only page addressing.',
    seen: 'The picture is shifted by 2 pixels with noise at one edge, or only one page of eight rows is drawn.',
    method:
      'On an SH1106, a window is set, or columns 0 and 127 are written and column 129 is not. On an SSD1306, a page runs 2 to 4 columns past column 127.',
    fix: 'Use the driver for the chip that is on the board.',
  },
  needs: IN_STEP,
  effect: 'The picture is shifted or garbled. That it is the wrong driver is a guess.',
  what: (_, wording) => forEachDetail(wording, ({ detail }) => SIGNS[detail]),
});

const CAUSES = [...GARBLING_CAUSES, CONTROL_BYTE.id, WRONG_CONTROLLER.id];

export const FOREIGN_COMMAND = defineRule({
  id: 'foreign-command',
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
  causes: CAUSES,
});

export const GEOMETRY_MISMATCH = defineRule({
  id: 'geometry-mismatch',
  weight: 'spoils',
  shows: 'Rows are missing, or the picture is squeezed',
  severity: 'warning',
  title: 'Rows set up for another glass',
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
  effect: 'Every other row is missing or dark, or the picture is squeezed into part of the glass.',
  what: (worst) => {
    const { rows, pins, dueRows, duePins } = GEOMETRY.of(worst);
    return `The chip has 0xA8 ${hex(rows - 1)} and 0xDA ${hex(pins | 2)}; this glass needs 0xA8 ${hex(dueRows - 1)} and 0xDA ${hex(duePins | 2)}.`;
  },
  fix: (worst) => {
    const { dueRows, duePins } = GEOMETRY.of(worst);
    return `Send 0xA8 ${hex(dueRows - 1)} and 0xDA ${hex(duePins | 2)}: tell the driver that the glass is ${dueRows} rows high.`;
  },
});

export const CHARGE_PUMP_OFF = defineRule({
  id: 'charge-pump-off',
  weight: 'spoils',
  shows: 'The glass stays dark',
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
  effect: 'Unless the board has a drive supply of its own, the display stays dark.',
  what: () => 'At the end the display is on, and its charge pump is not.',
});

export const ADDRESS_MODE = defineRule({
  id: 'address-mode',
  severity: 'warning',
  title: 'Address command of another mode',
  symptoms: ['shifted'],
  about: {
    meaning:
      'The SSD1306 has one set of address commands for page addressing, and another set for horizontal and vertical addressing. The driver uses the set of another mode.',
    seen: 'Nothing on most chips. Some clones ignore the command, and draw in the wrong place.',
    method: 'The address commands before each run of data are compared with the addressing mode.',
    fix: 'Use 0xB0-0xB7 and 0x00-0x1F in page addressing. Use 0x21 and 0x22 in the other modes.',
  },
  // The most common SSD1306 driver violates this rule, and the SH1106 has no such rule, so points would favour the SH1106.
  misfitPoints: 0,
  needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.mode },
  effect: 'Popular drivers do this, and it works on most chips. Some clones ignore the command.',
  what: (worst) => {
    const { code, mode } = ADDRESSING.of(worst);
    return `Data followed ${hex(code)} in ${MODE_NAMES[mode]} addressing; the sheet keeps that command for ${mode === MODE.PAGE ? 'the other modes' : 'page addressing'}.`;
  },
  fix: (worst) =>
    ADDRESSING.of(worst).mode === MODE.PAGE
      ? 'Send 0x20 0x00 for horizontal addressing, or set the address with 0xB0-0xB7 and 0x00-0x1F.'
      : 'Send 0x20 0x02 for page addressing (binary 10 is 0x02, not 0x10), or set the window with 0x21 and 0x22.',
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
  section: 'SSD1306, §10.2.4',
  effect: 'RAM may be garbled.',
  causes: CAUSES,
  corrupts: true,
  what: ({ detail }) => `${detail ? `A scroll setup (${hex(detail)})` : 'Data'} came while the display was scrolling.`,
  fix: () => 'Stop scrolling with 0x2E first, and then write the picture again.',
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
      causes: CAUSES,
      fix: ({ detail }) =>
        `Find where the firmware sends ${hex(detail)}. If it was meant as data, send it with DC high, or on I²C after the control byte 0x40.`,
    },
    foreignCommand: {
      ...FOREIGN_COMMAND,
      title: `Command of the ${other}`,
      section: cite('9', '19-31'),
      effect: isSh
        ? 'The chip skips the code, and runs its operands as commands. Popular drivers send 0x20, 0x8D and 0x2E all the same, and work.'
        : 'The chip probably skips it.',
      what: (_, wording) =>
        `The ${variant.name} has no ${listed(
          wording.worstOfEachDetail().map(({ detail }) => hex(detail)),
          'or',
        )}.`,
      fix: () => `Leave those commands out, with their operands. If the chip is an ${other}, choose that module.`,
    },
    wrongController: {
      ...WRONG_CONTROLLER,
      title: `The driver seems to be for an ${other}`,
      section: cite('10.1.3', '19'),
      fix: () =>
        `Use an ${variant.name} driver: it sets each page with 0xB0-0xB7, and writes 128 bytes from column ${isSh ? 2 : 0}. If the real picture is right, the chip is an ${other}: choose that module.`,
    },
    geometry: { ...GEOMETRY_MISMATCH, section: cite('10.1.11, 10.1.18', '22, 27') },
    pumpOff: {
      ...CHARGE_PUMP_OFF,
      section: cite('8.9.2', '24'),
      fix: () =>
        `Send ${hexBytes(variant.pumpOn)} before switching the display on. If the chip has no pump, as the SSD1309 has not, give --module any-paged.`,
    },
    addressMode: { ...ADDRESS_MODE, section: cite('10.1.1-10.1.5', '19') },
    addressRange: {
      ...ADDRESS_RANGE,
      shows: 'Part of the picture is lost',
      title: 'Data outside RAM',
      needs: IN_STEP,
      section: cite('8.7', '19'),
      effect: 'The data is lost.',
      causes: CAUSES,
      what: () => `Data went beyond column ${variant.columns - 1}.`,
      fix: () => `Set the page and the column before each page’s bytes, and keep to columns 0-${variant.columns - 1}.`,
    },
    prohibited: {
      ...PROHIBITED_SETTING,
      title: 'Setting that the sheet forbids',
      needs: IN_STEP,
      section: cite('9', '19-31'),
      effect: 'The sheet does not say what the chip does. The replay keeps the old setting.',
      causes: CAUSES,
      what: (_, wording) =>
        forEachDetail(
          wording,
          ({ detail }) => `${table.of(detail)?.name} (${hex(detail)}) was given ${table.of(detail)?.prohibits?.what}.`,
        ),
      fix: (_, wording) => forEachDetail(wording, ({ detail }) => table.of(detail)?.prohibits?.fix ?? ''),
    },
    missingParameter: dataForParameter(
      cite('9', '19-31'),
      table,
      FACT.framing,
      'The byte shows as stray dots, and the next command is taken for the operand.',
    ),
    scrollWrite: SCROLL_WRITE,
    resetWait: resetWait('SH1106, p. 44'),
  } satisfies Record<string, Rule>;
}

export type Rules = ReturnType<typeof rulesFor>;
