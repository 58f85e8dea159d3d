import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dataLevels, ParallelHost, PROBES, SerialHost } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { judge, PASS, UNRESOLVED, VIOLATION } from '../../shared/findings/verdict.ts';
import { tableFor } from '../../shared/modules/module.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { analyse, analyseFile, findingOf, rulesOf, timingOf } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';

/** `events` are [nanoseconds, levels], in any order. */
function recorded(idle, events) {
  const recording = new Recording(idle);
  for (const [time, levels] of events.toSorted(([a], [b]) => a - b)) recording.wait(time - recording.now).set(levels);
  return recording;
}
const [ON, OFF] = [
  { E: 1, WR: 0 },
  { E: 0, WR: 1, RD: 1 },
];
const worstNs = (analysis) =>
  Object.fromEntries(
    analysis.timing.filter(({ worst }) => worst).map(({ symbol, worst }) => [symbol, (worst.to - worst.from) / 1000]),
  );

describe('the tables are those of the datasheets', () => {
  test.each([
    ['dem16481', '68', 5, 'tC 500, tW 220, tSU1 40, tH1 10, tSU2 60, tH2 10, tD 120, tDH 20, tR/tF 25'],
    ['dem16481', '68', 3, 'tC 1400, tW 400, tW 450, tSU1 60, tH1 20, tSU2 140, tH2 10, tD 360, tDH 5, tR/tF 25'],
    ['hd44780-16x2', '68', 4.5, 'tcycE 500, PWEH 230, tAS 40, tAH 10, tDSW 80, tH 10, tDDR 160, tDHR 5, tEr/tEf 20'],
    ['hd44780-16x2', '68', 4.4, 'tcycE 1000, PWEH 450, tAS 60, tAH 20, tDSW 195, tH 10, tDDR 360, tDHR 5, tEr/tEf 25'],
    [
      'lr0g904',
      '68',
      2.7,
      'tAH6 18, tAS6 0, tCYC6 400, tEW6 250, tRDD6 220, tRDH6 10, tRW 10000, tr/tf 15, data-timing 100, data-timing 40',
    ],
    [
      'lr0g904',
      '68',
      2.4,
      'tAH6 23, tAS6 0, tCYC6 600, tEW6 300, tRDD6 250, tRDH6 10, tRW 10000, tr/tf 30, data-timing 200, data-timing 80',
    ],
    [
      'lr0g904',
      '68',
      1.8,
      'tAH6 50, tAS6 20, tCYC6 800, tEW6 500, tRDD6 400, tRDH6 10, tRW 10000, tr/tf 30, data-timing 400, data-timing 160',
    ],
    [
      'pg12864',
      '80',
      3.3,
      'tAH8 60, tAS8 40, tCYC8 450, tRDW8 270, tWRW8 100, tDS8 100, tDH8 40, tRDD8 220, tRDH8 10, tr/tf 30',
    ],
    [
      'pg12864',
      'serial',
      3.3,
      'tCYCS 1000, tSHW 400, tSLW 400, tASS 80, tAHS 80, tDSS 400, tDHS 400, tCSS 80, tCSH 80',
    ],
    [
      'eg7504',
      '80',
      3.3,
      'tAS8 5, tAH8 5, tWC8 1300, tRC8 300, tCCH8 600, tCCLW8 50, tCCLR8 140, tDS8 35, tDH8 5, tACC8 140, tOH8 30, tOH8 90, tr/tf 15',
    ],
    ['lh240128', '80', 5, 'tCDS 100, tCDH 10, tWR 80, tRD 80, tDS 80, tDH 40, tACC 150, tOH 10, tOH 50'],
  ])('%s, %s bus, %s V', (id, bus, vdd, expected) => {
    const limits = new Set(tableFor(findModule(id), { bus }, vdd).limits.map(({ symbol, ns }) => `${symbol} ${ns}`));
    expect([...limits].join(', ')).toBe(expected);
  });

  test('a supply outside them all is an error that lists the ranges', () => {
    expect(() => tableFor(findModule('dem16481'), { bus: '68' }, 2)).toThrow('2.7-4.5 V or 4.5-5.5 V');
  });
});

describe('each interval runs between its own edges', () => {
  const twoWrites = [
    [1000, { RS: 1 }],
    [1011, { CS: 0 }],
    [1100, ON],
    [1230, dataLevels(1)],
    [1600, OFF],
    [1647, dataLevels(2)],
    [1700, { RS: 0 }],
    [1770, { CS: 1 }],
    [3000, { CS: 0 }],
    [3200, ON],
    [3900, OFF],
  ];
  test.each([
    ['dem16481', PROBES.character8, { tC: 2100, tW: 500, tSU1: 100, tH1: 100, tSU2: 370, tH2: 47 }],
    ['lr0g904', PROBES.bus68, { tAH6: 100, tAS6: 89, tCYC6: 2300, tEW6: 500 }],
    ['pg12864', PROBES.bus80, { tAH8: 100, tAS8: 89, tCYC8: 2100, tWRW8: 500, tDS8: 370, tDH8: 47 }],
    ['eg7504', PROBES.bus80, { tAS8: 89, tAH8: 100, tWC8: 2100, tCCH8: 1600, tCCLW8: 500, tDS8: 370, tDH8: 47 }],
    ['lh240128', PROBES.bus80, { tCDS: 600, tCDH: 100, tWR: 500, tDS: 370, tDH: 47 }],
  ])('writes to the %s', async (module, probes, expected) => {
    expect(worstNs(await analyse(recorded(probes, twoWrites), module))).toEqual(expected);
  });

  test('a read, whose value is the one that held longest', async () => {
    const read = [
      [1000, { CS: 0, RS: 1, RD: 0 }],
      [1040, dataLevels(0x11)],
      [1090, dataLevels(0xa3)],
      [1500, OFF],
      [1533, dataLevels(0)],
    ];
    expect(worstNs(await analyse(recorded(PROBES.bus80, read), 'lh240128'))).toMatchObject({
      tRD: 500,
      tACC: 90,
      tOH: 33,
    });
    const retaken = await analyse(recorded(PROBES.bus80, [...read, [1450, dataLevels(0x7f)]]), 'lh240128');
    expect([retaken.transfers.values[0], timingOf(retaken, 'tOH').checked]).toEqual([0xa3, 0]);
  });

  test('the serial bus', async () => {
    const host = Object.assign(new SerialHost(), { halfPeriod: 450 });
    host.recording.wait(1000);
    host.write(1, 0x55);
    host.write(0, 0x55);
    expect(worstNs(await analyse(host, 'pg12864'))).toEqual({
      tCYCS: 900,
      tSHW: 450,
      tSLW: 450,
      tASS: 6950,
      tAHS: 1200,
      tDSS: 450,
      tDHS: 450,
      tCSS: 650,
      tCSH: 200,
    });
  });
});

test('the three verdicts', () => {
  // A 220 ns minimum at 10 MHz.
  expect([100, 120, 200, 300, 320].map((ns) => judge(ns - 220, 100))).toEqual([
    VIOLATION,
    VIOLATION,
    UNRESOLVED,
    UNRESOLVED,
    PASS,
  ]);
  expect([219, 220].map((ns) => judge(ns - 220, 0))).toEqual([VIOLATION, PASS]);
});

test('the checker’s counts equal a plain count of the pulses', async () => {
  const property = fc.asyncProperty(
    fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1, maxLength: 40 }),
    fc.nat(100),
    async (widths, resolutionNs) => {
      const host = new ParallelHost(PROBES.character8);
      for (const width of widths) {
        host.timing.width = width;
        host.write(1, 0x41);
      }
      const analysis = await analyse(host, 'hd44780-16x2', { resolutionNs });
      const violations = widths.filter((width) => width < 230 && width + resolutionNs <= 230).length;
      const unresolved = widths.filter((width) => width - resolutionNs < 230).length - violations;
      expect(timingOf(analysis, 'PWEH')).toMatchObject({
        checked: widths.length,
        violations,
        unresolved,
        margin: (Math.min(...widths) - 230) * 1000,
      });
      expect(findingOf(analysis, 'PWEH')?.count ?? 0).toBe(violations);
    },
  );
  await fc.assert(property, { numRuns: seeds(20, 300) });
});

describe('edges', () => {
  const on = (probes, events, module, setup) => analyse(recorded(probes, events), module, setup);

  test('a change with the close is a hold of 0 and is not latched; one with the open is a setup of 0', async () => {
    const analysis = await on(
      PROBES.character8,
      [
        [1000, { ...ON, RS: 1, ...dataLevels(7) }],
        [2000, { ...OFF, ...dataLevels(9) }],
      ],
      'dem16481',
    );
    expect([worstNs(analysis).tSU1, worstNs(analysis).tH2, analysis.transfers.values[0]]).toEqual([0, 0, 7]);
  });

  test('an address that changes inside the strobe has a negative setup, counted once with CS’s', async () => {
    const analysis = await on(
      PROBES.bus80,
      [
        [990, { CS: 0 }],
        [1000, ON],
        [1200, { RS: 1 }],
        [2000, OFF],
      ],
      'pg12864',
    );
    expect(timingOf(analysis, 'tAS8')).toMatchObject({ violations: 1, margin: -240_000 });
    expect(findingOf(analysis, 'tAS8').message).toContain('-200 ns');
  });

  test('a strobe that is open at the start latches, but is not measured', async () => {
    const analysis = await on({ ...PROBES.character8, E: 1 }, [[10, OFF]], 'dem16481');
    expect([analysis.transfers.writes, timingOf(analysis, 'tW').status]).toEqual([1, 'not measurable']);
  });

  test('CS inside WR is the strobe on the EG7504C, and a violation on the PG12864', async () => {
    const events = [
      [1000, ON],
      [1100, { CS: 0 }],
      [1500, { CS: 1 }],
      [1600, OFF],
    ];
    expect(worstNs(await on(PROBES.bus80, events, 'eg7504'))).toEqual({ tCCLW8: 400 });
    expect(worstNs(await on(PROBES.bus80, events, 'pg12864'))).toEqual({ tAS8: -100, tAH8: -100, tWRW8: 400 });
  });

  test('WR and RD low together is no transfer', async () => {
    const analysis = await on(
      PROBES.bus80,
      [
        [500, { CS: 0 }],
        [1000, { WR: 0 }],
        [1200, { RD: 0 }],
        [1400, { WR: 1 }],
        [1600, { RD: 1 }],
      ],
      'lh240128',
    );
    expect([analysis.transfers.count, rulesOf(analysis)]).toEqual([0, ['bus-conflict', 'no-traffic']]);
  });

  test('the LR0G904’s reset width is an error, and its data timing only a warning', async () => {
    const analysis = await on(
      PROBES.bus68,
      [
        [100, { RES: 0 }],
        [10_099, { RES: 1, CS: 0 }],
        [20_000, ON],
        [20_901, dataLevels(1)],
        [21_000, OFF],
      ],
      'lr0g904',
    );
    expect(analysis.findings.map(({ rule, severity }) => `${rule} ${severity}`)).toEqual([
      'tRW error',
      'data-timing warning',
    ]);
    expect(timingOf(analysis, 'data-timing')).toBeUndefined();
  });

  test('the maximum of tOH is checked only where z is recorded', async () => {
    const events = [
      [1000, { CS: 0, RS: 1, RD: 0 }],
      [1050, dataLevels(3)],
      [1500, OFF],
      [1551, dataLevels(0)],
    ];
    const vcd = recorded(PROBES.bus80, events).toVcd();
    const setup = { module: 'lh240128', resolutionNs: 0 };
    expect((await analyseFile(vcd, setup)).notMeasurable.map(({ symbol }) => symbol)).toContain('tOH (maximum)');
    expect(findingOf(await analyseFile(vcd.replace(/#1551 0(.) 0/, '#1551 z$1 z'), setup), 'tOH').message).toMatch(
      /51 ns .* at most 50 ns/,
    );
  });

  test('an unresolved check names the rate that would decide it', async () => {
    const { unresolved, findings } = await on(
      PROBES.character8,
      [
        [1000, { ...ON, ...dataLevels(0x38) }],
        [1200, OFF],
      ],
      'dem16481',
      { resolutionNs: 100 },
    );
    // 200 ns against 220 takes 20 ns or finer.
    expect([unresolved, findings]).toEqual([
      [{ rule: 'tW', name: 'tW', waived: false, count: 1, isAtLimit: false, first: 1e6, rateHz: 50e6 }],
      [],
    ]);
  });
});
