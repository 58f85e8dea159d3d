// Boards that the init sequence describes, chips that have no model, and what is reported when no display is found.
import { describe, expect, test } from 'vitest';
import { CharacterDriver, PagedDriver, PlainDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, SpiHost } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, I2cBus } from '../../samples/generator/i2c-hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { heartMonitor, player, powerMeter } from '../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { St7920Driver } from '../../samples/generator/st7920-scenes.ts';
import { tftOn80, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { summaryOf } from '../support/comparing.ts';
import { analyse, characterDriver, idsOf, textOf } from '../support/engine.ts';
import { BLUE, colourAt, flat, RED } from '../support/tft.ts';

const unnamed = ({ host: { recording } }) =>
  recording.reprobe(Object.fromEntries(recording.names.map((name, index) => [`Channel ${index}`, name])));
const codes = (text) => [...text].map((letter) => letter.charCodeAt(0));

describe('a board comes from its init sequence', () => {
  test('an SSD1306 that selects its current reference is no SH1106', async () => {
    const driver = oledOn(oledOnI2c()).command(0xad, 0x30, 0x8d, 0x14, 0x20, 0, 0xaf, 0x21, 0, 127, 0x22, 0, 7);
    expect(
      (
        await analyse(
          driver.send(
            1,
            range(8).flatMap((page) => player().pageBytes(page)),
          ),
        )
      ).module.id,
    ).toBe('ssd1306-128x64');
  });

  test('a 64x48 OLED', async () => {
    const driver = oledOn(oledOnI2c(), 48).command(0xda, 0x12, 0x8d, 0x14, 0x20, 0, 0xaf, 0x21, 32, 95, 0x22, 0, 5);
    const analysis = await analyse(driver.send(1, Array(64 * 6).fill(0x55)));
    expect([analysis.module, analysis.findings]).toEqual([findModule('ssd1306-64x48'), []]);
  });

  test.each([
    ['st7735-80x160+26+1-inverted', [0xb1, 1, 0x2c, 0x2d], 0xc0, [80, 160], [26, 1]],
    ['st7789-172x320+34+0-inverted', [0xb2, 12, 12, 0, 0x33, 0x33], 0x00, [172, 320], [34, 0]],
  ])('%s', async (id, command, access, [width, height], [left, top]) => {
    const driver = tftOn80()
      .wake()
      .set(...command)
      .set(0x3a, 0x55)
      .set(0x36, access)
      .set(0x21)
      .set(0x29);
    const analysis = await analyse(driver.draw(flat(width, height, RED), left, top));
    expect([analysis.module, colourAt(analysis, 0, 0)]).toEqual([findModule(id), RED]);
  });
});

describe('the chip is identified', () => {
  test('an ST7920 that shows two rows of text, named or not', async () => {
    const record = () =>
      new St7920Driver(new ParallelHost(PROBES.character8))
        .wait(50 * MS)
        .command(0x30, 0x30, 0x0c, 0x01, 0x06, 0x80)
        .data(...codes('Nozzle 210 C'))
        .command(0x90)
        .data(...codes('Bed 60 C, fan on'));
    expect((await analyse(record())).module.id).toBe('st7920-128x64');
    expect(textOf(await analyse(unnamed(record()), 'st7920-128x64'))[1]).toBe('Bed 60 C, fan on');
  });

  test('an AiP31068 that is called an HD44780', async () => {
    const driver = new CharacterDriver(new ControlByteHost(0x3e), 8)
      .initialise()
      .print('Grove says hello')
      .print('second row', 0x40);
    const analysis = await analyse(driver, 'hd44780-16x2');
    expect([textOf(analysis)[0], analysis.inputNotes]).toEqual([
      'Grove says hello',
      [expect.stringMatching(/for the AiP31068/)],
    ]);
  });

  test('a backpack under another port map than the one given', async () => {
    const driver = new CharacterDriver(new BackpackHost())
      .initialise()
      .print('Living room 21 C')
      .print('Kitchen 19 C', 0x40);
    const map = { RS: 'P6', RW: 'P5', E: 'P4', D4: 'P0', D5: 'P1', D6: 'P2', D7: 'P3' };
    expect(idsOf(await analyse(unnamed(driver), undefined, { map }))).toContain('backpack-wiring');
  });

  test.each([4, 8])('a data line that is stuck from the start, at %i bits', async (width) => {
    const { recording } = characterDriver(width)
      .initialise()
      .print('Living room 21 C')
      .print('Kitchen is warm', 0x40).host;
    for (const { levels } of recording.rows) levels[recording.names.indexOf('D6')] = 0;
    expect(explain(await analyse(recording, 'hd44780-16x2')).causes[0].says).toMatch(/D6 low/);
  });

  test('one write with neither select does not swap a KS0108’s halves', async () => {
    const driver = new Ks0108Driver().initialise().select(0).command(0x3f).draw(heartMonitor());
    expect((await analyse(driver)).screenAt().dots.join('')).toBe(heartMonitor().dots.join(''));
  });
});

describe('any chip', () => {
  const large = (colour) =>
    tftOn80()
      .wake()
      .set(0xf0, 0xc3)
      .set(0x36, 0x48)
      .set(0x3a, 0x55)
      .set(0x29)
      .draw(flat(320, 1, colour))
      .draw(flat(1, 480, BLUE), 319, 0);
  const sh1107 = () => {
    const driver = new PagedDriver(new SpiHost())
      .reset()
      .command(0xae, 0xdc, 0, 0x81, 0x4f, 0xa0, 0xc0, 0xa8, 0x7f, 0xaf);
    return driver.draw(powerMeter(128, 128));
  };

  test('a 320x480 TFT', async () => {
    const analysis = await analyse(large(RED));
    expect([analysis.module.id, verdictOf(analysis).kind, analysis.findings]).toEqual(['any-tft', 'inconclusive', []]);
    expect([colourAt(analysis, 0, 0), colourAt(analysis, 319, 479)]).toEqual([RED, BLUE]);
    expect(summaryOf(analysis, await analyse(large(BLUE))).screen.differingDots).toBe(319);
  });

  test('a TFT of a listed size, with a long init sequence of its own', async () => {
    const driver = range(30, 0x60)
      .reduce((driver, code) => driver.set(code, code, 1), tftOnSpi().wake())
      .set(0x3a, 0x55)
      .set(0x36, 8)
      .set(0x21)
      .set(0x29);
    expect((await analyse(unnamed(driver.draw(flat(240, 2, RED)).draw(flat(2, 240, RED))))).module.id).toBe('any-tft');
  });

  test('a paged display of 128x128', async () => {
    const analysis = await analyse(unnamed(sh1107()));
    expect([analysis.module.id, explain(analysis).answer]).toEqual(['any-paged', expect.stringMatching(/not listed/)]);
    expect(analysis.screenAt().dots.join('')).toBe(powerMeter(128, 128).dots.join(''));
  });

  test('a whole frame that is sent to one page is the firmware’s fault, and no wider chip', async () => {
    const driver = new PagedDriver(new SpiHost()).command(0xe2, 0xa2, 0xa0, 0xc8, 0x2f, 0x25, 0x81, 0x20, 0x40, 0xaf);
    driver.at(0, 0).send(
      1,
      range(8).flatMap((page) => player().pageBytes(page)),
    );
    expect((await analyse(driver)).module.controller).toBe('st7565');
  });

  test('any bus is offered, and not taken unasked, where the data holds no picture', async () => {
    const driver = new PlainDriver(new SpiHost());
    for (const code of range(40, 0x5c)) driver.command(code).data(code ^ 0x35, (3 * code) & 0xff, 9);
    const recording = unnamed(driver);
    await expect(analyse(recording)).rejects.toThrow(/SPI on Channel .*--module any-bus/);
    const { transfers, timing, commands } = await analyse(recording, 'any-bus');
    expect([transfers.writes, commands.words(0)]).toEqual([160, 'Command 0x5C']);
    expect(timing.find(({ symbol }) => symbol === 'period').worst).toSatisfy(({ from, to }) => to - from === 400_000);
  });
});

describe('when no display is found, the error says what was seen', () => {
  test('a clock that is too fast for the analyzer, and no D/C', async () => {
    const { recording } = tftOnSpi()
      .wake()
      .draw(flat(20, 20, 0x123456)).host;
    const sampled = new Map(recording.rows.map(({ time, levels }) => [125 * Math.ceil(time / 125), levels]));
    recording.rows = [...sampled].map(([time, levels]) => ({ time, levels }));
    recording.reprobe({ 2: 'SCL', 3: 'SDA', 4: 'CS' });
    await expect(analyse(recording, undefined, { sampleRateHz: 8e6 })).rejects.toThrow(
      /SPI on .*too fast for the sample rate \(8 MHz\)\. No D\/C line/,
    );
  });

  test('an address that is twice what it should be', async () => {
    const bus = new I2cBus();
    for (let call = 0; call < 9; call++) bus.send(0x78, [], false);
    bus.send(0x48, [1]);
    await expect(analyse(bus, 'hd44780-16x2')).rejects.toThrow(
      /ACK from address 0x48\. Address 0x78 is sent 9 times.*NACK.*7-bit address 0x3C/,
    );
  });
});
