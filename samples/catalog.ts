import type { Setup } from '../shared/analysis/setup.ts';

export interface Sample {
  file: string;
  title: string;
  description: string;
  /** The kind of display, by which the first screen groups them. */
  display: string;
  /** The rule or diagnosis that names its fault; none for a clean capture. */
  fault?: string;
  /** For a faulty one: the clean capture of the same firmware, to compare it with. */
  twin?: string;
  setup: Setup;
}

const DISPLAYS: [module: RegExp, name: string][] = [
  [/^(hd44780|dem16481|st7032)/, 'character displays (HD44780, DEM 16481, ST7032)'],
  [/^(lr0g904|pg12864)/, 'LH155 (LR0G904, PG12864WRF)'],
  [/^lh240128/, 'T6963C (LH240128D-1)'],
  [/^eg7504/, 'Epson EG7504C'],
  [/^ks0108/, 'KS0108'],
  [/^st7920/, 'ST7920'],
  [/^st7565/, 'ST7565'],
  [/^(ssd1306|sh1106)/, 'OLEDs (SSD1306, SH1106)'],
  [/^(st77|ili9341)/, 'colour TFTs (ST7735, ST7789, ILI9341)'],
  [/^any-/, 'displays that have no model'],
];

const TWINS: Partial<Record<string, string>> = {
  'dem16481-no-wait-after-clear.vcd': 'dem16481-clean.vcd',
  'lr0g904-power-circuit-off.vcd': 'lr0g904-clean.vcd',
  'pg12864-serial-too-fast.vcd': 'pg12864-serial.vcd',
  'eg7504-on-too-soon.vcd': 'eg7504-clean.vcd',
  'ks0108-half-off.vcd.gz': 'ks0108-clean.vcd.gz',
  'st7920-still-extended.vcd.gz': 'st7920-clean.vcd.gz',
  'st7565-four-columns-off.vcd.gz': 'st7565-clean.vcd.gz',
  'ssd1306-no-charge-pump.vcd.gz': 'ssd1306-clean.vcd.gz',
  'sh1106-driven-as-ssd1306.vcd.gz': 'sh1106-clean.vcd.gz',
  'st7735-swapped-colours.vcd.gz': 'st7735-clean.vcd.gz',
  'st7735-no-colmod.vcd.gz': 'st7735-clean.vcd.gz',
  'st7789-wrong-offset.vcd.gz': 'st7789-clean.vcd.gz',
};

function sample(file: string, module: string, title: string, description: string, fault?: string): Sample {
  const display = DISPLAYS.find(([pattern]) => pattern.test(module))?.[1] ?? module;
  return { file, title, description, display, fault, twin: TWINS[file], setup: { module } };
}

/** `npm run samples` writes these files. */
export const SAMPLES: Sample[] = [
  sample(
    'dem16481-no-wait-after-clear.vcd',
    'dem16481',
    'First characters lost',
    'The firmware does not wait after Clear Display (0x01).',
    'busy',
  ),
  sample('dem16481-clean.vcd', 'dem16481', 'Thermostat, 16x4', 'A 4-bit bus, with custom characters.'),
  sample('hd44780-busy-polling.csv', 'hd44780-20x4', '3D printer, 20x4', 'An 8-bit bus that polls the busy flag.'),
  sample(
    'hd44780-i2c-backpack.vcd',
    'hd44780-16x2',
    'I²C backpack, 16x2',
    'A PCF8574, with a sensor on the same two wires.',
  ),
  sample(
    'hd44780-unnamed-channels.csv',
    'hd44780-16x2',
    'Unnamed channels, 16x2',
    'Channels 0 to 7 are in no order, and the wiring is detected.',
  ),
  sample('hd44780-40x4.vcd', 'hd44780-40x4', 'Kiln room, 40x4', 'Two controllers, each with its own E.'),
  sample('hd44780-mcp23008.vcd', 'hd44780-16x2', 'MCP23008 backpack, 16x2', 'An expander with registers, on I²C.'),
  sample('st7032-clean.vcd', 'st7032-16x2', 'Air monitor, 16x2', 'An ST7032 on its built-in I²C interface.'),
  sample('lr0g904-clean.vcd', 'lr0g904', 'Heart monitor, 128x64', 'An LH155 on the 6800 bus.'),
  sample('pg12864-clean.vcd', 'pg12864', 'Weather station, 128x64', 'An LH155 on the 8080 bus.'),
  sample('pg12864-serial.vcd', 'pg12864', 'Compass, 128x64', 'An LH155 on SPI.'),
  sample('eg7504-clean.vcd', 'eg7504', 'Spectrum analyzer, 320x200', 'The Epson controller, from reset.'),
  sample(
    'lh240128-clean.vcd',
    'lh240128',
    'Oscilloscope, 240x128',
    'A T6963C with text over graphics, polling its status.',
  ),

  sample(
    'hd44780-slow-oscillator.csv',
    'hd44780-16x2',
    'Fails on one batch of modules',
    'The delays are too short for a controller with a slow oscillator.',
    'busy-margin',
  ),
  sample(
    'hd44780-cgram-no-wait.vcd',
    'hd44780-16x2',
    'Random custom characters',
    'CGRAM bytes are sent with no wait.',
    'busy',
  ),
  sample(
    'hd44780-extra-nibble.vcd',
    'hd44780-16x2',
    'Garbled text after a restart',
    'One nibble too many at the switch to 4 bits.',
    'nibble-slip',
  ),
  sample(
    'hd44780-rw-left-high.vcd',
    'hd44780-16x2',
    'Blank after initialisation',
    'RW is high during the switch to 4 bits.',
    'read-during-init',
  ),
  sample(
    'hd44780-glitch-on-e.vcd',
    'hd44780-16x2',
    'Occasional garbled text',
    'A runt pulse on E garbles the text until the next init sequence.',
    'runt-pulse',
  ),
  sample(
    'hd44780-short-init-waits.csv',
    'hd44780-16x2',
    'Initialisation fails on a fast board',
    'One wait is 4.0 ms (needs 4.1 ms), and no wait follows the switch to 4 bits.',
    'busy',
  ),
  sample(
    'hd44780-short-enable.csv',
    'hd44780-16x2',
    'E pulse too short',
    'The driver was ported to a faster processor.',
    'PWEH',
  ),
  sample(
    'hd44780-reversed-data.vcd',
    'hd44780-16x2',
    'Never shows any text',
    'The data lines are in reverse order.',
    'wiring',
  ),
  sample(
    'hd44780-wrong-i2c-address.vcd',
    'hd44780-16x2',
    'Backpack stays blank',
    'The firmware uses I²C address 0x27, and gets a NACK.',
    'missing-ack',
  ),
  sample(
    'dem16481-wrong-row-offsets.vcd',
    'dem16481',
    'Rows 3 and 4 are shifted by 4 columns',
    'A 16x4 driven with a 20x4’s addresses.',
    'row-offset',
  ),
  sample(
    'hd44780-println.vcd',
    'hd44780-16x2',
    'Two odd characters after each line',
    'The firmware uses println.',
    'line-ending',
  ),
  sample('hd44780-utf8.vcd', 'hd44780-16x2', 'Katakana in place of °', 'The strings are UTF-8.', 'utf8-text'),
  sample(
    'hd44780-row-overflow.vcd',
    'hd44780-20x4',
    'Row 1 continues in row 3',
    'A long line is sent with no new address.',
    'row-overflow',
  ),
  sample(
    'hd44780-stale-digit.vcd',
    'hd44780-16x2',
    '98 shows as 980',
    'A shorter number is printed over a longer one.',
    'stale-digit',
  ),
  sample(
    'lr0g904-power-circuit-off.vcd',
    'lr0g904',
    'Blank, although the picture is sent',
    'The power circuit is never switched on.',
    'blank',
  ),
  sample(
    'pg12864-serial-too-fast.vcd',
    'pg12864',
    'SPI clock too fast',
    'SCL runs at 1.9 MHz, and the limit is 1 MHz.',
    'tCYCS',
  ),
  sample(
    'eg7504-on-too-soon.vcd',
    'eg7504',
    'Bottom of the picture missing',
    'No wait after waking, and no Data Write after Return.',
    'stray-data',
  ),
  sample(
    'lh240128-font-mismatch.vcd',
    'lh240128',
    'Picture repeats from x=180',
    'The FS pin selects the 6x8 font, and the driver assumes 8x8.',
    'area-mismatch',
  ),
  sample('lh240128-ce-cd-swapped.vcd', 'lh240128', 'Flashes once, then blank', 'CE and C/D are swapped.', 'wiring'),
  sample(
    'lh240128-auto-write-hang.vcd',
    'lh240128',
    'Auto write is never ready',
    'The loop polls STA0 and STA1 in auto mode.',
    'status-wrong-bits',
  ),
  sample(
    'ks0108-clean.vcd.gz',
    'ks0108-128x64',
    'Heart monitor, two chips',
    'Each half has its own active-high chip select.',
  ),
  sample('ks0108-192x64.vcd.gz', 'ks0108-192x64', 'Power meter, 192x64', 'Three chips, with active-low chip selects.'),
  sample(
    'ks0108-half-off.vcd.gz',
    'ks0108-128x64',
    'The right half is blank',
    'Only the left chip is switched on.',
    'chip-off',
  ),
  sample(
    'st7920-clean.vcd.gz',
    'st7920-128x64',
    '3D printer, serial',
    'Text over graphics, in the ST7920’s serial protocol.',
  ),
  sample('st7920-4-bit.vcd.gz', 'st7920-128x64', '3D printer, 4 bits', 'The same screen on a 4-bit bus.'),
  sample(
    'st7920-still-extended.vcd.gz',
    'st7920-128x64',
    'Text in the wrong rows',
    'The text addresses are sent while the extended instruction set is still selected.',
    'missing-operand',
  ),
  sample('st7565-clean.vcd.gz', 'st7565-128x64', 'Weather station, SPI', 'An ST7565 on four-wire SPI.'),
  sample(
    'st7565-lm6059.vcd.gz',
    'st7565-lm6059',
    'Compass, LM6059',
    'A panel with its own column and row offset, on the 8080 bus.',
  ),
  sample(
    'st7565-four-columns-off.vcd.gz',
    'st7565-128x64',
    'Shifted 4 pixels to the right',
    'The driver starts each page at column 4.',
    'column-offset',
  ),
  sample('ssd1306-clean.vcd.gz', 'ssd1306-128x64', 'Music player, I²C', 'An SSD1306 in horizontal addressing.'),
  sample('ssd1306-128x32.vcd.gz', 'ssd1306-128x32', 'Power meter, 128x32', 'An SSD1306 on SPI.'),
  sample('sh1106-clean.vcd.gz', 'sh1106-128x64', 'Music player, SH1106', 'Each page starts at column 2.'),
  sample(
    'ssd1306-no-charge-pump.vcd.gz',
    'ssd1306-128x64',
    'Stays dark',
    'The charge pump is never switched on.',
    'charge-pump-off',
  ),
  sample(
    'sh1106-driven-as-ssd1306.vcd.gz',
    'sh1106-128x64',
    'Noise down the right edge',
    'An SH1106 with a driver for the SSD1306.',
    'wrong-controller',
  ),
  sample('st7735-clean.vcd.gz', 'st7735-128x160', 'LED mixer, four frames', 'An ST7735 on the 8080 bus.'),
  sample('st7735-80x160-spi.vcd.gz', 'st7735-80x160', 'LED mixer, 80x160', 'A narrow panel on SPI, from column 24.'),
  sample(
    'st7789-clean.vcd.gz',
    'st7789-240x240',
    'LED mixer, mounted upside down',
    'Rotated by 180°, so the picture starts at row 80.',
  ),
  sample('ili9341-clean.vcd.gz', 'ili9341-240x320', 'Sunset, in landscape', 'An ILI9341 on the 8080 bus.'),
  sample(
    'st7735-swapped-colours.vcd.gz',
    'st7735-128x160',
    'Red shows as blue',
    'The driver sets BGR, and the panel is RGB.',
    'color-order',
  ),
  sample(
    'st7789-wrong-offset.vcd.gz',
    'st7789-240x240',
    'Shifted when rotated',
    'The driver does not add the row offset of 80.',
    'off-glass',
  ),
  sample(
    'st7735-no-colmod.vcd.gz',
    'st7735-128x160',
    'Stripes, and a third missing',
    'COLMOD (0x3A) is never sent, so the controller expects 18 bits a pixel.',
    'pixel-format',
  ),
  sample(
    'st7735-swapped-bytes.vcd.gz',
    'st7735-128x160',
    'A photograph is coloured noise',
    'Each pixel is sent low byte first.',
    'byte-order',
  ),
  sample('e-paper-tag.vcd.gz', 'any-bus', 'Price tag, on e-paper', 'The picture is found in the data alone.'),
];

export const FIRST_SAMPLE = SAMPLES[0];

/** The faulty samples that the first screen offers beside their twins. */
export const SHOWN_IN_PAIRS = SAMPLES.filter(({ file }) =>
  ['ssd1306-no-charge-pump.vcd.gz', 'st7789-wrong-offset.vcd.gz'].includes(file),
);

export const nameOf = ({ file }: Pick<Sample, 'file'>): string => file.replace(/\..*$/, '');

/** A picture of the screen at the sample's end, relative to this folder. */
export const previewOf = (entry: Pick<Sample, 'file'>): string => `previews/${nameOf(entry)}.png`;
