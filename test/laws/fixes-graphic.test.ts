// Following a fix removes the fault. Each firmware is run with a fault, and again with the numbers that its Fix gives.
import { describe, expect, test } from 'vitest';
import { EpsonDriver, Lh155Driver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { analyse, litPixels } from '../support/engine.ts';

const NANOSECONDS = { ns: 1, µs: US, ms: MS };
const bytesIn = (text) => [...text.matchAll(/0x[0-9A-F]{2}\b/g)].map(Number);
const waitsIn = (text) =>
  [...text.matchAll(/at least ([\d.]+) (\S?s)/g)].map(([, n, unit]) => Math.ceil(n * NANOSECONDS[unit]));
const read = (driver, rs, ...bytes) => (bytes.forEach((byte) => driver.host.read(rs, byte)), driver);
const supply = (driver, VDD) => (driver.host.recording.set({ VDD }), driver);

const DRIVERS = {
  lr0g904: () => new Lh155Driver(new ParallelHost(PROBES.bus68)).reset(),
  pg12864: () => new Lh155Driver(new ParallelHost(PROBES.bus80)).reset(),
  eg7504: () => new EpsonDriver(new ParallelHost({ ...PROBES.bus80, VDD: 1 })).reset(),
  lh240128: () => supply(new ToshibaDriver(new ParallelHost({ ...PROBES.bus80, VDD: 0 })).wait(MS), 1).reset(),
};

/** Carries out each "Send A, B in place of C." */
function replaced(codes, fix = '') {
  const swaps = new Map(
    [...fix.matchAll(/Send (.*?) in place of (0x..)/g)].map(([, needed, sent]) => [+sent, bytesIn(needed)]),
  );
  return codes.flatMap((code) => swaps.get(code) ?? [code]);
}

/** Sends the EG7504's commands and waits in the order in which a text names them. */
function follow(driver, text) {
  for (const clause of text.split(/, (?:then |and |(?=wait))/)) {
    const [code, ...data] = bytesIn(clause);
    driver.wait(waitsIn(clause)[0] ?? 0);
    if (code !== undefined) driver.command(code, ...data);
  }
  return driver;
}

/** Sets each of the T6963C's registers that a text names. */
function setNamed(driver, text = '') {
  const values = { 0x40: 0, 0x41: 30, 0x42: 0x800, 0x43: 30, 0x22: 3, 0x21: 0, 0x24: 0x800 };
  for (const code of bytesIn(text)) {
    if (code in values) driver.word(code, values[code]);
    else driver.send(1, code, 0xaf);
  }
  return driver;
}

const sends =
  (...codes) =>
  (d, fix) =>
    d.command(...replaced(codes, fix));
const epsonOn = (d) =>
  d
    .command(0xa8, 0x31)
    .command(0x94)
    .wait(41 * MS)
    .command(0xaf);
const waitOr = (fix, otherwise, index = 0) => (fix ? waitsIn(fix)[index] : otherwise);

describe('a finding', () => {
  test.each([
    ['pg12864', 'module-setting', sends(0xba, 0x81, 0xbe)],
    ['pg12864', 'module-setting', sends(0xf1, 0xe9, 0xf0)],
    ['pg12864', 'module-setting', (d, fix) => d.command(0xf1, 0xe0, ...(fix ? bytesIn(fix) : [0x81]))],
    ['pg12864', 'prohibited-setting', sends(0xf1, 0xe7, 0xf0)],
    ['lr0g904', 'module-setting', sends(0xb2, 0x85, 0xe5)],
    ['lr0g904', 'extended-mode', (d, fix = '') => d.command(0xf1, 0xe0, ...bytesIn(fix), 0xd7, 0x81)],
    ['lr0g904', 'address-range', (d, fix) => d.at(0, fix ? bytesIn(fix).at(-1) : 0x43).data(1)],
    [
      'lr0g904',
      'address-order',
      (d, fix = '0x3n 0x2n') => d.command(...bytesIn(fix.replaceAll(/(0x.)n/g, '$11'))).data(1),
    ],
    [
      'lr0g904',
      'address-not-set',
      (d, fix = '0xAn 0x2n') => d.command(...bytesIn(fix.replaceAll(/(0x.)n/g, '$11'))).data(1),
    ],
    [
      'lr0g904',
      'reset-wait',
      (d, fix) =>
        d
          .command(0xb9)
          .wait(waitOr(fix, 30 * US))
          .command(0xba),
    ],
    [
      'eg7504',
      'wake-wait',
      (d, fix) =>
        d
          .command(0xa8, 0x31)
          .command(0x94)
          .wait(waitOr(fix, 30 * MS))
          .command(0xaf),
    ],
    ['eg7504', 'wake-wait', (d, fix = '0x94') => follow(d.command(0xa8, 0x31).command(0xaf), fix)],
    ['eg7504', 'sleep-order', (d, fix = '0x95') => bytesIn(fix).reduce((all, code) => all.command(code), epsonOn(d))],
    ['eg7504', 'power-off-order', (d, fix = '') => supply(follow(epsonOn(d), fix), 0)],
    ['eg7504', 'power-off-wait', (d, fix) => supply(epsonOn(d).command(0xae).command(0x95).wait(waitOr(fix, MS)), 0)],
    ['eg7504', 'power-off-wait', (d, fix) => supply(d.command(0x94).command(0x95).wait(waitOr(fix, MS)), 0)],
    [
      'eg7504',
      'module-setting',
      (d, fix = '') =>
        follow(d, fix)
          .command(0x94)
          .wait(41 * MS)
          .command(0xaf),
    ],
    ['eg7504', 'module-setting', (d, fix = '0xA8 0x0F') => follow(epsonOn(d), fix)],
    [
      'eg7504',
      'address-range',
      (d, fix = '0-30 0-512') => d.at(...[...fix.matchAll(/0-(\d+)/g)].map(([, n]) => +n).reverse()),
    ],
    ['eg7504', 'stray-data', (d, fix) => (fix ? d.command(0xbe).command(bytesIn(fix)[0], 1) : d.command(0xbe, 1))],
    [
      'eg7504',
      'stray-data',
      (d, fix = '') => (/^Remove the read/.test(fix) ? d.command(0x5c) : read(d.command(0x5c), 1, 0)),
    ],
    [
      'lh240128',
      'auto-mode-command',
      (d, fix = '') => setNamed(d.initialise().word(0x24, 0).command(0xb0), fix).command(0x98),
    ],
    ['lh240128', 'register-not-set', (d, fix) => setNamed(d, fix).command(0x9e).put(0x800, [1])],
    ['lh240128', 'address-not-set', (d, fix) => setNamed(d, fix).command(0xc0, 1)],
    ['lh240128', 'attribute-layers', (d, fix = '0x94') => setNamed(d.initialise().command(0x84), fix)],
    ['lh240128', 'area-mismatch', (d, fix = 'to 20') => d.initialise(+fix.match(/to (\d+)/)[1]).command(0x9c)],
    ['lh240128', 'ignored-operand', (d, fix = '0x01') => d.command(0x43, 30, bytesIn(fix)[0])],
    [
      'lh240128',
      'stray-data',
      (d, fix = '') => read(read(d.word(0x24, 0).command(bytesIn(fix)[0] ?? 0x80), 1, 0xa3), 0, 0),
    ],
    [
      'lh240128',
      'status-wrong-bits',
      (d, fix = '0x03') => read(d.word(0x24, 0).command(0xb0), 1, ...Array(0xa8 & bytesIn(fix)[0] ? 1 : 20).fill(0xa8)),
    ],
  ])('%s %s', async (module, rule, firmware) => {
    // Sampled, so that a wait which is only just enough would stay unresolved.
    const run = (fix) => analyse(firmware(DRIVERS[module](), fix), module, { resolutionNs: 10 });
    const { fix } = (await run()).findings.find((finding) => finding.rule === rule);
    expect(await run(fix)).toMatchObject({ findings: [], unconfirmed: [], unresolved: [] });
  });

  test('lh240128 command-wait, whose wait leaves only the advice to poll', async () => {
    const run = async (wait) => {
      const driver = DRIVERS.lh240128().command(0x80).wait(wait);
      driver.host.write(1, 0x90);
      return (await analyse(driver, 'lh240128')).findings;
    };
    const { fix } = (await run(3 * US)).find(({ rule }) => rule === 'command-wait');
    expect(await run(waitsIn(fix)[0])).toMatchObject([{ rule: 'no-status-check' }]);
  });
});

describe('the reason for a blank display', () => {
  const FIXES = {
    lr0g904: (d, fix) => d.command(...bytesIn(fix)),
    pg12864: (d, fix) => d.command(...bytesIn(fix)),
    eg7504: follow,
    // Of several display modes, the first is taken.
    lh240128: (d, fix) => setNamed(d, fix.replace(/, (0x94|or Display Mode)[^.]*/, '')),
  };
  const DRAW_PIXEL = {
    lr0g904: (d) => d.data(1),
    pg12864: (d) => d.data(1),
    eg7504: (d) => d.command(0x5c, 1),
    lh240128: (d) => d.put(0x800, [0x80]).put(0, [0x21]),
  };

  test.each([
    ['lr0g904', 'never initialised', (d) => d],
    ['pg12864', 'never initialised', (d) => d],
    ['pg12864', 'power circuit is off', (d) => d.command(0x81)],
    ['pg12864', 'asleep', (d) => d.command(0xb6)],
    ['lr0g904', 'display is off', (d) => d.command(0xba, 0xf1, 0xe0)],
    ['eg7504', 'never initialised', (d) => d],
    ['eg7504', 'asleep', (d) => d.command(0xa8, 0x31).command(0xaf)],
    ['eg7504', 'display is off', (d) => d.command(0x94).command(0xb4, 0)],
    ['eg7504', 'halves', (d) => epsonOn(d).command(0xb4, 0)],
    ['lh240128', 'never initialised', (d) => d],
    ['lh240128', 'display is off', (d) => d.initialise().command(0x90).command(0xb0)],
    ['lh240128', 'display is off', (d) => d.initialise().command(0x84).command(0x90)],
    ['lh240128', 'attribute mode', (d) => d.initialise().command(0x84).command(0x98)],
  ])('%s: %s', async (module, title, firmware) => {
    const driver = firmware(DRAW_PIXEL[module](DRIVERS[module]()));
    const blank = (await analyse(driver, module)).diagnoses.find(({ id }) => id === 'blank');
    expect(blank).toMatchObject({ title: expect.stringContaining(title), isGuess: false });
    const fixed = await analyse(FIXES[module](driver, blank.fix), module);
    expect([fixed.findings, fixed.unconfirmed, fixed.diagnoses]).toEqual([[], [], []]);
    expect(litPixels(fixed)).not.toEqual([]);
  });
});
