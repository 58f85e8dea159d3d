// I²C is recognised by its framing, and its addresses tell one device's traffic from another's.
import { median } from '../../base/arrays.ts';
import { scanI2c } from '../../bus/i2c.ts';
import { I2C_PINS } from '../../bus/links.ts';
import { BankBuilder } from '../../capture/bank-builder.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import type { Pins } from '../../wiring/pins.ts';
import { traceOf } from '../../wiring/trace.ts';
import { type Banks, excerptFor } from '../interpretation.ts';
import { busiest } from './latching.ts';

const ROWS_TO_RECOGNISE = 3000;
const MOST_LINES = 16;
export const FEWEST_EDGES = 8;
/** This many addresses with no ACK are taken for a scan of the bus. */
const FEWEST_OF_A_SCAN = 8;
/** A silent address counts as a device only if it is sent this many times as often as the scan sends each address. */
const TIMES_MORE_THAN_SCAN = 2;
/** A control byte uses only its top two bits, Co and D/C. */
const UNUSED_IN_CONTROL_BYTE = 0x3f;

export interface Device {
  address: number;
  calls: number;
  answered: number;
  bytes: number;
  /** The frames that write at least a byte, and those of them whose first byte could be a control byte. */
  frames: number;
  framed: number;
  /** Each of its frames, as the moment of its START and that of the condition that ends it. */
  spans: number[];
}

export const silentDevice = (address: number): Device => ({
  address,
  calls: 0,
  answered: 0,
  bytes: 0,
  frames: 0,
  framed: 0,
  spans: [],
});

/**
 * The devices that are addressed, busiest first. `whole` counts the frames that end between two bytes, and `cut` those
 * that end inside a byte. `odd` counts empty frames, and clocks on the idle bus.
 */
export function devicesOn(
  excerpt: Banks,
  { SCL, SDA }: Pins,
): { devices: Device[]; whole: number; cut: number; odd: number } {
  const all = new Map<number, Device>();
  let [start, clocks, whole, cut, odd] = [NaN, 0, 0, 0, 0];
  let isClocked = false;
  let current: Device | undefined;
  scanI2c(traceOf(excerpt, I2C_PINS, { SCL, SDA }), {
    byte({ header, index, value, acknowledged }) {
      const address = header >> 1;
      current = all.get(address) ?? silentDevice(address);
      all.set(address, current);
      clocks = 0;
      if (index === 1 && !(header & 1))
        [current.frames, current.framed] = [
          current.frames + 1,
          current.framed + Number(!(value & UNUSED_IN_CONTROL_BYTE)),
        ];
      if (index > 0) return void current.bytes++;
      [current.calls, current.answered] = [current.calls + 1, current.answered + Number(acknowledged)];
      current.spans.push(start, Infinity);
    },
    clock: (isRise, _, count) => ([clocks, isClocked] = [isRise ? count : clocks, true]),
    condition(kind, time) {
      // A STOP or a repeated START has one clock of its own.
      if (current && clocks <= 1) whole++;
      else if (clocks > 1) cut++;
      else if (start >= 0 || (isClocked && whole > 0)) odd++;
      if (current) current.spans[current.spans.length - 1] = time;
      [start, clocks, current, isClocked] = [kind === 'start' ? time : NaN, 0, undefined, false];
    },
  });
  const silent = [...all.values()].filter(({ answered }) => answered === 0).map(({ calls }) => calls);
  const scans = silent.length >= FEWEST_OF_A_SCAN ? median(silent) : 0;
  const devices = [...all.values()].filter(({ calls, bytes }) => bytes > 0 || calls > TIMES_MORE_THAN_SCAN * scans);
  return { devices: devices.sort((a, b) => b.bytes - a.bytes || b.calls - a.calls), whole, cut, odd };
}

/** The bus as it would be with only this device on it. */
export function aloneOn({ banks }: Banks, { spans }: Device): Banks {
  return {
    banks: banks.map((rows) => {
      const alone = new BankBuilder();
      for (let at = 0, row = 0; at < spans.length; at += 2)
        for (row = Math.max(row, rows.rowAt(spans[at]) - 1); rows.timeAt(row) <= spans[at + 1]; row++)
          alone.put(rows.timeAt(row), rows.at(row), rows.unknownAt(row));
      return alone.finish();
    }),
  };
}

/** The pairs of busy channels that carry frames, as SCL and SDA. */
export function findI2c(capture: Banks, lists: EdgeList[], fixed: Pins): Pins[] {
  const busy = busiest(lists, FEWEST_EDGES, MOST_LINES);
  const pairs = busy.flatMap((clock, index) =>
    busy
      .slice(index + 1)
      .map((data): Pins => ({ SCL: { channel: clock.channel }, SDA: { channel: data.channel }, ...fixed })),
  );
  return pairs.filter((pins) => {
    const { whole, cut } = devicesOn(excerptFor(capture, { pins }, ROWS_TO_RECOGNISE), pins);
    return whole > cut;
  });
}
