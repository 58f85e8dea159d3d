// The tolerances of the colour TFT controllers.
import { CUT_SHORT } from '../controllers/chips/tft/command-rules.ts';
import { CODE } from '../controllers/chips/tft/state.ts';
import { SLEEP_EARLY } from '../controllers/chips/tft/wait-rules.ts';
import { MISSING_PARAMETER, RESET_WAIT } from '../controllers/kit/faults.ts';
import { MHZ, MS, type Tolerance } from './tolerance.ts';

/** The detail of a wait that starts at the rise of RES. That of any other wait is the command that starts it. */
const AFTER_RES = 0;

const ANY_TFT: Tolerance[] = [
  {
    bus: 'serial',
    covers: [RESET_WAIT.id],
    details: [AFTER_RES],
    leastNs: MS,
    situation: { bytes: [CODE.SWRESET], idleNs: 128 * MS },
    shipped: 'CircuitPython sends Software Reset (0x01) over SPI only 1 ms after RES goes high, and then waits 128 ms',
    source: 'adafruit/circuitpython, shared-module/fourwire/FourWire.c',
  },
  {
    covers: [SLEEP_EARLY.id],
    details: [AFTER_RES, CODE.SWRESET],
    leastNs: 5 * MS,
    shipped: 'Linux’s fbtft driver sends Sleep Out (0x11) 5 ms after a reset, and ESP-IDF waits 10 ms',
    source: 'torvalds/linux, drivers/staging/fbtft/fb_ili9341.c',
  },
  {
    bus: 'serial',
    on: 'read',
    clockHz: 20 * MHZ,
    shipped: 'The TFT_eSPI library reads over SPI at 20 MHz',
    source: 'Bodmer/TFT_eSPI, User_Setup.h',
  },
];

export const ST7735: Tolerance[] = [
  ...ANY_TFT,
  {
    bus: 'serial',
    clockHz: 27 * MHZ,
    shipped: 'The TFT_eSPI library runs the ST7735’s SPI at 27 MHz',
    source: 'Bodmer/TFT_eSPI, User_Setups/Setup2_ST7735.h',
  },
  {
    bus: 'serial',
    clockHz: 40 * MHZ,
    shipped: 'Arduino_GFX and ESPHome run the ST7735’s SPI at 40 MHz',
    source: 'moononournation/Arduino_GFX, src/Arduino_DataBus.h',
    failures: {
      seen: 'Above 27 MHz, some displays show stray pixels and lines',
      source: 'Bodmer/TFT_eSPI, User_Setup.h',
    },
  },
  {
    bus: 'serial',
    covers: [RESET_WAIT.id],
    details: [CODE.SWRESET],
    leastNs: 50 * MS,
    situation: { bytes: [CODE.SLPOUT], idleNs: 500 * MS },
    shipped:
      'Adafruit’s init sequence for the ST7735B sends Sleep Out (0x11) over SPI only 50 ms after Software Reset (0x01), and then waits 500 ms',
    source: 'adafruit/Adafruit-ST7735-Library, Adafruit_ST7735.cpp',
  },
];

export const ST7789: Tolerance[] = [
  ...ANY_TFT,
  {
    bus: 'serial',
    clockHz: 75 * MHZ,
    shipped: 'Pimoroni’s driver runs the ST7789’s SPI at 62.5 MHz on the RP2040, and at 75 MHz on the RP2350',
    source: 'pimoroni/pimoroni-pico, drivers/st7789/st7789.hpp',
  },
  {
    bus: '80',
    covers: ['cycleOfKind'],
    leastNs: 62.5,
    shipped: 'LilyGO’s firmware writes to the ST7789’s 8080 bus at 16 MHz',
    source: 'Xinyuan-LilyGO/T-Display-S3, examples/factory/pin_config.h',
  },
];

export const ILI9341: Tolerance[] = [
  ...ANY_TFT,
  {
    bus: 'serial',
    clockHz: 40 * MHZ,
    shipped: 'TFT_eSPI and Adafruit’s driver run the ILI9341’s SPI at 40 MHz',
    source: 'Bodmer/TFT_eSPI, User_Setups/Setup1_ILI9341.h',
  },
  {
    covers: [MISSING_PARAMETER.id],
    details: [CUT_SHORT.pack({ code: CODE.VSCSAD, taken: 1 })],
    situation: { bytes: [CODE.VSCSAD, 0x00] },
    shipped: 'Adafruit’s ILI9341 driver sends VSCSAD (0x37) with only one parameter, 0x00',
    source: 'adafruit/Adafruit_ILI9341, Adafruit_ILI9341.cpp',
  },
];
