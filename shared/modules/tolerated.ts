// What popular drivers ship by default although a datasheet forbids it. Each figure was read in the file that it names.
// A violation within one of these tolerances is still reported, but does not put the picture at risk.
import { ADDRESS_MODE, FOREIGN_COMMAND } from '../controllers/chips/ssd1306/rules.ts';
import { FUNCTION_SET_ORDER } from '../controllers/chips/st7920/rules.ts';
import { NO_STATUS_CHECK } from '../controllers/chips/t6963c/status-rules.ts';
import { CUT_SHORT } from '../controllers/chips/tft/command-rules.ts';
import { SLEEP_EARLY } from '../controllers/chips/tft/wait-rules.ts';
import { PCF8574_LINK } from '../controllers/kit/backpacks/pcf8574.ts';
import { BUSY, BUSY_MARGIN, MISSING_PARAMETER, RESET_WAIT } from '../controllers/kit/faults.ts';
import type { ControllerId } from '../controllers/registry.ts';
import type { FaultId } from '../findings/fault.ts';
import type { Interval } from '../timing/intervals.ts';
import type { BusKind } from '../wiring/roles.ts';

export interface Tolerance {
  /** What the driver does, as a sentence that stands alone and has no full stop; and the file that shows it. */
  shipped: string;
  source: string;
  /** The bus at the probes, or one link of it by its name. Left out: any. */
  bus?: BusKind;
  link?: string;
  /** A clock, which covers every interval that shrinks with it; `forReads` if only while the chip answers. */
  clockHz?: number;
  forReads?: boolean;
  /** Or rules and intervals, down to `leastNs`, where the datasheet asks for at most `limitUpToNs`. */
  covers?: (FaultId | Interval)[];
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
    'The python_lcd library for MicroPython runs a PCF8574 backpack at 400 kHz',
    'dhylands/python_lcd, lcd/esp8266_i2c_lcd_test.py',
  ),
  link: PCF8574_LINK,
};

const HD44780: Tolerance[] = [
  FAST_PCF8574,
  {
    bus: 'i2c',
    covers: ['addressSetup'],
    leastNs: 0,
    shipped: 'The hd44780 and python_lcd libraries set RS and raise E in the same write to the backpack',
    source: 'duinoWitchery/hd44780, hd44780ioClass/hd44780_I2Cexp.h',
  },
  {
    covers: [BUSY_MARGIN.id],
    leastNs: 37 * US,
    limitUpToNs: 100 * US,
    shipped: 'Klipper’s HD44780 driver waits only 37 µs after each byte',
    source: 'Klipper3d/klipper, klippy/extras/display/hd44780.py',
  },
  {
    covers: [BUSY_MARGIN.id],
    leastNs: 2 * MS,
    shipped: 'Arduino’s LiquidCrystal library waits only 2 ms after Clear Display (0x01)',
    source: 'arduino-libraries/LiquidCrystal, src/LiquidCrystal.cpp',
  },
];

const ST7920: Tolerance[] = [
  {
    covers: [BUSY.id, BUSY_MARGIN.id],
    leastNs: 10 * US,
    limitUpToNs: 100 * US,
    shipped: 'Marlin’s ST7920 driver waits only 10 µs after a command, and Klipper’s waits 20 µs after a byte',
    source: 'MarlinFirmware/Marlin, ultralcd_st7920_u8glib_rrd_AVR.h',
  },
  {
    covers: ['clockHigh', 'clockLow'],
    leastNs: 140,
    shipped: 'The U8g2 library holds the ST7920’s clock high and low for only 140 ns each',
    source: 'olikraus/u8g2, csrc/u8x8_d_st7920.c',
  },
  {
    covers: [FUNCTION_SET_ORDER.id],
    details: [0x3e],
    shipped: 'The U8g2 library changes Function Set from 0x38 to 0x3E in one step, and sends 0x3E twice',
    source: 'olikraus/u8g2, csrc/u8x8_d_st7920.c',
  },
];

const KS0108: Tolerance[] = [
  {
    covers: ['width'],
    leastNs: 250,
    shipped: 'The U8g2 library holds E high for only 250 ns',
    source: 'olikraus/u8g2, csrc/u8x8_d_ks0108.c',
  },
];

const fastOled = (file: string): Tolerance =>
  clock('i2c', 700e3, 'ThingPulse’s OLED driver runs I²C at 700 kHz', `ThingPulse/esp8266-oled-ssd1306, src/${file}`);

const SSD1306: Tolerance[] = [
  fastOled('SSD1306Wire.h'),
  clock(
    'serial',
    10.49 * MHZ,
    'MicroPython’s SSD1306 driver runs SPI at 10.49 MHz',
    'micropython/micropython-lib, ssd1306.py',
  ),
  {
    covers: ['bitHoldFromFall'],
    leastNs: 0,
    shipped: 'Adafruit’s SSD1306 driver adds no SDA hold time, and the I²C specification requires none',
    source: 'adafruit/Adafruit_SSD1306, Adafruit_SSD1306.cpp',
  },
  {
    covers: [FOREIGN_COMMAND.id],
    details: [0xad],
    shipped: 'MicroPython’s SSD1306 driver sends command 0xAD with parameter 0x30',
    source: 'micropython/micropython-lib, ssd1306.py',
  },
  {
    covers: [ADDRESS_MODE.id],
    shipped: 'The U8g2 library sends page-mode address commands in horizontal addressing mode',
    source: 'olikraus/u8g2, csrc/u8x8_d_ssd1306_128x64_noname.c',
  },
];

const SH1106: Tolerance[] = [
  fastOled('SH1106Wire.h'),
  clock(
    'serial',
    10 * MHZ,
    'Klipper runs the SH1106’s SPI at 10 MHz',
    'Klipper3d/klipper, klippy/extras/display/uc1701.py',
  ),
  {
    covers: [FOREIGN_COMMAND.id],
    details: [0x20, 0x2e, 0x8d],
    shipped: 'U8g2, Klipper and ESPHome send the SSD1306’s commands 0x20, 0x2E and 0x8D to the SH1106',
    source: 'olikraus/u8g2, csrc/u8x8_d_ssd1306_128x64_noname.c',
  },
];

const ANY_TFT: Tolerance[] = [
  {
    covers: [RESET_WAIT.id],
    leastNs: MS,
    limitUpToNs: 5 * MS,
    shipped: 'CircuitPython waits only 1 ms after a reset',
    source: 'adafruit/circuitpython, shared-module/fourwire/FourWire.c',
  },
  {
    covers: [SLEEP_EARLY.id],
    leastNs: 5 * MS,
    shipped: 'Linux’s fbtft driver sends Sleep Out (0x11) 5 ms after a reset, and ESP-IDF waits 10 ms',
    source: 'torvalds/linux, drivers/staging/fbtft/fb_ili9341.c',
  },
  {
    ...clock('serial', 20 * MHZ, 'The TFT_eSPI library reads over SPI at 20 MHz', 'Bodmer/TFT_eSPI, User_Setup.h'),
    forReads: true,
  },
];

const ST7735: Tolerance[] = [
  ...ANY_TFT,
  clock(
    'serial',
    40 * MHZ,
    'Arduino_GFX and ESPHome run the ST7735’s SPI at 40 MHz',
    'moononournation/Arduino_GFX, src/Arduino_DataBus.h',
  ),
  {
    covers: [RESET_WAIT.id],
    leastNs: 50 * MS,
    shipped: 'Adafruit’s ST7735 driver waits only 50 ms after Software Reset (0x01)',
    source: 'adafruit/Adafruit-ST7735-Library, Adafruit_ST7735.cpp',
  },
];

const ST7789: Tolerance[] = [
  ...ANY_TFT,
  clock(
    'serial',
    80 * MHZ,
    'Pimoroni’s drivers run the ST7789’s SPI at 62.5 to 80 MHz',
    'pimoroni/st7789-python, examples/image.py',
  ),
  {
    covers: ['cycleOfKind'],
    leastNs: 62.5,
    limitUpToNs: 66,
    shipped: 'LilyGO’s firmware writes to the ST7789’s 8080 bus at 16 MHz',
    source: 'Xinyuan-LilyGO/T-Display-S3, examples/factory/pin_config.h',
  },
];

const ILI9341: Tolerance[] = [
  ...ANY_TFT,
  clock(
    'serial',
    40 * MHZ,
    'TFT_eSPI and Adafruit’s driver run the ILI9341’s SPI at 40 MHz',
    'Bodmer/TFT_eSPI, User_Setups/Setup1_ILI9341.h',
  ),
  {
    covers: [MISSING_PARAMETER.id],
    details: [CUT_SHORT.pack({ code: 0x37, taken: 1 })],
    shipped: 'Adafruit’s ILI9341 driver sends VSCSAD (0x37) with only one parameter',
    source: 'adafruit/Adafruit_ILI9341, Adafruit_ILI9341.cpp',
  },
];

/** By controller, so that a module file for another panel has them too. */
export const TOLERATED: Partial<Record<ControllerId, Tolerance[]>> = {
  ks0070b: [FAST_PCF8574],
  hd44780u: HD44780,
  'hd44780u-dual': HD44780,
  t6963c: [
    {
      covers: [NO_STATUS_CHECK.id],
      shipped: 'The U8g2 library never reads the T6963C’s status',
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
