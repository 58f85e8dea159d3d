import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { CharacterDriver, PagedDriver } from '../../samples/generator/drivers.ts';
import { MS, SpiHost, US } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { compared, differencesOf, summaryOf } from '../support/comparing.ts';
import { analyse, analyseFile, analyseSample, characterDriver } from '../support/engine.ts';
import { isTypical, isTypicalOrShort, seeds, spread } from '../support/sweep.ts';
import { flat, ready, RED, S35 } from '../support/tft.ts';
import { part, withGap } from '../support/worse.ts';

const [OLED, LCD] = ['ssd1306-128x64', 'hd44780-16x2'];
const sample = (file) => analyseSample(SAMPLES.find((entry) => entry.file === file));

const greet = (driver) => driver.initialise().print('Hello').print('world', 0x40);
const draw = (host) => oledOn(host).command(0x8d, 0x14, 0xaf).draw(player());

describe('there is no difference', () => {
  test.each(spread(SAMPLES, isTypical))('between $file and itself', async (described) => {
    const analysis = await analyseSample(described);
    const summary = summaryOf(analysis, analysis);
    expect(summary).toMatchObject({ same: true, differences: 0, registers: [], waits: [], margins: [], cause: null });
  });

  const polling = () => {
    const driver = characterDriver(8).initialise();
    for (const [column, letter] of [...'Hello'].entries()) driver.print(letter).host.read(0, column + 1);
    return driver.print('world', 0x40);
  };
  const inPieces = () => {
    const driver = oledOn(oledOnI2c()).command(0x8d).command(0x14).command(0xaf);
    for (const page of range(8))
      for (const piece of range(8))
        (piece ? driver : driver.at(0, page)).send(
          1,
          player()
            .pageBytes(page)
            .slice(16 * piece, 16 * piece + 16),
        );
    return driver;
  };
  test.each([
    [
      'at another speed',
      OLED,
      () => draw(new SpiHost()),
      () => draw(Object.assign(new SpiHost(), { halfPeriod: 900 })),
    ],
    ['between SPI with a reset and I²C with none', OLED, () => draw(new SpiHost()), () => draw(oledOnI2c())],
    ['in how a run is cut into frames', OLED, () => draw(oledOnI2c()), inPieces],
    ['between 8 bits and 4', LCD, () => greet(characterDriver(8)), () => greet(characterDriver(4))],
    [
      'between 8 bits and a backpack',
      LCD,
      () => greet(characterDriver(8)),
      () => greet(new CharacterDriver(new BackpackHost())),
    ],
    [
      'between an ST7920’s serial bus and its 4 bits',
      'st7920-128x64',
      SCENES['st7920-clean.vcd.gz'],
      SCENES['st7920-4-bit.vcd.gz'],
    ],
    [
      'between a TFT’s two buses',
      S35,
      () => ready(S35, tftOn80()).draw(flat(9, 9, RED)),
      () => ready(S35, tftOnSpi()).draw(flat(9, 9, RED)),
    ],
    ['with polls', LCD, polling, () => greet(characterDriver(8))],
  ])('%s', async (_, module, one, other) => {
    for (const [good, bad] of [
      [one, other],
      [other, one],
    ]) {
      const summary = await compared(module, good(), bad());
      expect([differencesOf(summary), summary.registers, summary.same]).toEqual([[], [], true]);
    }
  });
});

const FAULTS = {
  'dem16481-no-wait-after-clear.vcd': [/^busy/, /^Only in the bad capture: .*busy/],
  'lr0g904-power-circuit-off.vcd': [/^changed .*power circuit off/, /power circuit on.*0xBA/],
  'pg12864-serial-too-fast.vcd': [/^tCYCS/, /^Only in the bad capture: .*tCYCS/],
  'eg7504-on-too-soon.vcd': [/^missing Display data write/, /^Only in the bad capture: |Display data write/],
  'ks0108-half-off.vcd.gz': [
    /^missing Display: on \(CS2\)/,
    /“Display: on \(CS2\) \(0x3F\)”; the bad capture never sends it/,
  ],
  'st7920-still-extended.vcd.gz': [/^moved Function Set.*extended set/, /incomplete GDRAM address/],
  'st7565-four-columns-off.vcd.gz': [/^changed Column, low half: 0x4/, /column 4/],
  'ssd1306-no-charge-pump.vcd.gz': [
    /^missing Charge pump: on/,
    /^The good capture sends “Charge pump: on \(0x8D\)”; the bad capture never sends it\.$/,
  ],
  'sh1106-driven-as-ssd1306.vcd.gz': [/^changed Column, low half: 0x0/, /columns 2 to 129/],
  'st7735-swapped-colours.vcd.gz': [/^changed Memory access.*BGR/, /MADCTL/],
  'st7735-no-colmod.vcd.gz': [/^missing Pixel format/, /COLMOD/],
  'st7789-wrong-offset.vcd.gz': [/^changed Rows \(RASET\): 0-239/, /80-319/],
};

test.each(
  spread(
    SAMPLES.filter(({ twin }) => twin),
    isTypicalOrShort,
  ),
)('the first difference of $file from its twin is its fault', async ({ file, twin }) => {
  const summary = summaryOf(await sample(twin), await sample(file));
  const [first] = differencesOf(summary);
  expect(first ? `${first.kind} ${first.text}` : summary.findings[0].rule).toMatch(FAULTS[file][0]);
  expect([summary.same, summary.cause.text]).toEqual([false, expect.stringMatching(FAULTS[file][1])]);
});

test('one command that is removed, added or changed comes back as just that', async () => {
  // Each is a command with its parameters, or a run of data.
  const entry = fc.oneof(
    fc.nat(7).map((page) => [0, 0xb0 | page]),
    fc.nat(15).map((column) => [0, column]),
    fc.nat(255).map((contrast) => [0, 0x81, contrast]),
    fc.array(fc.nat(3), { minLength: 1, maxLength: 3 }).map((bytes) => [1, ...bytes]),
  );
  const record = (entries) =>
    entries.reduce((driver, [rs, ...bytes]) => driver.send(rs, bytes), new PagedDriver(new SpiHost()).reset());
  const property = fc.asyncProperty(
    fc.array(entry, { maxLength: 30, size: 'max' }),
    fc.nat(),
    fc.constantFrom('missing', 'extra', 'changed'),
    fc.nat(63),
    async (entries, at, kind, line) => {
      const withLine = (startLine) => entries.toSpliced(at % (entries.length + 1), 0, [0, 0x40 | startLine]);
      const [good, bad] = {
        missing: [withLine(line), entries],
        extra: [entries, withLine(line)],
        changed: [withLine(line), withLine(line ^ 1)],
      }[kind];
      const words = (startLine) => expect.stringMatching(`^Start line: ${startLine} `);
      const sides = {
        missing: [words(line), null],
        extra: [null, words(line)],
        changed: [words(line), words(line ^ 1)],
      }[kind];
      const differences = differencesOf(await compared(OLED, record(good), record(bad)));
      expect(differences.map((row) => [row.kind, row.good.text, row.bad.text])).toEqual([[kind, ...sides]]);
    },
  );
  await fc.assert(property, { numRuns: seeds(20, 600) });
});

test('runs of data are compared as runs, and what is shared is one row', async () => {
  const summary = await compared(
    LCD,
    greet(characterDriver()),
    characterDriver().initialise().print('Hello').print('wOrld', 0x40),
  );
  expect(summary.commands.map(({ kind }) => kind)).toEqual(['same', 'changed']);
  expect(summary.commands[1].text).toMatch(
    /1 of 5 bytes differs\. The first is byte 2: 0x4F, where the good capture sends 0x6F/,
  );
});

describe('where two commands read alike, the parameter that differs is named', () => {
  test.each([
    // The SSD1306 uses only the low two bits of the addressing mode, and the low three bits of a page number.
    [[0x20, 0x00], [0x20, 0x04], '(0x20): parameter 0x04, where the good capture sends 0x00'],
    [[0x22, 0, 7], [0x22, 0, 0xff], '(0x22): parameter 2 is 0xFF, where the good capture sends 0x07'],
    [
      [0x22, 0, 7],
      [0x22, 8, 0xff],
      '(0x22): parameters 1 and 2 are 0x08 and 0xFF, where the good capture sends 0x00 and 0x07',
    ],
  ])('%j and %j', async (good, bad, words) => {
    const sending = (bytes) => draw(new SpiHost()).command(...bytes);
    const summary = await compared(OLED, sending(good), sending(bad));
    expect(differencesOf(summary)).toMatchObject([{ kind: 'changed', text: expect.stringContaining(words) }]);
  });
});

test('of many differences, the cause is the one whose undoing fixes the screen', async () => {
  const bad = oledOn(new SpiHost()).command(0x81, 0x10, 0xd9, 0x22, 0xe3, 0xa7, 0x8d, 0x14, 0xaf).draw(player());
  const { registers, cause, commands } = await compared(OLED, draw(new SpiHost()), bad);
  expect(registers).toMatchObject([
    { name: 'Inverse', good: { value: '0', setBy: null }, bad: { value: '1', setBy: 'Inverse: on (0xA7)' } },
    { name: 'Contrast', good: { value: '207' }, bad: { value: '16' } },
  ]);
  expect([cause.text, commands[cause.row].kind]).toEqual([
    'The bad capture sends “Inverse: on (0xA7)”; the good capture never sends it.',
    'extra',
  ]);
});

test('a wait and a margin that shrank are shown with both values', async () => {
  const hasty = characterDriver();
  [hasty.waits.clear, hasty.host.timing.width] = [2200 * US, 300];
  const patient = characterDriver();
  patient.waits.clear = 5 * MS;
  const { same, waits, margins, cause } = await compared(LCD, greet(patient), greet(hasty));
  // The host adds 1,880 ns between two strobes, and E must be high for 230 ns.
  expect(waits).toMatchObject([{ after: 'Clear Display', good: { ns: 5_001_880 }, bad: { ns: 2_201_880 } }]);
  expect(margins[0]).toMatchObject({ parameter: expect.stringMatching(/^PWEH/), good: { ns: 390 }, bad: { ns: 70 } });
  expect([same, cause.text]).toEqual([true, expect.stringMatching(/After Clear Display/)]);
});

describe('what a capture did not see is unknown, not missing', () => {
  test.each([
    ['sh1106-clean.vcd.gz', 'sh1106-128x64'],
    ['dem16481-clean.vcd', 'dem16481'],
    ['lh240128-clean.vcd', 'lh240128'],
  ])('%s, started late', async (file, module) => {
    const whole = SCENES[file]();
    const all = await analyse(whole, module);
    const random = seededRandom(1);
    for (let run = 0; run < seeds(2, 8); run++) {
      const late = await analyse(part(whole, 0.2 + 0.6 * random(), 1), module);
      for (const summary of [summaryOf(all, late), summaryOf(late, all)])
        expect([summary.commands[0].kind, differencesOf(summary), summary.screen.same]).toEqual(['unseen', [], true]);
    }
  });

  test('a fault after a late start is still found', async () => {
    const late = part(draw(new SpiHost()).command(0xa7).host.recording, 0.5, 1);
    expect(differencesOf(await compared(OLED, draw(new SpiHost()), late))).toMatchObject([
      { kind: 'extra', text: 'Inverse: on (0xA7)' },
    ]);
  });

  test('in a gap', async () => {
    const { recording } = draw(new SpiHost()).host;
    const holed = await analyseFile(withGap(recording, 2_500_001, 3_500_001), { module: OLED, resolutionNs: 0 });
    const summary = summaryOf(await analyse(recording, OLED), holed);
    expect([summary.commands.map(({ kind }) => kind), summary.notes]).toEqual([
      ['same', 'unseen', 'same'],
      [expect.stringMatching(/Nothing was recorded/)],
    ]);
  });
});

test('two long captures with nothing in common are said to be so', async () => {
  const noise = (first) =>
    range(4000).reduce((driver, at) => driver.command(first + (at % 8)), new PagedDriver(new SpiHost()).reset());
  expect((await compared(OLED, noise(0xb0), noise(0x40))).commands.at(-1).text).toBe(
    'Too different to align: 4,000 commands in the good capture, 4,000 commands in the bad capture',
  );
});
