// The effective MADCTL, COLMOD and inversion, after the vendor registers have modified them.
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
  const settings: Settings = {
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
    settings.access ^=
      (flipped & 0x40 && MY) | (flipped & 0x20 && BGR) | (flipped & 0x08 && MX) | (flipped & 0x02 && MV);
    settings.isInverted = isInverted !== Boolean(flipped & 0x10);
    settings.mirrorsLines = Boolean((flipped ^ registers[0xe4][2]) & 1);
    settings.isLowFirst = Boolean(registers[0xb0][1] & 0x08);
  } else if (chip === ILI9341) {
    const [[, display], [access, , order]] = [registers[0xb6], registers[0xf6]];
    settings.access ^= access & (MY | MX | MV | BGR);
    settings.isInverted = isInverted === Boolean(display & 0x80);
    settings.mirrorsColumns = Boolean(display & 0x20);
    settings.mirrorsLines = Boolean(display & 0x40);
    settings.isLowFirst = Boolean(order & 0x20);
    settings.wraps = Boolean(access & 1);
  }
  return settings;
}
