import { hex, onOff } from '../../../base/text.ts';
import type { Entry } from '../../kit/command-log.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, ofDrawing, type Op } from '../../kit/controller.ts';
import { UNKNOWN_OP_NAMES, unknownOps } from '../../kit/unknown-bits.ts';
import { CODE, DISPLAY, type Layout, MODE, STA } from './state.ts';

const NAMES = [
  'event',
  'undefined',
  'parameter',
  'status',
  'ignoredInAuto',
  'cutShort',
  'joined',
  'cursor',
  'offset',
  'pointer',
  'textHome',
  'textArea',
  'graphicHome',
  'graphicArea',
  'mode',
  'display',
  'cursorPattern',
  'autoWriteSet',
  'autoReadSet',
  'autoReset',
  'autoWrite',
  'autoRead',
  'write',
  'requestRead',
  'read',
  'stray',
  'peek',
  'copy',
  'ignoredCopy',
  'bit',
  ...UNKNOWN_OP_NAMES,
] as const;
export const OP = numbered(NAMES);

export const OP_OF_CODE = new Uint8Array(256)
  .fill(OP.undefined)
  .fill(OP.display, CODE.DISPLAY, CODE.DISPLAY + 16)
  .fill(OP.cursorPattern, CODE.CURSOR_PATTERN, CODE.CURSOR_PATTERN + 8)
  .fill(OP.bit, CODE.BIT);
OP_OF_CODE.set([OP.cursor, OP.offset, OP.undefined, OP.pointer], CODE.CURSOR);
OP_OF_CODE.set([OP.textHome, OP.textArea, OP.graphicHome, OP.graphicArea], CODE.TEXT_HOME);
OP_OF_CODE.set([OP.autoWriteSet, OP.autoReadSet, OP.autoReset, OP.autoReset], CODE.AUTO_WRITE);
OP_OF_CODE.set([OP.write, OP.requestRead, OP.write, OP.requestRead, OP.write, OP.requestRead], CODE.DATA);
OP_OF_CODE[CODE.PEEK] = OP.peek;
OP_OF_CODE[CODE.COPY] = OP.copy;
for (const mode of Object.values(MODE)) OP_OF_CODE[CODE.MODE | mode] = OP_OF_CODE[CODE.MODE | 8 | mode] = OP.mode;

const COMMAND_NAMES: Record<number, string> = {
  [OP.cursor]: 'Set Cursor',
  [OP.offset]: 'Set Offset Register',
  [OP.pointer]: 'Set Address Pointer',
  [OP.textHome]: 'Set Text Home',
  [OP.textArea]: 'Set Text Area',
  [OP.graphicHome]: 'Set Graphic Home',
  [OP.graphicArea]: 'Set Graphic Area',
  [OP.mode]: 'Set Mode',
  [OP.display]: 'Display Mode',
  [OP.cursorPattern]: 'Cursor Pattern',
  [OP.autoWriteSet]: 'Auto Write',
  [OP.autoReadSet]: 'Auto Read',
  [OP.write]: 'Data Write',
  [OP.requestRead]: 'Data Read',
  [OP.peek]: 'Screen Peek',
  [OP.copy]: 'Screen Copy',
  [OP.bit]: 'Bit Set/Reset',
};

/** A command as a message names it, such as "Set Address Pointer (0x24)". */
export function describeCommand(code: number): string {
  const name = COMMAND_NAMES[OP_OF_CODE[code]];
  return name ? `${name} (${hex(code)})` : `Command ${hex(code)}`;
}

export const describeAddress = (address: number): string => (address < 0 ? 'an unknown address' : hex(address, 4));

const MODE_NAMES: Record<number, string> = {
  [MODE.OR]: 'OR',
  [MODE.EXOR]: 'EXOR',
  [MODE.AND]: 'AND',
  [MODE.ATTRIBUTE]: 'text attribute',
};
export const modeName = (mode: number): string => MODE_NAMES[mode] ?? '';

export function displayWords(display: number): string {
  const layers = `text ${onOff(display & DISPLAY.TEXT)}, graphics ${onOff(display & DISPLAY.GRAPHIC)}`;
  return `${layers}, cursor ${onOff(display & DISPLAY.CURSOR)}, blink ${onOff(display & DISPLAY.BLINK)}`;
}

/** The parameter is the bits that count in the mode that the controller was in. */
function statusWords({ byte, parameter }: Entry): string {
  const what =
    { [STA.AUTO_WRITE]: 'for auto write (STA3)', [STA.AUTO_READ]: 'for auto read (STA2)' }[parameter] ?? '(STA0, STA1)';
  return `Status ${hex(byte)}: ${(byte & parameter) === parameter ? 'ready' : 'not ready'} ${what}${byte & STA.PEEK_ERROR ? ', peek or copy error' : ''}`;
}

export function opsFor({ columns }: Layout): Op[] {
  const command = (name: string, detail?: (entry: Entry) => string): Op => ({
    name,
    kind: 'command',
    words: detail && ((entry) => `${name}: ${detail(entry)}`),
  });
  const at = ({ parameter }: Entry): string => describeAddress(parameter);
  const area = ({ parameter }: Entry): string => `${parameter & 0xff} columns`;
  const ops: Record<(typeof NAMES)[number], Op> = {
    event: EVENT_OP,
    undefined: UNDEFINED_OP,
    ...unknownOps(describeAddress),
    parameter: {
      name: 'Parameter',
      kind: 'lead',
      words: ({ byte, parameter }) => (parameter ? 'Parameter with unknown bits' : `Parameter ${hex(byte)}`),
    },
    status: { name: 'Status read', kind: 'poll', words: statusWords },
    ignoredInAuto: command('Command ignored in auto mode', ({ byte }) => hex(byte)),
    cutShort: command('Command without its parameters', ({ byte }) => hex(byte)),
    joined: command('Command whose parameters are not in the capture', ({ byte }) => hex(byte)),
    cursor: command('Set cursor', ({ parameter }) => `column ${parameter & 0x7f}, row ${(parameter >> 8) & 0x1f}`),
    offset: command(
      'Set offset register',
      ({ parameter }) => `${parameter & 0x1f}, CG RAM at ${hex((parameter & 0x1f) << 11, 4)}`,
    ),
    pointer: ofDrawing(command('Set address pointer', at)),
    textHome: command('Set text home', at),
    textArea: command('Set text area', area),
    graphicHome: command('Set graphic home', at),
    graphicArea: command('Set graphic area', area),
    mode: command('Set mode', ({ byte }) => `${modeName(byte & 7)}, ${byte & 8 ? 'CG RAM only' : 'internal ROM'}`),
    display: command('Display mode', ({ byte }) => displayWords(byte)),
    cursorPattern: command('Cursor pattern', ({ byte }) => `${(byte & 7) + 1} of 8 lines`),
    autoWriteSet: ofDrawing(command('Start auto write')),
    autoReadSet: ofDrawing(command('Start auto read')),
    autoReset: ofDrawing(command('End auto mode')),
    autoWrite: {
      name: 'Auto write',
      kind: 'data',
      writes: 1,
      words: (entry) => `Auto write ${hex(entry.byte)} to ${at(entry)}`,
    },
    autoRead: { name: 'Auto read', kind: 'read', words: (entry) => `Auto read ${hex(entry.byte)} from ${at(entry)}` },
    write: {
      name: 'Write data',
      kind: 'data',
      writes: 1,
      words: (entry) => `Write ${hex(entry.byte)} to ${at(entry)}`,
    },
    requestRead: ofDrawing(
      command('Fetch data', (entry) => `${at(entry)}, pointer ${['+1', '−1', 'unchanged'][(entry.byte >> 1) & 3]}`),
    ),
    read: { name: 'Read data', kind: 'read', words: (entry) => `Read ${hex(entry.byte)} from ${at(entry)}` },
    stray: { name: 'Stray data access', kind: 'read', words: ({ byte }) => `Stray data access: ${hex(byte)}` },
    peek: ofDrawing(command('Screen peek', at)),
    copy: ofDrawing({ ...command('Screen copy', (entry) => `one line at ${at(entry)}`), writes: columns }),
    ignoredCopy: command('Screen copy, ignored'),
    bit: ofDrawing({
      name: 'Bit set/reset',
      kind: 'command',
      writes: 1,
      words: (entry) => `${entry.byte & 8 ? 'Set' : 'Reset'} bit ${entry.byte & 7} of ${at(entry)}`,
    }),
  };
  return NAMES.map((name) => ops[name]);
}
