import { counted, hex } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { neverReady, noReset, notReady, readbackMismatch, undefinedCommand } from '../../kit/common.ts';
import { ADDRESS_RANGE, PROHIBITED_SETTING } from '../../kit/faults.ts';
import { dataForParameter, resetWait } from '../../kit/paged/rules.ts';
import { FACT } from './state.ts';
import { powerWords, TABLE } from './table.ts';

export const cite = (page: string): string => `ST7565R, p. ${page}`;
const IN_STEP = { ...EVERY_COMMAND, facts: FACT.framing };

export const PLACE = fields({ page: 4, column: 8 });
/** The columns at which the driver starts, and at which the panel does. */
export const OFFSET = fields({ sent: 3, needed: 3 });

export const OTHER_CONTROLLER = defineRule({
  id: 'other-controller',
  // Tolerated, because the same module is used for the UC1701 and the ST7567A.
  weight: 'tolerated',
  severity: 'warning',
  title: 'Command of a related chip',
  symptoms: [],
  about: {
    meaning: 'The firmware sends a command of the UC1701 or the ST7567A. The ST7565R does not have that command.',
    seen: 'Nothing on those chips. A real ST7565R runs the parameter as a command, which may change a setting.',
    method: 'Command 0xFA, 0x84 or 0x85 is sent.',
    fix: 'If the chip is an ST7565R, remove the command and its parameter. Otherwise ignore this warning.',
  },
  misfitPoints: 1,
  needs: IN_STEP,
  section: cite('50'),
  effect: 'A real ST7565R runs any parameter of this command as another command.',
  what: ({ detail }) =>
    `Command ${hex(detail)} belongs to the ${TABLE.of(detail)?.onlyOn}, and is not in the ST7565R’s datasheet.`,
  fix: ({ detail }) =>
    `If the chip is an ST7565R, remove command ${hex(detail)}. On the ${TABLE.of(detail)?.onlyOn} the command is correct, and you can ignore this warning (--ignore other-controller).`,
});

export const COLUMN_OVERRUN = defineRule({
  id: 'column-overrun',
  shows: 'Part of the picture is missing',
  severity: 'warning',
  title: 'Data runs past the last column',
  symptoms: ['part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'The ST7565’s column counter stops at 131, and the page never advances by itself.',
    seen: 'One page of eight rows is drawn, and the rest of the picture is missing.',
    method: 'Column 131 is written again with no address command between.',
    fix: 'Set the page and the column before the data of each page.',
  },
  needs: IN_STEP,
  section: cite('26'),
  effect: 'The column counter stops at the last column, and the page never advances, so the remaining data is lost.',
  what: () => 'Column 131 was written again with no address command between the writes.',
  fix: () =>
    'Before the data of each page, send Page (0xB0 + page) and both halves of the column (0x10 + high, 0x00 + low).',
});

export const COLUMN_OFFSET = defineRule({
  id: 'column-offset',
  shows: 'The picture is shifted sideways',
  severity: 'warning',
  title: 'Wrong column offset',
  symptoms: ['shifted', 'noise'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The ST7565 has 132 columns of RAM, and the panel shows 128 of them. The driver starts at another column than the panel does.',
    seen: 'The picture is shifted sideways by up to 4 pixels, with noise along one edge.',
    method: 'The written columns are exactly as wide as the panel, but do not start at this module’s first column.',
    fix: 'Set the driver’s column offset to the module’s first column, which depends on the column direction (ADC, 0xA0 or 0xA1).',
  },
  needs: EVERY_COMMAND,
  section: cite('27'),
  effect: 'One edge of the picture is cut off, and the other edge shows RAM that was never written.',
  what: (worst) => {
    const { sent, needed } = OFFSET.of(worst);
    return `The driver draws from column ${sent}. With this column direction (ADC), the panel starts at column ${needed}. The difference is ${counted(Math.abs(sent - needed), 'pixel')}.`;
  },
  fix: (worst) =>
    `Start each page at column ${OFFSET.of(worst).needed}. If your display looks correct, its panel is wired differently: select the matching module.`,
});

export const SUPPLY_OFF = defineRule({
  id: 'supply-off',
  weight: 'spoils',
  shows: 'The display is blank or faint',
  severity: 'warning',
  title: 'The internal power circuits are not all on',
  symptoms: ['blank', 'faint'],
  about: {
    meaning:
      'The ST7565 makes the panel’s drive voltage with a booster, a regulator and a follower. At least one of them is off.',
    seen: 'The display is blank or faint, unless the board has an external drive supply.',
    method: 'At the end of the capture the display is on, and Power Control has not switched on all three circuits.',
    fix: 'Send Power Control (0x2F) in the init sequence.',
  },
  needs: EVERY_COMMAND,
  section: cite('31, 45'),
  effect: 'The panel lacks its drive voltage, unless the board has an external drive supply.',
  what: ({ detail }) => `At the end of the capture the display is on, with ${powerWords(detail)}.`,
  fix: () => 'Send Power Control (0x2F), which switches on all three circuits.',
});

export const RULES = {
  resetWait: resetWait(cite('65')),
  missingParameter: dataForParameter(
    cite('46'),
    TABLE,
    FACT.framing,
    'The controller discards the command, and writes the byte to RAM.',
  ),
  undefinedCommand: { ...undefinedCommand(cite('50')), needs: IN_STEP },
  otherController: OTHER_CONTROLLER,
  prohibited: {
    ...PROHIBITED_SETTING,
    title: 'Prohibited booster ratio',
    needs: IN_STEP,
    section: cite('48'),
    effect: 'The panel’s drive voltage is undefined.',
    what: () => 'Booster Ratio (0xF8) was sent with the value 2, which the datasheet does not list.',
    fix: () => 'Send the parameter 0x00 for 2x to 4x, 0x01 for 5x, or 0x03 for 6x.',
  },
  addressRange: {
    ...ADDRESS_RANGE,
    weight: 'spoils',
    shows: 'Part of the picture is missing',
    severity: 'error',
    title: 'Data outside RAM',
    needs: IN_STEP,
    section: cite('26'),
    effect: 'The controller discards the data.',
    what: (worst) => `Data was sent to page ${PLACE.of(worst).page}, column ${PLACE.of(worst).column}.`,
    fix: () => 'Use only pages 0-8 and columns 0-131.',
  },
  columnOverrun: COLUMN_OVERRUN,
  columnOffset: COLUMN_OFFSET,
  supplyOff: SUPPLY_OFF,
  notReady: notReady(cite('42')),
  neverReady: neverReady(cite('42'), () => 'The host polls the status, and the busy flag stays 1.'),
  noReset: noReset(cite('40')),
  readback: { ...readbackMismatch(cite('24')), needs: { ...EVERY_COMMAND, facts: FACT.framing | FACT.modify } },
} satisfies Record<string, Rule>;
