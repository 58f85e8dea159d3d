import { onOff } from '../../../base/text.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { addressText, darkIf, faultyIf, incidental, oddSetting, register, registerOf } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { completingInit, switchingToFourBits, withTwoLines } from './edits.ts';
import { describeAddress, OP } from './ops.ts';
import { CELL } from './render.ts';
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

/** Firmware that writes in both directions, and leaves room for the text, writes from right to left on purpose. */
const isBackwardsByMistake = ({ ID, hasCountedUp, hasRunBackwards }: State): boolean =>
  !ID && (!hasCountedUp || hasRunBackwards);

export function registers(state: State, geometry: Geometry, leftToRight: Edit): Register[] {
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
      isBackwardsByMistake(state),
      oddSetting(
        'Text runs from right to left',
        'The last Entry Mode Set has I/D=0, so the address counts down after each character.',
        'Send Entry Mode Set (0x06), which makes the address count up.',
        leftToRight,
      ),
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
      brief: 'the controller is never switched to 4-bit mode',
      cause:
        'The host sends each byte as two nibbles on D4-D7. The controller stays in 8-bit mode, and takes each nibble as a whole instruction.',
      fix: 'Before Function Set, send the single pulse 0x2, which selects 4-bit mode. Function Set needs DL=0 too (0x28). If the bus has 8 data lines, probe D0-D3 too.',
      edit: switchingToFourBits(log),
    };
  }
  if (!state.D && !log.ops.includes(OP.displayControl)) {
    return {
      brief: 'the display was never initialised',
      cause: 'The controller never received Display On/Off Control, and power-on leaves the display off.',
      fix: 'After Function Set, send Display On (0x0C), Clear Display (0x01) and Entry Mode Set (0x06).',
      edit: completingInit(log),
    };
  }
  if (!state.D && !(state.assumed & FACT.display))
    return {
      brief: 'the display is off',
      missingCommands: [0x0c],
      cause: 'The last Display On/Off Control has D=0.',
      fix: 'Send Display On (0x0C) after writing the text.',
    };
  if (state.joinedLate && state.assumed & FACT.lines) return undefined;
  if (state.N || !state.ram.subarray(SECOND_LINE, CELLS).some((code) => code > 0x20 && code <= 0xff)) return undefined;
  return {
    brief: 'the text is on the second line, in one-line mode',
    missingCommands: [0x28, 0x38],
    edit: withTwoLines(log, state),
    cause:
      'DDRAM holds text from address 0x40 on, but Function Set has N=0, so the controller does not drive that line.',
    fix: 'Select two lines: send Function Set 0x28 on a 4-bit bus, or 0x38 on an 8-bit bus.',
  };
}
