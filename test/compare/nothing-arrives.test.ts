import { expect, test } from 'vitest';
import { compare } from '../../main/api.ts';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { MS } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { compared } from '../support/comparing.ts';
import { characterDriver } from '../support/engine.ts';

const fileOf = ({ host }) => new TextEncoder().encode(host.recording.toVcd());
const drawing = (host) => oledOn(host).command(0x8d, 0x14, 0xaf).draw(player());
const oled = (bus) => fileOf(drawing(Object.assign(oledOnI2c(), bus)));
const backpack = (bus) => fileOf(new CharacterDriver(Object.assign(new BackpackHost(), bus)).initialise().print('Hi'));

test.each([
  ['an OLED’s other address', oled, 0x3d, /0x3D.*0x3C/],
  ['an OLED’s 8-bit address', oled, 0x78, /0x78.*0x3C/],
  ['a backpack’s other address', backpack, 0x3f, /0x3F.*0x27/],
])('a driver that calls %s in vain is different, and both addresses are named', async (_, file, address, named) => {
  const { summary } = await compare(file({}), file({ address, isAnswered: false }));
  expect(summary).toMatchObject({ verdict: 'different', same: false, screen: { same: false } });
  expect(summary.detail).toMatch(named);
  expect(summary.cause.text).toMatch(named);
});

test('another address that is acknowledged is only noted', async () => {
  const { summary } = await compare(oled({}), oled({ address: 0x3d }));
  expect([summary.verdict, summary.notes[0]]).toEqual(['same', expect.stringMatching(/0x3C.*0x3D/)]);
});

test('the right address with no acknowledge is not called wrong', async () => {
  const { summary } = await compare(oled({}), oled({ isAnswered: false }));
  expect(summary).toMatchObject({ verdict: 'different', detail: 'nothing reaches the display in the bad capture' });
  expect(summary.cause.text).toMatch(/0x3C/);
});

test('an idle bus is not the same picture as a drawing', async () => {
  const [drawn, idle] = [characterDriver().initialise().print('Hi'), characterDriver().wait(MS)];
  const { screen, detail } = await compared('hd44780-16x2', drawn, idle);
  expect([screen.same, detail]).toEqual([false, 'nothing reaches the display in the bad capture']);
});
