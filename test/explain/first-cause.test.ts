// What a report leads with, and what it says of its own fixes.
import { expect, test } from 'vitest';
import { MS, SpiHost, US } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { compass, powerMeter } from '../../samples/generator/pictures.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80 } from '../../samples/generator/tft-scenes.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { caveatOfFixes, showsFixes } from '../../shared/explain/replayed.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { compared } from '../support/comparing.ts';
import { analyse } from '../support/engine.ts';
import { flat, ILI, RED } from '../support/tft.ts';

function thenIdle(driver) {
  driver
    .wait(300 * MS)
    .host.recording.set({ D0: 1 })
    .wait(US)
    .set({ D0: 0 });
  return driver;
}

function readsId(waitAfterReset) {
  const driver = tftOn80().wait(MS);
  driver.host.recording.set({ RES: 0 }).wait(MS).set({ RES: 1 });
  driver.wait(waitAfterReset).set(0xd3);
  for (const byte of [0, 0, 0x93, 0x41]) driver.host.read(1, byte);
  return driver;
}

test('a command too soon after a reset is the cause of firmware that gives up after a read', async () => {
  const [early, patient] = [5 * US, 130 * MS].map((wait) => thenIdle(readsId(wait)));
  const [cause] = explain(await analyse(early, ILI)).causes;
  expect([cause.id, ...cause.diagnoses.map(({ id }) => id)]).toEqual(['reset-wait', 'blank']);
  expect(explain(await analyse(patient, ILI)).causes[0].id).toBe('blank');

  const good = readsId(130 * MS)
    .set(0x11)
    .wait(130 * MS)
    .set(0x3a, 0x55)
    .set(0x29)
    .draw(flat(8, 8, RED));
  expect((await compared(ILI, good, early)).cause.text).toMatch(/too soon after a reset/);
});

test('a fix that only turns pixels unknown is no gain', async () => {
  const analysis = await analyse(thenIdle(tftOn80().wake().set(0x3a, 0x55)), ILI, { replay: 'fixed' });
  expect(explain(analysis).causes[0]).toMatchObject({ id: 'blank', tried: { changedPixels: 0 } });
  expect(showsFixes(analysis)).toBe(false);
});

test('the faults that remain after the fixes are named', async () => {
  const caveatAfter = async (draw) => {
    const driver = draw(oledOn(new SpiHost()).command(0xaf))
      .wait(1200 * MS)
      .command(0xe3)
      .wait(1200 * MS);
    driver.host.recording.set({ SDA: 0 });
    return caveatOfFixes(await analyse(driver, 'ssd1306-128x64', { replay: 'fixed' }));
  };
  expect(await caveatAfter((driver) => driver.draw(compass()))).toBeUndefined();
  expect(await caveatAfter((driver) => driver.draw(powerMeter(128, 32)))).toMatch(/^Faults remain.*never drawn/);
});

const threeChips = () => new Ks0108Driver(['nCS1', 'nCS2', 'nCS3'], true);

test('a comparison names a select that is stuck in the bad capture', async () => {
  const stuck = threeChips();
  const select = stuck.select.bind(stuck);
  stuck.select = (mask) => select(mask | 0b100);
  const [good, bad] = [threeChips(), stuck].map((driver) => driver.initialise().draw(powerMeter(192, 64)));
  const { cause, diagnoses } = await compared('ks0108-192x64', good, bad);
  expect(cause.text).toMatch(/CS3 is stuck/);
  expect(diagnoses).toMatchObject([
    { only: 'bad', id: 'chip-select', fix: expect.stringMatching(/^Make CS3 inactive/) },
  ]);
});

test('RW that is held high is to be tied low, and is not called inverted', async () => {
  const { recording } = threeChips().initialise().draw(powerMeter(192, 64)).host;
  for (const { levels } of recording.rows) levels[recording.names.indexOf('RW')] = 1;
  const analysis = await analyse(recording, 'ks0108-192x64');
  const [{ says, fix }] = explain(analysis).causes;
  expect(toText(reportOf(analysis, { name: 'capture' }), { colour: false, columns: 100 })).not.toMatch(/Try +--map/);
  expect(says).toMatch(/held high/);
  expect(fix).toMatch(/^Tie RW low/);
});
