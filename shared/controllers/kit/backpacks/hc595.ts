// The 74HC595 backpack: bits are shifted in at each rise of SCL, and reach the port when its latch, here CS, rises.
import { lastAtMost } from '../../../base/arrays.ts';
import type { Link, Port } from '../../../bus/link.ts';
import { stretchesOf } from '../../../bus/stretches.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import type { TimingChecker } from '../../../timing/checker.ts';
import { type Interval, SLOT } from '../../../timing/intervals.ts';
import type { Limit } from '../../../timing/table.ts';
import { PIN, required } from '../../../wiring/pin-spec.ts';
import { LINE } from '../../../wiring/roles.ts';
import type { Trace } from '../../../wiring/trace.ts';
import { backpackLink, PortBuilder } from './port.ts';

const { SCL, SDA, CS } = LINE;
const [FEWEST_LATCHES, MOSTLY] = [12, 0.8];

const PINS = required(
  { ...PIN.SCL, aliases: /^(scl|sck|sclk|clk|clock|srclk|shcp)$/ },
  { ...PIN.SDA, aliases: /^(sda|mosi|sdi|si|din|dat|data|ser|ds)$/ },
  { ...PIN.CS, aliases: /^n?(cs|ss|lat|latch|rclk|rck|stcp)$/ },
);

const ROWS: [symbol: string, name: string, interval: Interval, ns: number][] = [
  ['fSHCP', 'Shift clock period', 'clockCycle', 33.3],
  ['tWSHH', 'Shift clock high time', 'clockHigh', 15],
  ['tWSHL', 'Shift clock low time', 'clockLow', 15],
  ['tSUDS', 'Serial data setup time', 'bitSetup', 10],
  ['tHDS', 'Serial data hold time', 'bitHold', 3],
  ['tSUST', 'Latch setup time', 'selectHoldFromRise', 15],
  ['tWST', 'Latch high time', 'selectHigh', 15],
];

/** The chip is slower on a lower supply, so what violates these limits there violates its own too. */
const LIMITS = ROWS.map(([symbol, name, interval, ns]): Limit => ({
  symbol,
  name,
  interval,
  ns,
  section: '74HC595, p. 13-14, at 4.5 V',
}));

/** The moments around one rise of SCL. One that was not seen is NaN. */
interface Clock {
  dataChange: number;
  fallBefore: number;
  rise: number;
  fall: number;
  nextDataChange: number;
}

/** Only the last eight bits before a latch reach the port. Earlier clocks may be for a faster device on the same bus. */
function time(trace: Trace, checker: TimingChecker, { closes, count }: Transfers): void {
  let cycle = 0;
  const stepAt = (moment: number): number =>
    Math.max(0, Math.min(lastAtMost(closes, moment - 1, count) + 1, count - 1));
  const measureByte = (clocks: Clock[], latch: number): void => {
    const step = stepAt(latch);
    for (const { dataChange, fallBefore, rise, fall, nextDataChange } of clocks) {
      checker.measure(SLOT.clockCycle, fallBefore, fall, step, ++cycle);
      checker.measure(SLOT.clockHigh, rise, fall, step, cycle);
      checker.measure(SLOT.clockLow, fallBefore, rise, step, cycle);
      checker.measure(SLOT.bitSetup, dataChange, rise, step, cycle);
      checker.measure(SLOT.bitHold, rise, nextDataChange, step, cycle);
    }
    checker.measure(SLOT.selectHoldFromRise, clocks.at(-1)?.rise ?? NaN, latch, step, cycle);
  };
  for (const { rows } of stretchesOf(trace)) {
    let clocks: Clock[] = [];
    let [dataChange, fall, latch] = [NaN, NaN, NaN];
    for (let row = 1; row < rows.count; row++) {
      const [now, word, changed] = [rows.timeAt(row), rows.at(row), rows.changesAt(row)];
      if (changed & word & CS) {
        measureByte(clocks, (latch = now));
        clocks = [];
      } else if (changed & CS) checker.measure(SLOT.selectHigh, latch, now, stepAt(latch), ++cycle);
      if (changed & word & SCL) {
        clocks.push({ dataChange, fallBefore: fall, rise: now, fall: NaN, nextDataChange: NaN });
        if (clocks.length > 8) clocks.shift();
        dataChange = NaN;
      }
      const last = clocks.at(-1);
      if (changed & ~word & SCL) fall = now;
      if (last && fall === now) last.fall = now;
      if (changed & SDA) dataChange = now;
      if (last && changed & SDA && Number.isNaN(last.nextDataChange)) last.nextDataChange = now;
    }
  }
}

/** `clocks` is the number since the last latch. */
function forEachLatch(trace: Trace, visit: (time: number, value: number, clocks: number) => void): void {
  for (const { rows } of stretchesOf(trace)) {
    let [shifted, clocks, seen] = [0, 0, 0];
    for (let row = 1; row < rows.count; row++) {
      const risen = rows.at(row) & ~rows.at(row - 1);
      if (risen & CS && seen >= 8) visit(rows.timeAt(row), shifted, clocks);
      if (risen & CS) clocks = 0;
      if (!(risen & SCL)) continue;
      shifted = ((shifted << 1) | (rows.at(row - 1) & SDA)) & 0xff;
      clocks++;
      seen++;
    }
  }
}

function latchesBytes(trace: Trace): boolean {
  let [all, whole] = [0, 0];
  forEachLatch(trace, (_time, _value, clocks) => ([all, whole] = [all + 1, whole + Number(clocks === 8)]));
  return whole >= Math.max(FEWEST_LATCHES, MOSTLY * all);
}

function decode(trace: Trace): Port {
  const port = new PortBuilder(trace);
  forEachLatch(trace, (time, value) => port.write(time, value));
  return port.finish();
}

export function hc595(inner: Link): Link {
  return backpackLink(
    { bus: 'serial', name: 'SPI backpack (74HC595)', pins: [...PINS, PIN.VDD] },
    {
      inner,
      wirings: [{ RS: 'P1', E: 'P2', D4: 'P6', D5: 'P5', D6: 'P4', D7: 'P3' }],
      limits: () => LIMITS,
      time,
      levels: { inputLow: { ofVdd: 0.3 }, inputHigh: { ofVdd: 0.7 } },
      rating: { supply: 7, inputAbove: 0.5, section: '74HC595, Limiting values' },
      isAt: (trace, _, isAsked) => !isAsked && latchesBytes(trace),
      usualAddresses: [],
      described: 'a 74HC595',
      decode,
    },
  );
}
