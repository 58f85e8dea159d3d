// Whole pictures on the colour displays: their rows, their boards, their frames, and what is guessed of them.
import { describe, expect, test } from 'vitest';
import { mixer, sunset } from '../../samples/generator/colour-pictures.ts';
import { SpiHost } from '../../samples/generator/hosts.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { holdAgainst } from '../../shared/explain/expected/hold.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { readExpected } from '../../shared/picture/expected.ts';
import { lookOf } from '../../shared/picture/panel.ts';
import { toPng } from '../../shared/picture/png.ts';
import { turnedScreen } from '../../shared/picture/turn.ts';
import { commandRecords } from '../../shared/report/listing.ts';
import { reportOf } from '../../shared/report/report.ts';
import { summaryOf } from '../../shared/report/summary.ts';
import { MARK } from '../../shared/session/protocol.ts';
import { ScreenView } from '../../shared/session/screen-view.ts';
import { Targets } from '../../shared/session/targets.ts';
import { analyse, findingOf, idsOf, rulesOf } from '../support/engine.ts';
import { oneIn, spread } from '../support/sweep.ts';
import { awake, BLUE, bytesOf, flat, GREEN, ILI, pause, pixelsOf, put, ready, RED, S35, S89 } from '../support/tft.ts';
import { part } from '../support/worse.ts';

const rowsOf = (analysis) => [...commandRecords(analysis, true)].map(({ text }) => text);
const summary = (analysis) => summaryOf(reportOf(analysis, { name: 'capture' }));
const diagnosisOf = ({ diagnoses }, id) => diagnoses.find((diagnosis) => diagnosis.id === id);

test('a picture is one row, and its window is marked on the screen', async () => {
  const driver = ready(S89)
    .draw(flat(20, 10, RED), 3, 4)
    .window(0, 0, 4, 2)
    .set(0x2c, ...bytesOf(RED, RED, RED));
  const analysis = await analyse(driver, S89);
  expect(rowsOf(analysis).filter((row) => row.startsWith('Write'))).toEqual([
    'Write 20x10 pixels at 3, 4',
    'Write 3 pixels to a 4x2 window at 0, 0',
  ]);
  const { marks } = new ScreenView(analysis).frame({ time: Infinity, lit: new Targets(analysis).ofTime(Infinity) });
  const marked = (mark) => [...marks.keys()].filter((at) => marks[at] & mark);
  expect([marked(MARK.WRITTEN), marked(MARK.WINDOW)]).toEqual([
    [0, 1, 2],
    [0, 1, 2, 3, 240, 241, 242, 243],
  ]);
});

test('a pixel’s history has its writes, and its colour as sent and as shown', async () => {
  const analysis = await analyse(put(put(ready(S35), 2, 3, GREEN), 2, 3, RED).set(0x36, 0xc8), S35);
  const { writes, colours } = new ScreenView(analysis).history(Infinity, 2, 3);
  expect(writes.map(({ words }) => words)).toEqual(
    ['0xF800', '0x07E0'].map((value) => `Write ${value} to RAM column 125, row 156`),
  );
  expect(colours).toEqual({ sent: '#FF0000', shown: '#0000FF' });
});

test.each([
  [ILI, 0x48],
  [ILI, 0x28],
  [ILI, 0x88],
  [ILI, 0xe8],
  [S35, 0xa0],
  [S35, 0x60],
  [S35, 0x00],
])('turned, the %s under %i has the firmware’s pixel where it drew it', async (module, access) => {
  const analysis = await analyse(put(ready(module).set(0x36, access), 5, 2, RED), module);
  const { dots, width } = turnedScreen(analysis.screenAt(), analysis.model.turns(analysis.run.finalState));
  expect(dots.indexOf(1)).toBe(2 * width + 5);
});

describe('boards', () => {
  // Adafruit's offsets under 0xC0.
  const BOARDS = [
    ['st7735-128x160-green', 128, 160, 2, 1, 0xc8, 0x20],
    ['st7735-128x160-red', 128, 160, 0, 0, 0xc8, 0x20],
    ['st7735-128x128', 128, 128, 2, 3, 0xc8, 0x20],
    ['st7735-80x160-ips', 80, 160, 26, 1, 0xc8, 0x21],
  ];
  test.each(spread(BOARDS, oneIn(3)))(
    '%s is named where the traffic fits it, and then shows it whole',
    async (module, width, height, left, top, access, inversion) => {
      const driver = ready(S35)
        .set(0xb3, 1, 2, 3, 4, 5, 6)
        .set(0x36, access)
        .set(inversion)
        .draw(flat(width, height, BLUE), left, top)
        .set(0x00);
      expect(diagnosisOf(await analyse(driver, S35), 'board-variant')).toMatchObject({ module, isGuess: true });
      const detected = await analyse(driver);
      expect([detected.module.id, rulesOf(detected), idsOf(detected)]).toEqual([module, [], []]);
      expect(Object.values(pixelsOf(detected))).toEqual(Array(width * height).fill(BLUE));
    },
  );

  test('a driver with no offset on a board that has one draws off the screen', async () => {
    const analysis = await analyse(
      ready(S35)
        .set(0x36, 0xc8)
        .draw(flat(128, 160, RED))
        .set(0x00),
      'st7735-128x160-green',
    );
    expect(findingOf(analysis, 'off-glass').fix).toBe(
      'In this rotation, add 2 to each column address and add 1 to each row address.',
    );
  });
});

describe('pixels that make no sense', () => {
  const picture = sunset(64, 64);
  const noise = () => ({
    ...picture,
    pixels: picture.pixels.map(
      (
        (random) => () =>
          Math.floor(random() * 2 ** 24)
      )(seededRandom(1)),
    ),
  });

  test.each([
    ['byte-order', () => ready(S35).draw(picture, 0, 0, true)],
    ['pixel-depth', () => awake(S35).draw(picture)],
  ])('%s is offered as a guess, with the picture that was meant', async (id, record) => {
    const { isGuess, tried } = explain(await analyse(record(), S35)).causes.find((cause) => cause.id === id);
    const meant = (await analyse(ready(S35).draw(picture), S35)).screenAt();
    expect([isGuess, tried.after.rgb.join()]).toEqual([true, meant.rgb.join()]);
  });

  test.each([
    ['a photograph', picture],
    ['flat colours and text', mixer(96, 96)],
    ['noise', noise()],
    [
      'a coarse gradient',
      { ...picture, pixels: picture.pixels.map((_, at) => (((at % 64) >> 3) << 21) | ((at >> 9) << 13) | 0xf0) },
    ],
    ['stripes', { ...picture, pixels: picture.pixels.map((_, at) => (at % 2 ? 0x800000 : 0)) }],
  ])('%s, sent correctly, gets no guess', async (_, drawn) => {
    expect(idsOf(await analyse(ready(S35).draw(drawn).set(0x00), S35))).toEqual([]);
  });
});

describe('a late start', () => {
  test('inside a long frame, on SPI, still finds the display and the next frame', async () => {
    const driver = ready(S35, tftOnSpi())
      .draw(sunset(128, 40))
      .draw(flat(128, 4, GREEN), 0, 156)
      .set(0x00);
    const analysis = await analyse(part(driver.host.recording, 0.1003, 1));
    expect(analysis.module.controller).toMatch(/st77|ili/);
    expect([rulesOf(analysis), rowsOf(analysis).at(-2)]).toEqual([[], 'Write 128x4 pixels at 0, 156']);
  });

  test.each([
    [128, 16],
    [160, 128],
  ])('with a window of %ix%i is an ST7735', async (width, height) => {
    expect(
      (
        await analyse(
          tftOn80()
            .draw(flat(width, height, RED))
            .set(0x00),
        )
      ).module.id,
    ).toBe(S35);
  });

  test('takes windows that only fit in landscape for landscape, and draws no pixel whose window it missed', async () => {
    const analysis = await analyse(put(tftOn80().set(0x2c, ...bytesOf(BLUE)), 300, 1, RED), ILI);
    expect([pixelsOf(analysis), rulesOf(analysis)]).toEqual([{ '238,300': RED }, []]);
  });
});

describe('frames', () => {
  test('of a part that is redrawn after each pause', async () => {
    const driver = ready(S35);
    // 200 bytes of 300 ns, and 11 of commands, take 66 µs.
    for (const colour of [RED, RED, BLUE, BLUE]) pause(driver.draw(flat(10, 10, colour)), 9.934);
    const analysis = await analyse(driver, S35);
    const { count, perSecond, idleShare, unchangedShare } = summary(analysis).frames;
    expect([count, Math.round(perSecond), idleShare.toFixed(2), unchangedShare]).toEqual([4, 100, '0.99', 0.5]);
    const targets = new Targets(analysis);
    const second = targets.neighbour('frame', targets.neighbour('frame', 0, 1).time, 1);
    expect(second.words).toMatch(/^Frame 2 of 4/);
    expect(targets.neighbour('frame', second.time, -1).words).toMatch(/^Frame 1 of 4/);
  });

  test('an erasing and the drawing after it are one frame', async () => {
    const driver = ready(S35);
    for (let frame = 0; frame < 5; frame++) pause(driver.draw(flat(8, 8, 0)).draw(flat(8, 8, RED)), 100);
    const { count, perSecond } = summary(await analyse(driver, S35)).frames;
    expect([count, Math.round(perSecond)]).toEqual([5, 10]);
  });

  test('text drawn over a fill is part of its frame', async () => {
    const driver = put(put(ready(S35).draw(flat(10, 10, RED)), 0, 0, BLUE), 1, 1, BLUE);
    expect(summary(await analyse(driver, S35)).frames).toMatchObject({ count: 1, perSecond: null });
  });

  test('of a monochrome display that is streamed to with no commands between', async () => {
    const driver = oledOn(new SpiHost())
      .command(0x8d, 0x14, 0x20, 0, 0xaf)
      .send(1, Array(3 * 1024).fill(1));
    // A byte takes 3.2 µs.
    expect(summary(await analyse(driver, 'ssd1306-128x64')).frames).toEqual({
      count: 3,
      perSecond: 305.2,
      idleShare: 0,
      unchangedShare: 0.6667,
    });
  });
});

test('very many violations are all counted, though a byte’s are listed as one', async () => {
  const driver = tftOnSpi();
  driver.host.halfPeriod = 39;
  const analysis = await analyse(ready(ILI, driver).draw(flat(100, 70, 0)), ILI);
  const clocks = 8 * analysis.transfers.writes;
  const { count, listed } = findingOf(analysis, 'twrh');
  expect([count, listed]).toEqual([clocks, 100_000 + (clocks - 100_000) / 8]);
});

test('a screen that is partly unknown matches its own picture', async () => {
  const analysis = await analyse(ready(S35).draw(flat(9, 9, RED)), S35);
  const saved = await readExpected(analysis.module, toPng(analysis.screenAt(), lookOf(analysis.module)), 'own.png');
  const compare = (screen) => holdAgainst(analysis, saved, screen).comparison;
  expect(compare(analysis.screenAt()).matches).toBe(true);
  expect(compare((await analyse(ready(S35).draw(flat(9, 8, RED)), S35)).screenAt()).differingDots).toBe(9);
});
