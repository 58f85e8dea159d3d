import { hex, onOff } from '../../../base/text.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { darkIf, incidental, registerOf } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import type { TextLayer } from '../../kit/text/layer.ts';
import { characterOf, SYMBOLS } from './font.ts';
import { describeAddress, OP, placeOf } from './ops.ts';
import { CGRAM, DDRAM, FACT, GDRAM, ROW_BYTES, ROWS, type State, WORDS } from './state.ts';

export function registers(state: State): Register[] {
  const row = registerOf(state);
  const { target, word, reversedLine } = state;
  return [
    row(
      'AC',
      target === NONE ? '?' : word,
      `address counter: ${describeAddress(target === NONE ? NONE : target + 2 * word)}`,
    ),
    row('RE', state.RE, `${state.RE ? 'extended' : 'basic'} instruction set`, FACT.RE),
    darkIf(!state.G, row('G', state.G, `graphics ${onOff(state.G)}`, FACT.G)),
    incidental(row('DL', state.DL, `${state.DL ? 8 : 4}-bit bus`, FACT.DL)),
    darkIf(!state.D, row('D', state.D, `display ${onOff(state.D)}`, FACT.display)),
    row('C', state.C, `cursor ${onOff(state.C)}`, FACT.display),
    row('B', state.B, `blink ${onOff(state.B)}`, FACT.display),
    row('I/D', state.increments, state.increments ? 'increment' : 'decrement', FACT.entry),
    row('S', state.shiftsOnWrite, `shift on write ${onOff(state.shiftsOnWrite)}`, FACT.entry),
    row('SR', state.SR, state.SR ? 'scroll selected' : 'CGRAM selected', FACT.SR),
    row('Scroll', state.scroll, 'vertical scroll, in pixels', FACT.SR),
    row('Shift', state.shift, 'words shifted to the left', FACT.entry),
    row('Reverse', reversedLine === NONE ? 'none' : reversedLine, 'the line that is reversed', FACT.display),
    darkIf(state.isStandby, row('Standby', state.isStandby, `standby ${onOff(state.isStandby)}`)),
  ];
}

export const MEMORIES: Memory[] = [
  { name: 'DDRAM', start: DDRAM, shownStart: 0, length: 2 * WORDS, perRow: 16, isClearedAtPowerOn: true },
  { name: 'CGRAM', start: CGRAM, shownStart: 0, length: 2 * WORDS, perRow: 16 },
  { name: 'GDRAM', start: GDRAM, shownStart: 0, length: ROWS * ROW_BYTES, perRow: 16 },
];

function whyOff({ ops, bytes }: CommandLog): string {
  const last = ops.lastIndexOf(OP.display);
  return last >= 0 && !(bytes[last] & 4)
    ? `The last Display Control (${hex(bytes[last])}) has D=0.`
    : 'No Display On (0x0C) follows the last reset or power-on.';
}

export function whyBlank({ D, isStandby, RE, G, DL, ram, assumed }: State, log: CommandLog): Blank | undefined {
  const [basic, extended, graphic] = DL ? [0x30, 0x34, 0x36] : [0x20, 0x24, 0x26];
  if (!D)
    return {
      cause: whyOff(log),
      fix: RE
        ? `Select the basic instruction set with Function Set (${hex(basic)}), then send Display On (0x0C).`
        : 'Send Display On (0x0C).',
      brief: 'the display is off',
      missingCommands: RE ? [basic, 0x0c] : [0x0c],
    };
  if (isStandby)
    return {
      cause:
        'The last instruction is 0x01, in the extended instruction set. There, 0x01 means Standby instead of Clear Display.',
      fix: `Select the basic instruction set with Function Set (${hex(basic)}) before Clear Display (0x01).`,
      brief: 'the controller is in standby',
      missingCommands: [basic, 0x01],
    };
  const hasPicture = ram.subarray(GDRAM).some((word) => word > 0 && word <= 0xff);
  if (G || !hasPicture) return undefined;
  return {
    cause: 'GDRAM holds a picture, but the graphics bit (G) of Function Set is 0.',
    fix: `Switch graphics on with two Function Set instructions: ${hex(extended)}, then ${hex(graphic)}.`,
    brief: 'graphics are off',
    missingCommands: [extended, graphic],
    isGuess: (assumed & FACT.G) !== 0,
  };
}

export function textLayerOf({ assumed }: State, log: CommandLog): TextLayer {
  return {
    columns: 16,
    codeOf: ({ op, byte }) => (op === OP.writeText ? byte : undefined),
    placeOf,
    isClear: ({ op }) => op === OP.clear,
    // Drivers that mix text with graphics write the whole of DDRAM in one run.
    scrolls:
      (assumed & FACT.entry) !== 0 || log.ops.some((op) => op === OP.shift || op === OP.scroll || op === OP.setGdram),
    isDefined: () => false,
    characterOf: characterOf,
    romCodeOf: (character) => (SYMBOLS.includes(character) ? SYMBOLS.indexOf(character) : undefined),
  };
}
