import { describe, expect, test } from 'vitest';
import { EpsonDriver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { dataLevels, MS, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { analyse, characterDriver, findingOf, rulesOf, textOf } from '../support/engine.ts';

const PANEL = 'hd44780-16x2';
const TEXT = 'Dwell 33 off DD';

/** Prints `TEXT`, with the width of each strobe from `widthOf`. `after` may add a pulse after a strobe. */
function printed(bits, widthOf, after = () => {}) {
  const driver = characterDriver(bits).wait(MS).initialise().wait(MS);
  const { recording } = driver.host;
  let strobe = 0;
  for (const code of Buffer.from(TEXT)) {
    for (const part of bits === 8 ? [code] : [code & 0xf0, (code << 4) & 0xf0]) {
      recording.set({ RS: 1, ...dataLevels(part) }).wait(US);
      recording.set({ E: 1 }).wait(widthOf(strobe)).set({ E: 0 });
      after(recording, strobe++);
      recording.wait(US);
    }
    recording.wait(80 * US);
  }
  return driver.wait(MS);
}

const pulse = (recording, delay) => recording.wait(delay).set({ E: 1 }).wait(30).set({ E: 0 });

describe.each([4, 8])('on %i bits', (bits) => {
  test('a short strobe that carries its own byte is no glitch, even where the byte repeats', async () => {
    // A lone repeat at the very end of 8-bit text is the one case that looks just like a glitch.
    const strobes = bits === 8 ? TEXT.length - 1 : 2 * TEXT.length;
    for (let short = 0; short < strobes; short++) {
      const analysis = await analyse(
        printed(bits, (strobe) => (strobe === short ? 100 : 600)),
        PANEL,
      );
      expect([short, rulesOf(analysis), textOf(analysis)[0]]).toEqual([short, ['PWEH'], TEXT]);
    }
  });

  test.each([40, 20 * US])('a pulse %i ns after a strobe is a glitch, and the width keeps its fix', async (delay) => {
    const analysis = await analyse(
      printed(
        bits,
        () => 600,
        (recording, strobe) => strobe === 7 && pulse(recording, delay),
      ),
      PANEL,
    );
    expect(findingOf(analysis, 'runt-pulse').count).toBe(1);
    expect(
      explain(analysis)
        .causes.map(({ fix }) => fix)
        .join(' '),
    ).toContain('Keep E high for at least 230 ns');
  });
});

test('one glitch does not explain the short strobes that follow it', async () => {
  const driver = printed(
    8,
    (strobe) => ([6, 9, 12].includes(strobe) ? 100 : 600),
    (recording, strobe) => strobe === 2 && pulse(recording, 40),
  );
  const analysis = await analyse(driver, PANEL);
  expect(findingOf(analysis, 'runt-pulse').count).toBe(1);
  expect(explain(analysis).causes.map(({ id }) => id)).toContain('PWEH');
});

test('on an 8080 bus, short strobes in a run of equal bytes are no glitches', async () => {
  const driver = Object.assign(new ToshibaDriver(new ParallelHost(PROBES.bus80)), { polls: false });
  const { recording } = driver.initialise().command(0x98).word(0x24, 0x800).command(0xb0).host;
  recording.set({ CS: 0, RS: 0, ...dataLevels(0) });
  for (let byte = 0; byte < 60; byte++)
    recording
      .wait(10 * US)
      .set({ WR: 0 })
      .wait(byte % 20 === 9 ? 40 : 400)
      .set({ WR: 1 });
  const analysis = await analyse(recording.wait(MS), 'lh240128');
  expect([findingOf(analysis, 'tWR').count, findingOf(analysis, 'runt-pulse')]).toEqual([3, undefined]);
});

describe.each([
  ['eg7504', 1, (host) => new EpsonDriver(host).initialise().at(0, 0).command(0x5c)],
  ['lh240128', 0, (host) => new ToshibaDriver(host).initialise().command(0x98).word(0x24, 0x800).command(0xb0)],
])('%s, filling the screen with one byte', (module, dataLevel, start) => {
  const BYTES = 1500;
  /** Each write takes 3 µs, unless `keepsPause`. `after` may add a pulse, and returns the time that it took. */
  async function fill(isShort, { keepsPause = false, after = () => 0 } = {}) {
    const { recording } = start(new ParallelHost(PROBES.bus80)).host;
    recording.set({ CS: 0, RS: dataLevel, ...dataLevels(0) }).wait(5 * US);
    for (let byte = 0; byte < BYTES; byte++) {
      const width = isShort(byte) ? 30 : 620;
      recording.set({ WR: 0 }).wait(width).set({ WR: 1 });
      recording.wait(3 * US - (keepsPause ? 620 : width) - after(recording, byte));
    }
    return analyse(recording.wait(MS), module);
  }

  test.each([
    ['a long stretch', (byte) => byte >= 200, false],
    ['a long stretch, with the same pauses', (byte) => byte >= 200, true],
    ['every second byte', (byte) => byte % 2 === 1, false],
    ['every third byte', (byte) => byte % 3 === 1, false],
    ['every seventh byte', (byte) => byte % 7 === 1, false],
  ])('short strobes for %s are no glitches', async (_, isShort, keepsPause) => {
    const analysis = await fill(isShort, { keepsPause });
    expect(findingOf(analysis, 'runt-pulse')?.count).toBeUndefined();
    expect(analysis.findings.map(({ count }) => count)).toContain(range(BYTES).filter(isShort).length);
  });

  test.each([
    [60, 1],
    [700, 1],
    [700, 5],
  ])('an extra pulse %i ns after one strobe in %i is a glitch', async (delay, every) => {
    const after = (recording, byte) => {
      if (byte < 1000 || byte % every) return 0;
      recording.wait(delay).set({ WR: 0 }).wait(30).set({ WR: 1 });
      return delay + 30;
    };
    expect(findingOf(await fill(() => false, { after }), 'runt-pulse').count).toBe(500 / every);
  });
});
