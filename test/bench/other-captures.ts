// Captures whose size comes from the instrument, not from the traffic.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { read } from '../support/engine.ts';
import { dsViewFile, kingstFile, logic2File, PERIOD_NS } from '../support/saves.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { NAMES, sessionWithClock } from '../support/exports.ts';
import { keptFile } from './large-capture.ts';
import { edgeLists } from '../../shared/capture/edge-lists.ts';

/** The backpack sample as a scope exports it: `rows` samples of noisy volts. */
export function analogCapture(rows) {
  const recording = SCENES['hd44780-i2c-backpack.vcd']();
  const stepNs = Math.ceil(recording.now / rows);
  const random = seededRandom(1);
  const volts = (level) => (0.16 * random() + (level ? 4.88 : -0.04)).toFixed(3);
  return keptFile(`${rows}-analog.csv`, function* () {
    yield 'Time [s],SCL,SDA\n';
    for (let sample = 0, row = 0; sample < rows; sample++) {
      while (recording.rows[row + 1]?.time <= sample * stepNs) row++;
      yield `${((sample * stepNs) / 1e9).toExponential(9)},${recording.rows[row].levels.map(volts)}\n`;
    }
  });
}

/** A short exchange, and then a spare channel that toggles at each of `samples`. */
export function spareClockCapture(samples) {
  return keptFile(`${samples}-spare-clock.sr`, () => [sessionWithClock([...NAMES, 'CLK'], samples)]);
}

/** Whole frames of random pixels to a 240x320 display on SPI, sampled at 100 MHz. `half` is half a clock, in samples. */
export function tftCapture(frames, half = 4) {
  return keptFile(`tft-${frames}-${half}.vcd`, function* () {
    const names = ['CS', 'DC', 'SCK', 'MOSI'].map((name, index) => `$var wire 1 ${'cdkm'[index]} ${name} $end\n`);
    yield `$comment Sample rate: 100 MHz $end\n$timescale 10 ns $end\n${names.join('')}$enddefinitions $end\n#0\n1c\n0d\n0k\n0m\n#50\n0c\n`;
    const random = seededRandom(1);
    let [time, mosi] = [100, 0];
    const shifted = (byte) => {
      let text = '';
      for (let bit = 7; bit >= 0; bit--, time += 2 * half) {
        const level = (byte >> bit) & 1;
        text += `#${time}\n0k\n${level === mosi ? '' : `${level}m\n`}#${time + half}\n1k\n`;
        mosi = level;
      }
      return text;
    };
    const selecting = (level) => `#${(time += 20) - 20}\n0k\n${level}d\n`;
    const command = (code, ...parameters) =>
      selecting(0) + shifted(code) + selecting(1) + parameters.map(shifted).join('');
    yield command(0x3a, 0x55) + command(0x36, 0) + command(0x21) + command(0x29);
    for (let frame = 0; frame < frames; frame++) {
      yield command(0x2a, 0, 0, 0, 239) + command(0x2b, 0, 0, 1, 63) + command(0x2c);
      for (let byte = 0; byte < 2 * 240 * 320; byte++) yield shifted(Math.floor(256 * random()));
    }
    yield `#${time}\n0k\n#${time + 20}\n1c\n`;
  });
}

/** A simulation with no display in it: a clock, a reset, flags, counters and buses of random data. */
export function designCapture(bytes) {
  return keptFile(`design-${bytes}.vcd`, function* () {
    const random = seededRandom(1);
    const sometimes = (share) => (value, width) => (random() < share ? Math.floor(random() * 2 ** width) : value);
    const counting = (value, width) => (value + 1) % 2 ** width;
    const signals = [
      ...['valid', 'ready', 'req', 'ack', 'stall', 'hit', 'full', 'flush'].map((name, index) => [
        name,
        1,
        sometimes(0.5 / (1 + index)),
      ]),
      ['pc', 32, counting],
      ['timer', 16, counting],
      ['state', 4, sometimes(0.3)],
      ['op', 8, sometimes(1)],
      ['addr', 16, sometimes(0.05)],
      ['rdata', 32, sometimes(0.3)],
    ].map(([name, width, next], index) => ({ name, width, next, id: String.fromCharCode(65 + index), value: 0 }));
    const change = ({ width, value, id }) => (width > 1 ? `b${value.toString(2)} ${id}\n` : `${value}${id}\n`);
    const declared = signals.map(({ name, width, id }) => `$var wire ${width} ${id} ${name} $end\n`).join('');
    yield `$version Icarus Verilog $end\n$timescale 1 ns $end\n$var wire 1 ! clk $end\n$var wire 1 " rst_n $end\n${declared}$enddefinitions $end\n`;
    yield `#0\n0!\n0"\n${signals.map(change).join('')}#3\n1"\n`;
    for (let [time, length] = [5, 0]; length < bytes; time += 10) {
      const changed = signals.filter(
        (signal) => signal.value !== (signal.value = signal.next(signal.value, signal.width)),
      );
      const text = `#${time}\n1!\n${changed.map(change).join('')}#${time + 5}\n0!\n`;
      length += text.length;
      yield text;
    }
  });
}

/** A VCD's edges, as each analyzer would save them. */
export async function savedCaptures(vcd, extensions = ['sal', 'dsl', 'kvdat']) {
  const { channels: names, banks } = await read(readFileSync(vcd));
  const channels = edgeLists({ banks }, names, Infinity).map(({ channel, initial, times }) => ({
    name: channel.name,
    level: initial,
    edges: times.map((ps) => Math.round(ps / 1000 / PERIOD_NS)),
  }));
  const total = 64 * Math.ceil(Math.max(...channels.map(({ edges }) => edges.at(-1) ?? 0)) / 64 + 1);
  const writers = {
    sal: () => logic2File({ channels, total }, { chunks: 500 }),
    dsl: () => dsViewFile({ channels, total }, { blockBytes: 1 << 21 }),
    kvdat: () => kingstFile({ channels, total }),
  };
  return extensions.map((extension) => [
    `.${extension}`,
    keptFile(`${basename(vcd, '.vcd')}.${extension}`, () => [writers[extension]()]),
  ]);
}

/** Writes on a 6800 bus, 60 µs apart. Each is the levels of `names`, which begin with E, as the bits of a word. */
function busCapture(name, names, writes) {
  const ids = names.map((_, bit) => String.fromCharCode(33 + bit));
  return keptFile(name, function* () {
    yield `$comment Sample rate: 100 MHz $end\n$timescale 1 ns $end\n${names.map((channel, bit) => `$var wire 1 ${ids[bit]} ${channel} $end\n`).join('')}$enddefinitions $end\n#0\n${ids.map((id) => `0${id}\n`).join('')}`;
    let [time, before] = [0, 0];
    for (const word of writes()) {
      const changes = ids
        .map((id, bit) => (((word ^ before) >> bit) & 1 ? `${(word >> bit) & 1}${id}\n` : ''))
        .join('');
      yield `#${(time += 60_000)}\n${changes}#${time + 600}\n1!\n#${time + 1600}\n0!\n`;
      before = word;
    }
  });
}

const dataNames = (from) => Array.from({ length: 8 - from }, (_, bit) => `D${from + bit}`);

/** Two rows of random letters on a 4-bit HD44780, again and again: 68 strobes each time. */
export function characterCapture(screens) {
  const random = seededRandom(1);
  const nibbles = (rs, byte) => [byte >> 4, byte & 15].map((nibble) => (nibble << 2) | (rs << 1));
  return busCapture(`hd44780-${screens}.vcd`, ['E', 'RS', ...dataNames(4)], function* () {
    for (let row = 0; row < 2 * screens; row++) {
      yield* nibbles(0, row & 1 ? 0xc0 : 0x80);
      for (let column = 0; column < 16; column++) yield* nibbles(1, 0x41 + Math.floor(26 * random()));
    }
  });
}

/** Frames of random pixels on a KS0108: 1,056 strobes each. */
export function ks0108Capture(frames) {
  const random = seededRandom(1);
  return busCapture(`ks0108-${frames}.vcd`, ['E', 'RS', 'CS1', 'CS2', ...dataNames(0)], function* () {
    for (let half = 0; half < 16 * frames; half++) {
      const write = (rs, byte) => (byte << 4) | (4 << (half & 1)) | (rs << 1);
      yield* [write(0, 0xb8 | ((half >> 1) & 7)), write(0, 0x40)];
      for (let column = 0; column < 64; column++) yield write(1, Math.floor(256 * random()));
    }
  });
}
