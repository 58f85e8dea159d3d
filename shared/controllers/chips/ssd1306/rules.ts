import { hex, listed } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import type { Rule } from '../../../findings/rule.ts';
import { forEachDetail, GARBLING_CAUSES, undefinedCommand } from '../../kit/common.ts';
import { dataForParameter, resetWait } from '../../kit/paged/rules.ts';
import { FACT, MODE, MODE_NAMES, SH1106, type Variant } from './state.ts';
import { tableOf } from './table.ts';

const IN_STEP = { ...EVERY_COMMAND, facts: FACT.framing };
const CAUSES = [...GARBLING_CAUSES, 'control-byte', 'wrong-controller'];

export const GEOMETRY = fields({ rows: 7, pins: 6, dueRows: 7, duePins: 6 });
export const ADDRESSING = fields({ code: 8, mode: 2 });
/** The detail of `wrong-controller`. */
export const SIGN = { WINDOW: 0, EDGES: 1, OVERRUN: 2 };

const SIGNS = [
  'The driver sets a window with 0x21 or 0x22, which only the SSD1306 has. An SH1106 puts the whole picture into one page.',
  'The driver writes columns 0 to 127, as for an SSD1306. An SH1106’s glass shows columns 2 to 129, so the picture is two dots to the left, and columns 128 and 129 are never written: they show junk down the right edge.',
  'Each page runs a few columns past 127, as for an SH1106. On an SSD1306 those bytes wrap round to the left edge.',
];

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
      id: 'foreign-command',
      severity: 'warning',
      title: `Command of the ${other}`,
      needs: IN_STEP,
      section: cite('9', '19-31'),
      effect: isSh
        ? 'The chip skips the code, and runs its operands as commands. Popular drivers send 0x20, 0x8D and 0x2E all the same, and work.'
        : 'The chip probably skips it.',
      causes: CAUSES,
      what: (_, wording) =>
        `The ${variant.name} has no ${listed(
          wording.worstOfEachDetail().map(({ detail }) => hex(detail)),
          'or',
        )}.`,
      fix: () => `Leave those commands out, with their operands. If the chip is an ${other}, choose that module.`,
    },
    wrongController: {
      id: 'wrong-controller',
      shows: 'The picture is shifted, with junk at one edge',
      severity: 'warning',
      title: `The driver seems to be for an ${other}`,
      needs: IN_STEP,
      section: cite('10.1.3', '19'),
      effect: 'The picture is shifted or garbled. That it is the wrong driver is a guess.',
      what: (_, wording) => forEachDetail(wording, ({ detail }) => SIGNS[detail]),
      fix: () =>
        `Use an ${variant.name} driver: it sets each page with 0xB0-0xB7, and writes 128 bytes from column ${isSh ? 2 : 0}. If the real picture is right, the chip is an ${other}: choose that module.`,
    },
    geometry: {
      id: 'geometry-mismatch',
      weight: 'spoils',
      shows: 'Rows are missing, or the picture is squeezed',
      severity: 'warning',
      title: 'Rows set up for another glass',
      needs: EVERY_COMMAND,
      section: cite('10.1.11, 10.1.18', '22, 27'),
      effect: 'Every other row is missing or dark, or the picture is squeezed into part of the glass.',
      what: (worst) => {
        const { rows, pins, dueRows, duePins } = GEOMETRY.of(worst);
        return `The chip has 0xA8 ${hex(rows - 1)} and 0xDA ${hex(pins | 2)}; this glass needs 0xA8 ${hex(dueRows - 1)} and 0xDA ${hex(duePins | 2)}.`;
      },
      fix: (worst) => {
        const { dueRows, duePins } = GEOMETRY.of(worst);
        return `Send 0xA8 ${hex(dueRows - 1)} and 0xDA ${hex(duePins | 2)}: tell the driver that the glass is ${dueRows} rows high.`;
      },
    },
    pumpOff: {
      id: 'charge-pump-off',
      weight: 'spoils',
      shows: 'The glass stays dark',
      severity: 'warning',
      title: 'The charge pump is off',
      needs: EVERY_COMMAND,
      section: cite('8.9.2', '24'),
      effect: 'Unless the board has a drive supply of its own, the display stays dark.',
      what: () => 'At the end the display is on, and its charge pump is not.',
      fix: () =>
        `Send ${variant.pumpOn} before switching the display on. If the chip has no pump, as the SSD1309 has not, give --module any-paged.`,
    },
    addressMode: {
      id: 'address-mode',
      severity: 'warning',
      title: 'Address command of another mode',
      needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.mode },
      section: cite('10.1.1-10.1.5', '19'),
      effect: 'Popular drivers do this, and it works on most chips. Some clones ignore the command.',
      what: (worst) => {
        const { code, mode } = ADDRESSING.of(worst);
        return `Data followed ${hex(code)} in ${MODE_NAMES[mode]} addressing; the sheet keeps that command for ${mode === MODE.PAGE ? 'the other modes' : 'page addressing'}.`;
      },
      fix: (worst) =>
        ADDRESSING.of(worst).mode === MODE.PAGE
          ? 'Send 0x20 0x00 for horizontal addressing, or set the address with 0xB0-0xB7 and 0x00-0x1F.'
          : 'Send 0x20 0x02 for page addressing (binary 10 is 0x02, not 0x10), or set the window with 0x21 and 0x22.',
    },
    addressRange: {
      id: 'address-range',
      shows: 'Part of the picture is lost',
      severity: 'warning',
      title: 'Data outside RAM',
      needs: IN_STEP,
      section: cite('8.7', '19'),
      effect: 'The data is lost.',
      causes: CAUSES,
      what: () => `Data went beyond column ${variant.columns - 1}.`,
      fix: () => `Set the page and the column before each page’s bytes, and keep to columns 0-${variant.columns - 1}.`,
    },
    prohibited: {
      id: 'prohibited-setting',
      severity: 'error',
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
    scrollWrite: {
      id: 'scroll-write',
      severity: 'error',
      title: 'Write while scrolling',
      needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.scrolling },
      section: 'SSD1306, §10.2.4',
      effect: 'RAM may be garbled.',
      causes: CAUSES,
      corrupts: true,
      what: ({ detail }) =>
        `${detail ? `A scroll setup (${hex(detail)})` : 'Data'} came while the display was scrolling.`,
      fix: () => 'Stop scrolling with 0x2E first, and then write the picture again.',
    },
    resetWait: resetWait('SH1106, p. 44'),
  } satisfies Record<string, Rule>;
}

export type Rules = ReturnType<typeof rulesFor>;
