import { counted, hex, listed } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { readbackMismatch, undefinedCommand } from '../../kit/common.ts';
import { ADDRESS_NOT_SET, ADDRESS_RANGE, MISSING_PARAMETER, PROHIBITED_SETTING, STRAY_DATA } from '../../kit/faults.ts';
import { describeCommand } from './ops.ts';
import { cite, CODE, FACT, FACTS, parametersOf } from './state.ts';
import { STATUS_RULES } from './status-rules.ts';

const SETTERS: [fact: keyof typeof FACTS, command: string][] = [
  ['TH', '0x40'],
  ['TA', '0x41'],
  ['GH', '0x42'],
  ['GA', '0x43'],
  ['offset', '0x22'],
  ['mode', '0x80 for OR mode'],
  ['cursor', '0x21'],
  ['cursorLines', '0xA0 for one line'],
];

/** The registers among `facts`, each with the command that sets it. */
export function withSetters(facts: number): string {
  return listed(SETTERS.filter(([fact]) => facts & FACT[fact]).map(([fact, command]) => `${FACTS[fact]} (${command})`));
}

export const AREA = fields({ code: 8, area: 8, fontWidth: 4, columns: 8 });
/** A command, with the count of its parameters or with the parameter at fault. */
export const COMMAND = fields({ code: 8, parameter: 8 });

function areaOf(detail: number) {
  const area = AREA.of({ detail });
  return { ...area, layer: area.code === CODE.TEXT_AREA ? 'text' : 'graphic' };
}

/** Whether the 6x8 font is selected, and these areas would fill the display with the 8x8 font. */
export const suitsWideFont = (areas: Record<'area' | 'fontWidth' | 'columns', number>[]): boolean =>
  areas.every(({ area, fontWidth, columns }) => fontWidth === 6 && 8 * area >= 6 * columns);

export const AUTO_MODE_COMMAND = defineRule({
  id: 'auto-mode-command',
  weight: 'spoils',
  shows: 'Commands are lost, and stray pixels may appear',
  severity: 'error',
  title: 'Command sent in auto mode',
  symptoms: ['noise', 'part-missing', 'blank'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'In auto write or auto read mode, the T6963C accepts no command but Auto Reset.',
    seen: 'Commands are lost. In auto write mode, their parameters show as stray pixels or characters.',
    method: 'Another command comes after Auto Write (0xB0) or Auto Read (0xB1), and before Auto Reset (0xB2).',
    fix: 'Send Auto Reset (0xB2) after the last byte of every auto transfer.',
  },
  needs: EVERY_COMMAND,
  section: cite('Data Auto Read/Write'),
  effect: 'The controller ignores the command. In auto write mode, the parameters are written to RAM as display data.',
  corrupts: true,
  what: ({ detail }) =>
    `${describeCommand(detail)} was sent during an auto transfer. In auto mode, the controller accepts only Auto Reset.`,
  fix: () => 'Send Auto Reset (0xB2) after the last byte of every auto transfer.',
});

export const REGISTER_NOT_SET = defineRule({
  id: 'register-not-set',
  severity: 'warning',
  title: 'Register never set after power-on',
  symptoms: ['noise', 'shifted'],
  about: {
    meaning:
      'The T6963C’s home, area, offset, mode and cursor registers are undefined at power-on, and a reset does not set them.',
    seen: 'The picture is shifted or garbled, and may differ at each start.',
    method:
      'The display is on and has been drawn to, but a register that the picture uses was not set after VDD rose. This needs a probe on VDD.',
    fix: 'Set each register that the report names in the init sequence.',
  },
  needs: EVERY_COMMAND,
  section: cite('Control Word Set; Mode Set'),
  effect: 'The register may hold any value, so the picture is undefined. The replay uses a likely value.',
  what: ({ detail }) =>
    `The display is on, but no command has set ${listed(
      SETTERS.flatMap(([fact]) => (detail & FACT[fact] ? [FACTS[fact]] : [])),
      'or',
    )} since power-on.`,
  fix: (_, wording) =>
    `Set ${withSetters(wording.worstOfEachDetail().reduce((all, { detail }) => all | detail, 0))} in the init sequence. A reset does not set these registers.`,
});

export const PEEK_OUTSIDE = defineRule({
  id: 'peek-outside',
  severity: 'warning',
  title: 'Screen Peek or Screen Copy outside the graphic area',
  symptoms: ['part-missing'],
  about: {
    meaning: 'The T6963C ignores Screen Peek and Screen Copy unless the address pointer is inside the graphic area.',
    seen: 'The copied line is missing, or the peek returns no valid data.',
    method: 'At Screen Peek (0xE0) and Screen Copy (0xE8), the address pointer is compared with the graphic area.',
    fix: 'First set the address pointer to graphic home + line × graphic area + column.',
  },
  needs: { ...EVERY_COMMAND, facts: FACT.ADP | FACT.GH | FACT.GA },
  section: cite('Screen Peek'),
  effect: 'The controller ignores the command, and sets the error bit (STA6) in the status.',
  what: ({ detail }) => `The address pointer was ${hex(detail, 4)} when the command came.`,
  fix: () => 'First send Set Address Pointer (0x24) with graphic home + line × graphic area + column.',
});

export const IGNORED_PARAMETER = defineRule({
  id: 'ignored-operand',
  weight: 'tolerated',
  severity: 'warning',
  title: 'Second parameter is not 0x00',
  symptoms: ['shifted', 'noise'],
  about: {
    meaning:
      'The T6963C’s area and offset commands take a value and then 0x00. The controller ignores the second parameter.',
    seen: 'Nothing, unless the two parameters are swapped. Then the picture is garbled.',
    method:
      'The second parameter of Set Offset Register (0x22), Set Text Area (0x41) or Set Graphic Area (0x43) is not 0x00.',
    fix: 'Send the value first and 0x00 second.',
  },
  needs: EVERY_COMMAND,
  section: cite('Command List'),
  effect:
    'The controller ignores the second parameter. If the two parameters are swapped, the register gets the wrong value.',
  what: (worst) =>
    `${describeCommand(COMMAND.of(worst).code)} had ${hex(COMMAND.of(worst).parameter)} as its second parameter.`,
  fix: () => 'Send the value first and 0x00 second.',
});

export const ATTRIBUTE_LAYERS = defineRule({
  id: 'attribute-layers',
  weight: 'spoils',
  shows: 'Reversed, blinking and hidden text do not work',
  severity: 'warning',
  title: 'Attribute mode without both layers',
  symptoms: ['blank', 'part-missing'],
  about: {
    meaning:
      'The T6963C’s text attribute mode needs both text and graphics on, because the graphic area holds the attributes.',
    seen: 'With only text on, no character is reversed, blinking or hidden. With only graphics on, nothing shows.',
    method: 'At the end of the capture, attribute mode is set and only one layer is on.',
    fix: 'Send Display Mode (0x9C), with the cursor bits that you need.',
  },
  needs: EVERY_COMMAND,
  section: cite('Display Mode, note'),
  effect: 'The reverse, blink and inhibit attributes have no effect.',
  what: () => 'Text attribute mode needs both text and graphics on, but only one of the two is on.',
  fix: () => 'Send Display Mode (0x9C), with the cursor bits that you need.',
});

export const AREA_MISMATCH = defineRule({
  id: 'area-mismatch',
  weight: 'spoils',
  shows: 'The left part of the picture repeats at the right',
  severity: 'warning',
  title: 'The text or graphic area is narrower than the display',
  symptoms: ['shifted', 'noise'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The T6963C’s text or graphic area has fewer columns than the display. Often the FS pin selects the 6x8 font, and the driver expects 8x8.',
    seen: 'The left part of the picture repeats at the right.',
    method:
      'At the end of the capture, the area of each layer that is on is compared with the display’s columns. Finding a wrong FS needs a probe on FS, or the font option.',
    fix: 'Set the area to the number of columns: 30 for 240 pixels with the 8x8 font, or 40 with the 6x8 font. Or tie FS to match the driver.',
  },
  needs: EVERY_COMMAND,
  section: cite('Control Word Set; pin 18, FS'),
  effect: 'The right end of each line shows the start of the next line.',
  what: ({ detail }) => {
    const { layer, area, fontWidth, columns } = areaOf(detail);
    return `The ${layer} area is ${area} columns, but the display has ${columns} columns with the ${fontWidth}x8 font. The picture repeats from x=${area * fontWidth}.`;
  },
  fix: (worst, wording) => {
    const areas = wording.worstOfEachDetail().map(({ detail }) => areaOf(detail));
    const { columns } = areaOf(worst.detail);
    const registers = `${listed(areas.map(({ layer, code }) => `the ${layer} area (${hex(code)})`))} to ${columns}`;
    return suitsWideFont(areas)
      ? `Tie FS low to select the 8x8 font. Or set ${registers}, and send 6 pixels in each byte.`
      : `Set ${registers} or more.`;
  },
});

export const RULES = {
  undefinedCommand: undefinedCommand(cite('Command List')),
  autoModeCommand: AUTO_MODE_COMMAND,
  missingParameter: {
    ...MISSING_PARAMETER,
    weight: 'spoils',
    shows: 'A command is lost',
    needs: EVERY_COMMAND,
    section: cite('Data Set'),
    effect: 'The controller uses old parameters in their place. The replay ignores the command.',
    corrupts: true,
    what: (worst) => {
      const { code, parameter: received } = COMMAND.of(worst);
      return `${describeCommand(code)} takes ${counted(parametersOf(code), 'parameter')}, but got ${received}.`;
    },
    fix: () => 'Send the parameters before the command, with C/D low and the low byte first.',
  },
  ...STATUS_RULES,
  registerNotSet: REGISTER_NOT_SET,
  pointerNotSet: {
    ...ADDRESS_NOT_SET,
    title: 'Address pointer never set after power-on',
    needs: EVERY_COMMAND,
    section: cite('Data Read Write'),
    effect: 'The data may go to any address.',
    what: () => 'RAM was accessed before any command had set the address pointer.',
    fix: () => 'Send Set Address Pointer (0x24) before the first access to RAM.',
  },
  strayData: {
    ...STRAY_DATA,
    title: 'Data access that no command asked for',
    needs: EVERY_COMMAND,
    section: cite('Data Read Write'),
    effect: 'A stray read returns no valid data, and a stray write is lost.',
    what: ({ step }, { when }) =>
      `The data access at ${when(step)} was a read with no read command before it, or a write in auto read mode.`,
    fix: () =>
      'Before each read, send Data Read (0xC1, 0xC3 or 0xC5) or Screen Peek (0xE0). End auto mode before changing between reading and writing.',
  },
  cursorRange: {
    ...ADDRESS_RANGE,
    severity: 'error',
    title: 'Cursor column out of range',
    needs: EVERY_COMMAND,
    section: cite('Cursor Pointer Set'),
    effect: 'The cursor’s position is undefined.',
    what: ({ detail }) => `Set Cursor (0x21) selected column ${hex(detail)}. The allowed range is 0x00-0x4F.`,
    fix: () => 'Send the column first and the row second. To hide the cursor, clear bit 1 of Display Mode instead.',
  },
  copyInAttributeMode: {
    ...PROHIBITED_SETTING,
    title: 'Screen Copy in attribute mode',
    needs: { ...EVERY_COMMAND, facts: FACT.mode },
    section: cite('Screen Copy, note 1'),
    effect: 'The line is not copied.',
    what: () =>
      'Screen Copy (0xE8) was sent while the graphic area held text attributes. The datasheet prohibits this.',
    fix: () => 'Before the copy, send Set Mode for OR (0x80), EXOR (0x81) or AND (0x83).',
  },
  peekOutside: PEEK_OUTSIDE,
  secondParameter: IGNORED_PARAMETER,
  attributeLayers: ATTRIBUTE_LAYERS,
  areaMismatch: AREA_MISMATCH,
  readback: readbackMismatch(cite('Data Read Write')),
} satisfies Record<string, Rule>;
