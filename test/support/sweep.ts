const DEPTH = Number(process.env.SWEEP ?? 0);

/**
 * How many seeds to try: `few` under `npm test`, and `many` under `npm run sweep`, which runs each test file that
 * imports this one. `SWEEP=10 npm run sweep` tries ten times `many`.
 */
export const seeds = (few, many) => (DEPTH ? Math.ceil(many * DEPTH) : few);

/** The cases to try: those that `isAmongFew` takes under `npm test`, and all of them under `npm run sweep`. */
export const spread = (cases, isAmongFew) => (DEPTH ? cases : cases.filter(isAmongFew));

export const oneIn = (count) => (_, index) => index % count === 0;

/** A clean sample for each kind of bus and of picture, and a few faulty ones. */
const TYPICAL_SAMPLES = [
  'dem16481-clean.vcd',
  'hd44780-busy-polling.csv',
  'hd44780-i2c-backpack.vcd',
  'st7032-clean.vcd',
  'lr0g904-clean.vcd',
  'ks0108-clean.vcd.gz',
  'st7920-4-bit.vcd.gz',
  'sh1106-clean.vcd.gz',
  'st7735-clean.vcd.gz',
  'dem16481-no-wait-after-clear.vcd',
  'hd44780-extra-nibble.vcd',
  'lr0g904-power-circuit-off.vcd',
  'ssd1306-no-charge-pump.vcd.gz',
];
export const isTypical = ({ file }) => TYPICAL_SAMPLES.includes(file);

/** A colour sample is about a hundred times as long as the others. */
export const isTypicalOrShort = (sample) => isTypical(sample) || !/^(st7735|st7789|ili9341)/.test(sample.file);

/** What a missing value leaves in a text. A message may call a command undefined, but no number or name. */
export const MISSING_VALUE =
  /\bNaN|\bInfinity\b|undefined[A-Zµ]|(\d|\b(at|on|to|of|than)) undefined\b(?![- ][a-z])|[=(]undefined|\[object /;
