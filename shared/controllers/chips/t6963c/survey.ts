// Infers the RAM layout from the traffic, for a capture that does not set it.
import { groupBy, maxBy } from '../../../base/arrays.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { CODE } from './state.ts';

const MOST_POINTERS = 4096;
const USUAL_AREAS = [30, 32, 40, 64];

export interface Survey {
  /** The first parameter word of each register command, and the first display mode. */
  firstValues: Map<number, number>;
  areas: Set<number>;
  homes: Set<number>;
  pointers: number[];
  /** The data writes and reads before the first command, which is given too. */
  leadingData: number;
  leadingReads: number;
  firstCommand?: number;
  hasUnknownCommands: boolean;
  dataBytes: number;
  /** Those that could not be a printable character of the ROM. */
  unprintable: number;
}

export function survey({ flags, values, unknown, count }: Transfers): Survey {
  const found: Survey = {
    firstValues: new Map(),
    areas: new Set(),
    homes: new Set(),
    pointers: [],
    leadingData: 0,
    leadingReads: 0,
    hasUnknownCommands: false,
    dataBytes: 0,
    unprintable: 0,
  };
  let [word, run, runUnprintable] = [0, 0, 0];
  for (let step = 0; step < count; step++) {
    if (flags[step] === READ && found.firstCommand === undefined) found.leadingReads++;
    if (flags[step] & READ) continue;
    if (flags[step] & EVENT || unknown[step]) {
      found.hasUnknownCommands ||= flags[step] === RS_HIGH;
      run = runUnprintable = 0;
      continue;
    }
    const byte = values[step];
    if (!(flags[step] & RS_HIGH)) {
      word = (word >> 8) | (byte << 8);
      run++;
      if (byte >= 0x5f) runUnprintable++;
      continue;
    }
    if (found.firstCommand === undefined) [found.firstCommand, found.leadingData] = [byte, run];
    if (byte >= CODE.MODE) {
      found.dataBytes += run;
      found.unprintable += runUnprintable;
    }
    const key = byte >> 4 === CODE.DISPLAY >> 4 ? CODE.DISPLAY : byte;
    if ((run >= 2 || key === CODE.DISPLAY) && !found.firstValues.has(key)) found.firstValues.set(key, word);
    if (run >= 2 && (byte === CODE.TEXT_AREA || byte === CODE.GRAPHIC_AREA)) found.areas.add(word & 0xff);
    if (run >= 2 && (byte === CODE.TEXT_HOME || byte === CODE.GRAPHIC_HOME)) found.homes.add(word);
    if (run >= 2 && byte === CODE.POINTER && found.pointers.length < MOST_POINTERS) found.pointers.push(word);
    run = runUnprintable = 0;
  }
  if (found.firstCommand === undefined) found.leadingData = run;
  return found;
}

/** The areas that are set. If none is, the usual step between address pointers, since many drivers set one per line. */
export function areasOf({ areas, pointers }: Survey): number[] {
  if (areas.size) return [...areas];
  const strides = pointers.slice(1).map((pointer, index) => pointer - pointers[index]);
  const usual = groupBy(
    strides.filter((stride) => USUAL_AREAS.includes(stride)),
    Number,
  );
  return maxBy(usual.values(), ({ length }) => length)?.slice(0, 1) ?? [];
}
