import { expect, test } from 'vitest';
import { powerMeter } from '../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { analyseFile } from '../support/engine.ts';
import { withGap } from '../support/worse.ts';

test('a setting is undone by the later command, and not by a gap before that', async () => {
  const driver = oledOn(oledOnI2c()).command(0x8d, 0x14, 0xaf).draw(powerMeter(128, 64));
  const pause = driver.host.recording.now;
  driver.wait(3e6).draw(powerMeter(128, 64)).command(0x8d, 0x10).draw(powerMeter(128, 64));
  const vcd = withGap(driver.host.recording, pause + 1e6, pause + 2e6);
  const { diagnoses } = await analyseFile(vcd, { module: 'ssd1306-128x64' });
  expect(diagnoses.find(({ id }) => id === 'setting-undone').cause).toMatch(/is undone by “Charge pump: off/);
  expect(diagnoses.map(({ cause }) => cause).join()).not.toMatch(/taken as the parameter/);
});
