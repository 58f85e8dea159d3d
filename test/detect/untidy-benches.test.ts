import { expect, test } from 'vitest';
import { mixer } from '../../samples/generator/colour-pictures.ts';
import { PagedDriver } from '../../samples/generator/drivers.ts';
import { dataLevels, MS, SpiHost } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { heartMonitor, player, powerMeter } from '../../samples/generator/pictures.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { analyse, idsOf, rulesOf } from '../support/engine.ts';
import { anonymous } from '../support/other-traffic.ts';
import { CLEAN_SAMPLES, shufflerOf } from '../support/shuffling.ts';
import { oneIn, spread } from '../support/sweep.ts';
import { flat, ready, S35 } from '../support/tft.ts';
import { sampled, without } from '../support/worse.ts';

const OLED = 'ssd1306-128x64';
const pixelsOf = (analysis) => analysis.screenAt().dots.join('');

/** An OLED whose SCL and SDA also serve a memory card. */
function sharedBus() {
  const host = Object.assign(new SpiHost(), {
    recording: new Recording({ RES: 1, CS: 1, RS: 0, SCL: 0, SDA: 0, SD_CS: 1 }),
  });
  const driver = oledOn(host).command(0x8d, 0x14, 0xaf);
  for (let page = 0; page < 8; page++) {
    driver.at(0, page).send(1, player().pageBytes(page)).command(0xe3);
    host.recording.set({ SD_CS: 0 }).wait(400);
    for (let clock = 0; clock < 48; clock++) host.recording.set({ SDA: 1, SCL: 1 }).wait(200).set({ SCL: 0 }).wait(200);
    host.recording.set({ SD_CS: 1 }).wait(5000);
  }
  return host.recording;
}

test('a shared SPI bus is found among unnamed channels', async () => {
  expect(pixelsOf(await analyse(anonymous(sharedBus(), seededRandom(1))))).toBe(player().dots.join(''));
});

test('with only the other device’s select probed, its bytes are not reported as violations', async () => {
  const analysis = await analyse(
    without(sharedBus(), 'CS').reprobe({ RES: 'RES', RS: 'RS', SCL: 'SCL', SDA: 'SDA', SD_CS: 'SD_CS' }),
    OLED,
  );
  expect([rulesOf(analysis), verdictOf(analysis).kind]).toEqual([[], 'inconclusive']);
});

test.each([
  ['RES', 0, /held in reset/],
  ['CS', 1, /never selected/],
])('a stuck %s is the cause, and no inverted line', async (line, level, cause) => {
  const recording = SCENES['sh1106-clean.vcd.gz']();
  for (const { levels } of recording.rows) levels[recording.names.indexOf(line)] = level;
  expect((await analyse(recording, 'sh1106-128x64')).diagnoses).toMatchObject([
    { id: 'blank', title: expect.stringMatching(cause) },
  ]);
});

test('a KS0108 whose RS stays low is told so, and not that RS and a data line are swapped', async () => {
  const recording = SCENES['ks0108-clean.vcd.gz']();
  for (const { levels } of recording.rows) levels[recording.names.indexOf('RS')] = 0;
  const ids = idsOf(await analyse(recording, 'ks0108-128x64'));
  expect([ids.includes('stuck-line'), ids.includes('wiring')]).toEqual([true, false]);
});

test('a third select is not passed over', async () => {
  const { diagnoses } = await analyse(SCENES['ks0108-192x64.vcd.gz'](), 'ks0108-128x64');
  expect(diagnoses).toMatchObject([{ id: 'further-chip', module: 'ks0108-192x64' }]);
});

test('one select is enough to open a KS0108, and the other may be given as its inverse', async () => {
  const recording = without(SCENES['ks0108-clean.vcd.gz'](), 'CS2');
  const [open, given] = [await analyse(recording), await analyse(recording, 'ks0108-128x64', { map: { CS2: '!CS1' } })];
  expect([explain(open).answer, verdictOf(open).kind, verdictOf(given).kind]).toEqual([
    expect.stringMatching(/CS2/),
    'inconclusive',
    'pass',
  ]);
  expect(pixelsOf(open)).toBe(heartMonitor().dots.join(''));
});

test('a KS0108 that is polled with a long E is found among unnamed channels', async () => {
  const driver = new Ks0108Driver();
  const { host } = driver;
  const write = host.write.bind(host);
  Object.assign(host.timing, { width: 9000, pause: 600 });
  host.write = (rs, byte) => (host.read(0, 0), write(rs, byte));
  const analysis = await analyse(anonymous(driver.initialise().draw(heartMonitor()).host.recording, seededRandom(2)));
  expect(analysis.module.id).toBe('ks0108-128x64');
});

test.each(spread([1, 2, 5], oneIn(3)))(
  'a polled KS0108 is found though the capture is too coarse to show it answer (%i)',
  async (seed) => {
    const random = seededRandom(seed);
    const driver = new Ks0108Driver();
    const { host } = driver;
    const write = host.write.bind(host);
    host.timing.access = 0;
    host.write = (rs, byte) => {
      for (let polls = 1 + Math.round(random()); polls > 0; polls--) host.read(0, 0);
      write(rs, byte);
    };
    const analysis = await analyse(anonymous(driver.initialise().draw(heartMonitor()).host.recording, random));
    expect(pixelsOf(analysis)).toBe(heartMonitor().dots.join(''));
  },
);

test('clocks that were missed show in selections that are no whole bytes', async () => {
  const analysis = await analyse(sampled(SCENES['sh1106-clean.vcd.gz'](), 270), 'sh1106-128x64', { resolutionNs: 270 });
  expect(analysis.diagnoses).toMatchObject([
    { title: 'The sample rate is too low', cause: expect.stringContaining('on SCL') },
  ]);
});

test('selections of whole bytes show that none was', async () => {
  expect(
    idsOf(await analyse(sampled(SCENES['sh1106-clean.vcd.gz'](), 150), 'sh1106-128x64', { resolutionNs: 150 })),
  ).toEqual([]);
});

test('a late OLED whose frames fill 32 rows is the short one, with no backpack for a rival', async () => {
  const driver = new PagedDriver(oledOnI2c()).wait(50e6);
  for (let frame = 0; frame < 2; frame++) {
    driver.command(0x21, 0, 127, 0x22, 0, 3);
    for (let page = 0; page < 4; page++) driver.send(1, powerMeter(128, 32).pageBytes(page));
  }
  const { module, detection } = await analyse(driver);
  expect([module.id, detection.alternatives]).toEqual(['ssd1306-128x32', []]);
});

test('a touch controller’s MISO, which idles low, is not the display’s select', async () => {
  const driver = tftOnSpi();
  const recording = (driver.host.recording = new Recording({ RES: 1, CS: 1, RS: 0, SCL: 0, SDA: 0, MISO: 0, T_CS: 1 }));
  ready(S35, driver).set(0xb1, 5, 60, 60).draw(mixer(80, 80));
  for (let poll = 0; poll < 40; poll++) {
    recording.wait(50_000).set({ T_CS: 0 }).wait(500);
    for (let clock = 0; clock < 24; clock++)
      recording
        .set({ MISO: clock & 1, SCL: 1 })
        .wait(500)
        .set({ SCL: 0 })
        .wait(500);
    recording.set({ T_CS: 1, MISO: 0 });
  }
  const analysis = await analyse(anonymous(recording, seededRandom(3)));
  expect([analysis.module.id, rulesOf(analysis), analysis.transfers.writes]).toEqual([S35, [], 22 + 2 * 80 * 80]);
});

const unnamed = ({ host: { recording } }) => anonymous(recording, seededRandom(1));

test('a reset after the drawing is seen among unnamed channels', async () => {
  const driver = oledOn(new SpiHost()).command(0x8d, 0x14, 0x20, 0x02, 0xaf).draw(player());
  driver.host.recording
    .wait(MS)
    .set({ RES: 0 })
    .wait(10 * MS)
    .set({ RES: 1 })
    .wait(500 * MS);
  expect(idsOf(await analyse(unnamed(driver)))).toContain('reset-after-init');
});

test('a UART that talks in the pauses is not taken for RD', async () => {
  const driver = ready(S35, tftOn80());
  const { recording } = driver.host;
  recording.names.push('TX');
  for (const row of recording.rows) row.levels = [...row.levels, 1];
  for (const size of [4, 6, 8, 10, 12]) {
    driver.draw(flat(size, size, 0x12ab56)).wait(MS);
    for (let bit = 0; bit < 10; bit++) recording.set({ TX: 0 }).wait(8700).set({ TX: 1 }).wait(8700);
  }
  const { names } = recording;
  const { detection } = await analyse(
    recording.reprobe(Object.fromEntries(names.map((name, at) => [`Channel ${at}`, name]))),
  );
  expect(Object.values(mapOf(detection.interpretation))).not.toContain(`Channel ${names.indexOf('TX')}`);
});

test('a slow init sequence and then a quick fill of one colour is a TFT’s', async () => {
  const driver = ready(S35, tftOn80()).window(0, 0, 128, 160).set(0x2c);
  const { recording } = driver.host;
  recording.rows = recording.rows.map(({ time, levels }) => ({ time: 20 * time, levels }));
  recording.now *= 20;
  recording.wait(1000).set({ CS: 0, RS: 1 });
  for (const at of range(8000))
    recording
      .wait(60)
      .set({ ...dataLevels(at % 2 ? 0x1f : 0), WR: 0 })
      .wait(60)
      .set({ WR: 1 });
  expect((await analyse(unnamed(driver), undefined, { resolutionNs: 20 })).screenAt().rgb?.subarray(0, 3)).toEqual(
    Uint8Array.of(0, 0, 255),
  );
});

test('when no display is found, the error says if the sample rate may be too low', async () => {
  const slow = sampled(SCENES['hd44780-i2c-backpack.vcd'](), 10_000);
  await expect(analyse(anonymous(slow, seededRandom(1)), undefined, { resolutionNs: 10_000 })).rejects.toThrow(
    /\(100 kHz\) may be too low/,
  );
});

test('unrelated lines that move inside a few strobes are not taken for the module’s answers', async () => {
  const shuffle = await shufflerOf(CLEAN_SAMPLES.find(({ file }) => file.startsWith('ks0108-192')));
  expect((await shuffle(146)).outcome).toBe('recovered');
});
