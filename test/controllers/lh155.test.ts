import { describe, expect, test } from 'vitest';
import { Lh155Driver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { analyse, findingOf, lastWords, litPixels, registersOf, rulesOf } from '../support/engine.ts';

const read = (driver, rs, ...bytes) => (bytes.forEach((byte) => driver.host.read(rs, byte)), driver);
const running = (probes = PROBES.bus80, power = 0xb2) =>
  new Lh155Driver(new ParallelHost(probes)).reset().command(power, 0x81);
const sharp = () => running(PROBES.bus68, 0xba);
/** Mirrored, the Powertip panel has SEG0 on the left, so that a pixel is "segment,common". */
const after = (act, setup) => analyse(act(running()), 'pg12864', { mirror: 'x', ...setup });

describe('each row of the command table', () => {
  test.each([
    ['Display data write', (d) => d.at(1, 2).data(0x05), 'Write 0x05 to line 2, SEG8-15', { lit: ['8,2', '10,2'] }],
    ['Display data read', (d) => read(d.at(1, 2).data(0x05), 0, 0xee, 0x05), 'Read 0x05 from line 2, SEG8-15', {}],
    ['X address', (d) => d.command(0x0c), 'X address: 12', { registers: { AX: '0x0C' } }],
    ['Y address, lower', (d) => d.command(0x27), 'Y address, lower: Y = 7', { registers: { AY: '0x07' } }],
    ['Y address, upper', (d) => d.command(0x27, 0x3a), 'Y address, upper: Y = 39', { registers: { AY: '0x27' } }],
    ['Start line, lower', (d) => d.at(0, 1).data(1).command(0x43), 'Start line, lower: line 3', { lit: ['0,62'] }],
    ['Start line, upper', (d) => d.at(0, 40).data(1).command(0x5e), 'Start line, upper: line 32', { lit: ['0,8'] }],
    ['n-line, lower', (d) => d.command(0x61), 'n-line alternation, lower: 2 lines', { registers: { N: '1' } }],
    ['n-line, upper', (d) => d.command(0x6f, 0x73), 'n-line alternation, upper: 64 lines', { registers: { N: '63' } }],
    [
      'Display control 1',
      (d) => d.at(0, 3).data(1).command(0x8d),
      'Display control 1: display on, ALLON off, SEGON on, COM63→COM0',
      { lit: ['0,60'] },
    ],
    [
      'Display control 1, extended',
      (d) => d.command(0xf1, 0x82),
      'Segment drive: ER 1, IR 0',
      { registers: { 'ER IR': '0x2', 'SHIFT SEGON ALLON ON': '0x1' } },
    ],
    [
      'Display control 2',
      (d) => d.at(0, 0).data(0xfe).command(0x98),
      'Display control 2: REV on, NLIN off, SWAP off, REF off',
      { lit: ['0,0'] },
    ],
    [
      'Increment control',
      (d) => d.command(0xa6),
      'Increment control: Y on writes only (read-modify-write)',
      { registers: { 'AIM AYI AXI': '0x6' } },
    ],
    [
      'Power control 1',
      (d) => d.at(0, 0).data(1).command(0xb6),
      'Power control 1: power circuit on, HALT on, bias 1/9',
      { lit: [] },
    ],
    [
      'Power control 1, ACL',
      (d) => d.command(0xd3, 0xb1),
      'Power control 1: software reset (ACL)',
      { registers: { DVOL: '0xF', 'BIAS HALT PON ACL': '0x0' } },
    ],
    ['Power control 2', (d) => d.command(0xd7), 'Electronic volume: 7 of 15', { registers: { DVOL: '0x7' } }],
    [
      'Power control 3',
      (d) => d.command(0xe9),
      'Power control 3: SEGPON on, internal icon clock, ICON on',
      { registers: { 'SEGPON EXA ICON': '0x9' } },
    ],
    [
      'Power control 3, extended',
      (d) => d.command(0xf1, 0xe2),
      'Duty and boost: duty 1/64, boost ×2',
      { registers: { 'DU BS': '0x2' } },
    ],
    ['RE register', (d) => d.command(0xff), 'RE register: extended commands on', { registers: { RE: '0x1' } }],
    ['Address for register read', (d) => d.command(0xc9), 'Register to read: 0x9', { registers: { RA: '0x9' } }],
    ['Register read', (d) => read(d.command(0xd4, 0xcd), 1, 0xf4), 'Read register: Electronic volume = 0x4', {}],
  ])('%s', async (_, act, words, { lit, registers = {} }) => {
    const analysis = await after(act);
    expect([lastWords(analysis), analysis.findings]).toEqual([words, []]);
    expect(registersOf(analysis)).toMatchObject(registers);
    if (lit) expect(litPixels(analysis)).toEqual(lit);
  });
});

test.each([
  ['SWAP', (d) => d.command(0x92).at(1, 0).data(1), ['15,0']],
  ['REF', (d) => d.command(0x91).at(1, 0).data(1), ['119,0']],
  ['SWAP and REF, which act only when writing', (d) => d.command(0x93).at(1, 0).data(1).command(0x90), ['112,0']],
  ['X carrying into Y, which wraps', (d) => d.command(0xa3).at(15, 63).data(1, 1), ['0,0', '120,63']],
  ['reads that count', (d) => read(d.command(0xa1).at(0, 0), 0, 0, 0).data(1), ['16,0']],
  ['read-modify-write', (d) => read(d.command(0xa5).at(0, 0), 0, 0, 0).data(1), ['0,0']],
  ['a lower duty', (d) => d.at(0, 15).data(1).at(0, 16).data(1).command(0xf1, 0xec, 0xf0), ['0,15']],
  ['segment RAM, which has no pixels', (d) => d.at(0, 0x41).data(0xff), []],
])('%s', async (_, act, lit) => {
  expect(litPixels(await after(act))).toEqual(lit);
});

test('segment RAM keeps 12 bits to a row', async () => {
  const { run } = await after((d) => d.at(1, 0x42).data(0xff));
  expect(run.finalState.ram.at(-1)).toBe(0x0f);
});

test('SEG0 is on the left of the Sharp panel, by assumption, and on the right of the Powertip', async () => {
  const analysis = await analyse(sharp().at(0, 0).data(1), 'lr0g904');
  expect([litPixels(analysis), analysis.assumptions]).toEqual([['0,0'], [expect.stringContaining('SEG0')]]);
  expect(litPixels(await after((d) => d.at(0, 0).data(1), { mirror: 'y' }))).toEqual(['127,63']);
});

test.each([
  ['undefined-command', 'error', (d) => d.command(0x1f)],
  ['address-range', 'error', (d) => d.at(0, 0x43).data(0)],
  ['prohibited-setting', 'error', (d) => d.command(0xf1, 0xe3)],
  ['module-setting', 'warning', (d) => d.command(0xf1, 0xe4)],
  ['module-setting', 'warning', (d) => d.command(0x94)],
  ['module-setting', 'warning', (d) => d.command(0xba)],
  ['extended-mode', 'warning', (d) => d.command(0xf1, 0x05)],
  ['address-order', 'warning', (d) => d.command(0x31, 0x22).data(0)],
  ['address-order', 'warning', (d) => d.command(0x31, 0x02, 0x22).data(0)],
  ['address-not-set', 'warning', (d) => d.command(0xa1, 0x02, 0x23).data(0)],
  ['address-not-set', 'warning', (d) => d.command(0xa1, 0x02, 0x31).data(0)],
  ['address-not-set', 'warning', (d) => d.at(0, 0).command(0xa1).data(0)],
  ['dummy-read', 'warning', (d) => read(d.at(0, 0), 0, 0).data(0)],
  ['reset-wait', 'warning', (d) => d.command(0xb9, 0xb2)],
  ['readback-mismatch', 'warning', (d) => read(d.at(0, 0).data(1), 0, 1, 2)],
  ['readback-mismatch', 'warning', (d) => read(d.command(0xc8), 1, 0)],
])('rule %s', async (rule, severity, act) => {
  expect((await after(act)).findings).toMatchObject([{ rule, severity, count: 1 }]);
});

test('Y may pass through an inhibited value between its two halves', async () => {
  expect(rulesOf(await after((d) => d.at(0, 0x40).data(0).at(0, 0x0f).data(0)))).toEqual([]);
});

test('the Sharp datasheet fixes the bias bit, and asks for a reset after power-on', async () => {
  const driver = new Lh155Driver(new ParallelHost({ ...PROBES.bus68, VDD: 0 })).wait(MS);
  driver.host.recording.set({ VDD: 1 });
  const analysis = await analyse(driver.wait(MS).command(0xb2), 'lr0g904');
  expect(rulesOf(analysis).sort()).toEqual(['module-setting', 'no-reset']);
  expect(findingOf(analysis, 'module-setting').message).toContain('1/7 bias');
});

test.each([0x81, 0xd7])('on the Sharp module, which has no segment commands, %i needs RE=0', async (code) => {
  const analysis = await analyse(sharp().command(0xf1, 0xe0, code), 'lr0g904');
  expect(analysis.findings).toMatchObject([{ rule: 'extended-mode', fix: expect.stringContaining('0xF0') }]);
  const told = [lastWords(analysis), analysis.findings[0].message, ...Object.keys(registersOf(analysis))];
  expect(told.join(' ')).not.toMatch(/\bIR\b|Segment/);
});

test('the Powertip datasheet has no rule on resets, and the citation says so', async () => {
  const driver = new Lh155Driver(new ParallelHost({ ...PROBES.bus80, VDD: 0 })).wait(MS);
  driver.host.recording.set({ VDD: 1 });
  const { section } = findingOf(await analyse(driver.wait(MS).command(0xb2), 'pg12864'), 'no-reset');
  expect(section).toMatch(/^LR0G904 §6-17, borrowed/);
});

test.each([
  [[], (d) => read(d, 1, 1, 1, 0).wait(MS).command(0xba)],
  [[], (d) => read(d, 1, ...Array(20).fill(1))],
  [['not-ready'], (d) => read(d, 1, 1).wait(MS).command(0xba)],
  [['never-ready'], (d) => read(d, 1, ...Array(200).fill(1))],
])('polling ACL gives %j', async (rules, act) => {
  expect(rulesOf(await analyse(act(sharp().command(0xb9)), 'lr0g904'))).toEqual(rules);
});

test('a read is not held against RAM that was placed by a guessed increment mode', async () => {
  const rulesAfter = async (...opening) => {
    const driver = new Lh155Driver(new ParallelHost(PROBES.bus68)).command(...opening);
    const analysis = await analyse(read(driver.at(3, 4).data(0).at(3, 3).data(1, 2).at(3, 4), 0, 0, 2), 'lr0g904');
    return [...analysis.findings, ...analysis.unconfirmed].map(({ rule }) => rule);
  };
  expect([await rulesAfter(), await rulesAfter(0xa2), await rulesAfter(0xa1)]).toEqual([[], [], ['readback-mismatch']]);
});

test('a capture that begins late still gives a picture', async () => {
  const analysis = await analyse(
    new Lh155Driver(new ParallelHost(PROBES.bus68)).data(0xff).at(2, 5).data(1, 1),
    'lr0g904',
  );
  expect([litPixels(analysis), analysis.screenAt().dots[0], analysis.findings]).toEqual([['16,5', '24,5'], 2, []]);
  expect(analysis.assumptions[0]).toContain('assumed to be running');
});
