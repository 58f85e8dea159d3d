// The 74HC595 backpack: bits are shifted in at each rise of SCL, and reach the port when its latch, here CS, rises.
import type { Link, Port } from '../../../bus/link.ts';
import { stretchesOf } from '../../../bus/stretches.ts';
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
      limits: () => [],
      levels: { inputLow: { ofVdd: 0.3 }, inputHigh: { ofVdd: 0.7 } },
      rating: { supply: 7, inputAbove: 0.5, section: '74HC595, Limiting values' },
      isAt: (trace, _, isAsked) => !isAsked && latchesBytes(trace),
      usualAddresses: [],
      described: 'a 74HC595',
      decode,
    },
  );
}
