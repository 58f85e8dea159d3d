import { expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { mixer } from '../../samples/generator/colour-pictures.ts';
import { tftOn80 } from '../../samples/generator/tft-scenes.ts';
import { replayWith } from '../../shared/analysis/edited.ts';
import { asCommands } from '../../shared/findings/edit.ts';
import { expectedText, readExpected } from '../../shared/picture/expected.ts';
import { withSymptoms } from '../../shared/picture/symptoms.ts';
import { turnedScreen } from '../../shared/picture/turn.ts';
import { toHtml } from '../../shared/report/html/page.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { summaryOf } from '../support/comparing.ts';
import { analyse, analyseSample, bytesOf, characterDriver } from '../support/engine.ts';
import { cleanSample } from './symptom-captures.ts';
import { oneIn, spread } from '../support/sweep.ts';

const reportFor = (analysis, expected) => reportOf(analysis, { name: 'capture' }, { expected });
const firstCause = (analysis, expected) => reportFor(analysis, expected).explanation.causes[0];
const asPicture = (picture) => ({ kind: 'picture', place: '', picture });
const printing = (text, address) => analyse(characterDriver().initialise().print(text, address), 'hd44780-20x4');
const sample = (name) => analyseSample(SAMPLES.find(({ file }) => file.startsWith(name)));

test('misplaced text is told with the address that was sent and the one that is due', async () => {
  // Row 4 starts at 0x54, and 0x54 OR 6 is 0x56.
  const analysis = await printing('Pump', 0x56);
  const report = reportFor(analysis, expectedText('\n\n\n      Pump'));
  const [{ says, fix, diagnosis }] = report.explanation.causes;
  expect([report.explanation.picture, report.verdict.failed]).toEqual(['spoiled', true]);
  expect(says).toMatch(/"Pump" is written to DDRAM 0x56 .* due at DDRAM 0x5A/);
  expect(fix).toContain('Send 0xDA in place of 0xD6');
  expect(analysis.run.log.bytes[diagnosis.step]).toBe(0xd6);
  expect(toText(report, { colour: false, columns: 100 })).toContain('│··××××××××··········│');
  expect(toHtml(report)).toContain('Red: not as expected');
});

test('a wrong character is told with its write and its address command', async () => {
  const analysis = await printing('21.5', 0x40);
  const { says, diagnosis } = firstCause(analysis, expectedText('\n21.7'));
  expect(says).toMatch(/row 2, column 4, with "5" in place of "7".*DDRAM 0x43.*Set DDRAM address 0x40/);
  expect(analysis.run.log.bytes[diagnosis.step]).toBe(0x35);
});

test('text may have any line ends and a byte order mark, and must fit the display', async () => {
  const analysis = await printing('P1 on', 0);
  const matches = async (text) =>
    reportFor(analysis, await readExpected(analysis.module, bytesOf(text), 'a')).comparison.matches;
  expect([await matches('\ufeffP1 on  \r\n\r\n'), await matches('P1 on\n\n\n\nmore')]).toEqual([true, false]);
  await expect(matches('\xff\0\x01')).rejects.toThrow('it is not text');
});

test.each(['dem16481', 'lh240128', 'st7920'])('the %s matches its own text, and no other', async (name) => {
  const analysis = await cleanSample(name);
  const text = analysis.screenAt().text.join('\n');
  const matches = (given) => reportFor(analysis, expectedText(given)).comparison.matches;
  expect([matches(text), matches(`#${text.slice(1)}`)]).toEqual([true, false]);
});

test('text cannot be held against a display with no characters', async () => {
  const analysis = await cleanSample('ssd1306');
  expect(() => reportFor(analysis, expectedText('Hi'))).toThrow('has no characters');
});

/** The search for a transform takes seconds on a large screen. */
const isSmall = (name) => !['eg7504', 'lh240128', 'st7735'].includes(name);

test.each(spread(['ssd1306', 'st7565', 'ks0108', 'pg12864', 'eg7504', 'lh240128', 'st7735', 'st7920'], isSmall))(
  'a wrong pixel on the %s is traced to a write and its address',
  async (name) => {
    const analysis = await cleanSample(name);
    const picture = analysis.screenAt();
    const pixel = picture.dots.indexOf(1, 20 * picture.width);
    picture.dots[pixel] = 0;
    picture.rgb?.fill(0, 3 * pixel, 3 * pixel + 3);
    const { says, diagnosis } = firstCause(analysis, asPicture(picture));
    expect(says).toContain('The address was last set');
    expect(analysis.commands.kindOf(diagnosis.step)).toBe('data');
  },
);

test('a setting that undoes the transform is given with its value', async () => {
  const analysis = await cleanSample('st7565');
  expect(firstCause(analysis, asPicture(withSymptoms(analysis.screenAt(), ['inverted']))).fix).toContain('0xA7');
  const atEnd = { transfers: (editor) => editor.insert(analysis.transfers.count, asCommands(0x40 + 11)) };
  const scrolled = replayWith(analysis, atEnd).analysis.screenAt();
  expect(firstCause(analysis, asPicture(scrolled)).fix).toContain('0x4B');
});

test('a fault whose fix gives the expected picture is the first cause', async () => {
  const expected = asPicture((await cleanSample('ssd1306')).screenAt());
  const analysis = await sample('ssd1306-no-charge-pump');
  const [lead] = reportFor(analysis).explanation.causes;
  const cause = firstCause(analysis, expected);
  expect([cause.id, cause.diagnoses.at(-1).cause]).toEqual([
    lead.id,
    'With this fix, the replay shows what you expect.',
  ]);
});

test('compare names the transform between two captures that differ in their data', async () => {
  const good = await cleanSample('st7565');
  const invert = (editor) =>
    good.run.log.bytes.forEach(
      (byte, step) => good.commands.kindOf(step) === 'data' && editor.replace(step, byte ^ 0xff),
    );
  expect(summaryOf(good, replayWith(good, { transfers: invert }).analysis).cause.text).toContain('negative');
});

function squareTft(access, left, top) {
  const driver = tftOn80().wake().set(0x21).set(0x36, access).set(0x3a, 0x55).set(0x29);
  return analyse(driver.draw(mixer(240, 240), left, top).set(0x00), 'st7789-240x240');
}
const sendingLast = (analysis, ...bytes) =>
  replayWith(analysis, { transfers: (editor) => editor.insert(analysis.transfers.count, asCommands(...bytes)) })
    .analysis;

test.each(
  spread(
    [
      [0xa0, 80, 0],
      [0xc0, 0, 80],
    ],
    oneIn(2),
  ),
)('a picture matches as drawn with MADCTL %i, and as mounted', async (...rotation) => {
  const [drawn, analysis] = [(await squareTft(0, 0, 0)).screenAt(), await squareTft(...rotation)];
  const matches = (picture) => reportFor(analysis, asPicture(picture)).comparison.matches;
  expect(
    [drawn, analysis.screenAt(), turnedScreen(analysis.screenAt(), 1 + (rotation[1] ? 1 : 0))].map(matches),
  ).toEqual([true, true, false]);
  expect(firstCause(analysis, asPicture(withSymptoms(drawn, ['inverted']))).diagnosis.transforms).toEqual(['negative']);
});

test('a mirror on a panel that is off the middle of the RAM is told with its offsets', async () => {
  const { causes } = reportFor(await squareTft(0x20, 0, 0)).explanation;
  expect(causes.find(({ id }) => id === 'mirrored').fix).toContain('With 0xA0, the windows’ offset is 80 for CASET');
});

test.each([
  ['sh1106', [0x48], 'shifted', 'Send 0x40 in place of 0x48'],
  ['sh1106', [0xd3, 0x08], 'shifted', '0xD3 0x00'],
  ['st7565', [0x48], 'shifted', 'Start Line (0x40)'],
  ['sh1106', [0xc0], 'mirrored', '0xC8'],
])('on the %s, the setting that undoes %j is given once', async (name, bytes, symptom, fix) => {
  const good = await cleanSample(name);
  const question = { expected: asPicture(good.screenAt()), symptoms: [symptom] };
  const { causes } = reportOf(sendingLast(good, ...bytes), { name: 'capture' }, question).explanation;
  expect(causes[0].fix).toContain(fix);
  expect(causes.map(({ id }) => id)).not.toContain('setting');
});

test('a shift that a setting undoes stays within its field', async () => {
  const good = await cleanSample('sh1106');
  expect(firstCause(good, asPicture(sendingLast(good, 0xd3, 0x38).screenAt())).fix).toContain('Send 0xD3, 0x38 in');
});

test('a picture that is too large is told with both sizes', async () => {
  const picture = { width: 132, height: 64, dots: new Uint8Array(132 * 64) };
  expect(firstCause(await cleanSample('sh1106'), asPicture(picture)).says).toMatch(/132x64.*128x64/);
});

test('a mirror with a shift gets each setting once', async () => {
  const good = await cleanSample('sh1106');
  const { causes } = reportFor(sendingLast(good, 0xc0, 0x48), asPicture(good.screenAt())).explanation;
  expect(causes[0].fix).toMatch(/0xC8 in place of 0xC0.*0x40 in place of 0x48/);
  expect(causes.map(({ id }) => id)).not.toContain('mirrored');
});
