import { describe, expect, test } from 'vitest';
import { Lh155Driver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { dataLevels, MS, ParallelHost, PROBES, SerialHost, US } from '../../samples/generator/hosts.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { reportOf } from '../../shared/report/report.ts';
import { summaryOf } from '../../shared/report/summary.ts';
import { toText } from '../../shared/report/text.ts';
import { analyse, analyseFile, characterDriver, findingOf, rulesOf, textOf, timingOf } from '../support/engine.ts';
import { sampled, withGap, without } from '../support/worse.ts';

const PANEL = 'hd44780-16x2';
const idsOf = ({ diagnoses }) => diagnoses.map(({ id }) => id);
const unconfirmedOf = ({ unconfirmed }) => unconfirmed.map(({ rule }) => rule);
const greeting = (width) => characterDriver(width).initialise().print('Hello, world');
const graphic = (probes = PROBES.bus80) => new Lh155Driver(new ParallelHost(probes));

describe('the verdict', () => {
  const reversed = () => greeting(4).host.recording.cross('D4', 'D7').cross('D5', 'D6');

  test.each([
    ['error', false],
    ['warning', true],
    ['unresolved', true],
  ])('an unsure wiring is inconclusive under --fail-on %s', async (failOn, failed) => {
    const analysis = await analyse(reversed(), PANEL, { failOn });
    expect(analysis.findings).toEqual([]);
    expect(verdictOf(analysis)).toMatchObject({ kind: 'inconclusive', failed });
  });

  test('a blank display and a hang lead the first answer', async () => {
    const { picture, causes } = explain(await analyse(greeting(4).command(0x08), PANEL));
    expect([picture, causes[0].id]).toEqual(['at-risk', 'setting-undone']);
    const hanging = new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise();
    for (let poll = 0; poll < 400; poll++) hanging.wait(50 * US).host.read(1, 0);
    expect(explain(await analyse(hanging, 'lh240128')).picture).toBe('spoiled');
  });
});

describe('too few probes', () => {
  test('the timing of the probed lines is checked, and the report names the lines to add', async () => {
    const driver = graphic();
    driver.host.timing.width = 60;
    const { recording } = driver.initialise(false, [0xb2]).at(0, 0).data(1, 2).host;
    const analysis = await analyse(without(recording, 'D0', 'D1', 'D2', 'D3'), 'pg12864');
    expect(rulesOf(analysis)).toEqual(['tWRW8']);
    expect(verdictOf(analysis).kind).toBe('fail');
    expect(analysis.diagnoses[0]).toMatchObject({
      id: 'missing-probe',
      fix: expect.stringMatching(/^Probe D0, D1, D2 and D3/),
    });
  });

  test('a missing status check is unconfirmed without RD, and confirmed once RD is said to be tied', async () => {
    const driver = Object.assign(new ToshibaDriver(new ParallelHost(PROBES.bus80)), { polls: false });
    const recording = without(driver.initialise().command(0x94).print(0, 'Hi').host.recording, 'RD');
    const report = reportOf(await analyse(recording, 'lh240128'), { name: 'a' });
    expect(summaryOf(report)).toMatchObject({
      verdict: 'unresolved',
      findings: [],
      unproved: [{ rule: 'no-status-check', doubt: 'missing-probe', remedy: expect.stringContaining('RD=high') }],
    });
    expect(toText(report, { colour: false, columns: 200 })).toMatch(/RD has no probe.*\n.*Unconfirmed.*status/);
    expect(rulesOf(await analyse(recording, 'lh240128', { map: { RD: 'high' } }))).toEqual(['no-status-check']);
  });

  test('data that arrives just after E rises shows reads on a bus with no RW', async () => {
    const driver = graphic(PROBES.bus68).initialise().at(0, 0);
    for (const byte of [0x11, 0x22, 0x33]) driver.host.read(0, byte);
    expect(idsOf(await analyse(without(driver.host.recording, 'RW'), 'lr0g904'))).toEqual(['missing-probe']);
  });
});

describe('slow sampling', () => {
  const at = (period, driver) => analyse(sampled(driver.host.recording, period), PANEL, { resolutionNs: period });

  test('is said first, with a rate at which the shortest legal pulse has two samples', async () => {
    const analysis = await at(1000, greeting(4));
    expect(analysis.findings).toEqual([]);
    expect(unconfirmedOf(analysis)).toContain('nibble-desync');
    expect(analysis.diagnoses[0]).toMatchObject({ id: 'slow-sampling', fix: 'Capture again at 10 MHz or more.' });
    expect(verdictOf(analysis).kind).toBe('inconclusive');
  });

  test('pulses of one or two samples were all seen, and leave the verdict standing', async () => {
    const analysis = await at(410, greeting(4));
    expect(textOf(analysis)[0]).toBe('Hello, world');
    expect([idsOf(analysis), verdictOf(analysis).kind]).toEqual([['slow-sampling'], 'unresolved']);
  });

  test('so do single samples, if every value on the bus has its strobe', async () => {
    const driver = characterDriver(8);
    Object.assign(driver.host.timing, { setup: 2 * US, width: US, hold: 2 * US, pause: 2 * US });
    const analysis = await at(
      US,
      driver.initialise().print('Hello, world').print('and all in it', 0x40).print('!!', 14),
    );
    expect(analysis.diagnoses[0].cause).toContain('Every value on the bus is latched by a pulse');
    expect(verdictOf(analysis).kind).toBe('unresolved');
  });

  test('one glitch of a single sample is no sign of it', async () => {
    const driver = greeting(8);
    driver.host.recording.set({ E: 1 }).wait(20).set({ E: 0 }).wait(MS);
    const analysis = await at(20, driver.print('!'));
    expect([rulesOf(analysis).sort(), idsOf(analysis)]).toEqual([['PWEH', 'runt-pulse'], []]);
  });
});

test('nothing is measured across a gap, and what was written before it is unknown after', async () => {
  const driver = greeting(8);
  const { recording } = driver.host;
  const from = recording.set({ E: 1 }).wait(100).now;
  const to = recording.wait(20).set({ E: 0, RS: 0 }).wait(20).now;
  driver.wait(MS).print('Two', 0x40);
  const analysis = await analyseFile(withGap(recording, from, to), { module: PANEL, resolutionNs: 0 });
  expect([rulesOf(analysis), idsOf(analysis), textOf(analysis)]).toEqual([[], ['capture-gap'], ['', 'Two']]);
  expect(textOf(analysis, (from - 1) * 1000)[0]).toBe('Hello, world');
  expect(verdictOf(analysis).kind).toBe('inconclusive');
});

describe('power-on', () => {
  test('a bounce of all lines is one warning, and the cause of nothing', async () => {
    const driver = characterDriver(4).wait(MS);
    for (const width of [12, 30])
      driver.host.recording
        .set({ RS: 1, E: 1, ...dataLevels(0xff) })
        .wait(width)
        .set({ RS: 0, E: 0, ...dataLevels(0) })
        .wait(40);
    const analysis = await analyse(
      driver
        .wait(50 * MS)
        .initialise()
        .print('Hi'),
      PANEL,
    );
    expect([rulesOf(analysis), textOf(analysis)[0]]).toEqual([['runt-pulse'], 'Hi']);
    expect(analysis.findings[0].message).toContain('2 stray pulses');
  });

  test('a first strobe that is too short but carries its command is the firmware’s', async () => {
    const driver = characterDriver(8).wait(MS);
    driver.host.recording.set(dataLevels(0x30)).wait(US).set({ E: 1 }).wait(20).set({ E: 0 });
    expect(rulesOf(await analyse(driver.wait(5 * MS).initialise(), PANEL))).toContain('PWEH');
  });

  test('an E that is left high is reported as that', async () => {
    const driver = characterDriver(4).wait(MS);
    driver.host.recording
      .set({ E: 1, RS: 1 })
      .wait(50 * MS)
      .set({ RS: 0 })
      .wait(US)
      .set({ E: 0 });
    const { message, fix } = findingOf(await analyse(driver.wait(20 * MS).initialise(), PANEL), 'tAS');
    expect(message).toContain('E was left high for 50 ms');
    expect(fix).toMatch(/^Drive E low/);
  });

  test('lines that rise just after the supply, and sink just before it, are no strobes', async () => {
    const driver = graphic({ ...PROBES.bus80, VDD: 0, RES: 0, CS: 0, WR: 0, RD: 0 });
    const { recording } = driver.host;
    recording.wait(MS).set({ VDD: 1 }).wait(US).set({ RD: 1 }).wait(US).set({ WR: 1, CS: 1 });
    driver.initialise(false, [0xb2]).at(0, 0).data(1);
    recording.set({ CS: 0, WR: 0, RD: 0 }).wait(US).set({ VDD: 0 }).wait(MS);
    const analysis = await analyse(driver, 'pg12864');
    expect([rulesOf(analysis), analysis.transfers.writes]).toEqual([[], 13]);
  });

  test('a reset counts only from the supply’s rise (LR0G904 §10-1: 10 µs)', async () => {
    const driver = graphic({ ...PROBES.bus68, VDD: 0, RES: 0 });
    driver.host.recording.wait(MS).set({ VDD: 1 }).wait(US).set({ RES: 1 }).wait(MS);
    expect(timingOf(await analyse(driver.command(0xba), 'lr0g904'), 'tRW')).toMatchObject({
      violations: 1,
      margin: -9e6,
    });
  });

  test('RES tied to VDD is no reset', async () => {
    const driver = graphic({ ...PROBES.bus68, VDD: 0, RES: 0 });
    driver.host.recording.wait(MS).set({ VDD: 1, RES: 1 }).wait(MS);
    expect(rulesOf(await analyse(driver.command(0xba), 'lr0g904'))).toEqual(['no-reset']);
  });
});

describe('corners of the datasheets', () => {
  test('CS that rises before the last fall of SCL has a negative hold', async () => {
    const host = new SerialHost();
    host.write(1, 0xb2, 7);
    host.recording.rows.pop();
    host.recording.set({ SCL: 1 }).wait(100).set({ CS: 1 }).wait(520).set({ SCL: 0 });
    const analysis = await analyse(host, 'pg12864');
    expect([rulesOf(analysis), timingOf(analysis, 'tCSH').margin]).toEqual([['tCSH'], -600_000]);
  });

  test('an undefined RS or SDA is named', async () => {
    expect(findingOf(await analyse(greeting(8).send('x', 0x41), PANEL), 'undefined-level').message).toContain('RS');
    const host = new SerialHost();
    const set = host.recording.set.bind(host.recording);
    host.recording.set = (levels) => set(levels.SDA ? { SDA: 'x' } : levels);
    host.write(0, 0x10);
    expect(findingOf(await analyse(host, 'pg12864'), 'undefined-level').fix).toMatch(/^Drive SDA/);
  });

  test('a bus that goes to x before it floats is still held to tOH’s 50 ns', async () => {
    const host = new ParallelHost(PROBES.bus80);
    const all = (level) => Object.fromEntries(Object.keys(dataLevels(0)).map((name) => [name, level]));
    host.recording
      .wait(US)
      .set({ CS: 0, RS: 1 })
      .wait(US)
      .set({ RD: 0, ...dataLevels(0xa3) })
      .wait(US);
    host.recording.set({ RD: 1 }).wait(20).set(all('x')).wait(60).set(all('z'));
    expect(timingOf(await analyse(host, 'lh240128'), 'tOH')).toMatchObject({ violations: 1, margin: -30_000 });
  });

  test.each([600, 1.3 * MS])(
    'a busy flag that falls %i ns into a poll is no late answer, and ends the wait',
    async (delay) => {
      const driver = greeting(8).send(0, 0x01, 0);
      driver.host.recording.set({ RW: 1 }).wait(US).set({ E: 1 }).wait(100).set(dataLevels(0x80)).wait(delay);
      driver.host.recording
        .set(dataLevels(0))
        .wait(2 * US)
        .set({ E: 0 })
        .wait(10 * US);
      expect(rulesOf(await analyse(driver.print('a'), PANEL))).toEqual([]);
    },
  );
});

describe('analog probes', () => {
  /** `voltsOf` turns a line's level at a moment into volts. */
  function scoped({ names, rows, now }, module, voltsOf) {
    const lines = [`Time [s],${names}`];
    for (let time = 0, row = 0; time < now; time += 200) {
      while (rows[row + 1]?.time <= time) row++;
      lines.push(
        `${(time / 1e9).toFixed(9)},${names.map((name, at) => voltsOf(name, rows[row].levels[at], time).toFixed(2))}`,
      );
    }
    return analyseFile(`${lines.join('\n')}\n`, { module });
  }
  const traffic = () =>
    graphic({ ...PROBES.bus80, VDD: 1 })
      .wait(5 * US)
      .command(0xb2, 0x81)
      .at(0, 0)
      .data(0xff);

  test.each([
    [3.3, 3.5, undefined],
    [3.3, 5.1, /reach 5.1 V, and the maximum is 3.6 V/],
    [6.5, 6.5, /^VDD reaches 6.5 V, and the maximum is 6 V/],
  ])('a supply of %d V with inputs at %d V (PG12864WRF §1.3)', async (supply, high, message) => {
    const analysis = await scoped(
      traffic().host.recording,
      'pg12864',
      (name, level) => level * (name === 'VDD' ? supply : high),
    );
    expect(findingOf(analysis, 'over-voltage')?.message).toEqual(message && expect.stringMatching(message));
  });

  test('the supply is off once it leaves the table’s range, and lines that sink with it are not timed', async () => {
    const { recording } = traffic().host;
    const off = recording.now;
    const rail = (time) => 3.3 * Math.exp(-Math.max(0, time - off) / (100 * US));
    const analysis = await scoped(recording.wait(400 * US), 'pg12864', (_, level, time) => level * rail(time));
    expect(rulesOf(analysis)).toEqual([]);
    // 3.3 V × e^(−t / 100 µs) is 2.97 V after 10.5 µs.
    expect((analysis.transfers.closes[analysis.transfers.count - 1] / 1000 - off) / US).toBeCloseTo(10.5, 0);
  });
});

test('ringing of every line, in pulses of any width, is one warning', async () => {
  const driver = characterDriver(4).wait(MS);
  for (const width of [60, 260, 9000, 120, 2200])
    driver.host.recording.set({ E: 1, RS: 1, RW: 1, D5: 1 }).wait(width).set({ E: 0, RS: 0, RW: 0, D5: 0 }).wait(200);
  const analysis = await analyse(
    driver
      .wait(50 * MS)
      .initialise()
      .print('Hello'),
    PANEL,
  );
  expect([rulesOf(analysis), textOf(analysis)[0]]).toEqual([['runt-pulse'], 'Hello']);
});

test('the lower half of an 8-bit bus is not failed as a 4-bit bus', async () => {
  const analysis = await analyse(
    ['D4', 'D5', 'D6', 'D7'].reduce((recording, line) => without(recording, line), greeting(8).host.recording),
    PANEL,
  );
  expect([rulesOf(analysis), verdictOf(analysis).kind]).toEqual([[], 'inconclusive']);
});

test('a protocol error with no probe on CS says that the bus may be shared', async () => {
  const { recording } = graphic().initialise().command(0x3f).host;
  const noted = async (traffic) =>
    (await analyse(traffic, 'pg12864')).notes.some((note) => note.startsWith('CS has no probe'));
  expect([await noted(recording), await noted(without(recording, 'CS'))]).toEqual([false, true]);
});

describe('volts that are listed only when they change', () => {
  const csvOf = ({ names, rows }, cells = (row) => row.levels.map((level) => (5 * level).toFixed(2))) =>
    [['Time [ns]', ...names], ...rows.map((row, index) => [row.time, ...cells(row, index)]), ''].join('\n');

  test('have no rise time', async () => {
    const analysis = await analyseFile(csvOf(greeting(4).host.recording), { module: PANEL });
    expect([rulesOf(analysis), timingOf(analysis, 'tEr/tEf').status]).toEqual([[], 'not measurable']);
    expect(textOf(analysis)[0]).toBe('Hello, world');
  });

  test('may have a row of X, which is a gap', async () => {
    const cells = ({ levels }, index) => levels.map((level) => (index === 90 ? 'X' : (5 * level).toFixed(2)));
    expect(idsOf(await analyseFile(csvOf(greeting(4).host.recording, cells), { module: PANEL }))).toContain(
      'capture-gap',
    );
  });
});
