// The report as a display's vendor reads it.
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { describeCounts } from '../../shared/analysis/counts.ts';
import { toHtml } from '../../shared/report/html/page.ts';
import { toJunit } from '../../shared/report/junit.ts';
import { describeLimit } from '../../shared/report/limit-words.ts';
import { reportOf } from '../../shared/report/report.ts';
import { withoutFlags } from '../../shared/report/without-flags.ts';
import { EXAMPLES } from '../catalog/all-examples.ts';
import { analyse, analyseSample, characterDriver } from '../support/engine.ts';
import { isTypical, oneIn, spread } from '../support/sweep.ts';

const ENTITIES = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'" };
const htmlOf = (analysis, options, name = 'bench.vcd') => toHtml({ ...reportOf(analysis, { name }), ...options });
const wordsOf = (html) =>
  html
    .replace(/<style>[^]*?<\/style>|<[^>]*>/g, ' ')
    .replace(/&\S+?;/g, (entity) => ENTITIES[entity])
    .replace(/ +/g, ' ');

/** One write 1.1 ms after Clear Display, and then two strobes of 120 ns, sampled at 50 MHz. */
function faulty(setup) {
  const driver = characterDriver(8)
    .initialise()
    .send(0, 0x01, 1100 * US)
    .print('a')
    .wait(MS);
  driver.host.timing.width = 120;
  return analyse(driver.print('bc'), 'dem16481', { resolutionNs: undefined, sampleRateHz: 50e6, ...setup });
}

test('the title block comes first, then the result, the table, the diagram, the causes and the screen', async () => {
  const analysis = await faulty();
  const words = wordsOf(htmlOf(analysis, { note: 'Rev B' }));
  const inOrder = [
    /Module DEM 16481/,
    /Capture file bench\.vcd Supply 5 V/,
    /Timing table .*4\.5.*5\.5 V Sample rate 50 MHz/,
    /\d{4}-\d\d-\d\d, lcd-replay \d+\.\d+\.\d+ Resolution ±20 ns/,
    /Note Rev B\s+Picture:.* Datasheet: ✕ 2 violations/,
    /tW [^✕✓]*✕ violation ≥ 220 ns 120 ns -100 ns/,
    /\(busy\)[^]*After Clear Display ✕ violation ≥ 1\.53 ms 1\.1\d* ms/,
    /Write cycle/,
    /Causes and fixes/,
    /The screen/,
  ];
  expect(words).toMatch(new RegExp(inOrder.map(({ source }) => source).join('[^]*')));
  for (const sentence of describeCounts(analysis)) expect(words).toContain(sentence);
});

test('the report says what the result and the table each count', async () => {
  expect(wordsOf(htmlOf(await faulty()))).toContain('The result above counts each violated rule once');
});

test('another module’s datasheet is cited with a reason, and an inferred time is not called required', async () => {
  const driver = Object.assign(new ToshibaDriver(new ParallelHost(PROBES.bus80)), { polls: false });
  driver.initialise().command(0x98).host.write(1, 0x80);
  driver.wait(20 * US);
  const words = wordsOf(htmlOf(await analyse(driver, 't6963c-128x64')));
  expect(words).toMatch(/LH240128D-1, AC.* These are the T6963C’s limits/);
  expect(words).toContain('≥ 8 µs (inferred)');
  expect(words).toContain('inferred limit ≥ 8 µs');
  expect(wordsOf(htmlOf(await analyse(driver, 'lh240128')))).not.toContain('These are the T6963C’s limits');
});

test('a frequency’s symbol has its frequency beside the period', () => {
  expect(describeLimit({ symbol: 'fSCL', limit: 10e6 })).toBe('≥ 10 µs (≤ 100 kHz)');
  expect(describeLimit({ symbol: 'tSCYC', limit: 10e6 })).toBe('≥ 10 µs');
});

test('a fix that asks for more than the limit says why, and only then', async () => {
  expect(wordsOf(htmlOf(await faulty()))).toMatch(
    /at least 260 ns in each pulse\..* The fix adds a margin of two samples \(40 ns\) to the limit/,
  );
  const exact = wordsOf(htmlOf(await faulty({ resolutionNs: 0 })));
  expect(exact).toContain('at least 220 ns in each pulse.');
  expect(exact).not.toContain('two samples');
});

test('the note and the file’s name stay text, and the note keeps its lines', async () => {
  const html = htmlOf(await faulty(), { note: '<b>Why?</b> (--vdd 5)\r\n\r\n\tAnn & Bo\n' }, '"}</style><i>.vcd');
  expect(html).toContain('>&lt;b&gt;Why?&lt;/b&gt; (--vdd 5)\n\n    Ann &amp; Bo</span>');
  expect(html).not.toContain('<i>');
  expect(htmlOf(await faulty(), { note: ' \n' })).not.toContain('<dt>Note</dt>');
});

test('JUnit has a case for each wait, and only the short one fails', async () => {
  const casesOf = async (setup) => {
    const xml = toJunit(reportOf(await faulty(setup), { name: 'bench.vcd' }));
    const cases = xml.matchAll(/classname="lcd-replay\.wait" name="([^"]*)"><([\w-]+)/g);
    return Array.from(cases, ([, name, outcome]) => `${name}: ${outcome}`);
  };
  const cases = await casesOf();
  expect(cases.filter((line) => line.endsWith('failure'))).toEqual(['busy after Clear Display: failure']);
  expect(cases.filter((line) => line.endsWith('system-out'))).not.toEqual([]);
  expect(await casesOf({ ignore: ['busy'] })).toContain('busy after Clear Display: skipped');
});

describe('no flag, no question, and a fix for each proved violation', () => {
  function expectReadable(analysis) {
    const words = wordsOf(htmlOf(analysis));
    // A question mark on its own marks an unresolved check, and in a byte an unknown bit. Quotes hold the display's text.
    expect(words.replace(/"[^"\n]*"|0x[\dA-F?]+/g, '').match(/.{0,60}(--[a-z]{2}|[a-zA-Z)’]\?)/g)).toBe(null);
    for (const { fix } of analysis.findings) expect(words).toContain(withoutFlags(fix));
  }

  test.each(spread(SAMPLES, isTypical).filter(({ fault }) => fault))('$file', async (sample) =>
    expectReadable(await analyseSample(sample)),
  );
  test.each(spread(EXAMPLES, oneIn(8)))('the example of $id', async ({ analyseTwin }) =>
    expectReadable(await analyseTwin(true)),
  );
});
