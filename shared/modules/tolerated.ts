// What popular drivers ship by default although a datasheet forbids it. Each figure was read in the file that it names.
// A violation within one of these tolerances is still reported, but does not put the picture at risk.
// The first entry that covers a violation is the one that is named, so a narrower entry comes before a wider one.
import { range } from '../base/arrays.ts';
import { ADDRESS_MODE, ADDRESSING, FOREIGN_COMMAND } from '../controllers/chips/ssd1306/rules.ts';
import { MODE } from '../controllers/chips/ssd1306/state.ts';
import { FUNCTION_SET_ORDER, SET_ORDER, WRONG_INSTRUCTION_SET } from '../controllers/chips/st7920/rules.ts';
import { NO_STATUS_CHECK } from '../controllers/chips/t6963c/status-rules.ts';
import { PCF8574_LINK } from '../controllers/kit/backpacks/pcf8574.ts';
import { BUSY, BUSY_MARGIN } from '../controllers/kit/faults.ts';
import type { ControllerId } from '../controllers/registry.ts';
import { MHZ, MS, type Tolerance, US } from './tolerance.ts';
import { ILI9341, ST7735, ST7789 } from './tolerated-tft.ts';

const FAST_PCF8574: Tolerance = {
  bus: 'i2c',
  link: PCF8574_LINK,
  clockHz: 400e3,
  shipped: 'The RPI-PICO-I2C-LCD library for MicroPython runs a PCF8574 backpack at 400 kHz',
  source: 'T-622/RPI-PICO-I2C-LCD, pico_i2c_lcd_test.py',
};

const SLOW_AFTER_CLEAR = {
  seen: 'After a wait of 2 ms, slow modules lose the first character or show garbled text',
  source: 'duinoWitchery/hd44780 #12; adafruit/Adafruit-Raspberry-Pi-Python-Code #2',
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
    bus: '68',
    covers: [BUSY_MARGIN.id],
    leastNs: 40 * US,
    limitUpToNs: 100 * US,
    shipped: 'Klipper’s HD44780 driver waits only 40 µs after each byte on the parallel bus',
    source: 'Klipper3d/klipper, klippy/extras/display/hd44780.py',
    failures: {
      seen: 'A batch of modules with a 140 kHz oscillator needed longer waits, and showed wrong characters',
      source: 'esphome/esphome #18998',
    },
  },
  {
    covers: [BUSY_MARGIN.id],
    leastNs: 2 * MS,
    shipped: 'The hd44780 library for Arduino waits only 2 ms after Clear Display (0x01) and Return Home (0x02)',
    source: 'duinoWitchery/hd44780, hd44780.h',
    failures: SLOW_AFTER_CLEAR,
  },
  {
    bus: '68',
    covers: [BUSY_MARGIN.id],
    leastNs: 1.8 * MS,
    shipped:
      'The jallib library waits only 1.8 ms after Clear Display (0x01) and Return Home (0x02) on the parallel bus',
    source: 'jallib/jallib, include/external/lcd/lcd_hd44780_common.jal',
    failures: SLOW_AFTER_CLEAR,
  },
];

const STRAIGHT_TO_GRAPHICS = {
  covers: [FUNCTION_SET_ORDER.id],
  details: [SET_ORDER.pack({ code: 0x3e })],
};

const ST7920: Tolerance[] = [
  {
    bus: '68',
    covers: [BUSY.id, BUSY_MARGIN.id],
    leastNs: 20 * US,
    limitUpToNs: 100 * US,
    shipped: 'In its 8080 mode, the U8g2 library sends a byte about every 22 µs on a 16 MHz AVR',
    source: 'olikraus/u8g2, cppsrc/U8x8lib.cpp',
    failures: {
      seen: 'Some modules show stray pixels when the bytes come this fast',
      source: 'olikraus/u8glib #130; olikraus/u8g2 #25',
    },
  },
  {
    bus: 'serial',
    covers: [BUSY.id, BUSY_MARGIN.id],
    leastNs: 10 * US,
    limitUpToNs: 100 * US,
    shipped: 'On the serial bus, Klipper sends a byte every 20 µs, and the pyST7920 library about every 10 µs',
    source: 'JMW95/pyST7920, st7920.py',
    failures: {
      seen: 'Some modules show stray pixels when the bytes are 16 µs apart',
      source: 'olikraus/u8g2 #769, #2552; MarlinFirmware/Marlin #11509',
    },
  },
  {
    bus: 'serial',
    covers: ['clockHigh', 'clockLow'],
    leastNs: 140,
    shipped: 'The U8g2 library holds the ST7920’s clock high and low for only 140 ns each',
    source: 'olikraus/u8g2, csrc/u8x8_d_st7920.c',
  },
  {
    ...STRAIGHT_TO_GRAPHICS,
    situation: { bytes: [0x3e, 0x3e] },
    shipped: 'The U8g2 library changes Function Set from 0x38 to 0x3E in one step, and sends 0x3E twice',
    source: 'olikraus/u8g2, csrc/u8x8_d_st7920.c',
  },
  {
    ...STRAIGHT_TO_GRAPHICS,
    bus: 'serial',
    shipped: 'Smoothieware goes from the basic instruction set to graphics with a single 0x3E on the serial bus',
    source: 'Smoothieware/Smoothieware, src/modules/utils/panel/panels/rrdglcd/RrdGlcd.cpp',
    failures: {
      seen: 'After a single 0x3E, some modules show garbage in the first rows',
      source: 'olikraus/u8g2 #487',
    },
  },
  {
    bus: 'serial',
    covers: [WRONG_INSTRUCTION_SET.id],
    details: [0x0c],
    shipped: 'Marlin and Smoothieware send Display On (0x0C) in the extended instruction set, on the serial bus',
    source: 'Smoothieware/Smoothieware, src/modules/utils/panel/panels/rrdglcd/RrdGlcd.cpp',
  },
];

const KS0108: Tolerance[] = [
  {
    covers: ['width'],
    leastNs: 250,
    shipped: 'The U8g2 library holds E high for only 250 ns in a write',
    source: 'olikraus/u8g2, csrc/u8x8_d_ks0108.c',
    failures: {
      seen: 'With these delays on an ESP32, the pixels of one module shifted at each redraw',
      source: 'olikraus/u8g2 #1312',
    },
  },
];

/** The detail of `no-status-check`. */
const BEFORE_A_WRITE = 0;

const T6963C: Tolerance[] = [
  {
    covers: [NO_STATUS_CHECK.id],
    details: [BEFORE_A_WRITE],
    shipped: 'The U8g2 library writes to the T6963C without reading its status',
    source: 'olikraus/u8g2, csrc/u8x8_d_t6963.c',
  },
];

const fastOled = (file: string): Tolerance => ({
  bus: 'i2c',
  clockHz: 700e3,
  shipped: 'ThingPulse’s OLED driver runs I²C at 700 kHz',
  source: `ThingPulse/esp8266-oled-ssd1306, src/${file}`,
});

/** The two halves of the column, and the page. */
const PAGE_MODE_CODES = [...range(0x20), ...range(8, 0xb0)];

const SSD1306: Tolerance[] = [
  fastOled('SSD1306Wire.h'),
  {
    bus: 'serial',
    clockHz: 10.49 * MHZ,
    shipped: 'MicroPython’s SSD1306 driver runs SPI at 10.49 MHz',
    source: 'micropython/micropython-lib, ssd1306.py',
  },
  {
    bus: 'i2c',
    covers: ['bitHoldFromFall'],
    leastNs: 0,
    shipped: 'Adafruit’s SSD1306 driver adds no SDA hold time, and the I²C specification requires none',
    source: 'adafruit/Adafruit_SSD1306, Adafruit_SSD1306.cpp',
  },
  {
    covers: [FOREIGN_COMMAND.id],
    details: [0xad],
    // The violation is at the command's last byte.
    situation: { bytes: [0x30] },
    shipped: 'MicroPython’s SSD1306 driver sends command 0xAD with parameter 0x30',
    source: 'micropython/micropython-lib, ssd1306.py',
  },
  {
    covers: [ADDRESS_MODE.id],
    details: PAGE_MODE_CODES.map((code) => ADDRESSING.pack({ code, mode: MODE.HORIZONTAL })),
    shipped: 'The U8g2 library sends page-mode address commands in horizontal addressing mode',
    source: 'olikraus/u8g2, csrc/u8x8_d_ssd1306_128x64_noname.c',
  },
];

const SH1106: Tolerance[] = [
  fastOled('SH1106Wire.h'),
  {
    bus: 'serial',
    clockHz: 10 * MHZ,
    shipped: 'Klipper runs the SH1106’s SPI at 10 MHz',
    source: 'Klipper3d/klipper, klippy/extras/display/uc1701.py',
  },
  {
    covers: [FOREIGN_COMMAND.id],
    details: [0x20, 0x2e, 0x8d],
    shipped: 'U8g2, Klipper and ESPHome send the SSD1306’s commands 0x20, 0x2E and 0x8D to the SH1106',
    source: 'olikraus/u8g2, csrc/u8x8_d_ssd1306_128x64_noname.c',
  },
];

/** By controller, so that a module file for another panel has them too. */
export const TOLERATED: Partial<Record<ControllerId, Tolerance[]>> = {
  ks0070b: [FAST_PCF8574],
  hd44780u: HD44780,
  'hd44780u-dual': HD44780,
  t6963c: T6963C,
  ks0108: KS0108,
  'ks0108-triple': KS0108,
  st7920: ST7920,
  ssd1306: SSD1306,
  sh1106: SH1106,
  st7735: ST7735,
  st7789: ST7789,
  ili9341: ILI9341,
};
