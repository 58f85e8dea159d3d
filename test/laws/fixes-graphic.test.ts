// Following a fix removes the fault. Each firmware is run with a fault, and again with the numbers that its Fix gives.
import { describe, expect, test } from 'vitest';
import { EpsonDriver, Lh155Driver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { replayWith } from '../../shared/analysis/edited.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { withFixes } from '../../shared/explain/fixed.ts';
import { analyse, litPixels, rulesOf } from '../support/engine.ts';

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
    const faulty = await analyse(driver, module);
    const blank = faulty.diagnoses.find(({ id }) => id === 'blank');
    expect(blank).toMatchObject({ title: expect.stringContaining(title), isGuess: false });
    const fixed = await analyse(FIXES[module](driver, blank.fix), module);
    expect([fixed.findings, fixed.unconfirmed, fixed.diagnoses]).toEqual([[], [], []]);
    expect(litPixels(fixed)).not.toEqual([]);
    // Only the firmware's author knows the home addresses, so a fix that names them cannot be tried.
    if (blank.fix.includes('home (0x4')) return expect(blank.edit).toBeUndefined();
    expect(litPixels(replayWith(faulty, blank.edit).analysis)).toEqual(expect.arrayContaining(litPixels(fixed)));
  });
});

const sharpOn = (d) => d.command(0xa1, 0xb2, 0x81);
const toshibaOn = (d, display = 0x98) => d.initialise().command(display);
const eachLine = (d, draw) => (range(3).forEach((line) => draw(line)), d);

describe('the edit of a fault removes it, and gives the picture of the correct firmware', () => {
  test.each([
    [
      'pg12864',
      'module-setting',
      (d, bad) =>
        sharpOn(d)
          .command(0xf1, bad ? 0xe8 : 0xe0, 0xf0)
          .at(0, 60)
          .data(1),
    ],
    ['lr0g904', 'module-setting', (d, bad) => d.command(0xba, 0x81, ...(bad ? [0xe0] : [0xf1, 0xe0, 0xf0])).data(1)],
    [
      'pg12864',
      'prohibited-setting',
      (d, bad) =>
        sharpOn(d)
          .command(0xf1, bad ? 0xe3 : 0xe0, 0xf0)
          .at(0, 0)
          .data(1),
    ],
    ['lr0g904', 'extended-mode', (d, bad) => d.command(0xf1, 0xe0, ...(bad ? [] : [0xf0]), 0xba, 0x81).data(1)],
    [
      'lr0g904',
      'extended-mode',
      (d, bad) => d.command(...(bad ? [0xf1, 0xba] : [0xba, 0xf1]), 0xe0, 0xf0, 0x81).data(1),
    ],
    [
      'pg12864',
      'address-order',
      (d, bad) =>
        sharpOn(d)
          .command(0, ...(bad ? [0x31, 0x22] : [0x22, 0x31]))
          .data(1),
    ],
    ['pg12864', 'address-not-set', (d, bad) => (bad ? sharpOn(d.at(2, 20)) : sharpOn(d).at(2, 20)).data(1)],
    ['pg12864', 'all-dots-on', (d, bad) => d.command(0xb2, bad ? 0x83 : 0x81).data(1)],
    [
      'eg7504',
      'wake-wait',
      (d, bad) => (bad ? d.command(0xa8, 0x31).command(0xaf).command(0x94) : epsonOn(d)).command(0x5c, 1),
    ],
    [
      'eg7504',
      'sleep-order',
      (d, bad) => {
        epsonOn(d).command(0x5c, 1);
        return bad ? d.command(0x95).command(0x94) : epsonOn(d.command(0xae).command(0x95));
      },
    ],
    [
      'eg7504',
      'module-setting',
      (d, bad) =>
        epsonOn(d)
          .command(0xa8, bad ? 0x0f : 0x31)
          .command(0x5c, 1),
    ],
    [
      'eg7504',
      'stray-data',
      (d, bad) =>
        eachLine(epsonOn(d).command(0x5c, 1), () =>
          bad ? d.command(0xbe, 1, 2) : d.command(0xbe).command(0x5c, 1, 2),
        ),
    ],
    [
      'eg7504',
      'incomplete-command',
      (d, bad) =>
        eachLine(epsonOn(d), (line) =>
          (bad ? d.command(0x75).command(4 + line) : d.command(0x75, 4 + line)).command(0x5c, 1),
        ),
    ],
    ['eg7504', 'not-ready', (d, bad) => read(epsonOn(d), 0, bad ? 0x72 : 0xf2).command(0x5c, 1)],
    [
      'lh240128',
      'auto-mode-command',
      (d, bad) =>
        eachLine(toshibaOn(d), (line) => {
          d.polls = false;
          d.word(0x24, 0x800 + 30 * line)
            .command(0xb0)
            .send(0, 0xf0)
            .send(0, line);
          if (!bad) d.command(0xb2);
        }),
    ],
    [
      'lh240128',
      'missing-operand',
      (d, bad) =>
        eachLine(toshibaOn(d), (line) => {
          if (bad)
            d.command(0x24)
              .send(0, 30 * line)
              .send(0, 8)
              .command(0xc0)
              .send(0, 0x81);
          else d.word(0x24, 0x800 + 30 * line).command(0xc0, 0x81);
        }),
    ],
    [
      'lh240128',
      'area-mismatch',
      (d, bad) => eachLine(toshibaOn(d).word(0x43, bad ? 20 : 30), (line) => d.put(0x800 + 30 * line, [0x80])),
    ],
    [
      'lh240128',
      'stray-data',
      (d, bad) =>
        toshibaOn(d)
          .word(0x24, 0x800)
          .command(bad ? 0xb1 : 0xb0)
          .send(0, 1, 0xac)
          .send(0, 2, 0xac),
    ],
    [
      'lh240128',
      'ascii-offset',
      (d, bad) =>
        [...Buffer.from('Hello world')].reduce(
          (driver, code) => driver.command(0xc0, bad ? code : code - 0x20),
          toshibaOn(d, 0x94).word(0x24, 0),
        ),
    ],
  ])('%s %s', async (module, id, firmware) => {
    const [faulty, correct] = await Promise.all(
      [true, false].map((bad) => analyse(firmware(DRIVERS[module](), bad), module)),
    );
    const [cause] = explain(faulty).causes;
    expect(cause.id).toBe(id);
    const fixed = replayWith(faulty, cause.edit).analysis;
    expect([...rulesOf(fixed), ...explain(fixed).diagnoses.map((diagnosis) => diagnosis.id)]).not.toContain(id);
    expect(litPixels(correct)).not.toEqual([]);
    expect(litPixels(fixed)).toEqual(litPixels(correct));
  });

  test('but a wider area is not tried on a driver that also draws narrow lines', async () => {
    const driver = toshibaOn(DRIVERS.lh240128()).word(0x43, 20);
    const analysis = await analyse(
      eachLine(driver, (line) => driver.put(0x800 + 20 * line, [0x80])),
      'lh240128',
    );
    expect(explain(analysis).causes[0]).toMatchObject({ id: 'area-mismatch', edit: undefined });
  });
});

describe.each([
  { layer: 'graphic', display: 0x98, setHome: 0x42, front: 0x800, back: 0x2000, size: 3840 },
  { layer: 'graphic', display: 0x98, setHome: 0x42, front: 0x800, back: 0x1700, size: 3840 },
  { layer: 'text', display: 0x94, setHome: 0x40, front: 0, back: 0x200, size: 480 },
])('a second $layer page of the T6963C at $back', ({ display, setHome, front, back, size }) => {
  const frame = (number) => range(size).map((at) => (at % 7 ? 0 : 1 + ((at + number) % 15)));
  /** Draws each frame on the other page. The display is switched on after the first. */
  function animation(frames, switches) {
    const driver = new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise();
    for (const number of range(frames)) {
      const page = number % 2 ? back : front;
      driver.put(page, frame(number));
      if (switches) driver.word(setHome, page);
      if (number === 0) driver.command(display);
    }
    return analyse(driver.wait(300 * MS), 'lh240128');
  }

  test('is no fault if the home address switches to it', async () => {
    expect(explain(await animation(3, true)).causes).toEqual([]);
  });

  test('is a fault if it is never shown, and the fix shows it', async () => {
    const faulty = await animation(2, false);
    expect(explain(faulty).causes).toMatchObject([{ id: 'hidden-page' }]);
    expect(litPixels(withFixes(faulty).analysis)).toEqual(litPixels(await animation(2, true)));
  });
});

describe.each([true, false])('a T6963C whose CE is high while the driver writes (polling: %s)', (polls) => {
  function capture(levelOfCe) {
    const driver = Object.assign(new ToshibaDriver(new ParallelHost(PROBES.bus80)), { polls });
    const { recording } = driver.host;
    const set = recording.set.bind(recording);
    recording.set = (levels) => set('CS' in levels ? { ...levels, CS: levelOfCe(levels.CS) } : levels);
    recording.set({ CS: 1 });
    toshibaOn(driver, 0x94).put(0, Array(480).fill(0)).print(0, 'Hello');
    const renamed = { CS: 'CE', RS: 'CD' };
    return analyse(
      recording.reprobe(Object.fromEntries(recording.names.map((name) => [renamed[name] ?? name, name]))),
      'lh240128',
    );
  }

  test.each([
    ['stuck high', () => 1],
    ['inverted', (level) => 1 - level],
  ])('is told the level that CE needs, and shown the picture: %s', async (_, levelOfCe) => {
    const faulty = await capture(levelOfCe);
    const [cause] = explain(faulty).causes;
    expect(cause.fix).toMatch(/CE\b.* low/);
    expect(cause.tried.after.dots).toEqual((await capture((level) => level)).screenAt().dots);
  });
});
