import { range } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { type Command, CommandTable } from '../../kit/command-table.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, type Op } from '../../kit/controller.ts';
import { unknownOps } from '../../kit/unknown-bits.ts';
import { ANY_CHIP, type Chip, CHIPS, ST7735S } from './chips.ts';
import { MADCTL } from './geometry.ts';
import { CODE, FACT, type State, wordsOf } from './state.ts';

export interface TftCommand extends Command {
  /** The bits of `FACT` that become known once it has all its parameters. */
  shows?: number;
  sets?: Partial<State>;
  /** Whether too few parameters are a fault. */
  needsAll?: boolean;
  /** For a read: what it asks for. */
  reads?: string;
}

export function describeAccess(value: number): string {
  const bits = Object.entries(MADCTL).flatMap(([name, bit]) => (value & bit && name !== 'BGR' ? name : []));
  return [...bits, value & MADCTL.BGR ? 'BGR' : 'RGB'].join(', ');
}

export const describeFormat = ({ depths }: Chip, value: number): string =>
  depths[value & 7] ? `${depths[value & 7]} bits per pixel` : 'unsupported format';

const plain = (code: number, name: string, sets?: Partial<State>, shows?: number): TftCommand => ({
  name,
  codes: [code],
  sets,
  shows,
});

function setting(
  code: number,
  name: string,
  parameters: number,
  words: (values: number[]) => string,
  shows?: number,
): TftCommand {
  return {
    name,
    codes: [code],
    parameters,
    shows,
    needsAll: true,
    words: ([, ...bytes]) => words(parameters > 1 ? wordsOf(bytes) : bytes),
  };
}

const span = ([first, last]: number[]): string => `${first}-${last}`;

const READS: Chip['reads'] = [
  [0x04, 'ID'],
  [0x09, 'status'],
  [0x0a, 'power mode'],
  [0x0b, 'memory access control'],
  [0x0c, 'pixel format'],
  [0x0d, 'image mode'],
  [0x0e, 'signal mode'],
  [0x0f, 'self-test'],
  [CODE.RAMRD, 'RAM'],
  [0xda, 'ID 1'],
  [0xdb, 'ID 2'],
  [0xdc, 'ID 3'],
];

function commandsOf(chip: Chip): TftCommand[] {
  return [
    ...(chip === ANY_CHIP ? [{ name: 'Command', codes: range(256), parameters: 255, isUnlisted: true }] : []),
    plain(0x00, 'No operation (NOP)'),
    { ...plain(CODE.SWRESET, 'Software Reset (SWRESET)'), isReset: true },
    plain(CODE.SLPIN, 'Sleep In (SLPIN)', { isAsleep: true }, FACT.sleep),
    plain(CODE.SLPOUT, 'Sleep Out (SLPOUT)', { isAsleep: false }, FACT.sleep),
    plain(0x12, 'Partial Mode On (PTLON)', { isPartial: true, isScrolling: false }),
    plain(0x13, 'Normal Mode On (NORON)', { isPartial: false, isScrolling: false }),
    ...[false, true].flatMap((isOn) => {
      const [bit, word, end] = isOn ? ([1, 'On', 'ON'] as const) : ([0, 'Off', 'OFF'] as const);
      return [
        plain(CODE.INVOFF + bit, `Inversion ${word} (INV${end})`, { isInverted: isOn }, FACT.inversion),
        plain(0x28 + bit, `Display ${word} (DISP${end})`, { isOn }, FACT.display),
        plain(0x38 + bit, `Idle Mode ${word} (IDM${end})`, { isIdle: isOn }),
      ];
    }),
    setting(CODE.CASET, 'Columns (CASET)', 4, span, FACT.columns),
    setting(CODE.RASET, 'Rows (RASET)', 4, span, FACT.rows),
    plain(CODE.RAMWR, 'Memory Write (RAMWR)'),
    ...(chip === ST7735S ? [] : [plain(CODE.WRMEMC, 'Write Memory Continue (WRMEMC)')]),
    setting(
      CODE.MADCTL,
      'Memory access (MADCTL)',
      1,
      ([value]) => `${hex(value)}, ${describeAccess(value)}`,
      FACT.madctl,
    ),
    setting(
      CODE.COLMOD,
      'Pixel format (COLMOD)',
      1,
      ([value]) => `${hex(value)}, ${describeFormat(chip, value)}`,
      FACT.format,
    ),
    setting(
      CODE.VSCRDEF,
      'Scroll area (VSCRDEF)',
      6,
      ([top, moving, bottom]) => `${top} rows fixed on top, ${moving} scroll, ${bottom} fixed below`,
      FACT.scrollArea,
    ),
    setting(CODE.VSCSAD, 'Scroll start (VSCSAD)', 2, ([row]) => `row ${row}`),
    setting(CODE.PTLAR, 'Partial area (PTLAR)', 4, (rows) => `rows ${span(rows)}`),
    { name: 'Gamma curve (GAMSET)', codes: [0x26], parameters: 1 },
    plain(0x34, 'Tearing signal off (TEOFF)'),
    { name: 'Tearing signal on (TEON)', codes: [0x35], parameters: 1 },
    ...chip.commands.map(([code, name, parameters]) => ({ name, codes: [code], parameters })),
    ...[...READS, ...chip.reads].map(([code, reads]) => ({ name: `Read ${reads}`, codes: [code], reads })),
  ];
}

/** A pixel's op says how to find its value in the bytes up to its step. */
const NAMES = [
  'event',
  'undefined',
  'unknownCommand',
  'skipped',
  'surplus',
  'partOfPixel',
  'cutPixel',
  'pixel12',
  'secondPixel12',
  'pixel16',
  'pixel18',
  'answer',
  'dummyRead',
] as const;
export const OP = numbered(NAMES);

const TABLES = new Map<Chip, CommandTable<TftCommand>>();

export function tableOf(chip: Chip): CommandTable<TftCommand> {
  const table = TABLES.get(chip) ?? new CommandTable(commandsOf(chip), NAMES.length, 1);
  TABLES.set(chip, table);
  return table;
}

/** On SPI, the ID and the status come after a dummy clock. */
export function serialReadsOf(chip: Chip): Map<number, number> {
  return new Map([...READS, ...chip.reads].map(([code]) => [code, Number(code === 0x04 || code === 0x09)]));
}

export const VENDOR_CODES = CHIPS.flatMap(({ commands }) => commands.map(([code]) => code));

export function opsFor(chip: Chip, transfers: Transfers, describeAddress: (address: number) => string): Op[] {
  const pixel = (bits: number, skipped = 0): Op => ({
    name: 'Write pixels',
    kind: 'data',
    writes: 3,
    words: ({ step, parameter }) => {
      const sent = (bytes: Uint8Array): number =>
        (((bytes[step - 2] << 16) | (bytes[step - 1] << 8) | bytes[step]) >> skipped) & ((1 << bits) - 1);
      return `Write ${sent(transfers.unknown) ? 'a pixel with unknown bits' : hex(sent(transfers.values), bits / 4)} to ${describeAddress(parameter)}`;
    },
  });
  const byte = (name: string, kind: Op['kind']): Op => ({
    name,
    kind,
    words: (entry) => `${name}: ${hex(entry.byte)}`,
  });
  const fixedOps: Record<(typeof NAMES)[number], Op> = {
    event: EVENT_OP,
    undefined: UNDEFINED_OP,
    unknownCommand: unknownOps(describeAddress).unknownCommand,
    skipped: byte('Data of an unknown command', 'data'),
    surplus: byte('Data that no command expects', 'data'),
    partOfPixel: byte('Part of a pixel', 'lead'),
    cutPixel: byte('Incomplete pixel', 'data'),
    pixel12: pixel(12, 4),
    secondPixel12: pixel(12),
    pixel16: pixel(16),
    pixel18: pixel(24),
    answer: byte('Answer', 'read'),
    dummyRead: { name: 'Dummy read', kind: 'read' },
  };
  const opensRun = ({ reads, codes: [code] }: TftCommand): boolean =>
    reads !== undefined || code === CODE.RAMWR || code === CODE.WRMEMC;
  return [...NAMES.map((name) => fixedOps[name]), ...tableOf(chip).ops(transfers, opensRun)];
}
