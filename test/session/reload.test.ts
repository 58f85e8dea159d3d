// The edit, flash and capture loop: what carries over to the next capture, and what that capture proves.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { createEngine } from '../../shared/session/engine.ts';
import { remember } from '../../shared/session/remembered.ts';
import { characterDriver, sourceOf } from '../support/engine.ts';
import { isTypicalOrShort, spread } from '../support/sweep.ts';
import { vcdOf } from '../support/vcd.ts';
import { part } from '../support/worse.ts';

const NOTHING = { setups: [], captures: [] };
const sample = (file) => readFileSync(`samples/${file}`);
const cut = (file, from, to) => vcdOf(part(SCENES[file](), from, to));
const vcd = (driver) => driver.host.recording.toVcd();

function bench() {
  const engine = createEngine((contents) => ({ name: 'capture', sources: [sourceOf(contents)] }), { progress() {} });
  const open = async (handle, request) => (await engine.open({ handle, remembered: NOTHING, ...request })).overview;
  return { engine, open };
}

async function progressAfter(captures, setup) {
  const { engine, open } = bench();
  for (const capture of captures) await open(capture, { tab: 1, setup });
  return engine.company().progress;
}

const FIXED = { tone: 'pass', text: expect.stringMatching(/^Fixed: /) };
const UNTESTED = { tone: 'inconclusive', text: expect.stringMatching(/^Not tested by this capture: /) };

describe('a fault is fixed only if the new capture makes the same check', () => {
  const twins = spread(
    SAMPLES.filter(({ twin }) => twin),
    isTypicalOrShort,
  );

  test.each(twins)('$file is fixed by its twin', async ({ file, twin, setup }) => {
    expect((await progressAfter([sample(file), sample(twin)], setup)).text).toMatch(/^Fixed: (?!.*Not tested)/);
  });

  test.each(twins.filter(({ file }) => !/^st77/.test(file)))(
    '$file is not fixed by a part of itself',
    async ({ file, setup }) => {
      for (const [from, to] of [
        [0, 0.01],
        [0, 0.3],
        [0.6, 1],
      ]) {
        const { tone, text } = await progressAfter([sample(file), cut(file, from, to)], setup);
        expect(`${tone} ${text}`, `${from}-${to}`).not.toMatch(/^pass|Fixed/);
      }
    },
  );

  const greeted = () => characterDriver(8).initialise().print('Hello there');

  test('a wait must be measured after the same command', async () => {
    const hasty = greeted();
    hasty.host.write(0, 0x02);
    const faulty = vcd(hasty.wait(100e3).print('J').wait(5e6));
    expect(await progressAfter([faulty, vcd(greeted().print('Jello', 0))])).toMatchObject(UNTESTED);
    expect(await progressAfter([faulty, vcd(greeted().command(0x02).wait(3e6).print('J'))])).toMatchObject(FIXED);
  });

  test('an AC limit must be met where it was violated', async () => {
    const hasty = greeted();
    hasty.host.timing.width = 100;
    const faulty = vcd(hasty.print('again', 0x40));
    expect(await progressAfter([faulty, vcd(greeted())])).toMatchObject(UNTESTED);
    expect(await progressAfter([faulty, vcd(greeted().print('again', 0x40))])).toMatchObject(FIXED);
  });

  test('a diagnosis needs its drawing, and stays open until a capture has it', async () => {
    const faulty = vcd(greeted().print('Flow\r\n', 0x40));
    const short = (text) => vcd(characterDriver(8).initialise().print(text));
    expect(await progressAfter([faulty, short('Hello there')])).toMatchObject(UNTESTED);
    expect(await progressAfter([faulty, short('Hello there'), short('Hello you')])).toMatchObject(UNTESTED);
    expect(await progressAfter([faulty, short('Hello'), vcd(greeted().print('Flow 2', 0x40))])).toMatchObject(FIXED);
  });
});

describe('a reload', () => {
  test('says when the module changes', async () => {
    expect(await progressAfter(['st7735-no-colmod.vcd.gz', 'pg12864-clean.vcd'].map(sample))).toMatchObject({
      tone: 'inconclusive',
      text: expect.stringMatching(/^The module changed from the ST7735.*Not tested/),
    });
  });

  test('keeps the module through a capture that shows too little', async () => {
    const { open } = bench();
    await open(sample('sh1106-clean.vcd.gz'), { tab: 1 });
    expect((await open(cut('sh1106-clean.vcd.gz', 0.5, 1), { tab: 1 })).module.id).toBe('sh1106-128x64');
  });

  test('does not question a module that the user has preferred to the same guess', async () => {
    const { engine, open } = bench();
    await open(vcd(characterDriver().initialise().print('Boiler 61 deg')), { tab: 1 });
    engine.configure({ module: 'hd44780-8x2' });
    const next = await open(vcd(characterDriver().initialise().print('Boiler 62 deg')), { tab: 1 });
    expect(next).toMatchObject({ module: { id: 'hd44780-8x2' }, rememberedModule: 'fits' });
  });

  test('finds the same command at its new time', async () => {
    const { engine, open } = bench();
    const start = () => characterDriver(8).initialise();
    const { traffic } = await open(vcd(start().print('Hello')), { tab: 1 });
    await open(vcd(start().command(0x06).wait(30e6).print('Hello')), { tab: 1 });
    // The added command takes 70 µs, and the added wait 30 ms.
    expect(engine.delaysAt([traffic.from, traffic.to]).map((ps) => Math.round(ps / 1e8))).toEqual([0, 301]);
  });
});

describe('a remembered module', () => {
  async function openedWith(setup, file, isForThisCapture = false) {
    const { open } = bench();
    const remembered = remember(NOTHING, await open(sample(file)), setup, { module: isForThisCapture });
    return open(sample(file), { remembered });
  }

  test.each(['st7735-128x160', 'any-bus', 'any-tft', 'ssd1306-128x64'])(
    '%s is dropped with its options on a PG12864',
    async (module) => {
      const setup = { module, mirror: 'x' };
      const overview = await openedWith(setup, 'pg12864-clean.vcd');
      expect(overview).toMatchObject({ module: { id: 'pg12864' }, causes: [], unfitting: setup });
      expect(overview.setup).toEqual({});
    },
  );

  test('is questioned where a relative has fewer faults', async () => {
    const overview = await openedWith({ module: 'st7735-128x160' }, 'st7789-clean.vcd.gz');
    expect(overview).toMatchObject({ rememberedModule: 'doubtful', picture: 'unknown' });
  });

  test('is used where it fits, and still proves a fault', async () => {
    const overview = await openedWith({ module: 'hd44780-20x4' }, 'hd44780-short-enable.csv');
    expect(overview).toMatchObject({ rememberedModule: 'fits', causes: [{ id: 'PWEH' }] });
  });

  test('is no hint for the capture that it was chosen for', async () => {
    expect((await openedWith({ module: 'any-bus' }, 'pg12864-clean.vcd', true)).module.id).toBe('any-bus');
  });
});
