import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { previewOf, SAMPLES } from '../../samples/catalog.ts';
import { EpsonDriver, Lh155Driver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { compass, heartMonitor, spectrum, weatherStation } from '../../samples/generator/pictures.ts';
import { drawPreview } from '../../samples/generator/previews.ts';
import { contentsOf } from '../../samples/generator/scenes.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { reportOf, verdictOf } from '../../shared/report/report.ts';
import { summaryOf } from '../../shared/report/summary.ts';
import { analyse, analyseSample, analyseUnaided, characterDriver, rulesOf, textOf } from '../support/engine.ts';
import { isTypicalOrShort, spread } from '../support/sweep.ts';

const sample = (name) => SAMPLES.find(({ file }) => file.startsWith(name));
const everythingSaid = ({ findings, diagnoses }) =>
  [
    ...diagnoses.flatMap(({ cause, fix, evidence = [] }) => [cause, fix, ...evidence]),
    ...findings.flatMap(({ message, fix }) => [message, fix]),
  ].join('\n');

test.each(spread(SAMPLES, isTypicalOrShort))('$file is what the generator writes', async (generated) => {
  const capture = readFileSync(`samples/${generated.file}`);
  expect(capture.equals(contentsOf(generated.file))).toBe(true);
  expect(readFileSync(`samples/${previewOf(generated)}`).equals(await drawPreview(generated, capture))).toBe(true);
});

test.each(SAMPLES.filter(({ fault }) => !fault))(
  '$file shows no fault, and its module is judged rightly',
  async (clean) => {
    const analysis = await analyseUnaided(clean);
    expect([analysis.module.id, verdictOf(analysis).kind, analysis.diagnoses.map(({ id }) => id)]).toEqual([
      clean.setup.module,
      ...(clean.setup.module === 'any-bus' ? ['inconclusive', ['unlisted-chip']] : ['pass', []]),
    ]);
  },
);

test.each([
  ['lr0g904-clean', heartMonitor],
  ['pg12864-clean', weatherStation],
  ['pg12864-serial.', compass],
  ['eg7504-clean', spectrum],
])('%s shows the picture that was drawn', async (name, draw) => {
  expect((await analyseSample(sample(name))).screenAt().dots.join('')).toBe(draw().dots.join(''));
});

test.each(SAMPLES.filter(({ fault }) => fault))('$file names its fault, $fault', async (faulty) => {
  const analysis = await analyseSample(faulty);
  expect([...rulesOf(analysis), ...analysis.diagnoses.map(({ id }) => id)]).toContain(faulty.fault);
});

test.each([
  [
    'dem16481-no-wait',
    /ignores 6 characters \(“Living”\)[^]*1\.102 ms after Clear Display \(0x01\), which takes 1\.53 ms[^]*Wait at least 2\.18 ms/,
  ],
  ['hd44780-slow-osc', /takes 2\.16 ms on a module whose oscillator runs at 190 kHz/],
  ['hd44780-cgram', /rows of custom character 0, 1 and 2/],
  [
    'hd44780-extra-nibble',
    /pulse 39 .* just after the switch to 4-bit mode[^]*meant +28 +08 +01 +06 +0C[^]*received +22 +80 +80 +10 +60/,
  ],
  ['hd44780-rw-left', /Function Set \(0x2 on D4-D7\), but the controller took the pulse as a read/],
  ['hd44780-glitch', /no partner.*far shorter than the others.*init sequence that ends at .* back in step/],
  [
    'hd44780-short-init',
    /first Function Set was 4\.002 ms \(needs 4\.1 ms\).*second Function Set was 61\.88 µs \(needs 100 µs/,
  ],
  ['hd44780-reversed', /reverse order/],
  ['dem16481-wrong-row', /does not show holds 5 characters[^]*Start rows 3 and 4 at 0x10 and 0x50/],
  ['lh240128-font', /repeats from x=180/],
  ['lh240128-ce-cd', /CS \(CE\) and RS \(CD\) are swapped/],
  ['lh240128-auto-write', /wait for STA3/],
])('%s is explained', async (name, words) => {
  expect(everythingSaid(await analyseSample(sample(name)))).toMatch(words);
});

test('a cause comes before its consequences', async () => {
  const { findings } = summaryOf(reportOf(await analyseSample(sample('hd44780-rw-left')), { name: 'a' }));
  expect(findings.map(({ rule, follows }) => `${rule} < ${follows}`)).toEqual([
    'read-during-init < null',
    'nibble-desync < read-during-init',
  ]);
});

test('the screen at an earlier moment', async () => {
  expect(textOf(await analyseSample(sample('dem16481-clean')), 15e9).slice(0, 2)).toEqual([
    ' Thermostat 2.1',
    '  starting...',
  ]);
});

describe('why is it blank?', () => {
  const lh155 = (probes) => new Lh155Driver(new ParallelHost({ ...PROBES.bus68, ...probes }));
  const bus80 = () => new ParallelHost(PROBES.bus80);
  test.each([
    [/display is off/, 'dem16481', () => characterDriver().initialise().print('a').command(0x08)],
    [/never initialised/, 'dem16481', () => characterDriver().wake().pulse(0, 0x20, 1e5).command(0x28).print('a')],
    [/outside the visible area/, 'hd44780-16x2', () => characterDriver().initialise().print('far away', 0x20)],
    [/one-line mode/, 'hd44780-16x2', () => characterDriver().initialise().command(0x20).print('below', 0x40)],
    [/power circuit is off/, 'lr0g904', () => lh155().reset().command(0x81).data(1)],
    [/asleep/, 'lr0g904', () => lh155().reset().command(0xbe, 0x81).data(1)],
    [/held in reset/, 'lr0g904', () => lh155({ RES: 0 }).command(0xba, 0x81)],
    [/never selected/, 'lr0g904', () => lh155().command(0xba, 0x81), { CS: 'high' }],
    [/asleep/, 'eg7504', () => new EpsonDriver(bus80()).reset().command(0xaf)],
    [/outside the visible area/, 'eg7504', () => new EpsonDriver(bus80()).initialise().at(0, 27).command(0x5c, 1)],
    [/never initialised/, 'lh240128', () => new ToshibaDriver(bus80()).initialise()],
  ])('%s on the %s', async (reason, module, record, map) => {
    expect((await analyse(record(), module, { map })).diagnoses.at(-1)).toMatchObject({
      id: 'blank',
      isGuess: false,
      title: expect.stringMatching(reason),
    });
  });
});

test('"no fault found" says what it does not cover', async () => {
  const answerOf = async (driver, setup) => explain(await analyse(driver, 'hd44780-16x2', setup)).answer;
  const switchedOff = characterDriver().initialise().print('Hi').command(0x08);
  expect(await answerOf(characterDriver().initialise().print('Hi'))).toBe('No fault found on the bus');
  expect(await answerOf(characterDriver(8).print('Late start', 0))).toMatch(/^No fault found.*no init sequence/);
  expect(await answerOf(switchedOff, { ignore: ['blank', 'setting-undone'] })).toMatch(/leaves out 2 waived faults/);
});
