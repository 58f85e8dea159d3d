import { InputError } from '../base/errors.ts';
import { quoted } from '../base/text.ts';
import { isGeometry } from '../controllers/chips/hd44780/state.ts';
import { CHARACTER_FAMILIES } from './character-family.ts';
import { dem16481 } from './dem16481.ts';
import { eg7504 } from './eg7504.ts';
import type { Family } from './family.ts';
import { hd44780, hd44780With40x4 } from './hd44780.ts';
import { aip31068, st7032, st7032With8Columns } from './i2c-character.ts';
import { KS0108_FAMILIES, KS0108_MODULES } from './ks0108.ts';
import { lh240128 } from './lh240128.ts';
import { lr0g904 } from './lr0g904.ts';
import type { Module } from './module.ts';
import { OLED_FAMILY, OLED_MODULES, oledById } from './oled.ts';
import { pg12864 } from './pg12864.ts';
import { ST7565_FAMILY, ST7565_MODULES } from './st7565.ts';
import { st7920, ST7920_FAMILY } from './st7920.ts';
import { STAND_INS } from './stand-ins.ts';
import { t6963c, T6963C_FAMILY, T6963C_ID, T6963C_MODULES, t6963cById } from './t6963c.ts';
import { TFT_FAMILY, TFT_MODULES, tftById } from './tft.ts';

export const NAMED_MODULES: Module[] = [
  dem16481,
  lr0g904,
  pg12864,
  eg7504,
  lh240128,
  hd44780With40x4,
  aip31068,
  st7032,
  st7032With8Columns,
  ...KS0108_MODULES,
  st7920,
  ...ST7565_MODULES,
  ...OLED_MODULES,
  ...TFT_MODULES,
  ...STAND_INS,
];

const COMMON_SIZES = [
  [8, 1],
  [8, 2],
  [16, 1],
  [16, 2],
  [16, 4],
  [20, 2],
  [20, 4],
  [24, 2],
  [40, 2],
];

/** The modules to offer in a list. `findModule` also takes any other size of HD44780 or T6963C. */
export const MODULES: Module[] = [
  ...NAMED_MODULES,
  ...T6963C_MODULES,
  ...COMMON_SIZES.map(([columns, rows]) => hd44780(columns, rows)),
];

export const MODULE_IDS = `${NAMED_MODULES.map(({ id }) => id).join(', ')}, hd44780-COLSxROWS, t6963c-WIDTHxHEIGHT, ssd1306-WIDTHxHEIGHT`;

/** Modules that stand for a series of sizes, as the list of modules shows them. */
export const SERIES = [
  { module: hd44780(16, 2), id: 'hd44780-COLSxROWS', name: 'any', glass: '8x1 to 40x2, 20x4' },
  { module: t6963c(128, 64), id: 't6963c-WIDTHxHEIGHT', name: 'any', glass: '32x16 to 640x128' },
];

/** What a search with no module tries. */
export const FAMILIES: Family[] = [
  ...CHARACTER_FAMILIES,
  ...[lr0g904, pg12864, eg7504].map((module) => ({ module })),
  T6963C_FAMILY,
  ...KS0108_FAMILIES,
  ST7920_FAMILY,
  ST7565_FAMILY,
  OLED_FAMILY,
  TFT_FAMILY,
];

/** Also finds a variant that is not listed, by the id that detection derives from its init sequence. */
const namedOrStated = (id: string): Module | undefined =>
  NAMED_MODULES.find((module) => module.id === id) ?? oledById(id) ?? tftById(id);

export function isModuleId(id: string): boolean {
  return namedOrStated(id) !== undefined || /^hd44780-\d+x\d+$/.test(id) || T6963C_ID.test(id);
}

export function findModule(id: string): Module {
  const named = namedOrStated(id.toLowerCase()) ?? t6963cById(id);
  if (named) return named;
  const size = /^hd44780-(\d+)x(\d+)$/i.exec(id);
  if (!size)
    throw new InputError(
      '--module',
      `There is no module or module file called ${quoted(id)}.`,
      `The modules are ${MODULE_IDS}.`,
    );
  const [columns, rows] = [Number(size[1]), Number(size[2])];
  if (isGeometry(columns, rows)) return hd44780(columns, rows);
  const remedy =
    'Give 8 to 40 columns in 1 or 2 rows, or up to 20 columns in 4 rows. For a 40x4 display, which has two controllers, use hd44780-40x4.';
  throw new InputError('--module', `One HD44780 cannot drive ${columns}x${rows} characters.`, remedy);
}
