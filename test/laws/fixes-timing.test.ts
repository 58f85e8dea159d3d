// The fix fixes: firmware that is changed as an AC finding says, to the letter, runs clean.
import { expect, test } from 'vitest';
import { dataLevels, PROBES } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { parseRate, parseTime } from '../../shared/base/units.ts';
import { findModule, MODULES } from '../../shared/modules/registry.ts';
import { analyse, findingOf } from '../support/engine.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { spread } from '../support/sweep.ts';

const EASY = 20_000;

/** Events are given by their own times, so that one interval changes and no other shrinks. */
function recorded(probes, events) {
  const recording = new Recording(probes);
  for (const [time, levels] of events.toSorted((a, b) => a[0] - b[0])) recording.wait(time - recording.now).set(levels);
  return recording;
}

/** Two strobes, in which every interval is generous but those given. */
function parallel(bus, read, { width = EASY, period, gap = 4 * EASY, ...times }) {
  const { address = EASY, addressHold = EASY, select = EASY, selectHold = EASY, data = EASY, dataHold = EASY } = times;
  const isTight = period !== undefined || gap < EASY;
  const opens = [20 * EASY, 20 * EASY + (period ?? width + gap)];
  const frame = (open, close) => [
    [open - address + (times.toClose ? width : 0), { RS: 1, RW: Number(read) }],
    [open - select, { CS: 0 }],
    [read ? open + (times.access ?? 0) : close - data, dataLevels(0x55)],
    [close + addressHold, { RS: 0, RW: 0 }],
    [close + selectHold, { CS: 1 }],
    [close + dataHold, dataLevels(0)],
  ];
  return recorded(bus === '68' ? PROBES.bus68 : PROBES.bus80, [
    [EASY, { RES: 0 }],
    [EASY + (times.reset ?? EASY), { RES: 1 }],
    ...(isTight ? frame(opens[0], opens[0] + width).slice(0, 3) : opens.flatMap((open) => frame(open, open + width))),
    ...opens.flatMap((open) => [
      [open, { E: 1, [read ? 'RD' : 'WR']: 0 }],
      [open + width, { E: 0, WR: 1, RD: 1 }],
    ]),
  ]);
}

/** One byte of 0x55. SDA changes `lead` before each rise. */
function serial({ high = EASY, low = EASY, lead = low / 2, select = EASY, selectHold = EASY, ...times }) {
  const rises = Array.from({ length: 8 }, (_, bit) => 20 * EASY + bit * (high + low));
  return recorded(PROBES.serial, [
    [EASY, { RES: 0 }],
    [EASY + (times.reset ?? EASY), { RES: 1 }],
    [rises[0] - select, { CS: 0 }],
    [rises[7] - (times.address ?? EASY), { RS: 1 }],
    ...rises.flatMap((rise, bit) => [
      [rise - lead, { SDA: bit & 1 }],
      [rise, { SCL: 1 }],
      [rise + high, { SCL: 0 }],
    ]),
    [rises[7] + high + (times.addressHold ?? EASY), { RS: 0 }],
    [rises[7] + high + selectHold, { CS: 1 }],
  ]);
}

/** For each interval: the words of its Fix before and after the time, and the firmware with that time. */
const KNOBS = {
  width: [/^Keep (?:E high|WR low|RD low) for (.+) in each pulse/, (width) => ({ width })],
  cycle: [/Allow (.+) from the start/, (period, limit, width) => ({ period, width: Math.max(width, limit / 2) })],
  cycleOfKind: [
    /Allow (.+) from the start/,
    (period, limit, width) => ({ period, width: Math.max(width, limit >> 2) }),
  ],
  cycleToClose: [/Allow (.+) from the end/, (period, limit, width) => ({ period, width: Math.max(width, limit / 2) })],
  recovery: [/^Keep (?:E low|WR high|RD high) for (.+) between/, (gap) => ({ gap })],
  recoveryOfKind: [/^Keep (?:E low|WR high|RD high) for (.+) between/, (gap) => ({ gap })],
  addressSetup: [/Set RS(?: and RW)? (.+) before (?:E rises|WR falls|RD falls)/, (address) => ({ address })],
  addressSetupToClose: [/\(C\/D\) (.+) before/, (address) => ({ address, toClose: true })],
  addressHold: [/steady for (.+) after (?:E falls|WR rises|RD rises)/, (addressHold) => ({ addressHold })],
  selectSetup: [/Lower CS (.+) before/, (select) => ({ select })],
  selectHold: [/CS low for (.+) after/, (selectHold) => ({ selectHold })],
  dataSetup: [/on the bus (.+) before/, (data) => ({ data })],
  dataHold: [/on the bus for (.+) after/, (dataHold) => ({ dataHold })],
  access: [/valid (.+) after (?:E rises|RD falls)/, (access) => ({ access })],
  readHold: [/Wait (.+) after a read/, (dataHold) => ({ dataHold })],
  resetWidth: [/RES low for (.+), with/, (reset) => ({ reset })],
  clockHigh: [/SCL high for (.+)\./, (high) => ({ high })],
  clockLow: [/SCL low for (.+)\./, (low) => ({ low, lead: 1000 })],
  bitSetup: [/Set SDA (.+) before/, (lead) => ({ lead })],
  bitHold: [/SDA steady for (.+) after/, (hold) => ({ lead: 2 * EASY - hold })],
  byteAddressSetup: [/and (.+) before the eighth/, (address) => ({ address })],
  byteAddressHoldFromRise: [/steady for (.+) after the byte/, (hold) => ({ addressHold: hold - EASY })],
  selectSetupToRise: [/active (.+) before/, (select) => ({ select })],
  selectHoldFromRise: [/active for (.+) after/, (hold) => ({ selectHold: hold - EASY })],
  selectSetupToClose: [/Lower CS (.+) before/, (select) => ({ select: select - EASY })],
  byteAddressHold: [/steady for (.+) after the byte/, (addressHold) => ({ addressHold })],
};

/** Each kind of table once. The selects of a KS0108 and of a serial ST7920 are active high. */
const MAPS = {
  'ks0108-128x64': { CS1: '!CS', CS2: 'low' },
  'ks0108-192x64': { CS1: 'low', CS2: 'low' },
  'st7920-128x64': { CS: '!CS' },
};
const widthOf = (limits, on = 'write') =>
  limits.find((limit) => limit.interval === 'width' && (limit.on ?? on) === on)?.ns;
const CASES = MODULES.filter(
  (module, index) =>
    MODULES.findIndex(({ controller, tables }) => controller === module.controller || tables === module.tables) ===
    index,
)
  .map((module) => (module.id === 'hd44780-40x4' ? findModule('hd44780-16x2') : module))
  .flatMap(({ id, tables }) =>
    tables
      .filter(({ bus }) => bus !== 'i2c')
      .flatMap(({ bus, vddMin, vddMax, limits }) =>
        limits
          // A hold of 0 cannot be undercut, and the clocks of a read need a read command.
          .filter(
            ({ interval, ns, on }) =>
              interval in KNOBS && (ns > 0 || interval.endsWith('Setup')) && !(bus === 'serial' && on === 'read'),
          )
          .map((limit) => ({ ...limit, id, bus, vdd: (vddMin + vddMax) / 2, width: widthOf(limits, limit.on) })),
      ),
  );

const violatedSymbols = ({ findings, timing }) =>
  findings.map(({ rule }) => rule).filter((rule) => timing.some(({ symbol }) => symbol === rule));

const isFirstOfItsKind = ({ bus, interval, on }, index) =>
  CASES.findIndex((other) => other.bus === bus && other.interval === interval && other.on === on) === index;

test.each(spread(CASES, isFirstOfItsKind))(
  '$id at $vdd V: $symbol as $interval',
  async ({ id, bus, vdd, symbol, interval, ns, on, width }) => {
    const [words, knob] = KNOBS[interval];
    const run = (time) =>
      analyse(bus === 'serial' ? serial(knob(time)) : parallel(bus, on === 'read', knob(time, ns, width)), id, {
        vdd,
        map: id.startsWith('st7920') && bus === '68' ? {} : MAPS[id],
      });
    const { fix } = findingOf(await run(interval === 'access' ? ns + 3 : ns - 3), symbol);
    const advised = parseTime(words.exec(fix)[1].replace(/^at (least|most) /, '')) / 1000;
    expect(violatedSymbols(await run(advised))).toEqual([]);
  },
);

test.each([
  ['an even clock', 0.5, '1 MHz'],
  ['a clock that is high for a quarter of its period', 0.25, '620 kHz'],
])('every error of %s that is too fast is one cause', async (_, share, rate) => {
  const run = (period) => {
    const [high, low] = [Math.ceil(period * share), Math.ceil(period * (1 - share))];
    return analyse(serial({ high, low, lead: low }), 'pg12864');
  };
  const fast = await run(200);
  expect(explain(fast).causes.find(({ id }) => id === 'tCYCS').findings).toHaveLength(4);
  expect(findingOf(fast, 'tCYCS').fix).toBe(`Run SCL at ${rate} or less.`);
  expect(violatedSymbols(await run(1e9 / parseRate(rate)))).toEqual([]);
});

test('a setup that both CS and RS violate names both, and no pin that the bus lacks', async () => {
  const { message, fix, count } = findingOf(
    await analyse(parallel('80', false, { address: 10, select: 20 }), 'pg12864'),
    'tAS8',
  );
  expect(count).toBe(2);
  expect(message).toMatch(/RS changes.*10 ns.*CS falls.*20 ns/);
  expect(fix).toMatch(/^Set RS at least 40 ns .* Lower CS at least 40 ns /);
  expect(message + fix).not.toContain('RW');
});

test.each([
  ['lr0g904', '68', false, 'tEW6', 'E rises → E falls', 'Keep E high'],
  ['pg12864', '80', false, 'tWRW8', 'WR falls → WR rises', 'Keep WR low'],
  ['pg12864', '80', true, 'tRDW8', 'RD falls → RD rises', 'Keep RD low'],
])('a short pulse on the %s (bus %s, read: %s) names its pin', async (id, bus, read, symbol, edges, advice) => {
  const { message, fix } = findingOf(await analyse(parallel(bus, read, { width: 50 }), id), symbol);
  expect(message).toContain(edges);
  expect(fix).toContain(advice);
});
