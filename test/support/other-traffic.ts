// Seeded captures of things that are not displays, under the names that people give their lines.
import { dataLevels } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { type Levels, Recording } from '../../samples/generator/recording.ts';
import { range } from '../../shared/base/arrays.ts';
import { shuffled } from '../../shared/base/random.ts';

type Random = () => number;

const below = (random: Random, limit: number): number => Math.floor(random() * limit);
const oneOf = <T>(random: Random, items: T[]): T => items[below(random, items.length)];
const bytes = (random: Random, count: number): number[] => range(count).map(() => below(random, 256));
const bus = (stem: string, width: number, value: number, from = 0): Levels =>
  Object.fromEntries(range(width).map((bit) => [stem.replace('#', String(from + bit)), (value >> bit) & 1]));
const bcd = (value: number): number => 16 * Math.floor(value / 10) + (value % 10);

const PHRASES = [
  '*IDN?',
  'MEAS:VOLT:DC?',
  'Acme Instruments,2400,0,1.07',
  '+1.20345E+00',
  'the rain in the north is easing',
  'Total 18.40 paid in cash',
];
const text = (random: Random): number[] => [...`${oneOf(random, PHRASES)}\r\n`].map((letter) => letter.charCodeAt(0));
const SEGMENTS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];
/** Machine code is far from uniform: a few opcodes and small operands make up most of it. */
const COMMON_CODE = [
  0x00, 0x01, 0x02, 0x06, 0x0e, 0x20, 0x21, 0x23, 0x28, 0x30, 0x32, 0x38, 0x3e, 0x80, 0xc3, 0xc9, 0xcd, 0xff,
];

/** The memory cycles of a program that runs a few loops, and stores as it goes. */
function programCycles(random: Random): { address: number; value: number; isWrite: boolean }[] {
  return range(1 + below(random, 4)).flatMap(() => {
    const [start, target, fill] = [below(random, 0x7000), 0x8000 + below(random, 0x4000), below(random, 256)];
    const code = bytes(random, 5 + below(random, 30)).map((byte) =>
      random() < 0.6 ? oneOf(random, COMMON_CODE) : byte,
    );
    const stores = code.map((_, at) => at === 2 || random() < 0.15);
    const stored = oneOf(random, [() => fill, (turn: number) => (fill + turn) & 0xff, () => below(random, 256)]);
    return range(3 + below(random, 12)).flatMap((turn) =>
      code.flatMap((value, at) => [
        { address: start + at, value, isWrite: false },
        ...(stores[at]
          ? [{ address: target + at + turn, value: at === 2 ? stored(turn) : (code[at - 1] ?? 0), isWrite: true }]
          : []),
      ]),
    );
  });
}

function z80(random: Random, addressLines: number): Recording {
  const recording = new Recording({ '/WR': 1, '/RD': 1, ...bus('A#', addressLines, 0), ...dataLevels(0) });
  for (const { address, value, isWrite } of programCycles(random)) {
    recording.wait(250).set(bus('A#', addressLines, address));
    if (isWrite) recording.wait(120).set(dataLevels(value)).wait(130).set({ '/WR': 0 });
    else recording.wait(120).set({ '/RD': 0 }).wait(130).set(dataLevels(value));
    recording.wait(250).set({ '/WR': 1, '/RD': 1 });
  }
  return recording;
}

function m6809(random: Random): Recording {
  const recording = new Recording({ E: 0, 'R/W': 1, ...bus('A#', 3, 0), ...dataLevels(0) });
  for (const { address, value, isWrite } of programCycles(random)) {
    recording.wait(100).set({ 'R/W': Number(!isWrite), ...bus('A#', 3, address) });
    recording.wait(400).set({ E: 1 }).wait(200).set(dataLevels(value)).wait(300).set({ E: 0 });
  }
  return recording;
}

function i8051(random: Random): Recording {
  const recording = new Recording({ ALE: 0, PSEN: 1, ...bus('A#', 4, 0, 8), ...dataLevels(0) });
  for (const { address, value, isWrite } of programCycles(random)) {
    recording
      .wait(80)
      .set({ ALE: 1 })
      .wait(40)
      .set({ ...dataLevels(address), ...bus('A#', 4, address >> 8, 8) });
    recording
      .wait(120)
      .set({ ALE: 0 })
      .wait(80)
      .set({ PSEN: Number(isWrite) });
    recording
      .wait(80)
      .set(dataLevels(value))
      .wait(isWrite ? 600 : 100)
      .set({ PSEN: 1 });
  }
  return recording;
}

/** Its lines are active low, but an analyzer may sit behind inverting buffers. */
function gpib(random: Random): Recording {
  const flip = oneOf(random, [0, 0xff]);
  const recording = new Recording({ ...bus('DIO#', 8, flip, 1), EOI: 1, DAV: 1, NRFD: 1, NDAC: 0, ATN: 1 });
  const send = (ATN: number, codes: number[]): void =>
    codes.forEach((code, at) => {
      recording
        .wait(2000 + below(random, 40_000))
        .set({ ATN, EOI: Number(!ATN || at < codes.length - 1), ...bus('DIO#', 8, code ^ flip, 1) });
      recording.wait(2000).set({ DAV: 0 }).wait(500).set({ NRFD: 0 }).wait(3000).set({ NDAC: 1 });
      recording.wait(500).set({ DAV: 1 }).wait(500).set({ NDAC: 0 }).wait(900).set({ NRFD: 1 });
    });
  const device = 1 + below(random, 30);
  for (const turn of range(2 + below(random, 8))) {
    send(0, [0x3f, 0x5f, turn % 2 ? 0x40 + device : 0x40, turn % 2 ? 0x20 : 0x20 + device]);
    send(1, text(random));
  }
  return recording;
}

function printer(random: Random): Recording {
  const recording = new Recording({ STROBE: 1, BUSY: 0, ACK: 1, ...dataLevels(0) });
  for (const code of range(6).flatMap(() => text(random))) {
    recording.wait(20_000).set(dataLevels(code)).wait(1000).set({ STROBE: 0 }).wait(300).set({ BUSY: 1 });
    recording
      .wait(700)
      .set({ STROBE: 1 })
      .wait(below(random, 90_000) + 5000)
      .set({ ACK: 0 })
      .wait(5000)
      .set({ ACK: 1, BUSY: 0 });
  }
  return recording;
}

function spi(frames: { out: number[]; back: number[] }[]): Recording {
  const recording = new Recording({ 'CS#': 1, SCLK: 0, MOSI: 0, MISO: 1 });
  for (const { out, back } of frames) {
    recording.wait(8000).set({ 'CS#': 0 });
    for (const [at, byte] of [...out, ...back].entries()) {
      for (const bit of range(8).reverse()) {
        const level = (byte >> bit) & 1;
        recording.wait(250).set(at < out.length ? { MOSI: level, MISO: 1 } : { MOSI: 1, MISO: level });
        recording.wait(250).set({ SCLK: 1 }).wait(500).set({ SCLK: 0 });
      }
      recording.wait(700);
    }
    recording.set({ 'CS#': 1 });
  }
  return recording;
}

const flash = (random: Random): Recording =>
  spi(
    range(8).flatMap((page) => [
      { out: [0x06], back: [] },
      { out: [0x02, 0, page, 0, ...(page % 2 ? text(random) : bytes(random, 24))], back: [] },
      ...[3, 3, 0].map((status) => ({ out: [0x05], back: [status] })),
    ]),
  );

const sdCard = (random: Random): Recording =>
  spi([
    ...[0, 8, 55, 41, 55, 41, 58].map((command) => ({ out: [0x40 | command, 0, 0, 0, 0, 0x95], back: [0xff, 1] })),
    ...range(4).map((block) => ({ out: [0x51, 0, 0, block, 0, 0xff], back: [0, 0xfe, ...bytes(random, 48)] })),
  ]);

function uart(random: Random): Recording {
  const recording = new Recording({ TX: 1, RX: 1, RTS: 1, CTS: 1 });
  for (const turn of range(10)) {
    const [line, flow] = turn % 2 ? ['RX', 'CTS'] : ['TX', 'RTS'];
    recording.wait(200_000).set({ [flow]: 0 });
    for (const code of text(random))
      for (const bit of range(10)) recording.wait(8680).set({ [line]: ((0x200 | (code << 1)) >> bit) & 1 });
    recording.wait(9000).set({ [flow]: 1 });
  }
  return recording;
}

/** At an address that a backpack can have too. */
function i2c(random: Random, frameAt: (turn: number) => number[], turns = 20 + below(random, 100)): Recording {
  const host = new BackpackHost();
  const address = oneOf(random, [0x20, 0x23, 0x27, 0x38, 0x3c, 0x3f]);
  for (const turn of range(turns))
    host.send(
      address,
      frameAt(turn).map((byte) => byte & 0xff),
    );
  return host.recording;
}

function i2cScan(): Recording {
  const host = new BackpackHost();
  for (const turn of range(3 * 112)) host.send(8 + (turn % 112), [], turn % 112 === 0x60);
  return host.recording;
}

function relays(random: Random): Recording {
  let port = 0;
  return i2c(random, () => [(port ^= 1 << below(random, 8))]);
}

function keypad(random: Random): Recording {
  const recording = new Recording({ ...bus('ROW#', 4, 15), ...bus('COL#', 4, 15) });
  for (const key of range(12).map(() => below(random, 20))) {
    for (const turn of range(4 * (3 + below(random, 8)))) {
      recording.wait(1_000_000).set(bus('ROW#', 4, ~(1 << (turn % 4))));
      recording.wait(200).set(bus('COL#', 4, key >> 2 === turn % 4 ? ~(1 << (key & 3)) : 15));
    }
  }
  return recording;
}

function sevenSegments(random: Random): Recording {
  const segments = (lit: number): Levels =>
    Object.fromEntries([...'ABCDEFG'].map((name, bit) => [name, (lit >> bit) & 1]));
  const recording = new Recording({ ...segments(0), ...bus('DIG#', 4, 0) });
  const start = below(random, 9000);
  for (const turn of range(600)) {
    const digit = Math.floor((start + (turn >> 4)) / 10 ** (turn % 4)) % 10;
    recording
      .wait(2000)
      .set(segments(SEGMENTS[digit]))
      .wait(2000)
      .set(bus('DIG#', 4, 1 << (turn % 4)));
    recording.wait(2_000_000).set(bus('DIG#', 4, 0));
  }
  return recording;
}

function clocked(width: number, valueAt: (turn: number) => number): Recording {
  const recording = new Recording({ clk: 0, ...bus('q[#]', width, 0) });
  for (const turn of range(700))
    recording
      .wait(500)
      .set({ clk: 1 })
      .wait(20)
      .set(bus('q[#]', width, valueAt(turn)))
      .wait(480)
      .set({ clk: 0 });
  return recording;
}

function accumulator(random: Random): Recording {
  const step = 1 + below(random, 9);
  return clocked(13, (turn) => (turn & 0x7f) | (((step * turn * (turn + 1)) / 2) << 7));
}

function noise(random: Random): Recording {
  const width = 6 + below(random, 7);
  const recording = new Recording(bus('D#', width, 0));
  for (let turn = 0; turn < 1500; turn++)
    recording.wait(20 + below(random, 3000)).set({ [`D${below(random, width)}`]: below(random, 2) });
  return recording;
}

export const OTHER_TRAFFIC: Record<string, (random: Random) => Recording> = {
  'a Z80 bus': (random) => z80(random, 4),
  'a Z80 bus with only A0 probed': (random) => z80(random, 1),
  'a 6809 bus': m6809,
  'an 8051 bus': i8051,
  GPIB: gpib,
  'a printer port': printer,
  'SPI flash': flash,
  'an SD card': sdCard,
  'a UART': uart,
  'an I²C sensor': (random) =>
    i2c(random, (turn) => (turn % 2 ? [0xac, 0x33, 0] : [0x1c, 0x60 + below(random, 4), ...bytes(random, 3)])),
  'an I²C EEPROM': (random) => i2c(random, (turn) => [turn >> 3, turn << 5, ...text(random)], 12),
  'an I²C clock': (random) =>
    i2c(random, (turn) => [0, bcd(turn % 60), bcd(14 + Math.floor(turn / 60)), 0x09, 3, 0x28, 0x02, 0x26]),
  'an I²C scan': i2cScan,
  'an expander that counts': (random) => i2c(random, (turn) => [turn], 300),
  'an expander’s register that counts': (random) => i2c(random, (turn) => [0x14, turn]),
  'an expander that scans a keypad': (random) => i2c(random, (turn) => [~(1 << (turn % 4))]),
  'an expander that switches relays': relays,
  'a keypad': keypad,
  'multiplexed LED digits': sevenSegments,
  'a counter': (random) => clocked(6 + below(random, 7), (turn) => turn),
  'a decimal counter': () => clocked(12, (turn) => bcd(turn % 100) | (Math.floor(turn / 100) << 8)),
  'an accumulator': accumulator,
  'a sampled sine': (random) => {
    const period = 3 + 20 * random();
    return clocked(10, (turn) => Math.round(512 + 400 * Math.sin(turn / period)));
  },
  noise,
};

/** As an analyzer names the lines when nobody has, in any order. */
export function anonymous(recording: Recording, random: Random): Recording {
  return recording.reprobe(
    Object.fromEntries(shuffled(recording.names, random).map((name, index) => [`Channel ${index}`, name])),
  );
}
