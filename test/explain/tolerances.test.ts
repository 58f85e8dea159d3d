// Each tolerance on both sides of its bounds. The figures are those of the drivers that the entries name.
import { expect, test } from 'vitest';
import { CharacterDriver, PlainDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, shiftOut, SpiHost, US } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, I2cBus, mcp23008Host } from '../../samples/generator/i2c-hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { St7920Driver, st7920On, St7920SerialHost } from '../../samples/generator/st7920-scenes.ts';
import { TftDriver, tftOn80, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { TOLERATED } from '../../shared/modules/tolerated.ts';
import { moduleSheet } from '../../shared/report/module-sheet.ts';
import { analyse, characterDriver, findingOf } from '../support/engine.ts';
import { ILI, S35, S89 } from '../support/tft.ts';

const [LCD, GLCD, KS, T69] = ['hd44780-16x2', 'st7920-128x64', 'ks0108-128x64', 'lh240128'];
const [SSD, SH] = ['ssd1306-128x64', 'sh1106-128x64'];
const using = (subject, act) => (act(subject), subject);

/** SPI mode 0 with exact times in nanoseconds. SDA changes `setup` before each rise. */
class ExactSpi extends SpiHost {
  constructor(period, setup) {
    super();
    Object.assign(this, { period, setup });
  }

  burst(rs, bytes) {
    const { recording, period } = this;
    const low = period >> 1;
    const { setup = low } = this;
    recording.set({ CS: 0, RS: rs }).wait(200);
    for (const byte of bytes)
      for (let bit = 7; bit >= 0; bit--) {
        recording.wait(low - setup).set({ SDA: (byte >> bit) & 1 });
        recording.wait(setup).set({ SCL: 1 });
        recording.wait(period - low).set({ SCL: 0 });
      }
    recording.wait(200).set({ CS: 1 }).wait(US);
  }
}

const tftAt = (period, setup) => new TftDriver(new ExactSpi(period, setup)).wake().set(0x3a, 0x55).set(0x29);
const thenAt = (driver, period, setup) =>
  using(driver, ({ host }) => Object.assign(host, { period, setup })).set(0x3a, 0x55);
const oledAt = (period) => oledOn(new ExactSpi(period));
const oledOnI2cAt = (quarterClock) => oledOn(Object.assign(new ControlByteHost(0x3c), { quarterClock }));
const oled = (...codes) =>
  oledOn(new SpiHost())
    .command(...codes)
    .data(1);
const behind = (host, quarterClock = host.quarterClock) =>
  new CharacterDriver(Object.assign(host, { quarterClock })).initialise().print('Hi');

function tftReadAt(halfPeriod) {
  const driver = tftOnSpi().wake();
  const { recording } = driver.host;
  shiftOut(recording.set({ CS: 0, RS: 0 }).wait(200), [0x0a], 500);
  shiftOut(recording.wait(200), [0], halfPeriod);
  recording.wait(200).set({ CS: 1 });
  return driver;
}

function tftCycle(cycle) {
  const driver = tftOn80().wake().set(0x2a);
  driver.host.timing = { setup: 10, width: 25, hold: 15, pause: cycle - 50, access: 10 };
  for (let index = 0; index < 4; index++) driver.host.write(1, 0);
  return driver;
}

function afterRes(wait, driver = tftOnSpi()) {
  driver.wait(MS).host.recording.set({ RES: 0 }).wait(MS).set({ RES: 1 });
  return driver.wait(wait);
}
const softReset = (driver, wait) => driver.command(0x01).wait(wait);
const settled = () => afterRes(125 * MS);

/** `gap` runs from the fall of E to its next rise. The host takes 1,880 ns of that. */
const lcdWaits = (code, gap) =>
  characterDriver(8)
    .initialise()
    .send(0, code, gap - 1880)
    .print('a');

/** `lead` is the time from the change of RS to the rise of E. */
function lcdAddressSetup(lead) {
  const driver = characterDriver(8).initialise();
  driver.host.timing.setup = lead;
  return driver.print('a');
}

function rsWithEnable() {
  const bus = new I2cBus();
  const write = (rs, byte) => bus.send(0x27, [(byte & 0xf0) | rs | 4, (byte & 0xf0) | rs]);
  return new CharacterDriver({ recording: bus.recording, write }).initialise().print('a');
}

/** Behind a fast MCP23008, with about 45 µs between two bytes. */
function backpackWaits() {
  const driver = behind(mcp23008Host(), 165);
  driver.waits = { ...driver.waits, usual: 0 };
  const { host } = driver;
  host.write = (rs, byte) =>
    [4, 0].forEach((enable) => host.send(0x20, [0x09, (rs << 1) | ((byte >> 4) << 3) | enable]));
  return driver.wait(15 * US).data([0x61, 0x61], 17 * US);
}

const st7920 = (halfPeriod = 400) =>
  new St7920Driver(Object.assign(new St7920SerialHost(), { halfPeriod })).initialise();
/** Two bytes under one start byte are 16 clocks apart. */
const st7920Burst = (halfPeriod) =>
  using(st7920(), ({ host }) => Object.assign(host, { halfPeriod }).clock([0xfa, 0x40, 0x10, 0x40, 0x20]));
const st7920Parallel = (pause) => using(st7920On(8).initialise(), (driver) => (driver.pause = pause)).print(0x80, 'ab');
function st7920Pulses(high, low) {
  const driver = st7920();
  const { recording } = driver.host;
  recording.set({ CS: 1 }).wait(US);
  for (const bit of '111110100100000000010000')
    recording
      .set({ SDA: Number(bit) })
      .wait(low)
      .set({ SCL: 1 })
      .wait(high)
      .set({ SCL: 0 });
  return driver;
}

function ks0108Pulse(width, access) {
  const driver = new Ks0108Driver().initialise().at(1, 0, 0);
  driver.host.timing.width = width;
  return using(driver, ({ host }) => host[access](1, 0));
}

function t6963c(access) {
  const { host } = new PlainDriver(new ParallelHost(PROBES.bus80)).reset();
  host.timing.pause = 20 * US;
  for (const [rs, byte] of [
    [0, 0],
    [0, 0],
    [1, 0x24],
    [1, 0xc1],
  ]) {
    host.read(1, 0x03);
    host.write(rs, byte);
  }
  return using(host, () => (access === 'read' ? host.read(0, 0) : host.write(1, 0x90)));
}

function sdaHold(hold) {
  const host = new ControlByteHost(0x3c);
  host.clock = (level, clockAfter = 0) =>
    host.recording
      .wait(hold)
      .set({ SDA: level })
      .wait(5000 - hold)
      .set({ SCL: 1 })
      .wait(5000)
      .set({ SCL: clockAfter });
  return oledOn(host);
}

/** The driver that the report names, the module, the rule, what is covered, and what lies just outside. */
const BOUNDS = [
  [
    /RPI-PICO/,
    LCD,
    'fSCL',
    () => behind(new BackpackHost(), 625),
    { '408 kHz': () => behind(new BackpackHost(), 612) },
  ],
  [/set RS and raise E/, LCD, 'tAS', rsWithEnable, { 'the parallel bus': () => lcdAddressSetup(0) }],
  [
    /Klipper’s HD44780/,
    LCD,
    'busy-margin',
    () => lcdWaits(0x80, 40 * US),
    {
      '39 µs': () => lcdWaits(0x80, 39 * US),
      'a backpack': backpackWaits,
    },
  ],
  [
    /2 ms after Clear/,
    LCD,
    'busy-margin',
    () => lcdWaits(0x01, 2 * MS),
    { '1.79 ms': () => lcdWaits(0x01, 1790 * US) },
  ],
  [/jallib/, LCD, 'busy-margin', () => lcdWaits(0x01, 1800 * US), { '1.79 ms': () => lcdWaits(0x01, 1790 * US) }],
  [
    /pyST7920/,
    GLCD,
    'busy',
    () => st7920Burst(313),
    {
      '9.6 µs': () => st7920Burst(300),
      'the parallel bus': () => st7920Parallel(12 * US),
      'Clear Display': () =>
        using(st7920(), ({ host }) => host.write(0, 0x01))
          .wait(MS)
          .command(0x80),
    },
  ],
  [/every 22 µs/, GLCD, 'busy', () => st7920Parallel(20 * US), { 'a pause of 17 µs': () => st7920Parallel(17 * US) }],
  [/140 ns/, GLCD, 'tSHW', () => st7920Pulses(140, 600), { '139 ns': () => st7920Pulses(139, 600) }],
  [/140 ns/, GLCD, 'tSLW', () => st7920Pulses(600, 140), { '139 ns': () => st7920Pulses(600, 139) }],
  [
    /0x3E twice/,
    GLCD,
    'function-set-order',
    () => st7920On(8).initialise().command(0x3e, 0x3e),
    {
      'once, on the parallel bus': () => st7920On(8).initialise().command(0x3e, 0x80, 0x80),
      'twice, and later once': () => st7920On(8).initialise().command(0x3e, 0x3e, 0x34, 0x30, 0x3e, 0x80, 0x80),
    },
  ],
  [
    /single 0x3E/,
    GLCD,
    'function-set-order',
    () => st7920().command(0x3e, 0x80, 0x80),
    { '0x36': () => st7920().command(0x36) },
  ],
  [
    /Marlin/,
    GLCD,
    'wrong-instruction-set',
    () => st7920().command(0x34, 0x0c),
    {
      'a CGRAM address while scrolling is selected': () => st7920().command(0x34, 0x03, 0x30, 0x40),
    },
  ],
  [
    /250 ns/,
    KS,
    'tWH',
    () => ks0108Pulse(250, 'write'),
    {
      '249 ns': () => ks0108Pulse(249, 'write'),
      'a read': () => ks0108Pulse(300, 'read'),
    },
  ],
  [/T6963C/, T69, 'no-status-check', () => t6963c('write'), { 'a read': () => t6963c('read') }],
  [/700 kHz/, SSD, 'tcycle', () => oledOnI2cAt(358), { '714 kHz': () => oledOnI2cAt(350) }],
  [/700 kHz/, SH, 'fSCL', () => oledOnI2cAt(358), { '714 kHz': () => oledOnI2cAt(350) }],
  [/10.49 MHz/, SSD, 'tcycle', () => oledAt(96), { '10.6 MHz': () => oledAt(94) }],
  [/SH1106’s SPI/, SH, 'tSCYC', () => oledAt(100), { '10.2 MHz': () => oledAt(98) }],
  [/no SDA hold/, SSD, 'tHD', () => sdaHold(0), {}],
  [
    /0xAD/,
    SSD,
    'foreign-command',
    () => oled(0xad, 0x30),
    {
      'parameter 0x8B': () => oled(0xad, 0x8b),
      'another command': () => oled(0xe0),
    },
  ],
  [
    /page-mode/,
    SSD,
    'address-mode',
    () => oled(0x20, 0x00, 0xb1, 0x00, 0x10),
    {
      'vertical addressing': () => oled(0x20, 0x01, 0xb1, 0x00, 0x10),
      'a window in page addressing': () => oled(0x20, 0x02, 0x21, 0, 127, 0x22, 0, 7),
    },
  ],
  [
    /0x20, 0x2E and 0x8D/,
    SH,
    'foreign-command',
    () => oled(0x20, 0x00, 0x2e, 0x8d, 0x14),
    { '0x2F': () => oled(0x2f) },
  ],
  [
    /CircuitPython/,
    ILI,
    'reset-wait',
    () => softReset(afterRes(MS), 128 * MS).command(0x11),
    {
      '0.9 ms': () => softReset(afterRes(0.9 * MS), 128 * MS).command(0x11),
      'a setting': () =>
        afterRes(MS)
          .command(0x29)
          .wait(128 * MS)
          .command(0x11),
      'a short wait after Software Reset': () => softReset(afterRes(MS), 10 * MS).command(0x29),
      '1 ms after Software Reset': () => softReset(softReset(settled(), MS), 128 * MS).command(0x11),
      'the 8080 bus': () => softReset(afterRes(MS, tftOn80()), 128 * MS).command(0x11),
    },
  ],
  [
    /fbtft/,
    ILI,
    'sleep-early',
    () => softReset(settled(), 5 * MS).command(0x11),
    {
      '4.9 ms': () => softReset(settled(), 4.9 * MS).command(0x11),
      'after Sleep In': () =>
        tftOnSpi()
          .wake()
          .command(0x10)
          .wait(10 * MS)
          .command(0x11),
      'Sleep In after Sleep Out': () =>
        settled()
          .command(0x11)
          .wait(10 * MS)
          .command(0x10),
    },
  ],
  [/reads over SPI/, ILI, 'trc', () => tftReadAt(25), { '20.8 MHz': () => tftReadAt(24) }],
  [/27 MHz/, S35, 'tSCYCW', () => tftAt(38), {}],
  [/ST7735’s SPI at 40/, S35, 'tSCYCW', () => tftAt(36), {}],
  [/ST7735’s SPI at 40/, S35, 'tSCYCW', () => tftAt(25), { '41.7 MHz': () => tftAt(24) }],
  [
    /ST7735B/,
    S35,
    'reset-wait',
    () =>
      softReset(settled(), 50 * MS)
        .command(0x11)
        .wait(500 * MS)
        .command(0x29),
    {
      '49 ms': () =>
        softReset(settled(), 49 * MS)
          .command(0x11)
          .wait(500 * MS)
          .command(0x29),
      'a setting': () =>
        softReset(settled(), 50 * MS)
          .command(0x29)
          .wait(500 * MS)
          .command(0x11),
      'the usual wait after Sleep Out': () =>
        softReset(settled(), 50 * MS)
          .command(0x11)
          .wait(125 * MS)
          .command(0x29),
    },
  ],
  [/Pimoroni/, S89, 'tSCYCW', () => tftAt(14), { '77 MHz': () => tftAt(13) }],
  [/LilyGO/, S89, 'tWC', () => tftCycle(63), { '62 ns': () => tftCycle(62) }],
  [/ILI9341’s SPI/, ILI, 'twc', () => tftAt(25), { '41.7 MHz': () => tftAt(24) }],
  [
    /ILI9341’s SPI/,
    ILI,
    'tds',
    () => thenAt(tftAt(1000), 25),
    {
      '6 ns at 40 MHz': () => tftAt(25, 6),
      '20 ns at 1 MHz': () => tftAt(1000, 20),
      '20 ns at 1 MHz, before 12 ns at 40 MHz': () => thenAt(tftAt(1000, 20), 25),
    },
  ],
  [
    /VSCSAD/,
    ILI,
    'missing-operand',
    () => tftOnSpi().wake().set(0x37, 0).set(0x29),
    {
      'parameter 0x01': () => tftOnSpi().wake().set(0x37, 1).set(0x29),
      'no parameter': () => tftOnSpi().wake().set(0x37).set(0x29),
    },
  ],
];

test.each(BOUNDS)('%s on %s covers %s', async (driver, module, rule, within) => {
  const { weight, tolerance } = findingOf(await analyse(within(), module), rule);
  expect([weight, tolerance?.shipped]).toEqual(['tolerated', expect.stringMatching(driver)]);
});

const OUTSIDE = BOUNDS.flatMap(([driver, module, rule, , outside]) =>
  Object.entries(outside).map(([name, host]) => [driver, name, module, rule, host]),
);

test.each(OUTSIDE)('%s does not cover %s', async (_driver, _name, module, rule, host) => {
  expect(findingOf(await analyse(host(), module), rule).weight).toMatch(/risks|spoils/);
});

test('every tolerance has a case above', () => {
  const entries = Object.values(TOLERATED).flat();
  expect(entries.filter(({ shipped }) => !BOUNDS.some(([driver]) => driver.test(shipped)))).toEqual([]);
});

test.each([
  [25, 'tolerated'],
  [20, 'risks'],
])('at 100 million samples a second, a period of %s ns is judged by its mean', async (period, weight) => {
  const driver = tftAt(period).set(0x2c).send(1, Array(64).fill(0x55));
  const { recording } = driver.host;
  const sampled = new Map(recording.rows.map(({ time, levels }) => [10 * Math.ceil(time / 10), levels]));
  recording.rows = [...sampled].map(([time, levels]) => ({ time, levels }));
  expect(findingOf(await analyse(driver, ILI, { resolutionNs: 10 }), 'twc').weight).toBe(weight);
});

test('the failures inside a tolerance are named only where they apply, and are on the module’s sheet', async () => {
  const failuresAt = async (period) => findingOf(await analyse(tftAt(period), S35), 'tSCYCW').tolerance.failures;
  expect([await failuresAt(38), (await failuresAt(25)).seen]).toEqual([undefined, expect.stringContaining('27 MHz')]);
  expect(moduleSheet(findModule(GLCD))).toMatch(/Failures: .*16 µs apart \(olikraus\/u8g2 #769/);
});
