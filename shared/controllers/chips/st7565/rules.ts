import { counted, hex } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import type { Rule } from '../../../findings/rule.ts';
import {
  GARBLING_CAUSES,
  neverReady,
  noReset,
  notReady,
  readbackMismatch,
  undefinedCommand,
} from '../../kit/common.ts';
import { dataForParameter, resetWait } from '../../kit/paged/rules.ts';
import { FACT } from './state.ts';
import { powerWords, TABLE } from './table.ts';

export const cite = (page: string): string => `ST7565R, p. ${page}`;
const IN_STEP = { ...EVERY_COMMAND, facts: FACT.framing };

export const PLACE = fields({ page: 4, column: 8 });
/** The columns at which the driver starts, and at which the glass does. */
export const OFFSET = fields({ sent: 3, due: 3 });

export const RULES = {
  resetWait: resetWait(cite('65')),
  missingParameter: dataForParameter(
    cite('46'),
    TABLE,
    FACT.framing,
    'The command is lost, and its operand shows as stray dots.',
  ),
  undefinedCommand: { ...undefinedCommand(cite('50')), needs: IN_STEP },
  otherController: {
    id: 'other-controller',
    // The module stands for those relatives too.
    weight: 'tolerated',
    severity: 'warning',
    title: 'Command of a related chip',
    needs: IN_STEP,
    section: cite('50'),
    effect: 'On that chip it is right. On a real ST7565R it is undefined, and its operand runs as a command.',
    what: ({ detail }) =>
      `${hex(detail)} is a command of the ${TABLE.of(detail)?.onlyOn}, which the ST7565R does not have.`,
    fix: ({ detail }) =>
      `If the chip is an ST7565R, leave ${hex(detail)} out. If it is a ${TABLE.of(detail)?.onlyOn}, waive this rule.`,
  },
  prohibited: {
    id: 'prohibited-setting',
    severity: 'error',
    title: 'Prohibited booster ratio',
    needs: IN_STEP,
    section: cite('48'),
    effect: 'The drive voltage is not defined.',
    what: () => 'Booster Ratio (0xF8) was given the value 2, which the sheet does not list.',
    fix: () => 'Send 0x00 for 2x to 4x, 0x01 for 5x, or 0x03 for 6x.',
  },
  addressRange: {
    id: 'address-range',
    weight: 'spoils',
    shows: 'Part of the picture is lost',
    severity: 'error',
    title: 'Data outside RAM',
    needs: IN_STEP,
    section: cite('26'),
    effect: 'The data is lost.',
    causes: GARBLING_CAUSES,
    what: (worst) => `Data went to page ${PLACE.of(worst).page}, column ${PLACE.of(worst).column}.`,
    fix: () => 'Keep to pages 0-8 and columns 0-131.',
  },
  columnOverrun: {
    id: 'column-overrun',
    shows: 'Part of the picture is lost',
    severity: 'warning',
    title: 'Data runs past the last column',
    needs: IN_STEP,
    section: cite('26'),
    effect: 'The column stops at 131 and the page never advances, so the rest of the picture is lost.',
    causes: GARBLING_CAUSES,
    what: () => 'Column 131 was written again with no new address.',
    fix: () => 'Set the page and the column before each page’s bytes.',
  },
  columnOffset: {
    id: 'column-offset',
    shows: 'The picture is shifted sideways',
    severity: 'warning',
    title: 'The picture is shifted sideways',
    needs: EVERY_COMMAND,
    section: cite('27'),
    effect:
      'One edge of the picture is cut off, and the other shows whatever RAM held. It rests on how the glass is wired.',
    what: (worst) => {
      const { sent, due } = OFFSET.of(worst);
      return `The driver draws from column ${sent}. With this column direction the glass starts at column ${due}, so the picture is ${counted(Math.abs(sent - due), 'dot')} off.`;
    },
    fix: (worst) =>
      `Start each page at column ${OFFSET.of(worst).due}. If the real picture is right, your glass is wired otherwise: choose its module.`,
  },
  supplyOff: {
    id: 'supply-off',
    weight: 'spoils',
    shows: 'The glass is blank or faint',
    severity: 'warning',
    title: 'The display is on, and its supply is not',
    needs: EVERY_COMMAND,
    section: cite('31, 45'),
    effect: 'Unless the board has a drive supply of its own, the glass is blank or faint.',
    what: ({ detail }) => `At the end the display is on, with ${powerWords(detail)}.`,
    fix: () => 'Send Power Control 0x2F.',
  },
  notReady: notReady(cite('42')),
  neverReady: neverReady(cite('42'), () => 'The host polls the status, and the busy flag stays 1.'),
  noReset: noReset(cite('40')),
  readback: { ...readbackMismatch(cite('24')), needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.modify } },
} satisfies Record<string, Rule>;
