import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tftOn80, tftOnSpi, twoBytesEach } from '../../samples/generator/tft-scenes.ts';
import { analyse, figuresOf, findingOf, lastWords, registersOf, rulesOf, wordsFrom } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';
import {
  awake,
  BLACK,
  BLUE,
  bytesOf,
  CYAN,
  GREEN,
  ILI,
  pause,
  pixelsOf,
  put,
  ready,
  RED,
  S35,
  S89,
  SQUARE,
  WHITE,
} from '../support/tft.ts';

const SPI_READS = 'tSCYCR 150, tSHR 60, tSLR 60, tCHW 40, tSCC 65';
const ON_80 =
  'tWC 66, tWRL 15, tWRH 15, tAST 0, tAHT 10, tDST 10, tDHT 10, tCS 15, tCSF 10, tRC 160, tRDL 45, tRDH 90, tRCS 45, tRAT 40, tRCFM 450, tRDLFM 355, tRDHFM 90, tRCSFM 355, tRATFM 340';

test.each([
  [
    S35,
    'serial',
    `tSCYCW 66, tSHW 15, tSLW 15, tSDS 10, tSDH 10, tDCS 10, tDCH 10, tCSS 45/60, tCSH 45, ${SPI_READS}, tRESW 10000`,
  ],
  [
    S89,
    'serial',
    `tSCYCW 66, tSHW 15, tSLW 15, tSDS 10, tSDH 10, tDCS 10, tDCH 10, tCSS 15/60, tCSH 15, ${SPI_READS}, tRW 10000`,
  ],
  [
    SQUARE,
    'serial',
    `tSCYCW 16, tSHW 7, tSLW 7, tSDS 7, tSDH 7, tDCS 10, tDCH 10, tCSS 15/60, tCSH 15, ${SPI_READS}, tRW 10000`,
  ],
  [
    ILI,
    'serial',
    'twc 100, twrh 40, twrl 40, tds 30, tdh 30, tas 10, tah 10, tcss 40, tcsh 40, trc 150, trdh 60, trdl 60, tRW 10000',
  ],
  [S89, '80', `${ON_80}, tODH 20/80, tCSH 10, tRW 10000`],
  [ILI, '80', `${ON_80.toLowerCase().replace('taht 10', 'taht 0')}, trod 20/80, tRW 10000`],
])('the limits of the %s on %s are the datasheet’s', (module, bus, figures) => {
  expect(figuresOf(module, bus, 3.3)).toBe(`${figures}, tR/tF 15`);
});

test.each([
  [[0x00], 'No operation (NOP)', {}],
  [[0x01], 'Software Reset (SWRESET)', { Sleep: '1', Display: '0', MADCTL: '0x48', COLMOD: '0x55' }],
  [[0x10], 'Sleep In (SLPIN)', { Sleep: '1' }],
  [[0x11], 'Sleep Out (SLPOUT)', { Sleep: '0' }],
  [[0x12], 'Partial Mode On (PTLON)', { Partial: '0-319' }],
  [[0x13], 'Normal Mode On (NORON)', { Partial: '0' }],
  [[0x20], 'Inversion Off (INVOFF)', { Inversion: '0' }],
  [[0x21], 'Inversion On (INVON)', { Inversion: '1' }],
  [[0x26, 1], 'Gamma curve (GAMSET): 01', {}],
  [[0x28], 'Display Off (DISPOFF)', { Display: '0' }],
  [[0x29], 'Display On (DISPON)', { Display: '1' }],
  [[0x2a, 0, 5, 1, 2], 'Columns (CASET): 5-258', { Columns: '5-258' }],
  [[0x2b, 0, 7], 'Rows (RASET): 00 07 (2 of its 4 parameters)', { Rows: '7-319' }],
  [[0x30, 0, 1, 0, 9], 'Partial area (PTLAR): rows 1-9', {}],
  [
    [0x33, 0, 10, 1, 44, 0, 10],
    'Scroll area (VSCRDEF): 10 rows fixed on top, 300 scroll, 10 fixed below',
    { 'Scroll area': '10, 300, 10' },
  ],
  [[0x34], 'Tearing signal off (TEOFF)', {}],
  [[0x35, 0], 'Tearing signal on (TEON): 00', {}],
  [[0x36, 0xf4], 'Memory access (MADCTL): 0xF4, MY, MX, MV, ML, MH, RGB', { MADCTL: '0xF4' }],
  [[0x37, 0, 9], 'Scroll start (VSCSAD): row 9', { Scroll: '9' }],
  [[0x38], 'Idle Mode Off (IDMOFF)', { Idle: '0' }],
  [[0x39], 'Idle Mode On (IDMON)', { Idle: '1' }],
  [[0x3a, 0x66], 'Pixel format (COLMOD): 0x66, 18 bits per pixel', { COLMOD: '0x66' }],
  [[0x2c, 0xf8, 0x1f], 'Write 0xF81F to RAM column 239, row 0', { Pointer: '1, 0' }],
  [[0x3c, 0x12, 0x34], 'Write 0x1234 to RAM column 239, row 0', {}],
  [[0xc5, 0x3e, 0x28], 'VCOM 1: 3E 28', { '0xC5': '3E 28', '0xC7': 'default' }],
])('%j is "%s"', async (bytes, words, registers) => {
  const analysis = await analyse(ready(ILI).set(...bytes), ILI);
  expect(lastWords(analysis)).toBe(words);
  expect(registersOf(analysis)).toMatchObject(registers);
});

const LARGER = '44:2 51:1 53:1 55:1 5e:1 3e:0 45:0 52:0 54:0 56:0 5f:0';
const COMMON =
  '00 01 04 09 0a 0b 0c 0d 0e 0f 10 11 12 13 20 21 26 28 29 2a 2b 2c 2e 30 33 34 35 36 37 38 39 3a da db dc';
test.each([
  [S35, '2d:128 b1:3 b2:3 b3:6 b4:1 b6:2 c0:3 c1:1 c2:2 c3:2 c4:2 c5:1 c7:1 d1:1 d2:1 d9:1 de:2 df:2 e0:16 e1:16 fc:2'],
  [
    S89,
    `${LARGER} 3c:0 68:0 b0:2 b1:3 b2:5 b3:3 b5:1 b7:1 b8:4 ba:1 bb:1 bc:1 bd:1 c0:1 c1:3 c2:2 c3:1 c4:1 c5:1 c6:1 c7:1 c8:1 ca:1 cc:1 d0:2 d2:1 df:4 e0:14 e1:14 e2:64 e3:64 e4:3 e7:1 e8:1 e9:3 ec:1 fa:4 fc:2 fe:2`,
  ],
  [
    ILI,
    `${LARGER} 3c:0 2d:128 b0:1 b1:2 b2:2 b3:2 b4:1 b5:4 b6:4 b7:1 b8:2 b9:2 ba:2 bb:2 bc:2 be:1 bf:1 c0:1 c1:1 c5:2 c7:1 cb:5 cf:3 d0:2 d1:3 d2:0 d3:0 d9:1 e0:15 e1:15 e2:16 e3:64 e8:3 e9:3 ea:2 ed:4 ef:3 f2:1 f6:3 f7:1`,
  ],
])('the %s has just the commands of its datasheet, each with its parameters', async (module, vendorCommands) => {
  const parameters = new Map(vendorCommands.split(' ').map((pair) => [parseInt(pair, 16), Number(pair.slice(3))]));
  const known = [...parameters.keys(), ...COMMON.split(' ').map((code) => parseInt(code, 16))];
  const driver = tftOn80().wake();
  for (let code = 0; code < 256; code++) driver.set(code, ...Array(parameters.get(code) ?? 0).fill(0));
  const words = wordsFrom(await analyse(driver, module), 3);
  // A byte too many would be a line of its own.
  expect(words).toHaveLength(256);
  expect([...words.keys()].filter((code) => !words[code].startsWith('Undefined'))).toEqual(
    known.toSorted((a, b) => a - b),
  );
});

describe('from bytes to the screen', () => {
  const scrolled = (driver) =>
    put(put(driver, 0, 9, RED), 0, 15, BLUE)
      .set(0x33, ...twoBytesEach(10, 290, 20))
      .set(0x37, 0, 15);
  test.each([
    [
      'the pointer wraps',
      S89,
      (driver) => driver.window(3, 4, 2, 1).set(0x2c, ...bytesOf(RED, GREEN, BLUE, WHITE)),
      { '3,4': BLUE, '4,4': WHITE },
    ],
    [
      '0x3C goes on',
      S89,
      (driver) =>
        driver
          .window(0, 0, 9, 9)
          .set(0x2c, ...bytesOf(RED))
          .set(0x3c, ...bytesOf(GREEN)),
      { '0,0': RED, '1,0': GREEN },
    ],
    ['five bits are widened by their top ones', S89, (driver) => driver.set(0x2c, 0x84, 0x10), { '0,0': 0x868286 }],
    ['18 bits', S35, (driver) => driver.set(0x3a, 6).set(0x2c, 0x83, 0x44, 0xff), { '0,0': 0x8245ff }],
    ['24 bits, cut', S89, (driver) => driver.set(0x3a, 7).set(0x2c, 0xff, 3, 0), { '0,0': RED }],
    ['12 bits', S35, (driver) => driver.set(0x3a, 3).set(0x2c, 0xf0, 0x00, 0xff), { '0,0': RED, '1,0': CYAN }],
    ['BGR acts on old pixels', S89, (driver) => put(driver, 1, 1, RED).set(0x36, 0x08), { '1,1': BLUE }],
    ['inversion', S35, (driver) => put(driver, 1, 1, RED).set(0x21), { '1,1': CYAN }],
    ['idle mode', S35, (driver) => put(driver, 1, 1, 0x80f078).set(0x39), { '1,1': 0xffff00 }],
    ['scrolling', ILI, scrolled, { '0,9': RED, '0,10': BLUE }],
    ['0x13 ends scrolling', ILI, (driver) => scrolled(driver).set(0x13), { '0,9': RED, '0,15': BLUE }],
    [
      'ML scrolls from below',
      S89,
      (driver) => put(driver, 0, 314, RED).set(0x36, 0x10).set(0x37, 0, 5),
      { '0,319': RED },
    ],
    [
      'MY mirrors over RAM, not the panel',
      SQUARE,
      (driver) => put(driver.set(0x36, 0x80), 0, 80, RED),
      { '0,239': RED },
    ],
    ['LCMCTRL flips MX and BGR', S89, (driver) => put(driver.set(0xc0, 0x04), 0, 0, RED), { '239,0': BLUE }],
    ['GATECTRL mirrors the lines', S89, (driver) => put(driver, 0, 0, RED).set(0xe4, 0x27, 0, 0x11), { '0,319': RED }],
    [
      'RAMCTRL takes the low byte first',
      S89,
      (driver) => driver.set(0xb0, 0, 0xf8).set(0x2c, 0x00, 0xf8),
      { '0,0': RED },
    ],
    [
      'DISCTRL mirrors the columns and inverts',
      ILI,
      (driver) => put(driver, 0, 0, RED).set(0xb6, 0x0a, 0x22),
      { '239,0': CYAN },
    ],
    [
      'IFCTL can stop the wrap',
      ILI,
      (driver) =>
        driver
          .set(0xf6, 0)
          .window(0, 0, 1, 1)
          .set(0x2c, ...bytesOf(RED, BLUE)),
      { '0,0': RED },
    ],
    ['RAM survives a reset', S35, (driver) => ready(S35, put(driver, 1, 2, RED)), { '1,2': RED }],
    [
      'a dip of RES is ignored',
      S35,
      (driver) => (put(driver, 1, 2, RED).host.recording.set({ RES: 0 }).wait(4000).set({ RES: 1 }), driver),
      { '1,2': RED },
    ],
  ])('%s', async (_, module, act, pixels) => {
    expect(pixelsOf(await analyse(act(ready(module)), module))).toEqual(pixels);
  });

  test('outside the partial area the screen is black', async () => {
    const driver = put(put(ready(S89), 0, 1, RED), 0, 5, GREEN)
      .set(0x30, ...twoBytesEach(300, 2))
      .set(0x12);
    expect(pixelsOf(await analyse(driver, S89))).toMatchObject({ '0,1': RED, '0,5': BLACK });
  });

  test('under any MADCTL, a pixel lands where the datasheet’s figure puts it', async () => {
    const property = fc.asyncProperty(fc.nat(7), fc.nat(239), fc.nat(239), async (turn, across, down) => {
      const [column, row] = turn & 1 ? [down, across] : [across, down];
      const place = `${turn & 2 ? column : 239 - column},${turn & 4 ? 319 - row : row}`;
      expect(pixelsOf(await analyse(put(ready(ILI).set(0x36, (turn << 5) | 8), across, down, RED), ILI))).toEqual({
        [place]: RED,
      });
    });
    await fc.assert(property, { numRuns: seeds(16, 64) });
  });

  test('on SPI, CS may rise inside a pixel', async () => {
    const driver = ready(S89, tftOnSpi()).set(0x2c, 0x07).data(0xe0);
    const analysis = await analyse(driver, S89);
    expect([pixelsOf(analysis), rulesOf(analysis)]).toEqual([{ '0,0': GREEN }, []]);
  });
});

const times = (count, ...bytes) => Array(count).fill(bytes).flat();
const read = (driver, code, ...bytes) => {
  Object.assign(driver.set(code).host.timing, { width: 400 });
  for (const byte of [0xee, ...bytes]) driver.host.read(1, byte);
  return driver;
};

// Each row: the rule, the module, the advice, the faulty firmware, and the argument that applies the advice.
test.each([
  ['reset-wait', S89, /at least 5 ms after RES goes high/, (ms = 3) => pause(tftOn80().reset(), ms).set(0x00), 4],
  [
    'reset-wait',
    S35,
    /at least 120 ms after Software Reset/,
    (ms = 119) => pause(ready(S35).set(0x01), ms).set(0x00),
    120,
  ],
  ['sleep-wait', ILI, /at least 5 ms after Sleep In/, (ms = 4) => pause(ready(ILI).set(0x10), ms).set(0x00), 5],
  [
    'sleep-early',
    S89,
    /at least 120 ms after Software Reset/,
    (ms = 6) => pause(ready(S89).set(0x01), ms).set(0x11),
    120,
  ],
  ['sleep-early', ILI, /at least 120 ms after Sleep In/, (ms = 6) => pause(ready(ILI).set(0x10), ms).set(0x11), 120],
  ['prohibited-setting', ILI, /0x55 for 16 bits or 0x66/, (format = 0x53) => ready(ILI).set(0x3a, format), 0x55],
  [
    'window-order',
    S89,
    /first address and then the last/,
    (last = 4) => ready(S89).set(0x2a, 0, 9, 0, last).set(0x2c, 0, 0),
    12,
  ],
  [
    'scroll-area',
    S89,
    /add up to 320/,
    (rows = 240) =>
      ready(S89)
        .set(0x33, ...twoBytesEach(0, rows, 0))
        .set(0x37, 0, 1),
    320,
  ],
  ['undefined-command', S35, /driver for the ST7735S/, (code = 0x3c) => ready(S35).set(code, 0, 0), 0x2c],
  [
    'missing-operand',
    ILI,
    /all of the command’s parameters/,
    (count = 1) =>
      ready(ILI)
        .set(0x37, ...times(count, 0))
        .set(0x00),
    2,
  ],
  ['stray-data', ILI, /\(0x2C\) before pixels/, (code = 0x00) => ready(ILI).set(code, 1, 2), 0x2c],
  ['address-range', S35, /offset/, (x = 128) => put(ready(S35), x, 0, RED), 127],
  [
    'partial-pixel',
    S35,
    /whole pixels/,
    (count = 3) =>
      ready(S35)
        .set(0x2c, ...times(count, 1))
        .set(0x00),
    4,
  ],
  [
    'window-overrun',
    S35,
    /width × height/,
    (count = 5) =>
      ready(S35)
        .window(0, 0, 2, 2)
        .set(0x2c, ...times(count, 1, 1))
        .set(0x00),
    4,
  ],
  [
    'pixel-format',
    S35,
    /\(0x3A\) with 0x55/,
    (isSent) =>
      (isSent ? ready : awake)(S35)
        .window(0, 0, 4, 4)
        .set(0x2c, ...times(16, 1, 2))
        .set(0x00),
    true,
  ],
  [
    'off-glass',
    SQUARE,
    /add 80 to each row address/,
    (offset = 0) => put(ready(SQUARE).set(0x36, 0xc0), 0, offset, RED),
    80,
  ],
  ['color-order', ILI, /as 0x48/, (access = 0x40) => ready(ILI).set(0x36, access), 0x48],
  ['inversion-mismatch', S89, /Inversion On \(0x21\)/, (code = 0x20) => ready(S89).set(code), 0x21],
  ['readback-mismatch', ILI, /inputs while it reads/, (mode = 0x98) => read(ready(ILI), 0x0a, mode), 0x9c],
  ['readback-mismatch', ILI, /inputs while it reads/, (access = 0x08) => read(ready(ILI), 0x0b, access), 0x48],
  [
    'readback-mismatch',
    ILI,
    /inputs while it reads/,
    (red = 0) => read(put(ready(ILI), 1, 1, RED), 0x2e, red, 0, 0),
    0xf8,
  ],
])('%s on the %s is found, and its fix removes it', async (rule, module, advice, record, fixed) => {
  const faulty = await analyse(record(), module);
  expect(rulesOf(faulty)).toEqual([rule]);
  expect(findingOf(faulty, rule).fix).toMatch(advice);
  expect(rulesOf(await analyse(record(fixed), module))).toEqual([]);
});

test.each([
  ['a window that is merely too large', (driver) => driver.window(0, 0, 241, 321).set(0x2c, 0, 0)],
  ['a window’s first corner alone', (driver) => driver.set(0x2a, 0, 7).set(0x2c, 0, 0)],
  ['a vendor command that is cut short, or too long', (driver) => driver.set(0xb2, 1).set(0xbb, 1, 2)],
  ['two whole windows', (driver) => driver.window(0, 0, 2, 1).set(0x2c, ...times(4, 0, 0))],
  ['a Sleep Out when awake', (driver) => driver.set(0x11)],
])('%s is no fault', async (_, act) => {
  expect(rulesOf(await analyse(act(ready(S89)).set(0x00), S89))).toEqual([]);
});

test('a clock that is too fast is an error that is tolerated, and every byte is replayed', async () => {
  const driver = tftOnSpi();
  driver.host.halfPeriod = 20;
  const analysis = await analyse(put(ready(S89, driver), 5, 6, RED), S89);
  expect(findingOf(analysis, 'tSCYCW')).toMatchObject({
    fix: 'Run SCL at 15 MHz or less.',
    weight: 'tolerated',
  });
  expect(pixelsOf(analysis)).toEqual({ '5,6': RED });
});
