import { describe, expect, test } from 'vitest';
import { ToshibaDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { ROLES } from '../../shared/controllers/registry.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { roleByName, wiringsByName } from '../../shared/detect/names/roles.ts';
import { COMMON_PINS } from '../../shared/wiring/pin-spec.ts';
import { formatPinMap, parsePinMap } from '../../shared/wiring/pins.ts';
import { analyse, characterDriver, litPixels, textOf } from '../support/engine.ts';
import { CLEAN_SAMPLES, opening, shufflerOf } from '../support/shuffling.ts';
import { isTypical, seeds, spread } from '../support/sweep.ts';

const greeting = (width = 4) =>
  characterDriver(width).initialise().print('Hello, world').print('second line', 0x40).host.recording;
const anonymous = (recording) =>
  recording.reprobe(Object.fromEntries(recording.names.toReversed().map((name, index) => [`ch${index}`, name])));

test.each(
  Object.entries({
    RS: ['lcd_rs', 'LCDRS', 'A0', 'C/D', 'D/I', 'top/lcd_rs', 'CH1 RS', 'o_lcd_rs', 'D0 (RS)', 'D12_RS', 'RS(D4)'],
    RW: ['R/W', 'lcd rw', 'RnW'],
    E: ['EN', 'Enable', 'tb.dut.LCD_E'],
    CS: ['/CS', 'CSB', 'nCE', 'lcd_cs_n'],
    WR: ['WRB', '~WR', 'wr_n', 'nWR(yel)', 'WR [blue]', 'WR (P1.3)', 'P3.6_WR'],
    SCL: ['GPIO18_SCK', 'SCK GPIO_18', 'SCL(D0)'],
    RES: ['RESB', 'RST', 'RET', 'nRESET'],
    D4: ['DB4', 'lcd_d[4]', 'LCD_data[4]', 'Data 4', 'top/db[4]', 'PB4_DB4', 'D4_PA7', 'D5 (DB4)', 'D4(A0)', 'data(4)'],
    undefined: ['Channel 3', 'clk', 'LED', 'DIO 4', 'reserved', 'PB4', 'GPIO18', 'BL (enable)'],
  }).flatMap(([role, names]) => names.map((name) => [name, role])),
)('the name %s means %s', (name, role) => {
  expect(String(roleByName({ name }))).toBe(role);
});

test('two names of one pin do not make the capture a design, whose untagged lines are its own', () => {
  const channels = ['SCK', 'MOSI', 'TFT_CS', 'A0/DC'].map((name) => ({ name }));
  const [pins] = wiringsByName(channels, COMMON_PINS, false, () => false);
  expect(Object.keys(pins).sort()).toEqual(['CS', 'RS', 'SCL', 'SDA']);
});

describe('--map', () => {
  test('reads back what it prints', () => {
    const map = { RS: 'Channel 1, left', RW: 'low', E: '!port[3]' };
    expect(parsePinMap(formatPinMap(map).slice(1, -1), ROLES)).toEqual(map);
  });

  test('takes inverted and tied pins, and finds the rest', async () => {
    const recording = greeting().reprobe({ a: 'RS', b: 'E', D4: 'D4', D5: 'D5', D6: 'D6', D7: 'D7' });
    for (const { levels } of recording.rows) levels[1] ^= 1;
    const analysis = await analyse(recording, 'hd44780-16x2', { map: { E: '!b', RW: 'low' } });
    expect([textOf(analysis)[0], mapOf(analysis.detection.interpretation)]).toMatchObject([
      'Hello, world',
      { RS: 'a', E: '!b', RW: 'low' },
    ]);
  });

  test('an unknown channel lists the file’s, and a missing role is named', async () => {
    await expect(analyse(greeting(), 'dem16481', { map: { E: 'strobe' } })).rejects.toThrow(/"strobe".*RS, RW, E, D4/);
    const withoutRs = greeting().reprobe({ E: 'E', D4: 'D4', D5: 'D5', D6: 'D6', D7: 'D7' });
    await expect(analyse(withoutRs, 'dem16481')).rejects.toThrow(/found for RS of/);
    await expect(analyse(greeting().reprobe({ RS: 'RS', D4: 'D4' }), 'dem16481')).rejects.toThrow(/found for E of/);
  });
});

test.each(spread(CLEAN_SAMPLES, isTypical))(
  '$file gives the same screen with its channels renamed and shuffled, or is unsure',
  async (sample) => {
    const outcomes = [];
    const shuffle = await shufflerOf(sample);
    // Seeds 0 to 2 add that many unrelated channels. Each sample starts at another, and one of the three must recover it.
    const first = CLEAN_SAMPLES.indexOf(sample);
    for (let run = 0; run < seeds(1, 6) || (run < 3 && !outcomes.includes('recovered')); run++)
      outcomes.push((await shuffle(run < 3 ? (first + run) % 3 : run)).outcome);
    expect(outcomes).not.toContain('wrong');
    expect(outcomes.slice(0, 3)).toContain('recovered');
  },
);

test.each([
  ['hd44780-busy-polling.csv', 100],
  ['st7565-clean.vcd.gz', 100],
  ['st7735-80x160-spi.vcd.gz', 101],
])('%s is found among 16 channels, most of them busier than its RS', async (file, seed) => {
  const sample = CLEAN_SAMPLES.find((candidate) => candidate.file === file);
  const shuffle = await shufflerOf(sample);
  expect((await shuffle(seed, 16)).outcome).toBe('recovered');
});

test('slow lines that are low or high by chance while the traffic starts are taken for neither CS nor RD', async () => {
  const recording = opening(SCENES['ili9341-clean.vcd.gz']());
  const [select, strobe] = ['CS', 'WR'].map((name) => recording.names.indexOf(name));
  const firstWrite = recording.rows.findIndex(({ levels }) => !levels[select] && !levels[strobe]);
  const { time, levels: idle } = recording.rows[firstWrite - 2];
  // Four pulses of 10 ms on each, in the wait after the reset.
  const pulses = [1, 2, 3, 4, 5, 6, 7, 8].map((edge) => ({
    time: time + edge * 1e7,
    levels: [...idle, edge & 1, ~edge & 1],
  }));
  for (const row of recording.rows) row.levels = [...row.levels, 0, 1];
  recording.rows = [...recording.rows, ...pulses].sort((a, b) => a.time - b.time);
  recording.names.push('low', 'high');
  const nameOf = (name) => `ch${recording.names.length - 1 - recording.names.indexOf(name)}`;
  const CS = nameOf('CS');
  const map = mapOf((await analyse(anonymous(recording))).detection.interpretation);
  expect([map.CS, map.RD]).toEqual([CS, undefined]);
});

test('with CE as the pulse, WR and RD are found as levels', async () => {
  const driver = new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise().command(0x98);
  for (let line = 0; line < 12; line++) driver.put(0x800 + 30 * line, [0xf0 >> (line % 5), 0x3c]);
  const { recording } = driver.host;
  const expected = litPixels(await analyse(recording, 'lh240128'));
  const [CS, WR, RD] = ['CS', 'WR', 'RD'].map((name) => recording.names.indexOf(name));
  const before = structuredClone(recording.rows);
  recording.rows.forEach(({ levels }, row) => {
    const pulse = [row, row + 1, row - 1]
      .map((near) => before[near]?.levels)
      .find((near) => near && !(near[WR] && near[RD]));
    const isSelected = !before[row].levels[CS];
    [levels[CS], levels[WR], levels[RD]] = [
      levels[WR] & levels[RD],
      isSelected ? pulse[WR] : 1,
      isSelected ? pulse[RD] : 1,
    ];
  });
  expect(litPixels(await analyse(anonymous(recording)))).toEqual(expected);
});

test.each([
  [
    'spare inputs called D4-D7',
    { D0: 'D4', D1: 'D5', D2: 'D6', D3: 'D7', D4: 'RW', D5: 'RW', D6: 'RW', D7: 'RW', RS: 'RS', E: 'E' },
  ],
  ['an Arduino’s pin names', { A0: 'E', A1: 'RS', D4: 'D4', D5: 'D5', D6: 'D6', D7: 'D7' }],
  ['letters', { A: 'RS', B: 'E', C: 'D4', D: 'D5', E: 'D6', F: 'D7' }],
])('misleading names: %s', async (_, probes) => {
  const analysis = await analyse(greeting().reprobe(probes), 'hd44780-16x2');
  expect([textOf(analysis), analysis.findings]).toEqual([['Hello, world', 'second line'], []]);
});

test('two interpretations that are about as good are both offered', async () => {
  // Nothing here tells D0 from D1: the commands set both or neither, and the text is no language.
  const driver = characterDriver(8)
    .wake()
    .command(0x38, 0x08, 0x0c, 0x0f, 0x80, 0xc0, 0x94, 0xd4, 0x80)
    .print('1221 2112');
  const { detection, guesses } = await analyse(
    driver.host.recording
      .cross('D3', 'D6')
      .reprobe(Object.fromEntries(driver.host.recording.names.map((name, index) => [`ch${index}`, name]))),
  );
  expect([detection.confidence, detection.alternatives.length > 0]).toEqual(['unsure', true]);
  expect(guesses[0]).toMatch(/unsure: .* about as well/);
});

describe('a mistake in the wiring is offered a fix', () => {
  const inverted = (recording, name) => (
    recording.rows.forEach(({ levels }) => (levels[recording.names.indexOf(name)] ^= 1)),
    recording
  );
  test.each([
    ['RS and E are swapped', () => greeting().cross('RS', 'E'), 'hd44780-16x2'],
    ['D5 and D6 are swapped', () => greeting(8).cross('D5', 'D6'), 'hd44780-16x2'],
    ['D1 and D5 are swapped', () => SCENES['lh240128-clean.vcd']().cross('D1', 'D5'), 'lh240128'],
    ['RS is inverted', () => inverted(greeting(), 'RS'), 'hd44780-16x2'],
    ['RS is inverted', () => inverted(SCENES['lr0g904-clean.vcd'](), 'RS'), 'lr0g904'],
    ['CS is inverted', () => inverted(SCENES['pg12864-clean.vcd'](), 'CS'), 'pg12864'],
  ])('%s', async (slip, record, module) => {
    const [diagnosis] = (await analyse(record(), module)).diagnoses;
    expect(diagnosis).toMatchObject({ id: 'wiring', isGuess: true, cause: expect.stringContaining(slip) });
    const fixed = await analyse(record(), module, { map: diagnosis.rewiring });
    expect([fixed.findings, fixed.diagnoses]).toEqual([[], []]);
  });
});
