// Healthy firmware in captures that start late, have gaps or lack probes; and faults that such captures still prove.
import { describe, expect, test } from 'vitest';
import { MS, US } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { analyse, analyseFile, characterDriver, lastWords, rulesOf, textOf } from '../support/engine.ts';

const MODULE = 'hd44780-20x4';
const LOWER = { D0: 'none', D1: 'none', D2: 'none', D3: 'none' };
const idsOf = ({ diagnoses }) => diagnoses.map(({ id }) => id);
const complaintsOf = ({ findings, unconfirmed }) => [...findings, ...unconfirmed].map(({ rule }) => rule);
const wordsOf = ({ commands, transfers }) => Array.from({ length: transfers.count }, (_, step) => commands.words(step));

function read(driver, rs, byte) {
  for (const part of driver.width === 8 ? [byte] : [byte & 0xf0, (byte << 4) & 0xf0]) driver.host.read(rs, part);
  return driver;
}

const waiting = (driver) =>
  driver
    .initialise()
    .print('Oil 23 bar', 0x20 - 2)
    .print('Hi', 0x40)
    .print('Tank 2', 0x54);

/** As Arduino's LiquidCrystal does, it pauses as long inside a byte as after it. */
function evenlyPaced(driver) {
  driver.host.timing.pause = 100 * US;
  driver.waits.usual = 0;
  return waiting(driver);
}

/** Some drivers read once more after the flag falls, for the settled address. */
function polling(driver, readsOfReady = 1) {
  const send = (rs, byte, address, polls = 2) => {
    driver.send(rs, byte, 0);
    for (let poll = 0; poll < polls; poll++) read(driver, 0, 0x80 | address).wait(15 * US);
    for (let poll = 0; poll < readsOfReady; poll++) read(driver, 0, address);
  };
  driver.initialise();
  for (const [address, text] of [
    [0x21, 'Oil'],
    [0x40, 'Level'],
  ]) {
    send(0, 0x80 | address, address);
    [...text].forEach((character, index) => send(1, character.charCodeAt(0), address + index + 1));
  }
  return driver;
}

/** Writes backwards and reads it all back, which only the entry mode explains. */
function readingBack(driver) {
  driver.initialise().command(0x04).print('z', 0x06).print('ab', 0x07).command(0x86);
  return read(read(driver, 1, 0x62).wait(70 * US), 0, 0x05);
}

const RUNS = [
  ['waiting on 4 bits, with probes on D0-D3', () => waiting(withIdleLowerLines())],
  ['waiting on 8 bits', () => waiting(characterDriver(8))],
  ['evenly paced on 4 bits', () => evenlyPaced(characterDriver(4))],
  ['polling on 4 bits', () => polling(characterDriver(4))],
  ['polling on 8 bits', () => polling(characterDriver(8))],
  ['reading back on 8 bits', () => readingBack(characterDriver(8))],
];
/** Every pulse of the init sequence's start is tried, then every seventh, which takes both nibbles in turn. */
const isTried = (pulse) => pulse < 6 || pulse % 7 === 0;

function withIdleLowerLines() {
  return characterDriver(4, { D0: 0, D1: 0, D2: 0, D3: 0 });
}

/** The rows just after each strobe, and the first. */
function cutsOf({ rows, names }) {
  const e = names.indexOf('E');
  return [...rows.keys()].filter((row) => row === 0 || (rows[row - 1].levels[e] && !rows[row].levels[e]));
}

function part({ rows, names }, from, to = rows.length - 1) {
  const kept = rows.slice(from, to + 1).map(({ time, levels }) => ({ time: time - rows[from].time, levels }));
  return Object.assign(new Recording({}), { names, rows: kept, now: kept.at(-1).time });
}

/** A simulator's dump that is off between two rows. */
function withGap(recording, from, to) {
  const { rows } = recording;
  const lines = recording.toVcd().split('\n');
  const head = lines.indexOf('$enddefinitions $end') + 1;
  const all = (levelOf) => rows[to].levels.map((level, index) => levelOf(level) + String.fromCharCode(0x21 + index));
  const gap = [
    `#${rows[from].time + 50} $dumpoff ${all(() => 'x').join(' ')} $end`,
    `#${rows[to].time + 50} $dumpon ${all(String).join(' ')} $end`,
  ];
  const vcd = [...lines.slice(0, head + from + 1), ...gap, ...lines.slice(head + to + 1)].join('\n');
  return analyseFile(vcd, { module: MODULE, resolutionNs: 0 });
}

describe.each(RUNS)('%s', (_, build) => {
  const { recording } = build().host;
  const cuts = cutsOf(recording);
  const complaints = async (analyseAt, of = complaintsOf) => {
    const all = [];
    for (const index of [...cuts.keys()].filter(isTried))
      all.push(...of(await analyseAt(index)).map((rule) => `${rule} at pulse ${index}`));
    return all;
  };
  const later = (index, pulses) => cuts[Math.min(index + pulses, cuts.length - 1)];
  const notIdle = (rules) => rules.filter((rule) => rule !== 'no-traffic');

  test('may start late', async () => {
    const from = (index) => analyse(part(recording, cuts[index]), MODULE);
    expect(await complaints(from, (analysis) => notIdle(complaintsOf(analysis)))).toEqual([]);
  });

  test('may stop early', async () => {
    const upTo = (index) => analyse(part(recording, 0, cuts[index]), MODULE);
    const complaintsAndLimitations = (analysis) => [
      ...notIdle(complaintsOf(analysis)),
      ...analysis.limitations.flatMap(({ headline }) => headline ?? []),
    ];
    expect(await complaints(upTo, complaintsAndLimitations)).toEqual([]);
  });

  test('has no violation in any five pulses alone', async () => {
    const around = (index) => analyse(part(recording, cuts[index], later(index, 5)), MODULE);
    expect(await complaints(around, (analysis) => notIdle(rulesOf(analysis)))).toEqual([]);
  });

  test('may lose three pulses in a gap', async () => {
    const without = (index) => withGap(recording, cuts[Math.min(index, cuts.length - 2)], later(index, 3));
    expect(await complaints(without)).toEqual([]);
  });

  test.each([{ RW: 'none' }, LOWER, { ...LOWER, RW: 'none' }, { D0: 'none' }, { D4: 'none' }, { D7: 'none' }])(
    'has no violation with %o',
    async (map) => {
      const { findings } = await analyse(recording, MODULE, { map });
      expect(findings.map(({ rule }) => rule)).toEqual([]);
    },
  );
});

describe('a late start', () => {
  test.each([4, 8])('at a poll of 0x22 on %i bits is no init sequence', async (width) => {
    const driver = read(characterDriver(width), 0, 0x22).print('a');
    const analysis = await analyse(read(driver, 0, 0x23).print('Hello', 0x00), MODULE);
    expect([textOf(analysis)[0], analysis.screenAt().on, complaintsOf(analysis)]).toEqual(['Hello', true, []]);
  });

  test('on 8 bits whose lower lines stay low is not taken for 4', async () => {
    const analysis = await analyse(characterDriver(8).print('0 0 0 0', 0x00).print('0 0 0', 0x40), MODULE);
    expect([textOf(analysis).slice(0, 2), complaintsOf(analysis)]).toEqual([['0 0 0 0', '0 0 0'], []]);
  });

  test('on 4 bits is not taken for 8 because other signals move D0-D3', async () => {
    const { recording } = withIdleLowerLines().print('Hello', 0x00).host;
    recording.rows.forEach(({ levels }, row) => (levels[recording.names.indexOf('D1')] = (row >> 2) % 2));
    expect(textOf(await analyse(recording, MODULE))[0]).toBe('Hello');
  });

  test.each([
    ['nibble-desync', (driver) => driver.pulse(1, 0x40, 70 * US).print('more', 0x40)],
    ['busy', (driver) => driver.send(0, 0x01, 100 * US).print('a')],
    ['readback-mismatch', (driver) => read(driver.print('a', 0x05).command(0x85), 1, 0x62)],
  ])('still proves %s', async (rule, fault) => {
    const driver = characterDriver()
      .pulse(1, 0x70, 70 * US)
      .print('running', 0x00);
    expect(rulesOf(await analyse(fault(driver), MODULE))).toContain(rule);
  });

  test('cannot prove that an address is outside DDRAM until it shows the line mode', async () => {
    const [blind, seen] = await Promise.all(
      [[0xb0], [0x38, 0xb0]].map((codes) =>
        analyse(
          characterDriver(8)
            .print('text', 0x00)
            .command(...codes),
          MODULE,
        ),
      ),
    );
    expect([rulesOf(blind), complaintsOf(blind), rulesOf(seen)]).toEqual([[], ['address-range'], ['address-range']]);
  });

  test('shows which registers are assumed', async () => {
    const { model, run } = await analyse(characterDriver(8).print('text', 0x00).command(0x0e, 0x01), MODULE);
    const assumed = model.registers(run.finalState).filter(({ meaning }) => meaning.endsWith('(assumed)'));
    expect(assumed.map(({ name }) => name)).toEqual(['N', 'F', 'S']);
  });
});

test('after a gap RAM is unknown, and no wait is measured across it', async () => {
  const { recording } = characterDriver(8).initialise().send(0, 0x01, 0).print('x').print('new', 0x40).host;
  const cuts = cutsOf(recording);
  const analysis = await withGap(recording, cuts.at(-6), cuts.at(-5));
  expect([complaintsOf(analysis), analysis.screenAt().codes[0][0], textOf(analysis)[1]]).toEqual([[], null, 'new']);
});

describe.each([4, 8])('on %i bits with no probe on RW', (width) => {
  const without = (driver, RW = 'none') => analyse(driver, MODULE, { map: { RW } });

  test.each([1, 2])('polls that end on %i reads of 0 are replayed as polls', async (reads) => {
    const driver = polling(characterDriver(width), reads);
    const [blind, whole] = [await without(driver), await analyse(driver, MODULE)];
    expect([wordsOf(blind), complaintsOf(blind), idsOf(blind)]).toEqual([wordsOf(whole), [], ['missing-probe']]);
  });

  test('a host that neither polls nor waits has a violation all the same', async () => {
    const driver = characterDriver(width).initialise();
    driver.waits.usual = 0;
    expect(rulesOf(await without(driver.print('too', 0x00).print('fast', 0x40)))).toEqual(['busy']);
  });

  test('polls are writes once RW is said to be tied', async () => {
    const analysis = await without(polling(characterDriver(width)), 'low');
    expect(rulesOf(analysis)).toContain('busy');
    expect(idsOf(analysis)).toContain('polls-as-writes');
  });
});

describe('with no probe on D0-D3', () => {
  const lacking = (driver) => analyse(driver, MODULE, { map: LOWER });

  test.each([
    ['from its start', (driver) => driver.initialise()],
    ['joined late', (driver) => driver],
  ])('an 8-bit bus %s shows nothing that it does not know', async (_, start) => {
    const analysis = await lacking(start(characterDriver(8)).print('Pump running', 0x00).print('Flow A', 0x40));
    expect([complaintsOf(analysis), idsOf(analysis)]).toEqual([[], ['missing-probe']]);
    expect(analysis.screenAt().codes.flat()).toEqual(Array(80).fill(null));
    expect(lastWords(analysis)).toBe(
      'Write Data to DDRAM: 0100 ???? (bits 0, 1, 2 and 3 unknown) at an unknown address',
    );
  });

  test('an 8-bit host that does not wait has a violation all the same', async () => {
    const driver = characterDriver(8).initialise().print('Pump running', 0x00).data([0x41, 0x42, 0x43], 0);
    expect(rulesOf(await lacking(driver))).toEqual(['busy']);
  });

  test('a 4-bit host that never switches is told so', async () => {
    const analysis = await analyse(characterDriver().wake().command(0x38, 0x0c, 0x01).print('Hello'), MODULE);
    expect(idsOf(analysis)).not.toContain('missing-probe');
    expect(analysis.diagnoses.find(({ id }) => id === 'blank').fix).toMatch(/single pulse 0x2/);
  });
});

describe('the busy flag', () => {
  const after = (act, setup) => analyse(act(characterDriver(8).initialise()), 'dem16481', setup);
  const pollFor = (driver, ms) => {
    for (let poll = 0; poll <= ms; poll++) read(driver, 0, 0xff).wait(MS);
    return driver;
  };

  test('must read 0 before a write, unless the longest wait has passed', async () => {
    const writing = async (wait) =>
      rulesOf(await after((driver) => read(driver.print('a'), 0, 0x81).wait(wait).print('b')));
    // 43 µs × 270 ÷ 190 = 61.1 µs.
    expect([await writing(5 * US), await writing(62 * US)]).toEqual([['not-ready'], []]);
  });

  test('must fall', async () => {
    const outcomes = [
      (driver) => pollFor(driver, 20),
      (driver) => pollFor(driver.send(0, 0x01, 0), 2),
      (driver) => read(pollFor(driver, 20), 0, 0),
    ];
    expect(await Promise.all(outcomes.map(async (act) => rulesOf(await after(act))))).toEqual([
      ['never-ready'],
      [],
      [],
    ]);
  });

  test('a wait too close to call at 270 kHz is still too short at 190', async () => {
    const analysis = await after((driver) => driver.send(1, 0x61, 41 * US).print('b'), { resolutionNs: 200 });
    expect([rulesOf(analysis), analysis.unresolved.map(({ rule }) => rule)]).toEqual([
      ['busy-margin'],
      expect.arrayContaining(['busy']),
    ]);
  });
});

describe('a slip of the phase', () => {
  const slipOf = async (driver) => (await analyse(driver, MODULE)).diagnoses.find(({ id }) => id === 'nibble-slip');
  const slipped = () =>
    characterDriver()
      .initialise()
      .pulse(0, 0x80, 70 * US)
      .print('AB');

  test('is ended by a second lone pulse, and its evidence stops there', async () => {
    const { cause, evidence } = await slipOf(
      slipped()
        .pulse(0, 0x80, 70 * US)
        .print('fine', 0x40),
    );
    expect(cause).toMatch(/Another unpaired pulse, at [^,]+, brings the nibbles back in step\.$/);
    // The pulses are 8, 4 1, 4 2, 8.
    expect(evidence).toEqual(['meant     41=A 42=B', 'received  84   14   28']);
  });

  test('is ended by an init sequence', async () => {
    expect((await slipOf(slipped().initialise().print('fine'))).cause).toMatch(/init sequence .* back in step\.$/);
  });

  test('may last to the end', async () => {
    expect((await slipOf(slipped().print('lost', 0x40))).cause).toMatch(/not back in step by the end/);
  });
});
