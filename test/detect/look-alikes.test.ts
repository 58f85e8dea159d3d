// Captures that look like something else at first sight, and what a rejection says of them.
import { describe, expect, test } from 'vitest';
import { CharacterDriver, PlainDriver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, shiftOut, SpiHost, US } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { heartMonitor, powerMeter } from '../../samples/generator/pictures.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { edgeLists } from '../../shared/capture/edge-lists.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { counterBits } from '../../shared/detect/lines/counters.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { analyse, analyseFile, characterDriver, idsOf, read, rulesOf } from '../support/engine.ts';
import { anonymous, OTHER_TRAFFIC } from '../support/other-traffic.ts';
import { dsViewFile, edgesOf } from '../support/saves.ts';
import { expectSuggestionsToWork } from '../support/suggestions.ts';
import { bytesOf, ILI, ready, RED } from '../support/tft.ts';
import { vcdOf } from '../support/vcd.ts';
import { part, sampled, without } from '../support/worse.ts';

const unnamed = (recording) => anonymous(recording, seededRandom(1));
const wiringOf = ({ detection }) => mapOf(detection.interpretation);
const pixelsOf = (analysis) => analysis.screenAt().dots.join('');
const rejectionOf = (analysing) =>
  analysing.then(
    ({ module }) => expect.fail(`opens as ${module.id}`),
    (error) => error,
  );
const dataBytes = ({ transfers }) => transfers.flags.subarray(0, transfers.count).filter((flags) => flags === 1).length;

describe('a driver that polls', () => {
  test('has its RW found, and not taken for a third select of a KS0108', async () => {
    const driver = new Ks0108Driver();
    const { host } = driver;
    const write = host.write.bind(host);
    host.write = (rs, byte) => {
      // The status is 0, and the lines are low before E rises, so no answer shows.
      host.recording.set(Object.fromEntries(range(8).map((bit) => [`D${bit}`, 0]))).wait(US);
      host.read(0, 0);
      write(rs, byte);
    };
    const analysis = await analyse(unnamed(driver.initialise().draw(heartMonitor()).host.recording));
    expect([analysis.module.id, analysis.transfers.reads]).toEqual(['ks0108-128x64', analysis.transfers.writes]);
    expect(pixelsOf(analysis)).toBe(heartMonitor().dots.join(''));
  });

  test('is sure of a data line that moves only after a long clearing', async () => {
    const driver = new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise(40).command(0x9c);
    driver.put(0, Array(9000).fill(0));
    for (const row of range(8)) driver.print(40 * row, 'Pressure 3.2 bar, flow 17 l/min');
    expect((await analyse(unnamed(driver.host.recording), 'lh240128')).detection.confidence).toBe('likely');
  });
});

describe('an ST7920', () => {
  function text(functionSet, addresses) {
    const driver = characterDriver(8).wait(50 * MS);
    driver.waits.usual = 90 * US;
    driver.command(functionSet, functionSet, 0x0c, 0x01, 0x06);
    const rows = ['Heater is on', 'Water at 61 C', 'Timer stopped', 'Press to start'];
    addresses.forEach((address, row) => driver.print(rows[row], address));
    return driver.host.recording;
  }

  test('that shows only text is known by its rows', async () => {
    expect((await analyse(text(0x30, [0, 0x10, 0x08, 0x18]))).module.id).toBe('st7920-128x64');
    expect((await analyse(text(0x38, [0, 0x40, 0x10, 0x50]))).module.id).not.toMatch(/^st7920/);
  });

  test('whose E rests high is timed from fall to fall', async () => {
    const driver = characterDriver(8).wait(50 * MS);
    Object.assign(driver.host.timing, { width: 100 * US, pause: 2 * US });
    driver.waits.usual = 0;
    expect(rulesOf(await analyse(driver.command(0x30, 0x0c, 0x06).print('Hi', 0), 'st7920-128x64'))).toEqual([]);
  });
});

test('3-wire SPI under one select, with no pause, is found', async () => {
  const recording = new Recording({ CS: 1, SCL: 0, SDA: 0 }).wait(MS).set({ CS: 0 }).wait(US);
  const write = (rs, byte) => {
    for (const bit of range(9))
      recording
        .set({ SCL: 0, SDA: (((rs << 8) | byte) >> (8 - bit)) & 1 })
        .wait(200)
        .set({ SCL: 1 })
        .wait(200);
  };
  oledOn({ recording: new Recording({}), write })
    .command(0x8d, 0x14, 0xaf)
    .draw(heartMonitor());
  expect((await analyse(recording)).detection.interpretation.link.name).toBe('3-wire SPI');
});

test('Write Memory Continue in the very first window is reported', async () => {
  const driver = ready(ILI)
    .window(10, 20, 1, 1)
    .set(0x3c, ...bytesOf(RED));
  expect(rulesOf(await analyse(driver, ILI))).toContain('continue-in-new-window');
});

test('a line of a 4-bit bus that is stuck high is found, though it hides the init sequence', async () => {
  const { recording } = characterDriver().initialise().print('The quick brown fox', 0).print('jumps', 0x40).host;
  for (const { levels } of recording.rows) for (const line of ['D6', 'D7']) levels[recording.names.indexOf(line)] = 1;
  expect(idsOf(await analyse(recording, 'hd44780-16x2'))).toContain('stuck-line');
});

describe('three selects of a KS0108', () => {
  const frame = (selects) => new Ks0108Driver(selects, true).initialise().draw(powerMeter(192, 64));

  test('may be counted from CS0', async () => {
    expect(pixelsOf(await analyse(frame(['CS0', 'CS1', 'CS2'])))).toBe(powerMeter(192, 64).dots.join(''));
  });

  test('are not said to be swapped with a data line when one has no known name', async () => {
    expect(idsOf(await analyse(frame(['CS1', 'CS2', 'X']), 'ks0108-192x64'))).not.toContain('wiring');
  });
});

test('the bits of a counter are left out of the search, and those of a font table are not', async () => {
  const counted = async (recording) => {
    const capture = await read(vcdOf(recording));
    return [...counterBits(edgeLists(capture, capture.channels, 10_000))].map(({ channel }) => channel.name).sort();
  };
  const names = range(6).map((bit) => `q${bit}`);
  const design = new Recording(Object.fromEntries(['tick', ...names].map((name) => [name, 0])));
  for (const count of range(300))
    design
      .wait(10 + 50 * Number(count % 7 === 0))
      .set({ tick: 1, ...Object.fromEntries(names.map((name, bit) => [name, (count >> bit) & 1])) })
      .wait(5)
      .set({ tick: 0 });
  expect(await counted(design)).toEqual(names);
  expect(await counted(characterDriver(8).initialise().data(range(224, 32)).host.recording)).toEqual([]);
});

describe('a bus that is sampled too slowly', () => {
  const oled = () => part(SCENES['sh1106-clean.vcd.gz'](), 0, 0.5);

  test.each([undefined, 'any-tft', 'any-bus'])('is told of its sample rate first, as %s', async (module) => {
    const { limitations } = await analyseFile(vcdOf(sampled(oled(), 1000), 1), { module });
    expect(limitations[0]).toMatchObject({ id: 'slow-sampling', fix: expect.stringMatching(/at \d+ MHz/) });
  });

  test('is not taken for I²C', async () => {
    const { message } = await rejectionOf(analyseFile(vcdOf(sampled(without(oled(), 'RS'), 500), 2), {}));
    expect(message).toMatch(/^No display was found\. [^.]*sample rate/);
    expect(message).not.toContain('PCF8574');
  });
});

describe('any-bus', () => {
  function session(host = new SpiHost()) {
    const driver = new PlainDriver(host);
    for (const code of range(12, 0x51)) driver.command(code).data(...range(5, 17 * code).map((byte) => byte & 0xff));
    return host.recording;
  }
  const renamed = (RS) => session().reprobe({ [RS]: 'RS', CS: 'CS', SCK: 'SCL', MOSI: 'SDA' });

  test.each(['D/nC', 'D/CX', 'nD/C', 'Data/Cmd'])('knows %s by its name', async (name) => {
    const analysis = await analyse(renamed(name), 'any-bus');
    expect([analysis.detection.isWiringGuessed, dataBytes(analysis)]).toEqual([false, 60]);
  });

  test('finds an unnamed D/C line that goes back to low after each byte', async () => {
    const { recording } = new SpiHost();
    const write = (rs, byte) => {
      shiftOut(recording.set({ CS: 0, RS: rs }).wait(200), [byte], 200);
      recording.wait(200).set({ CS: 1, RS: 0 }).wait(1000);
    };
    const driver = new PlainDriver({ recording, write });
    for (const code of range(12, 0x51)) driver.command(code).data(...range(40, code));
    expect(dataBytes(await analyse(unnamed(recording), 'any-bus'))).toBe(480);
  });

  test.each([
    ['STB', 0],
    ['!STB', 1],
  ])('knows CLK, DAT and a select %s', async (CS, flip) => {
    const recording = session().reprobe({ STB: 'CS', DAT: 'SDA', CLK: 'SCL' });
    for (const { levels } of recording.rows) levels[0] ^= flip;
    const analysis = await analyse(recording, 'any-bus');
    expect([wiringOf(analysis), analysis.transfers.writes]).toMatchObject([{ CS, SCL: 'CLK', SDA: 'DAT' }, 72]);
  });

  test('uses the decoder of a .dsl', async () => {
    const recording = session().reprobe({ a: 'RS', b: 'CS', c: 'SCL', d: 'SDA' });
    const decoders = [{ id: '1:spi', channel: [{ cs: 2 }, { clk: 4 }, { mosi: 6 }] }];
    const analysis = await analyseFile(dsViewFile(edgesOf(recording), { decoders }), { module: 'any-bus' });
    expect(wiringOf(analysis)).toMatchObject({ RS: 'a', CS: 'b', SCL: 'c', SDA: 'd' });
    expect(analysis.detection.isFromDecoder).toBe(true);
  });

  test('names a reset that is held throughout', async () => {
    const recording = session();
    for (const { levels } of recording.rows) levels[recording.names.indexOf('RES')] = 0;
    expect(explain(await analyse(recording, 'any-bus')).causes[0].title).toMatch(/held in reset/);
  });
});

describe('what a rejection suggests works', () => {
  test('for an address that never answers', async () => {
    const host = Object.assign(new BackpackHost(), { address: 0x4e, isAnswered: false });
    const { recording } = new CharacterDriver(host).initialise().host;
    const setups = await expectSuggestionsToWork(recording, await rejectionOf(analyse(recording)));
    expect(setups).toContainEqual({ module: 'any-bus', i2cAddress: 0x4e });
  });

  test('for the wrong module', async () => {
    const recording = unnamed(part(SCENES['sh1106-clean.vcd.gz'](), 0, 0.3));
    const error = await rejectionOf(analyse(recording, 'lh240128'));
    expect(await expectSuggestionsToWork(recording, error)).toHaveLength(2);
    expect(error.problem.seenBus).toBe('serial');
  });

  test('for lines that have no name', async () => {
    const recording = OTHER_TRAFFIC['a UART'](seededRandom(1));
    recording.reprobe({ ...Object.fromEntries(['RS', 'a', 'b'].map((name) => [name, recording.names[0]])) });
    const { message } = await rejectionOf(analyse(recording, 'sh1106-128x64'));
    expect(message).toContain('(--map SCL=CHANNEL,SDA=CHANNEL)');
    await expect(analyse(recording, 'sh1106-128x64', { map: { SCL: 'a', SDA: 'b' } })).resolves.toBeDefined();
  });
});
