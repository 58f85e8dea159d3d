// The pins and edges of each bus by name, so that one description of an interval serves every bus.
import type { BusKind } from '../wiring/roles.ts';

export type Direction = 'write' | 'read';

interface Strobe {
  pin: string;
  active: string;
  idle: string;
  /** Its two edges as clauses, such as "E rises". */
  starts: string;
  ends: string;
}

/** As a `Strobe`, it is that of the transfer in question. */
export interface PinWords extends Strobe {
  write: Strobe;
  read: Strobe;
  either: Strobe;
  /** The pins that say what kind of transfer it is. */
  address: string[];
}

const activeHigh = (pin: string): Strobe => ({
  pin,
  active: 'high',
  idle: 'low',
  starts: `${pin} rises`,
  ends: `${pin} falls`,
});
const activeLow = (pin: string): Strobe => ({
  pin,
  active: 'low',
  idle: 'high',
  starts: `${pin} falls`,
  ends: `${pin} rises`,
});
const forAll = (strobe: Strobe) => ({ write: strobe, read: strobe, either: strobe });
const CLOCK = forAll({ ...activeHigh('SCL'), starts: 'SCL first changes', ends: 'SCL last falls' });

const STROBES: Record<BusKind, Record<Direction | 'either', Strobe>> = {
  68: forAll(activeHigh('E')),
  80: { write: activeLow('WR'), read: activeLow('RD'), either: activeLow('WR or RD') },
  serial: CLOCK,
  i2c: CLOCK,
};

export function pinWordsOf(bus: BusKind, direction?: Direction): PinWords {
  return { ...STROBES[bus][direction ?? 'either'], ...STROBES[bus], address: bus === '68' ? ['RS', 'RW'] : ['RS'] };
}
