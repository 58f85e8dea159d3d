import { describe, expect, test } from 'vitest';
import { check } from '../../main/api.ts';
import { MS, SpiHost } from '../../samples/generator/hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { toGif } from '../../shared/report/animation.ts';
import { toPbm } from '../../shared/picture/pbm.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { analyseFile } from '../support/engine.ts';

const drawing = (...commands) =>
  oledOn(new SpiHost())
    .command(0x8d, 0x14, ...commands)
    .draw(player())
    .wait(500 * MS)
    .host.recording.toVcd();
/** The dark capture lacks only Display On. */
const [CLEAN, DARK] = [drawing(0xaf), drawing()].map((text) => new TextEncoder().encode(text));
const analysed = (capture, setup = {}) => analyseFile(new TextDecoder().decode(capture), setup);
const textOf = (analysis) => toText(reportOf(analysis, { name: 'capture' }), { colour: false, columns: 1000 });
const litPixels = async () => (await check(CLEAN)).screenAt().dots.filter((pixel) => pixel === 1).length;

describe('a fix that was tried', () => {
  test('has one line in the terminal, with the pixels that it changes', async () => {
    const pixels = (await litPixels()).toLocaleString('en');
    expect(textOf(await analysed(DARK))).toMatch(
      new RegExp(`Tried +This fix changes ${pixels} pixels of the replay\\..*--replay fixed`),
    );
  });

  test('has both pictures in the HTML report, which names no flag', async () => {
    const html = await (await check(DARK)).report('html');
    const [, before, after] = /Without this fix.*?src="(.*?)".*?After this fix.*?src="(.*?)"/s.exec(html);
    expect(after).not.toBe(before);
    expect(await (await check(CLEAN)).report('html')).toContain(after);
    expect(html).not.toContain('--replay');
  });

  test('has no pictures if it changes no pixel, and names what it removes once', async () => {
    const analysis = await analyseFile(SCENES['pg12864-serial-too-fast.vcd']().toVcd(), {});
    const text = textOf(analysis);
    expect(text).toMatch(/Tried +This fix changes no pixel of the replay.*This fix also removes: /);
    expect(text).not.toMatch(/--replay fixed|^ +Also /m);
    expect(await (await check('samples/pg12864-serial-too-fast.vcd')).report('html')).not.toContain('After this fix');
  });
});

describe('the fixed replay', () => {
  test('gives the healthy picture to the API, and keeps the answer', async () => {
    const [clean, fixed] = [await check(CLEAN), await check(DARK, { replay: 'fixed' })];
    expect(fixed.screenAt().dots).toEqual(clean.screenAt().dots);
    expect(fixed.screenAt(0).on).toBe(false);
    expect((await fixed.compareScreen(Buffer.from(toPbm(clean.screenAt())))).matches).toBe(true);
    expect(fixed.summary).toMatchObject({ replay: 'fixed', picture: 'spoiled' });
    expect(await fixed.report('text')).toContain('With the fixes, the display would show this');
    expect(await fixed.report('html')).toContain('Fixed: as if the firmware had the recommended fixes');
  });

  test('is what an animation shows', async () => {
    const sizeOf = async (setup) => toGif(await analysed(DARK, setup), { from: -1, to: Infinity }).length;
    // A display that stays dark has one empty frame.
    expect(await sizeOf({ replay: 'fixed' })).toBeGreaterThan(await sizeOf({}));
  });

  test('says so if there is nothing to fix', async () => {
    const text = textOf(await analysed(CLEAN, { replay: 'fixed' }));
    expect(text).toMatch(/shown as recorded[^]*The display should show this/);
  });
});
