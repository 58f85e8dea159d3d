// Writes a T6963C that is redrawn again and again with random bytes, sampled at 100 MHz.
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeWhole } from '../../main/files/write-whole.ts';
import { seededRandom } from '../../shared/base/random.ts';

export const BENCH_FOLDER = join(tmpdir(), 'lcd-replay-bench');
const LINES = ['CD', 'CE', 'WR', 'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7'];
const [CE, WR] = [2, 4];
const IDS = LINES.map((_, index) => String.fromCharCode(33 + index));

/** Each transfer as C/D and the byte, placed as in `LINES`. */
function* traffic(seed) {
  const random = seededRandom(seed);
  const command = (code, ...parameters) => [...parameters.map((byte) => byte << 3), (code << 3) | 1];
  yield* [...command(0x42, 0, 0), ...command(0x43, 30, 0), ...command(0x80), ...command(0x98)];
  // Past the first seed each byte is a command of its own, which gives a diff the most to do.
  while (seed > 1) yield* command(0xc0, Math.floor(random() * 256));
  for (;;) {
    yield* [...command(0x24, 0, 0), ...command(0xb0)];
    for (let byte = 0; byte < 30 * 128; byte++) yield Math.floor(random() * 256) << 3;
    yield* command(0xb2);
  }
}

const FORMATS = {
  vcd: {
    head: `$comment Sample rate: 100 MHz $end\n$timescale 1 ns $end\n${LINES.map((name, index) => `$var wire 1 ${IDS[index]} ${name} $end\n`).join('')}$enddefinitions $end\n`,
    row: (time, word, changed) =>
      IDS.reduce((text, id, bit) => ((changed >> bit) & 1 ? `${text}${(word >> bit) & 1}${id}\n` : text), `#${time}\n`),
  },
  csv: {
    head: `Time [s],${LINES}\n`,
    row: (time, word) => `${LINES.reduce((text, _, bit) => `${text},${(word >> bit) & 1}`, (time / 1e9).toFixed(9))}\n`,
  },
};
FORMATS['quoted.csv'] = {
  head: FORMATS.csv.head,
  row: (...row) => FORMATS.csv.row(...row).replace(/[^,\n]+/g, '"$&"'),
};

/** Returns the file's path; one that is already there is kept. */
export function keptFile(name, contents) {
  const path = join(BENCH_FOLDER, name);
  mkdirSync(BENCH_FOLDER, { recursive: true });
  if (!existsSync(path)) writeWhole(path, contents());
  return path;
}

/** `faulty` makes every WR pulse 50 ns, where 80 ns are required. */
export function largeCapture(format, strobes, faulty = false, seed = 1) {
  const { head, row } = FORMATS[format];
  return keptFile(`${strobes}${faulty ? '-faulty' : ''}${seed > 1 ? `-${seed}` : ''}.${format}`, function* () {
    yield head + row(0, CE | WR, -1);
    let [before, strobe] = [CE | WR, 0];
    for (const lines of traffic(seed)) {
      if (strobe === strobes) break;
      const time = 1000 + 10_000 * strobe++;
      yield (
        row(time, lines | WR, before ^ (lines | WR)) +
        row(time + 400, lines, WR) +
        row(time + (faulty ? 450 : 800), lines | WR, WR)
      );
      before = lines | WR;
    }
  });
}
