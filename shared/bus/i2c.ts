// The I²C bus: from the levels of SCL and SDA to starts, bytes and stops.
import { LINE } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import { stretchesOf } from './stretches.ts';

const { SCL, SDA, RES } = LINE;
/** Crosstalk on SCL is over sooner than this share of a clock's low time. */
const DIP = 0.5;

export interface I2cByte {
  /** The frame's address byte, with its read bit. */
  header: number;
  /** 0 for the address byte itself. */
  index: number;
  value: number;
  acknowledged: boolean;
  /** The first clock's rise, the eighth's fall, and the acknowledge clock's rise. */
  start: number;
  end: number;
  time: number;
}

export interface I2cListener {
  /** The object is used again for the next byte. */
  byte(byte: I2cByte): void;
  condition?(kind: 'start' | 'stop', time: number): void;
  /** `clocks` counts the rises of this byte so far, up to 9. */
  clock?(isRise: boolean, time: number, clocks: number): void;
  data?(time: number): void;
  reset?(time: number, word: number): void;
}

/** On an idle bus, SDA's fall can drag SCL down for a sample. Gives the row at which that is over; else `row`. */
function afterDip({ rows }: Trace, row: number): number {
  const isBack = (rows.at(row + 1) & (SCL | SDA)) === SCL;
  let fall = row + 2;
  while (fall < rows.count && rows.at(fall) & SCL) fall++;
  let rise = fall;
  while (rise < rows.count && !(rows.at(rise) & SCL)) rise++;
  return isBack && rows.timeAt(row + 1) - rows.timeAt(row) <= DIP * (rows.timeAt(rise) - rows.timeAt(fall))
    ? row + 1
    : row;
}

export function scanI2cStretch(stretch: Trace, listener: I2cListener): void {
  const { rows } = stretch;
  const byte: I2cByte = { header: 0, index: -1, value: 0, acknowledged: false, start: 0, end: 0, time: 0 };
  let [clocks, isIdle] = [0, true];
  for (let row = 1; row < rows.count; row++) {
    const before = rows.at(row - 1);
    const word = rows.at(row);
    const time = rows.timeAt(row);
    const changed = before ^ word;
    if (changed & RES) listener.reset?.(time, word);
    const fallTogether = isIdle && before & SCL && before & SDA && !(word & (SCL | SDA));
    if (fallTogether || (before & word & SCL && changed & SDA)) {
      isIdle = (word & SDA) !== 0;
      clocks = byte.value = 0;
      byte.index = isIdle ? -1 : 0;
      listener.condition?.(isIdle ? 'stop' : 'start', time);
      if (!fallTogether) continue;
      const over = afterDip(stretch, row);
      if (over === row) listener.clock?.(false, time, 0);
      row = over;
      continue;
    }
    // A change of SDA in the same sample is a hold of 0 at a fall, and a setup of 0 at a rise.
    if (changed & before & SCL) {
      [byte.end, isIdle] = [time, false];
      listener.clock?.(false, time, clocks);
      if (clocks === 9) clocks = byte.value = 0;
    }
    if (changed & SDA) listener.data?.(time);
    if (!(changed & word & SCL) || byte.index < 0) continue;
    if (clocks++ === 0) byte.start = time;
    listener.clock?.(true, time, clocks);
    if (clocks <= 8) byte.value = (byte.value << 1) | (word & SDA);
    else {
      if (byte.index === 0) byte.header = byte.value;
      byte.acknowledged = !(word & SDA);
      byte.time = time;
      listener.byte(byte);
      byte.index++;
    }
  }
}

export function scanI2c(trace: Trace, listener: I2cListener): void {
  for (const stretch of stretchesOf(trace)) scanI2cStretch(stretch, listener);
}

/** Where multiplexers such as the TCA9548A answer. They take one byte: a bit for each channel. */
export const isMultiplexer = (address: number): boolean => address >= 0x70 && address <= 0x77;
