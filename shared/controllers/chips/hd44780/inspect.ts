import { onOff } from '../../../base/text.ts';
import { MISSING_ACK } from '../../../bus/faults.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { addressText, darkIf, faultyIf, incidental, oddSetting, register, registerOf } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { NEVER_READY, NIBBLE_DESYNC } from '../../kit/faults.ts';
import { ONE_LINE_MODE } from './mistakes.ts';
import { describeAddress, OP } from './ops.ts';
import { CELL } from './render.ts';
import { READ_DURING_INIT } from './rules.ts';
import {
  addressOfCell,
  CELLS,
  CGRAM,
  CGRAM_BYTES,
  FACT,
  type Geometry,
  LINE_CELLS,
  NONE,
  SECOND_LINE,
  type State,
} from './state.ts';

export function registers(state: State, geometry: Geometry): Register[] {
  const row = registerOf(state);
  const counter = `address counter: ${describeAddress({ ...geometry, twoLines: state.N }, state.AC)}`;
  const width = state.DL
    ? '8-bit bus'
    : `4-bit bus, ${state.firstNibble === NONE && !state.skipsNibble ? 'first' : 'second'} nibble next`;
  return [
    incidental(
      register('AC', addressText(addressOfCell(state.AC, state.N)), counter, state.AC !== NONE && !state.counterIsSeen),
    ),
    incidental(row('DL', state.DL, width, FACT.width | FACT.phase)),
    row('N', state.N, state.N ? 'two lines' : 'one line', FACT.lines),
    row('F', state.F, state.F ? '5x10 font' : '5x8 font', FACT.lines),
    darkIf(!state.D, row('D', state.D, `display ${onOff(state.D)}`, FACT.display)),
    row('C', state.C, `cursor ${onOff(state.C)}`, FACT.display),
    row('B', state.B, `blink ${onOff(state.B)}`, FACT.display),
    faultyIf(
      !state.ID,
      oddSetting('Text runs from right to left', 'The entry mode has I/D=0 at the end.', 'Send the entry mode 0x06.'),
      row('I/D', state.ID, state.ID ? 'increment' : 'decrement', FACT.direction),
    ),
    row('S', state.S, `shift on write ${onOff(state.S)}`, FACT.entryShift),
    register('Shift', state.shift % (state.N ? LINE_CELLS : CELLS), 'cells to the left', !state.shiftIsSeen),
  ];
}

export function memories({ N, F }: State): Memory[] {
  const lines = N
    ? [0, 1].map((line) => ({
        name: `DDRAM line ${line + 1}`,
        start: line * LINE_CELLS,
        shownStart: line * SECOND_LINE,
        length: LINE_CELLS,
      }))
    : [{ name: 'DDRAM', start: 0, shownStart: 0, length: CELLS }];
  const glyph = F && !N ? { ...CELL, height: 16 } : CELL;
  const cgram = { name: 'CGRAM', start: CGRAM, shownStart: 0, length: CGRAM_BYTES, perRow: 8, glyph };
  return [...lines.map((line) => ({ ...line, perRow: 8, isClearedAtPowerOn: true })), cgram];
}

export function whyBlank(state: State, log: CommandLog): Blank | undefined {
  if (state.DL && log.ops.lastIndexOf(OP.partial) > log.ops.lastIndexOf(OP.functionSet)) {
    return {
      brief:
        'the host sends its bytes in halves on D4-D7, but the controller stays in 8-bit mode and takes each half for a whole instruction',
      cause:
        'The host sends its bytes in halves on D4-D7, but the controller stays in 8-bit mode and takes each half for a whole instruction.',
      fix: 'Send the single pulse 0x2 that switches to 4 bits, before the function set. If the bus has 8 bits after all, probe D0-D3 too.',
    };
  }
  if (!state.D && !log.ops.includes(OP.displayControl)) {
    return {
      brief: 'the display was never initialised',
      cause: 'The display was never initialised: it starts switched off, and no Display On/Off Control reached it.',
      fix: 'After the function set, send 0x0C (display on), 0x01 (clear) and 0x06 (entry mode).',
      follows: [READ_DURING_INIT.id, NIBBLE_DESYNC.id, NEVER_READY.id, MISSING_ACK.id],
    };
  }
  if (!state.D && !(state.assumed & FACT.display))
    return {
      brief: 'the display is off',
      missingCommands: [0x0c],
      cause: 'The display is off: the last Display On/Off Control had D=0.',
      fix: 'Send 0x0C once the screen is written.',
      follows: [READ_DURING_INIT.id, NIBBLE_DESYNC.id],
    };
  if (state.joinedLate && state.assumed & FACT.lines) return undefined;
  if (state.N || !state.ram.subarray(SECOND_LINE, CELLS).some((code) => code > 0x20 && code <= 0xff)) return undefined;
  return {
    brief: 'the text went to the second line, which one-line mode does not drive',
    missingCommands: [0x28, 0x38],
    cause: 'The text went to the second line, which one-line mode does not drive.',
    fix: 'Set N in the function set: 0x28 or 0x38.',
    follows: [ONE_LINE_MODE.id],
  };
}
