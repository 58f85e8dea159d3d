// The title says what state the display is in. The cause says what on the bus left it so.
import { expect, test } from 'vitest';
import { SpiHost } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { st7920On } from '../../samples/generator/st7920-scenes.ts';
import { analyse, characterDriver } from '../support/engine.ts';
import { ILI, pause, put, ready, RED } from '../support/tft.ts';

const OLED = 'ssd1306-128x64';
const oled = () => oledOn(new SpiHost()).command(0x8d, 0x14, 0xaf).at(0, 0).data(0xff);
const tft = () => pause(put(ready(ILI), 0, 0, RED), 125);

test.each([
  [OLED, () => oled().command(0xae), /^The firmware sends Display Off \(0xAE\), and no Display On \(0xAF\)/],
  [OLED, () => oled().reset().command(0x81, 0xae).data(1), /^No Display On \(0xAF\) follows the last reset/],
  [OLED, () => oled().command(0x8d, 0x10), /0x8D 0x14\) is not in force/],
  ['st7565-128x64', () => oled().reset().command(0x2c, 0xaf).data(1), /^Power Control is 0x2C/],
  [ILI, () => tft().set(0x28), /^The firmware sends Display Off \(0x28\)/],
  [ILI, () => tft().set(0x10), /^The firmware sends Sleep In \(0x10\), and no Sleep Out \(0x11\)/],
  [ILI, () => tft().set(0x01), /Software Reset \(0x01\), and no Sleep Out.*Software Reset \(0x01\), and no Display On/],
  ['ks0108-128x64', () => new Ks0108Driver().reset().at(1, 0, 0).data(1), /^No Display On \(0x3F\) follows/],
  ['st7920-128x64', () => st7920On(8).initialise().print(0x80, 'ab').command(0x08), /Display Control \(0x08\) has D=0/],
  ['hd44780-16x2', () => characterDriver().initialise().print('ab').command(0x08), /has D=0/],
])('%s, case %#', async (module, driver, evidence) => {
  const { title, cause } = (await analyse(driver(), module)).diagnoses.find(({ id }) => id === 'blank');
  expect(cause).toMatch(evidence);
  expect(cause.toLowerCase()).not.toContain(title.toLowerCase());
});
