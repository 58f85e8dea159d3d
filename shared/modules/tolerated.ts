// What popular drivers ship by default although a datasheet forbids it. Each figure was read in the file that it names.
// A breach within one of these is still a finding; it only does not put the picture at risk.
import { CUT_SHORT } from '../controllers/chips/tft/command-rules.ts';
import type { ControllerId } from '../controllers/registry.ts';
import type { BusKind } from '../wiring/roles.ts';

export interface Tolerance {
  /** What is shipped, as a sentence with no full stop; and where that was read. */
  shipped: string;
  source: string;
  /** The bus at the probes, or one link of it by its name. Left out: any. */
  bus?: BusKind;
  link?: string;
  /** A clock, which covers every interval that shrinks with it; `forReads` if only while the chip answers. */
  clockHz?: number;
  forReads?: boolean;
  /** Or rules and intervals, down to `leastNs`, where the sheet asks for at most `limitUpToNs`. */
  covers?: string[];
  leastNs?: number;
  limitUpToNs?: number;
  /** For a rule about commands: the details, such as the codes, that are covered. Left out: all. */
  details?: number[];
}

const [US, MS, MHZ] = [1e3, 1e6, 1e6];

const clock = (bus: BusKind, clockHz: number, shipped: string, source: string): Tolerance => ({
  bus,
  clockHz,
  shipped,
  source,
});

const FAST_PCF8574: Tolerance = {
  ...clock(
    'i2c',
    400e3,
    'MicroPython’s python_lcd runs a PCF8574 at 400 kHz',
    'dhylands/python_lcd, lcd/esp8266_i2c_lcd_test.py',
  ),
  link: 'I²C backpack',
};

const HD44780: Tolerance[] = [
  FAST_PCF8574,
  {
    bus: 'i2c',
    covers: ['addressSetup'],
    leastNs: 0,
    shipped: 'The hd44780 library and python_lcd set RS and raise E in one write to the port',
    source: 'duinoWitchery/hd44780, hd44780ioClass/hd44780_I2Cexp.h',
  },
  {
    covers: ['busy-margin'],
    leastNs: 37 * US,
    limitUpToNs: 100 * US,
    shipped: 'Klipper waits 37 µs after a byte',
    source: 'Klipper3d/klipper, klippy/extras/display/hd44780.py',
  },
  {
    covers: ['busy-margin'],
    leastNs: 2 * MS,
    shipped: 'Arduino’s LiquidCrystal waits 2 ms after a clear',
    source: 'arduino-libraries/LiquidCrystal, src/LiquidCrystal.cpp',
  },
];

const ST7920: Tolerance[] = [
  {
    covers: ['busy', 'busy-margin'],
    leastNs: 10 * US,
    limitUpToNs: 100 * US,
    shipped: 'Marlin waits 10 µs after a command, and Klipper 20 µs after a byte',
    source: 'MarlinFirmware/Marlin, ultralcd_st7920_u8glib_rrd_AVR.h',
  },
  {
    covers: ['clockHigh', 'clockLow'],
    leastNs: 140,
    shipped: 'U8g2 holds each half of the clock for 140 ns',
    source: 'olikraus/u8g2, csrc/u8x8_d_st7920.c',
  },
  {
    covers: ['function-set-order'],
    details: [0x3e],
    shipped: 'U8g2 goes from 0x38 to 0x3E in one step, and sends it twice',
    source: 'olikraus/u8g2, csrc/u8x8_d_st7920.c',
  },
];

const KS0108: Tolerance[] = [
  {
    covers: ['width'],
    leastNs: 250,
    shipped: 'U8g2 holds E high for 250 ns',
    source: 'olikraus/u8g2, csrc/u8x8_d_ks0108.c',
  },
];

const fastOled = (file: string): Tolerance =>
  clock('i2c', 700e3, 'ThingPulse’s driver runs I²C at 700 kHz', `ThingPulse/esp8266-oled-ssd1306, src/${file}`);

const SSD1306: Tolerance[] = [
  fastOled('SSD1306Wire.h'),
  clock('serial', 10.49 * MHZ, 'MicroPython runs SPI at 10.49 MHz', 'micropython/micropython-lib, ssd1306.py'),
  {
    covers: ['bitHoldFromFall'],
    leastNs: 0,
    shipped: 'Adafruit’s driver leaves the hold time to the processor’s port, and I²C itself asks for none',
    source: 'adafruit/Adafruit_SSD1306, Adafruit_SSD1306.cpp',
  },
  {
    covers: ['foreign-command'],
    details: [0xad],
    shipped: 'MicroPython sends 0xAD 0x30',
    source: 'micropython/micropython-lib, ssd1306.py',
  },
  {
    covers: ['address-mode'],
    shipped: 'U8g2 sets pages and columns in horizontal addressing',
    source: 'olikraus/u8g2, csrc/u8x8_d_ssd1306_128x64_noname.c',
  },
];

const SH1106: Tolerance[] = [
  fastOled('SH1106Wire.h'),
  clock('serial', 10 * MHZ, 'Klipper runs this chip at 10 MHz', 'Klipper3d/klipper, klippy/extras/display/uc1701.py'),
  {
    covers: ['foreign-command'],
    details: [0x20, 0x2e, 0x8d],
    shipped: 'U8g2, Klipper and ESPHome send 0x20, 0x2E and 0x8D',
    source: 'olikraus/u8g2, csrc/u8x8_d_ssd1306_128x64_noname.c',
  },
];

const ANY_TFT: Tolerance[] = [
  {
    covers: ['reset-wait'],
    leastNs: MS,
    limitUpToNs: 5 * MS,
    shipped: 'CircuitPython waits 1 ms after a reset',
    source: 'adafruit/circuitpython, shared-module/fourwire/FourWire.c',
  },
  {
    covers: ['sleep-early'],
    leastNs: 5 * MS,
    shipped: 'Linux’s fbtft sends Sleep Out 5 ms after a reset, and ESP-IDF 10 ms',
    source: 'torvalds/linux, drivers/staging/fbtft/fb_ili9341.c',
  },
  {
    ...clock('serial', 20 * MHZ, 'TFT_eSPI reads at 20 MHz', 'Bodmer/TFT_eSPI, User_Setup.h'),
    forReads: true,
  },
];

const ST7735: Tolerance[] = [
  ...ANY_TFT,
  clock(
    'serial',
    40 * MHZ,
    'Arduino_GFX and ESPHome run this chip at 40 MHz',
    'moononournation/Arduino_GFX, src/Arduino_DataBus.h',
  ),
  {
    covers: ['reset-wait'],
    leastNs: 50 * MS,
    shipped: 'Adafruit’s driver waits 50 ms after a software reset',
    source: 'adafruit/Adafruit-ST7735-Library, Adafruit_ST7735.cpp',
  },
];

const ST7789: Tolerance[] = [
  ...ANY_TFT,
  clock(
    'serial',
    80 * MHZ,
    'Pimoroni’s drivers run this chip at 62.5 to 80 MHz',
    'pimoroni/st7789-python, examples/image.py',
  ),
  {
    covers: ['cycleOfKind'],
    leastNs: 62.5,
    limitUpToNs: 66,
    shipped: 'LilyGO’s firmware writes at 16 MHz',
    source: 'Xinyuan-LilyGO/T-Display-S3, examples/factory/pin_config.h',
  },
];

const ILI9341: Tolerance[] = [
  ...ANY_TFT,
  clock(
    'serial',
    40 * MHZ,
    'TFT_eSPI and Adafruit’s driver run this chip at 40 MHz',
    'Bodmer/TFT_eSPI, User_Setups/Setup1_ILI9341.h',
  ),
  {
    covers: ['missing-operand'],
    details: [CUT_SHORT.pack({ code: 0x37, taken: 1 })],
    shipped: 'Adafruit’s driver gives 0x37 one operand',
    source: 'adafruit/Adafruit_ILI9341, Adafruit_ILI9341.cpp',
  },
];

/** By controller, so that a module file for another glass has them too. */
export const TOLERATED: Partial<Record<ControllerId, Tolerance[]>> = {
  ks0070b: [FAST_PCF8574],
  hd44780u: HD44780,
  'hd44780u-dual': HD44780,
  t6963c: [
    {
      covers: ['no-status-check'],
      shipped: 'U8g2 never reads the status',
      source: 'olikraus/u8g2, csrc/u8x8_d_t6963.c',
    },
  ],
  ks0108: KS0108,
  'ks0108-triple': KS0108,
  st7920: ST7920,
  ssd1306: SSD1306,
  sh1106: SH1106,
  st7735: ST7735,
  st7789: ST7789,
  ili9341: ILI9341,
};
