// A long file opens at its start first, and is then completed.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { Analysis } from '../../shared/analysis/analysis.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { createEngine } from '../../shared/session/engine.ts';
import { changesOf, read, sourceOf } from '../support/engine.ts';
import { longSession } from '../support/long-session.ts';
import { dsViewFile, edgesOf, kingstFile, logic2File } from '../support/saves.ts';
import { CLEAN_SAMPLES } from '../support/shuffling.ts';
import { isTypical, spread } from '../support/sweep.ts';

describe('a reader that is stopped early', () => {
  const scene = SCENES['st7920-clean.vcd.gz']();
  test.each([
    ['VCD', () => scene.toVcd()],
    ['packed VCD', () => gzipSync(scene.toVcd())],
    ['CSV', () => scene.toCsv()],
    ['.sal', () => logic2File(edgesOf(scene))],
    ['.dsl', () => dsViewFile(edgesOf(scene))],
    ['.kvdat', () => kingstFile(edgesOf(scene))],
  ])('gives the start of a %s, and says so', async (_, make) => {
    const contents = make();
    const [start, whole] = [await read(contents, { isEnough: (changes) => changes > 100 }, 777), await read(contents)];
    const upToItsEnd = Object.entries(changesOf(whole)).map(([name, changes]) => [
      name,
      changes.filter(([time]) => time < start.duration),
    ]);
    expect([start.isUnfinished, whole.isUnfinished]).toEqual([true, undefined]);
    expect(start.duration).toBeLessThan(whole.duration);
    expect(JSON.stringify(changesOf(start)) === JSON.stringify(Object.fromEntries(upToItsEnd))).toBe(true);
  });
});

describe('the start of a file', () => {
  const answersFor = async (file) => {
    const { setup } = SAMPLES.find((sample) => sample.file === file);
    const capture = await read(readFileSync(`samples/${file}`));
    return [capture, { ...capture, isUnfinished: true }].map((some) => explain(new Analysis(some, setup)));
  };

  test.each(['ssd1306-no-charge-pump.vcd.gz', 'lr0g904-power-circuit-off.vcd'])(
    'is not blamed for what may still be sent: %s',
    async (file) => {
      const [whole, start] = await answersFor(file);
      expect(whole.picture).toBe('spoiled');
      expect(start).toMatchObject({ answer: 'Unknown. The display shows nothing yet', causes: [] });
    },
  );

  test.each(spread(CLEAN_SAMPLES, (sample) => isTypical(sample) || sample.file.includes('40x4')))(
    'of $file has no harmful cause, wherever it is cut',
    async ({ file, setup }) => {
      const whole = await read(readFileSync(`samples/${file}`));
      for (const share of [0.2, 0.5, 0.81]) {
        const duration = whole.banks[0].timeAt(Math.floor(share * whole.banks[0].count));
        const banks = whole.banks.map((rows) => rows.slice(0, rows.rowAt(duration - 1) + 1));
        const { picture } = explain(new Analysis({ ...whole, banks, duration, isUnfinished: true }, { ...setup }));
        expect(['sound', 'unknown'], `at ${share}`).toContain(picture);
      }
    },
  );

  test('is blamed for a violation that it holds', async () => {
    const [whole, start] = await answersFor('dem16481-no-wait-after-clear.vcd');
    expect([start.answer, start.causes[0].id]).toEqual([whole.answer, 'busy']);
  });
});

describe('the engine', () => {
  const LONG = longSession();
  const request = { handle: LONG, tab: 1, isProgressive: true, remembered: { setups: [], captures: [] } };
  const engineWith = (progress = () => {}) =>
    createEngine((contents) => ({ name: 'long.sr', sources: [sourceOf(contents)], sha256: async () => '' }), {
      progress,
    });
  const textIn = (engine) =>
    engine
      .lastScreen()
      .text.map((row) => row.trim())
      .filter(Boolean);

  test('shows the start, and then just what opening the whole file gives', async () => {
    const [engine, atOnce] = [engineWith(), engineWith()];
    expect((await engine.open(request)).overview.isUnfinished).toBe(true);
    expect(textIn(engine)).toEqual(['Early']);
    expect(await engine.readRest(request)).toEqual(await atOnce.open({ ...request, isProgressive: false }));
    expect(textIn(engine)).toEqual(['Early', 'Late']);
    expect(engine.company().progress).toBeUndefined();
  });

  test('keeps the start after a cancel, does not compare it, and completes it under a setup that was changed meanwhile', async () => {
    let whileReading = () => {};
    const engine = engineWith(() => whileReading());
    await engine.open(request);
    whileReading = engine.cancel;
    expect(await engine.readRest(request)).toEqual({ cancelled: true });
    expect(textIn(engine)).toEqual(['Early']);
    expect(engine.compareWithTab(1).problem.cause).toBe('Only the start of this capture has been read.');

    whileReading = () => ((whileReading = () => {}), engine.configure({ module: 'hd44780-20x4' }));
    expect((await engine.readRest(request)).overview).toMatchObject({
      isUnfinished: false,
      module: { id: 'hd44780-20x4' },
    });
  });

  test('reads on by itself if the start shows no display', async () => {
    const engine = engineWith();
    const { overview } = await engine.open({ ...request, handle: longSession({ startsIdle: true }) });
    expect([overview.isUnfinished, textIn(engine)]).toEqual([false, ['Early', 'Late']]);
  });
});
