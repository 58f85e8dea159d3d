import { expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { replayWith } from '../../shared/analysis/edited.ts';
import { firstSentence } from '../../shared/base/text.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { explainObserved } from '../../shared/explain/observed.ts';
import { asCommands } from '../../shared/findings/edit.ts';
import { SYMPTOMS } from '../../shared/findings/fault.ts';
import { reportOf } from '../../shared/report/report.ts';
import { analyse, analyseSample, characterDriver } from '../support/engine.ts';
import { cleanSample, thinStrobes, withUnnamedChannels } from './symptom-captures.ts';

const causesFor = (analysis, ...symptoms) => explainObserved(analysis, { symptoms }).causes;

test('the change starts from the value that was sent, and points at that command', async () => {
  const analysis = await cleanSample('st7565');
  const [{ fix, diagnosis }] = causesFor(analysis, 'upside-down');
  // The RAM has 132 columns and the panel 128.
  expect(fix).toMatch(/^Send 0xA1 in place of 0xA0\. Send 0xC0 in place of 0xC8\. Also add 4 to every column address/);
  expect(analysis.transfers.values[diagnosis.step]).toBe(0xa0);
});

test('a setting that is never sent is to be added', async () => {
  const [{ says, fix }] = causesFor(await cleanSample('st7565'), 'inverted');
  expect([says, fix]).toEqual([expect.stringContaining('never set'), expect.stringContaining('Add 0xA7')]);
});

test('no setting is invented for a controller that has none', async () => {
  const causes = causesFor(await cleanSample('ks0108'), 'inverted');
  expect(causes.map(({ id }) => id)).toEqual(['beyond-the-bus']);
  expect(causes[0].says).toContain('has no setting for this');
});

test('a guessed wiring comes first for blank and noise, and not for other symptoms', async () => {
  const analysis = await withUnnamedChannels();
  const firstIds = ['blank', 'noise', 'faint'].map((symptom) => causesFor(analysis, symptom)[0].id);
  expect(firstIds).toEqual(['wiring-guess', 'wiring-guess', 'beyond-the-bus']);
  expect(causesFor(analysis, 'blank')[0].says).toMatch(new RegExp(`${analysis.channelOf.D7}( was read)? as D7`));
});

test('a proved cause comes before a guessed wiring', async () => {
  const unnamed = { ...SCENES['ssd1306-no-charge-pump.vcd.gz'](), names: ['Channel 0', 'Channel 1'] };
  const causes = causesFor(await analyse(unnamed, 'ssd1306-128x64'), 'blank');
  expect(causes.slice(0, 2).map(({ id }) => id)).toEqual(['charge-pump-off', 'wiring-guess']);
});

test('a thin margin comes before what the analyzer cannot see', async () => {
  const causes = causesFor(await thinStrobes(), 'noise');
  expect(causes.map(({ id }) => id)).toEqual(['thin-margin', 'beyond-the-bus']);
  expect(causes[0].says).toContain('PWEH is 260 ns (limit 230 ns)');
});

test('a fault that has the symptom comes before the settings and the checks', async () => {
  const driver = characterDriver().initialise().print('Hello', 0).command(0x08);
  const analysis = await analyse(driver.print('World', 0x40).wait(3e9), 'hd44780-16x2');
  expect(causesFor(analysis, 'blank').map(({ id }) => id)).toEqual([explain(analysis).causes[0].id, 'beyond-the-bus']);
});

test.each(SAMPLES.filter(({ file }) => /^(dem16481|lr0g904|st7565)/.test(file)))(
  '$file: every symptom gets an answer, and none changes the verdict or loses a cause',
  async (sample) => {
    const analysis = await analyseSample(sample);
    const plain = reportOf(analysis, { name: 'a' });
    for (const symptom of SYMPTOMS) {
      const { verdict, explanation } = reportOf(analysis, { name: 'a' }, { symptoms: [symptom] });
      expect([verdict, explanation.picture]).toEqual([plain.verdict, plain.explanation.picture]);
      const ids = explanation.causes.map(({ id }) => id);
      expect(ids).toEqual(expect.arrayContaining(plain.explanation.causes.map(({ id }) => id)));
      expect(ids.length).toBeGreaterThan(0);
    }
  },
);

test('a violation that a later init sequence outlives does not lead for a blank display', async () => {
  const driver = characterDriver().initialise().send(0, 0x01, 1000).command(0x06).wait(5e6);
  const analysis = await analyse(driver.initialise().print('Hello', 0), 'hd44780-16x2');
  expect(explain(analysis).causes.map(({ id, weight }) => [id, weight])).toContainEqual(['busy', 'tolerated']);
  expect(causesFor(analysis, 'blank')[0].id).toBe('beyond-the-bus');
});

test('a variant that would stay dark is no cause of another symptom', async () => {
  expect(causesFor(await cleanSample('sh1106'), 'part-missing')[0].fix).toMatch(
    /^Send 0xDA, 0x02 in place of 0xDA, 0x12/,
  );
});

test('a display shift that the firmware leaves is to be undone', async () => {
  const analysis = await analyse(characterDriver().initialise().print('Hello', 0).command(0x1c, 0x1c), 'hd44780-16x2');
  const { says, fix } = causesFor(analysis, 'shifted').find(({ id }) => id === 'setting');
  expect([says, fix]).toEqual([expect.stringContaining('2 columns to the right'), expect.stringContaining('0x02')]);
});

const sendingLast = (analysis, ...bytes) =>
  replayWith(analysis, { transfers: (editor) => editor.insert(analysis.transfers.count, asCommands(...bytes)) })
    .analysis;
const settingFix = (...question) => causesFor(...question).find(({ id }) => id === 'setting').fix;

test('advice for a shift restores an unusual start line, and is otherwise an example', async () => {
  const analysis = await cleanSample('sh1106');
  expect(settingFix(analysis, 'shifted')).toContain('only an example');
  expect(firstSentence(settingFix(sendingLast(analysis, 0x48), 'shifted'))).toBe('Send 0x40 in place of 0x48.');
});

test('advice for another panel says once that the replay will look wrong', async () => {
  const causes = causesFor(await cleanSample('st7735'), 'mirrored', 'inverted');
  expect(causes.filter(({ fix }) => /will look wrong.*--mirror.*--module/.test(fix))).toHaveLength(1);
});

test('advice for a faint OLED leaves out a pre-charge that is sent', async () => {
  const analysis = await cleanSample('sh1106');
  const offers = (sent) => settingFix(sendingLast(analysis, 0xd9, sent), 'faint').includes('pre-charge');
  expect([0x22, 0xf1].map(offers)).toEqual([true, false]);
});

test('advice for a blank display suspects a wait that a slow module would miss', async () => {
  const driver = characterDriver().initialise().command(0x08).send(0, 0x01, 2e6).command(0x0c).print('Hello', 0);
  expect(causesFor(await analyse(driver, 'hd44780-16x2'), 'blank')[0].id).toBe('busy-margin');
});

test('advice quotes text with the characters of the ROM', async () => {
  const analysis = await analyse(characterDriver().initialise().print('Boiler   Temp 21.5\xdfC', 0), 'hd44780-16x2');
  expect(explain(analysis).causes.find(({ id }) => id === 'row-overflow').says).toContain('“.5°C”');
});
