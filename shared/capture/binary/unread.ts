// Formats that are recognised but not supported, each with how to convert it.
import { InputError } from '../../base/errors.ts';
import { startsWith } from '../byte-stream.ts';
import type { Reader } from '../reader.ts';

const unsupported = (recognises: Reader['recognises'], what: string, remedy: string): Reader => ({
  recognises,
  read: () => Promise.reject(new InputError('', `This is ${what}, which lcd-replay cannot open.`, remedy)),
});

const FST_HEADER = '\0\0\0\0\0\0\0\x01\x49';
const isPackedFst = (head: Uint8Array): boolean => head[0] === 0xfe && startsWith(head.subarray(17), '\x1f\x8b');

export const UNREAD_FORMATS = [
  unsupported(
    (head) => startsWith(head, FST_HEADER) || isPackedFst(head),
    'an .fst waveform',
    'Convert the file with GTKWave’s fst2vcd, or have the simulator write VCD.',
  ),
  unsupported(
    (head) => head[0] === 0x7f && new TextDecoder().decode(head.subarray(0, 32)).includes('Data save'),
    'a .logicdata file of Saleae Logic 1',
    'Open the file in Logic 1, and choose Options > Export data, as CSV or VCD.',
  ),
];
