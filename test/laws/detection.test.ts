// Knowing more never hurts; one byte decides nothing; others may talk first.
import { describe, expect, test } from 'vitest';
import { MS, shiftOut, SpiHost } from '../../samples/generator/hosts.ts';
import { I2cBus } from '../../samples/generator/i2c-hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom, shuffled } from '../../shared/base/random.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { edited } from '../support/damage.ts';
import { analyse } from '../support/engine.ts';
import { CLEAN_SAMPLES, opening } from '../support/shuffling.ts';
import { isTypical, oneIn, seeds, spread } from '../support/sweep.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { player } from '../../samples/generator/pictures.ts';

const pictureOf = (analysis) => Buffer.from(analysis.screenAt().rgb ?? analysis.screenAt().dots).toString('base64');
const unnamed = (recording, random) =>
  recording.reprobe(
    Object.fromEntries(shuffled(recording.names, random).map((name, index) => [`Channel ${index}`, name])),
  );

describe.each(spread(CLEAN_SAMPLES, isTypical))('$file', ({ file, setup }) => {
  test('knowing more never hurts', async () => {
    for (let seed = 0; seed < seeds(1, 3); seed++) {
      const random = seededRandom(seed + file.length);
      const recording = unnamed(opening(SCENES[file]()), random);
      const open = await analyse(recording);
      const [line] = shuffled(Object.entries(mapOf(open.detection.interpretation)), random);
      const hints = shuffled([{ module: setup.module }, { map: Object.fromEntries([line]) }], random);
      for (const hint of hints.slice(0, seeds(1, 2)))
        expect(pictureOf(await analyse(recording, hint.module, hint)), JSON.stringify(hint)).toBe(pictureOf(open));
    }
  });

  test('one byte decides nothing', async () => {
    const { recording, sent } = edited(SCENES[file]);
    const interpretationOf = async (traffic) => {
      const { module, detection } = await analyse(opening(traffic));
      return [module.controller, mapOf(detection.interpretation)];
    };
    // On a 4-bit bus a byte is two writes.
    const width =
      recording.names.includes('D0') || (!recording.names.includes('D4') && !/backpack|mcp/.test(file)) ? 1 : 2;
    const clean = await interpretationOf(recording);
    for (let seed = 0; seed < seeds(1, sent.length > 10_000 ? 3 : 12); seed++) {
      const random = seededRandom(seed + sent.length);
      const [at, stray] = [
        width * Math.floor((random() * Math.min(sent.length, 2000)) / width),
        Math.floor(256 * random()),
      ];
      const extra = width === 1 ? [stray] : [stray & 0xf0, (stray << 4) & 0xf0];
      const withStray = edited(SCENES[file], (byte, index) =>
        index === at && at > 4 ? [...extra, byte] : [byte],
      ).recording;
      const [controller, map] = await interpretationOf(withStray);
      // Character controllers differ only in their size, which a stray address may well change.
      if (!/hd44780|ks0070/.test(clean[0])) expect.soft(controller, `${stray} at ${at}`).toBe(clean[0]);
      expect.soft(map, `${stray} at ${at}`).toEqual(clean[1]);
    }
  });
});

test('naming any one of three inverted selects keeps the picture', async () => {
  const recording = unnamed(opening(SCENES['ks0108-192x64.vcd.gz']()), seededRandom(1));
  const truth = await analyse(opening(SCENES['ks0108-192x64.vcd.gz']()), 'ks0108-192x64');
  const found = mapOf((await analyse(recording)).detection.interpretation);
  for (const role of spread(['CS1', 'CS2', 'CS3'], oneIn(3)))
    expect(pictureOf(await analyse(recording, undefined, { map: { [role]: found[role] } })), role).toBe(
      pictureOf(truth),
    );
});

test('a slow line that is high while the text is garbled is not taken for RW', async () => {
  const { recording } = edited(SCENES['hd44780-unnamed-channels.csv'], (byte, at) => (at === 31 ? [35, byte] : [byte]));
  expect(mapOf((await analyse(recording)).detection.interpretation)).not.toHaveProperty('RW');
});

/** `first` has the same lines, and perhaps more. */
function after(first, recording) {
  const more = first.rows.at(-1).levels.slice(recording.names.length);
  const rows = recording.rows.map(({ time, levels }) => ({
    time: first.now + MS + time,
    levels: [...levels, ...more],
  }));
  return Object.assign(first, { rows: [...first.rows, ...rows], now: first.now + MS + recording.now });
}

describe('others may talk first', () => {
  const random = seededRandom(1);
  const noise = (length) => range(length).map(() => Math.floor(256 * random()));

  test.each(
    spread(
      [
        ['ssd1306-clean.vcd.gz', 0x50],
        ['hd44780-i2c-backpack.vcd', 0x38],
        ['st7032-clean.vcd', 0x23],
      ],
      oneIn(3),
    ),
  )('on I²C, before %s', async (file, address) => {
    const bus = new I2cBus();
    for (let frame = 0; frame < 700; frame++) bus.send(address, noise(16));
    const analysis = await analyse(unnamed(after(bus.recording, SCENES[file]()), random));
    expect(pictureOf(analysis)).toBe(pictureOf(await analyse(SCENES[file]())));
  });

  test.each(spread(['sh1106-clean.vcd.gz', 'st7565-clean.vcd.gz'], oneIn(2)))('on SPI, before %s', async (file) => {
    const card = new Recording({ RES: 1, CS: 1, RS: 0, SCL: 0, SDA: 0, CARD: 1 });
    for (let block = 0; block < 10; block++) {
      shiftOut(card.wait(MS).set({ CARD: 0 }).wait(200), noise(512), 200);
      card.wait(200).set({ CARD: 1 });
    }
    const analysis = await analyse(unnamed(after(card, SCENES[file]()), random));
    expect(pictureOf(analysis)).toBe(pictureOf(await analyse(SCENES[file]())));
  });

  /** A touch controller, with a select of its own and a slower clock. */
  function touch({ recording }, times) {
    for (let poll = 0; poll < times; poll++) {
      shiftOut(recording.wait(MS).set({ TOUCH: 0 }).wait(2000), [0xd0, 0, 0], 2000);
      recording.wait(2000).set({ TOUCH: 1 }).wait(MS);
    }
  }
  const shared = () => {
    const host = new SpiHost();
    host.recording.names.push('TOUCH');
    for (const row of host.recording.rows) row.levels = [...row.levels, 1];
    return host;
  };

  test('on SPI, before and between: the select and the reset are found, and the other’s bytes left out', async () => {
    const record = (times) => {
      const host = shared();
      touch(host, times);
      const driver = oledOn(host).command(0x8d, 0x14, 0x20, 0x02, 0xaf).draw(player());
      touch(host, times);
      return driver.draw(player()).host.recording;
    };
    const busy = record(12);
    const { names } = busy;
    const analysis = await analyse(
      busy.reprobe(Object.fromEntries(names.map((name, index) => [`Channel ${index}`, name]))),
    );
    const channelOf = (name) => `Channel ${names.indexOf(name)}`;
    expect(mapOf(analysis.detection.interpretation)).toMatchObject({ CS: channelOf('CS'), RES: channelOf('RES') });
    expect([analysis.detection.confidence, pictureOf(analysis)]).toEqual([
      'likely',
      pictureOf(await analyse(record(0))),
    ]);
  });
});
