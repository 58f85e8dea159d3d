// What MADCTL, COLMOD and the inversion amount to, once the vendor's registers have had their say.
import { type Chip, type Depth, ILI9341, ST7789 } from './chips.ts';
import { MADCTL } from './geometry.ts';
import { CODE, type State } from './state.ts';

export interface Settings {
  /** The bits of `MADCTL`. */
  access: number;
  depth: Depth;
  isInverted: boolean;
  mirrorsColumns: boolean;
  mirrorsLines: boolean;
  isLowFirst: boolean;
  wraps: boolean;
}

const { MY, MX, MV, BGR } = MADCTL;

export function settingsOf({ registers, isInverted }: State, chip: Chip): Settings {
  const own: Settings = {
    access: registers[CODE.MADCTL][0],
    depth: chip.depths[registers[CODE.COLMOD][0] & 7] ?? 18,
    isInverted,
    mirrorsColumns: false,
    mirrorsLines: false,
    isLowFirst: false,
    wraps: true,
  };
  if (chip === ST7789) {
    const flipped = registers[0xc0][0] ^ chip.defaults[0xc0][0];
    own.access ^= (flipped & 0x40 && MY) | (flipped & 0x20 && BGR) | (flipped & 0x08 && MX) | (flipped & 0x02 && MV);
    own.isInverted = isInverted !== Boolean(flipped & 0x10);
    own.mirrorsLines = Boolean((flipped ^ registers[0xe4][2]) & 1);
    own.isLowFirst = Boolean(registers[0xb0][1] & 0x08);
  } else if (chip === ILI9341) {
    const [[, display], [access, , order]] = [registers[0xb6], registers[0xf6]];
    own.access ^= access & (MY | MX | MV | BGR);
    own.isInverted = isInverted === Boolean(display & 0x80);
    own.mirrorsColumns = Boolean(display & 0x20);
    own.mirrorsLines = Boolean(display & 0x40);
    own.isLowFirst = Boolean(order & 0x20);
    own.wraps = Boolean(access & 1);
  }
  return own;
}
