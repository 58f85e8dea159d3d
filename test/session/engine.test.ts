import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../shared/base/random.ts';
import { continuing } from '../../shared/base/text.ts';
import { BUSY } from '../../shared/controllers/kit/faults.ts';
import { createEngine } from '../../shared/session/engine.ts';
import { MARK, PIXEL } from '../../shared/session/protocol.ts';
import { characterDriver, sourceOf } from '../support/engine.ts';
import { CSV_DIALECTS } from '../support/exports.ts';

/** Here a handle is the file's contents. */
function engineWith(onProgress = () => {}) {
  const reads = [];
  const engine = createEngine(
    (contents) => (reads.push(contents), { name: 'capture', sources: [sourceOf(contents)], sha256: async () => 'abc' }),
    { progress: onProgress },
  );
  return {
    engine,
    reads,
    open: (handle, setup, setups = []) => engine.open({ handle, setup, remembered: { setups, captures: [] } }),
  };
}
const sample = (file) => readFileSync(`samples/${file}`, 'utf8');
const FAULTY = sample('dem16481-no-wait-after-clear.vcd');
const ALL = { filter: {}, expanded: [] };
const cellsMarked = ({ marks }, mark) =>
  [
    ...new Set(
      [...marks.keys()]
        .filter((at) => marks[at] & mark)
        .map((at) => 16 * Math.floor(at / 640) + Math.floor((at % 80) / 5)),
    ),
  ].sort((a, b) => a - b);

describe('opening', () => {
  test('a setup with two faults shows the waveform and the first of them', async () => {
    const outcome = await engineWith().open(FAULTY, {
      module: 'dem16481',
      ignore: ['nothing'],
      skipChannels: ['gone'],
    });
    expect(outcome).toMatchObject({ problem: { place: '--ignore' }, capture: { name: 'capture' } });
  });

  test.each([
    { vdd: 3.3 },
    { resolutionNs: 400 },
    { module: 'hd44780-20x4' },
    { map: { RS: 'high' } },
    { glitchNs: 700 },
    { skipChannels: ['RS'] },
  ])('a change to %j gives what opening with it gives', async (setup) => {
    const [changed, fresh] = [engineWith(), engineWith()];
    await changed.open(FAULTY);
    expect(changed.engine.configure(setup)).toEqual(await fresh.open(FAULTY, setup));
  });

  test('a new module or supply does not read the file again', async () => {
    const { engine, open, reads } = engineWith();
    await open(FAULTY);
    expect(engine.configure({ module: 'hd44780-16x4', vdd: 3.3 }).overview).toMatchObject({
      vdd: 3.3,
      module: { id: 'hd44780-16x4' },
    });
    expect(reads).toHaveLength(1);
  });

  test('a bad file and a cancel leave what was open', async () => {
    let isCancelling = false;
    const { engine, open } = engineWith(() => isCancelling && engine.cancel());
    await open(FAULTY);
    expect(await open('')).toMatchObject({ problem: { cause: 'The file is empty.' } });
    isCancelling = true;
    expect(await open(sample('lr0g904-clean.vcd'))).toEqual({ cancelled: true });
    expect(engine.frame({ time: Infinity }).screen.text[0]).toBe('Living room  ON ');
  });

  test('a bad setup leaves the waveform, and no results', async () => {
    const { engine, open } = engineWith();
    await open(FAULTY);
    const { problem, capture } = engine.configure({ vdd: 12 });
    expect([problem.cause, capture.lanes[0].name]).toEqual([expect.stringContaining('12 V'), 'RS']);
    expect(() => engine.frame({ time: 0 })).toThrow('no results');
  });

  test('a file that lacks only its rate can be fixed without opening it again', async () => {
    const { engine, open } = engineWith();
    expect((await open(CSV_DIALECTS['Vivado ILA'][0])).capture.channels).toContain('u0/lcd_e');
    expect(engine.configure({ sampleRateHz: 5e5 }).overview).toMatchObject({ resolution: 2e6, findings: [] });
  });

  test('the setup that is remembered for these channel names is used, unless it no longer fits', async () => {
    const { open } = engineWith();
    const channels = (await open(FAULTY)).overview.channelKey;
    expect((await open(FAULTY, undefined, [{ channels, setup: { vdd: 3 } }])).overview).toMatchObject({
      vdd: 3,
      isSetupRemembered: true,
    });
    expect((await open(FAULTY, undefined, [{ channels, setup: { module: 'eg7504' } }])).overview).toMatchObject({
      vdd: 5,
      isSetupRemembered: false,
    });
  });
});

describe('the screen', () => {
  test('a cell’s history, and a custom glyph’s', async () => {
    const { engine, open } = engineWith();
    await open(FAULTY);
    const words = (x, y) =>
      engine.history(Infinity, x, y).writes.map((write) => write.words.split(' to ')[0] + write.rules);
    expect(words(0, 0)).toEqual(['Write 0x4C "L"busy', 'Clear Display', 'Clear Display']);
    expect(words(2, 8)).toEqual(['Write 0x00 "₀"', 'Clear Display', 'Write ··█··', 'Clear Display']);
  });

  test('a pixel’s history follows the panel’s mirroring', async () => {
    const { engine, open } = engineWith();
    await open(sample('pg12864-clean.vcd'));
    expect(engine.history(Infinity, 0, 63).writes[0].words).toBe('Write 0xFF to line 63, SEG120-127');
  });

  test('marks what is at risk, what differs, and what a command wrote', async () => {
    const { engine, open } = engineWith();
    await open(FAULTY);
    expect(cellsMarked(engine.frame({ time: Infinity, marksRisk: true }), MARK.AT_RISK)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(engine.frame({ time: Infinity, compares: true }).received.text[0]).toBe(' room  ON       ');
    const [lit] = engine.rows({ filter: { text: '"20.6"' }, expanded: [] }, 0, 1).rows;
    expect(cellsMarked(engine.frame({ time: Infinity, lit }), MARK.WRITTEN)).toEqual([18, 19, 20, 21]);
  });

  test('the controller shows what just changed', async () => {
    const { engine, open } = engineWith();
    await open(FAULTY);
    const [{ time }] = engine.rows({ filter: { text: 'Display on, ' }, expanded: [] }, 0, 1).rows;
    expect(engine.inside(time).registers.filter(({ changed }) => changed)).toMatchObject([{ name: 'D', value: '1' }]);
  });
});

describe('the command list', () => {
  test('folds a run with its polls, and opens it', async () => {
    const { engine, open } = engineWith();
    await open(sample('lh240128-clean.vcd'));
    const filter = { address: 0x800 + 30 * 10 + 5 };
    const {
      total,
      rows: [row],
    } = engine.rows({ filter, expanded: [] }, 0, 9);
    expect([total, row.fold, row.words]).toEqual([
      1,
      'closed',
      'Auto write, 30 bytes: FF FF FF FF FF FF FF FF …, starting at 0x092C (29 polls between)',
    ]);
    const query = { filter: {}, expanded: [row.first] };
    const line = engine.lineOf(query, row.last);
    expect(engine.rows(query, 0, 0).total).toBe(engine.rows(ALL, 0, 0).total + 59);
    expect(engine.rows(query, line, 3).rows.map(({ words }) => words)).toEqual([
      'Auto write 0xFF to 0x0949',
      'Status 0xA8: ready for auto write (STA3)',
      'End auto mode',
    ]);
  });

  test('filters by kind and by finding', async () => {
    const { engine, open } = engineWith();
    await open(FAULTY);
    expect(engine.rows({ filter: { kind: 'data' }, expanded: [] }, 0, 0).total).toBe(8);
    expect(engine.rows({ filter: { rule: 'busy' }, expanded: [] }, 0, 9).rows).toMatchObject([
      { words: expect.stringContaining('Living room') },
    ]);
  });
});

describe('stepping', () => {
  const walk = (engine, kind, direction) => {
    const targets = [];
    for (
      let target;
      (target = engine.neighbour(kind, target?.time ?? (direction > 0 ? -1 : Infinity), direction, target));
    )
      targets.push(target);
    return targets;
  };

  test('reaches every occurrence of every rule, in both directions', async () => {
    const { engine, open } = engineWith();
    const { overview } = await open(sample('hd44780-glitch-on-e.vcd'));
    const visited = (direction) =>
      walk(engine, 'finding', direction).map(({ rule, occurrence }) => `${rule} ${occurrence}`);
    expect(new Set(visited(1)).size).toBe(overview.findings.reduce((sum, { count }) => sum + count, 0));
    expect(visited(-1)).toEqual(visited(1).reverse());
  });

  test('by command and by screen change', async () => {
    const { engine, open } = engineWith();
    await open(characterDriver().initialise().print('ab').command(0x06, 0xc0).print('c').host.recording.toVcd());
    expect(walk(engine, 'command', 1)).toHaveLength(4 + 5 + 5);
    expect(walk(engine, 'screen', 1).map(({ words }) => words.slice(0, 10))).toEqual(['Write "ab"', 'Write 0x63']);
  });
});

test('the waveform and the histograms', async () => {
  const { engine, open } = engineWith();
  await open(sample('hd44780-short-enable.csv'));
  // The first pulse is high from 2,000,240 to 2,000,360 ns.
  const e = 'analyzer:E';
  const {
    lanes,
    notes: [findings],
  } = engine.waves({ from: 2_000_005e3, to: 2_001_005e3 }, 100, [e]);
  const { pixels } = lanes[e];
  expect([...pixels.keys()].filter((pixel) => pixels[pixel] === PIXEL.CHANGING)).toEqual([23, 35]);
  expect(findings).toMatchObject([{ left: 23.5, right: 35.5, tone: 'error' }]);
  expect(engine.snap([e], 2_000_350e3, 20e3)).toBe(2_000_360e3);
  const { counts, edges } = engine.margins().histograms.PWEH;
  const bin = counts.findIndex(([, , violated]) => violated === 78);
  expect([edges[bin] < -110e3, edges[bin + 1] > -110e3]).toEqual([true, true]);
});

test('a better fit stays on offer until a module is chosen', async () => {
  const { engine, open } = engineWith();
  const large = characterDriver()
    .initialise()
    .print('One')
    .print('Three', 0x14)
    .print('Four', 0x54)
    .host.recording.toVcd();
  const channels = (await open(large)).overview.channelKey;
  await open(large, undefined, [{ channels, setup: { module: 'hd44780-16x2' } }]);
  expect(engine.configure({ module: 'hd44780-16x2', vdd: 3.3 }).overview.betterFit.module.id).toBe('hd44780-20x4');
  expect(engine.configure({ module: 'hd44780-20x2' }).overview.betterFit).toBeUndefined();
});

test('Find passes over text that a rewrite only went through', async () => {
  const { engine, open } = engineWith();
  await open(characterDriver().initialise().print('T=07', 0).print('T=08', 0).host.recording.toVcd());
  expect(engine.rows({ ...ALL, filter: { text: 'T=07' } }, 0, 9).total).toBe(1);
});

test('a lost instruction is named', async () => {
  const { open } = engineWith();
  const driver = characterDriver(8).initialise();
  for (const code of [0x01, 0x0c]) driver.host.write(0, code);
  const [{ diagnoses }] = (await open(driver.host.recording.toVcd())).overview.causes;
  expect(diagnoses.find(({ id }) => id === 'lost-writes').cause).toContain('ignores Display On/Off Control');
});

describe('a wiring that is remembered', () => {
  const LINES = ['RS', 'E', 'D4', 'D5', 'D6', 'D7'];
  const channelsFor = (order) => Object.fromEntries(order.map((line, index) => [`Channel ${index}`, line]));
  const captureOf = (driver, order) => driver.host.recording.reprobe(channelsFor(order)).toVcd();
  const greeting = () => characterDriver().initialise().print('Boiler 61 deg').print('Pump is running', 0x40);
  const map = Object.fromEntries(LINES.map((line, index) => [line, `Channel ${index}`]));
  const bench = [{ channels: Object.values(map).join('\n'), setup: { module: 'hd44780-16x2', map } }];

  test('never fails a healthy capture whose probes are in another order', async () => {
    const random = seededRandom(7);
    for (let run = 0; run < 6; run++) {
      const order = LINES.map((line) => [random(), line])
        .sort()
        .map(([, line]) => line);
      const { engine, open } = engineWith();
      const { overview } = await open(captureOf(greeting(), order), undefined, bench);
      expect([overview.verdict.kind, overview.unfitting?.map], order.join()).toEqual(['pass', map]);
      expect(engine.frame({ time: Infinity }).screen.text[0]).toContain('Boiler 61 deg');
    }
  });

  test('is used where it fits, and is said to be remembered', async () => {
    const { overview } = await engineWith().open(captureOf(greeting(), LINES), undefined, bench);
    expect(overview).toMatchObject({ rememberedWiring: 'fits', setup: { map }, verdict: { kind: 'pass' } });
  });

  test('proves no violation on traffic that cannot confirm it, until it is confirmed', async () => {
    const { engine, open } = engineWith();
    const driver = characterDriver();
    driver.host.timing.width = 100;
    const { overview } = await open(captureOf(driver.print('Hi'), LINES), undefined, bench);
    expect(overview).toMatchObject({ rememberedWiring: 'doubtful', findings: [] });
    expect(engine.configure({ ...overview.setup, vdd: 4.8 }).overview.findings).toEqual([]);
    expect(engine.configure(overview.setup, true).overview.findings).toContainEqual(
      expect.objectContaining({ rule: 'PWEH' }),
    );
  });
});

describe('a file that is exported again', () => {
  async function progress(first, second) {
    const { engine } = engineWith();
    for (const handle of [first, second])
      await engine.open({ handle, tab: 1, remembered: { setups: [], captures: [] } });
    return engine.company().progress?.text;
  }
  const BUSY_TITLE = continuing(BUSY.title);
  const CLEAN = sample('dem16481-clean.vcd');
  const late = characterDriver().command(0x06).host.recording.toVcd();

  test.each([
    [`Fixed: ${BUSY_TITLE}`, FAULTY, CLEAN],
    [`New: ${BUSY_TITLE}`, CLEAN, FAULTY],
    [undefined, FAULTY, FAULTY],
    [`Not tested by this capture: ${BUSY_TITLE}`, FAULTY, late],
  ])('%s', async (text, first, second) => expect(await progress(first, second)).toBe(text));
});

test.each([
  ['ssd1306-clean', '0x8D', '8D 14'],
  ['ssd1306-clean', '8dh, 0x14', '8D 14'],
  ['st7735-clean', '0x36', '36 C0'],
  ['st7735-clean', 'RAMWR', '2C'],
  ['st7735-clean', '0x2c', '2C'],
])('Find in %s: %s', async (file, text, bytes) => {
  const { engine, open } = engineWith();
  await open(readFileSync(`samples/${file}.vcd.gz`));
  expect(engine.rows({ ...ALL, filter: { text } }, 0, 1).rows[0].bytes).toBe(bytes);
});

test('the gap before a row runs from the end of the one above', async () => {
  const { engine, open } = engineWith();
  const driver = characterDriver(8).initialise().print('A long run of text').command(0xc0);
  await open(driver.host.recording.toVcd());
  // The driver waits 70 µs after each byte, and a strobe's cycle adds under 3.
  expect(Math.floor(engine.rows(ALL, 0, 99).rows.at(-1).gap / 5e6)).toBe(14);
});

test('a module that is slower than the typical one is a candidate, with its picture', async () => {
  const { engine, open } = engineWith();
  await open(sample('hd44780-slow-oscillator.csv'));
  // Display On comes 2.07 ms after a clear that takes 2.16 ms at 190 kHz.
  const { causes } = await engine.observe({ symptoms: ['part-missing'] });
  expect(causes[0].candidate).toMatchObject({ symptom: 'Stays off', board: { foscHz: 190e3 } });
});

test('a capture opens on its traffic, and not on its idle time', async () => {
  const driver = characterDriver(8).wait(900e6).initialise().print('Late').wait(900e6);
  const { traffic } = (await engineWith().open(driver.host.recording.toVcd())).overview;
  // The driver waits 2 ms, and is done within 8 more.
  expect([Math.floor(traffic.from / 1e9), Math.ceil(traffic.to / 1e9)]).toEqual([902, 910]);
});

test('a blank character display is asked only about pins that it has', async () => {
  const { engine, open } = engineWith();
  await open(sample('hd44780-unnamed-channels.csv'), { map: { RW: 'low' } });
  const { causes } = await engine.observe({ symptoms: ['blank'] });
  const checks = causes.find(({ id }) => id === 'beyond-the-bus').fix.split('\n');
  expect(checks.flatMap((words) => /^(\w+) has no probe/.exec(words)?.[1] ?? [])).toEqual(['RW']);
});
