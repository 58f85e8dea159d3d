// VCDs as simulators write them, and the names that designs give their LCD signals.
import { expect, test } from 'vitest';
import { analyseFile, changesOf, characterDriver, read, textOf } from '../support/engine.ts';

const TEXT = 'Valve 7 shut';

/** `declarations` gives the identifiers r (RS), e (E), d (the bus), and R and D for a driver's inputs, which run ahead. */
function simulation(
  width,
  declarations,
  { head = '$timescale 1ns $end', end = '$enddefinitions $end', prefix = '' } = {},
) {
  const { rows, names } = characterDriver(width).initialise().print(TEXT).host.recording;
  const levelOf = (row, name) => row.levels[names.indexOf(name)];
  const busOf = (row) =>
    [7, 6, 5, 4, 3, 2, 1, 0]
      .slice(0, width)
      .map((bit) => levelOf(row, `D${bit}`))
      .join('');
  const ids = declarations.map((declaration) => declaration.split(' ')[1]);
  const body = rows.map((row, index) => {
    const ahead = rows[index + 9] ?? row;
    const values = {
      r: levelOf(row, 'RS'),
      e: levelOf(row, 'E'),
      d: `b${prefix}${busOf(row)} `,
      R: levelOf(ahead, 'RS'),
      D: `b${busOf(ahead).replace(/1/, '0')} `,
    };
    return `#${row.time} ${ids.map((id) => values[id] + id).join(' ')}`;
  });
  return [head, ...declarations.map((declaration) => `$var wire ${declaration} $end`), end, ...body, ''].join('\n');
}

const CONTROLS = ['1 r lcd_rs', '1 e lcd_e'];

test.each([
  ['a bus numbered from 1', simulation(8, [...CONTROLS, '8 d lcd_data [8:1]'])],
  ['the upper byte of a bus', simulation(8, [...CONTROLS, '8 d db[15:8]'])],
  ['a starter kit’s shared nibble', simulation(4, [...CONTROLS, '4 d SF_D [11:8]'])],
  ['VHDL’s extended names', simulation(4, ['1 r \\RS\\', '1 e \\E\\', '4 d \\DB\\[7:4]'])],
  ['a test bench’s signals', simulation(8, ['1 r s_rs', '1 e en_tb', '8 d data_sig[7:0]'])],
  ['outputs beside inputs', simulation(8, ['1 R rs', '8 D datain [7:0]', '1 r rsout', '1 e en', '8 d dataout [7:0]'])],
  ['simavr’s pins beside its model', simulation(4, ['4 d D4-D7', '1 r RS', '1 e E', '8 D LCD_DATA_IN'])],
  ['PyMTL3', simulation(4, [...CONTROLS, '4 d lcd_data'], { prefix: '0b' })],
  [
    'Migen',
    simulation(4, [...CONTROLS, '4 d lcd_data'], { head: '', end: '$dumpvars 0r 0e b0 d $end' }),
    { sampleRateHz: 1e9 },
  ],
])('%s', async (_, vcd, setup = {}) => {
  const analysis = await analyseFile(vcd, { module: 'hd44780-16x2', ...setup });
  expect([textOf(analysis)[0], analysis.detection.isWiringGuessed]).toEqual([TEXT, false]);
});

test('an ascending range keeps its numbers, and its reverse is only offered', async () => {
  const vcd = simulation(8, [...CONTROLS, '8 d lcd_db[0:7]']);
  const [{ id, cause, rewiring }] = (await analyseFile(vcd, { module: 'hd44780-16x2' })).diagnoses;
  expect([id, rewiring.D7]).toEqual(['wiring', 'lcd_db[0]']);
  expect(cause).toContain('reverse order');
  expect(textOf(await analyseFile(vcd, { module: 'hd44780-16x2', map: rewiring }))[0]).toBe(TEXT);
});

test('a serial display takes the select of its own unit, and no reset from another unit', async () => {
  const unit = (name, signals) =>
    `$scope module ${name} $end ${signals.map((signal) => `$var wire 1 ${name}${signal} ${signal} $end`).join(' ')} $upscope $end`;
  const cpu = unit('cpu', ['rst_n', 'cs', ...Array.from({ length: 40 }, (_, index) => `flag${index}`)]);
  const design = `$timescale 1ns $end $scope module tb $end ${cpu} ${unit('spi', ['sclk', 'mosi', 'csn', 'dc'])} $upscope $end $enddefinitions $end #0 0spisclk #9\n`;
  const { map } = (await analyseFile(design, { module: 'ssd1306-128x64' })).pinnedSetup();
  expect(map).toEqual({ SCL: 'spi.sclk', SDA: 'spi.mosi', CS: 'spi.csn', RS: 'spi.dc' });
});

const oneLine = (head) => read(`${head} $timescale 10 ns $end $var wire 1 ! a $end $enddefinitions $end #5 0! #7 1!\n`);

test.each([
  ['$comment Acquisition with 6/8 channels at 1.5 MHz $end', 1.5e6],
  ['$comment Sample rate: 100 MHz $end', 1e8],
  ['$comment the core runs at 1 MHz $end', undefined],
  ['$comment codec, sample rate: 48 kHz $end', undefined],
  ['$comment Sample rate: 48 kHz $end $version Icarus Verilog $end', undefined],
])('%s states the rate %s', async (head, rate) => {
  expect((await oneLine(head)).statedRateHz).toBe(rate);
});

test('$timezero shifts the file’s own time', async () => {
  const capture = await oneLine('$timezero -8 $end');
  expect([capture.origin, changesOf(capture).a[1][0]]).toEqual([-30_000, 20_000]);
  await expect(oneLine('$timezero soon $end')).rejects.toThrow(/^line 1: The \$timezero "soon"/);
});

test('the bits of a vector named for its pins can still be mapped by number', async () => {
  const { channels } = await read('$var wire 4 ! D4-D7 $end $enddefinitions $end #0 b0 !\n');
  expect(channels[1]).toMatchObject({ name: 'D5', aliases: expect.arrayContaining(['D4-D7[1]']) });
});
