import { describe, expect, test } from 'vitest';
import { draftOf } from '../../shared/editor/draft.ts';
import { parsePastedRows } from '../../shared/editor/pasted-rows.ts';
import { placeByHand, placeRows } from '../../shared/editor/placing.ts';
import { findModule } from '../../shared/modules/registry.ts';

describe('the form of a row', () => {
  test.each([
    'Address setup time\ttAS\t45\t-\t-\tns',
    'Address setup time tAS 45 — — ns',
    'Address setup time   t AS   45   –   ns',
    'Address setup time\tt _{AS}\t45\t---\t---\tns\t',
    'Address setup time t_AS 45 − nS',
    'Address setup time t\nAS\n45 - - ns',
    'Address setup time\nt\nAS\n45\n-\n-\nns',
    'Address setup\ntime tAS 45 - - ns',
    'tAS Address setup time 45 - - ns',
    'tAS\nAddress setup time\n45\n-\nns',
    'Address setup time tAS ns 45 - -',
    'Address setup time tAS 45ns -',
    'Address setup time (Note 2) tAS CL = 100 pF 45 - ns Figure 12',
    'Address setup time tAS VDD=2.7 to 3.6V 45 - - ns *1',
    'Address setup time tAS - 45 - - ns',
    '| Address setup time | tAS | 45 | - | ns |',
    'Item\tSymbol\tCondition\tMin.\tMax.\tUnit\tPin\r\nAddress setup time\ttAS\t\t45\t\tns\tRS',
    'Parameter Symbol Max Min Unit\nAddress setup time tAS - 45 ns',
    'Parameter Symbol Min (ns) Max (ns)\nAddress setup time tAS 45 -',
    'Item\nSymbol\nMin\nMax\nUnit\nAddress setup time\ntAS\n45\n-\nns',
    'Bus Timing Characteristics\nAddress setup time tAS 45 - ns',
  ])('%j', (text) => {
    const [row, ...others] = parsePastedRows(text);
    expect(row).toMatchObject({
      name: 'Address setup time',
      symbols: ['tAS'],
      min: 45,
      unit: 'ns',
      isUnitAssumed: false,
    });
    expect([row.max, others]).toEqual([undefined, []]);
  });

  test.each([
    ['Reset pulse width tRW 1.5 - µs', { min: 1.5, unit: 'µs' }],
    ['Reset pulse width tRW 1,5 - μs', { min: 1.5, unit: 'µs' }],
    ['Reset pulse width tRW 3 - us', { min: 3, unit: 'µs' }],
    ['Reset pulse width tRW 3 - \uf06ds', { min: 3, unit: 'µs' }],
    ['Reset pulse width tRW 2 - msec', { min: 2, unit: 'ms' }],
    ['Cycle time tC 1,200 - ns', { min: 1200 }],
    ['SCL frequency f SCL 0 - 400 KHz', { symbols: ['fSCL'], max: 400, unit: 'kHz' }],
    ['Clock frequency fSCK - 6.5 MHz', { max: 6.5, unit: 'MHz' }],
    ['Access time tACC 10 60 90 ns', { min: 10, typ: 60, max: 90 }],
    ['Access time D0 - D7 tACC 90 ns', { lone: 90 }],
    ['Rise and fall time t _r ,t _f - - 20 ns', { symbols: ['tr', 'tf'], max: 20 }],
    ['Data setup time t SU; DAT 100 - ns', { symbols: ['tSUDAT'] }],
    ['Enable pulse width PW EH 230 - ns', { symbols: ['PWEH'] }],
    ['Fall time of SDA tf 20+0.1Cb 300 ns', { name: 'Fall time of SDA', min: undefined, max: 300 }],
    ['Cycle time tC 500 - 1000 - ns', { min: 500, hasMoreColumns: true }],
  ])('%j', (text, expected) => expect(parsePastedRows(text)).toMatchObject([expected]));

  test('a unit that spans rows is that of the row above, or else below', () => {
    const rows = parsePastedRows(
      'Low time tLOW 1.3 -\nHigh time tHIGH 0.6 - µs\nSetup time tSU 100 - ns\nHold time tHD 5 -',
    );
    expect(rows.map(({ unit }) => unit)).toEqual(['µs', 'µs', 'ns', 'ns']);
  });

  test.each(['', ' \n\t\n', 'Item Symbol Min Max Unit', 'no rows here'])('%j has no rows', (text) =>
    expect(parsePastedRows(text)).toEqual([]),
  );
});

function paste(id, bus, ...lines) {
  const placement = placeRows(draftOf(findModule(id), false, bus), parsePastedRows(lines.join('\n')));
  return { ...placement, typed: typedIn(placement.draft), reasons: placement.unplaced.map(({ reason }) => reason) };
}
const typedIn = ({ rows }) =>
  rows
    .filter(({ isTyped }) => isTyped)
    .map(({ symbol, interval, on, value }) => [symbol, interval, on, value].filter(Boolean).join(' '))
    .sort();

describe('the place of a row', () => {
  test('a table with a part for writes and a part for reads', () => {
    const { typed, reasons } = paste(
      'dem16481',
      '68',
      'Mode\tItem\tSymbol\tMin\tTyp\tMax\tUnit',
      'Write Mode (refer to Figure 3)\tE Cycle Time\tt _C\t700\t---\t---\tns',
      '\tE Pulse Width (High, Low)\tt _w\t310\t---\t---\t',
      '\tData Hold Time\tt _{H2}\t12\t---\t---\t',
      'Read Mode (refer to Figure 4)\tE Cycle Time\tt _C\t900\t---\t---\tns',
      '\tE Pulse Width (High, Low)\tt _w\t310\t---\t---\t',
      '\tData Out Delay Time\tt _D\t---\t---\t180\t',
      '\tData Hold Time\tt _{DH}\t7\t---\t---\t',
    );
    expect(reasons).toEqual([]);
    expect(typed).toEqual([
      'tC cycle read 900 ns',
      'tC cycle write 700 ns',
      'tD access read 180 ns',
      'tDH readHold read 7 ns',
      'tH2 dataHold write 12 ns',
      'tW recovery 310 ns',
      'tW width 310 ns',
    ]);
  });

  test('a name outranks a symbol that means something else in the starting module', () => {
    expect(paste('dem16481', '68', 'Data hold time tDH 15 - ns').typed).toEqual(['tDH dataHold write 15 ns']);
  });

  test('a rise time and a fall time become one row with both symbols', () => {
    const { typed, draft } = paste('any-bus', '68', 'Enable rise time tEr – – 25 ns', 'Enable fall time tEf – – 25 ns');
    expect(typed).toEqual(['tEr/tEf strobeEdge 25 ns']);
    expect(draft.rows.at(-1).name).toBe('Enable rise and fall time');
  });

  test('symbols alone, ours and others', () => {
    expect(paste('dem16481', '68', 'tSU2 70 ns', 'PWEH 0.3 us', 'tAS 50 ns', 'tDDR 200 ns', 'tDHR 6 ns').typed).toEqual(
      [
        'PWEH width 0.3 µs',
        'tAS addressSetup 50 ns',
        'tDDR access read 200 ns',
        'tDHR readHold read 6 ns',
        'tSU2 dataSetup write 70 ns',
      ],
    );
  });

  test('an 8080 bus, whose strobes are active low', () => {
    const { typed } = paste(
      'any-bus',
      '80',
      'WRX twc Write cycle 70 - ns',
      'twrh Control pulse “H” duration 25 - ns',
      'Enable L pulse width (WRITE) WR tCCLW 30 — ns',
      'Enable L pulse width (READ) RD tCCLR 90 — ns',
      'Output disable time tOH 8 55 ns',
    );
    expect(typed).toEqual([
      'tCCLR width read 90 ns',
      'tCCLW width write 30 ns',
      'tOH readHold read 8 ns',
      'tOH readRelease read 55 ns',
      'twc cycle write 70 ns',
      'twrh recovery write 25 ns',
    ]);
  });

  test('SPI', () => {
    const { typed } = paste(
      'any-tft',
      'serial',
      'CSX TCSS Chip select setup time (write) 18 - ns',
      'TSCYCW Serial clock cycle (Write) 50 - ns',
      'SCL “H” pulse width tSHW 20 ns',
      'SCL "L" pulse width tSLW 21 ns',
      'D/CX hold time TDCH 9 ns',
      'Data set-up time tSDS 11 ns',
    );
    expect(typed).toEqual([
      'TDCH byteAddressHoldFromRise 9 ns',
      'TSCYCW clockCycle write 50 ns',
      'tCSS selectSetupToRise write 18 ns',
      'tSDS bitSetup 11 ns',
      'tSHW clockHigh 20 ns',
      'tSLW clockLow 21 ns',
    ]);
  });

  test('I²C, whose clock has a highest frequency', () => {
    const { typed } = paste(
      'any-paged',
      'i2c',
      'fSCL SCL clock frequency 0 400 kHz',
      'tLOW LOW period of the SCL clock 1.3 - µs',
      'tHD;STA hold time (repeated) START condition 0.6 - µs',
      'tSU;STO set-up time for STOP condition 0.6 - µs',
      'tBUF bus free time between a STOP and START condition 1.3 - µs',
      'tHD;DAT data hold time 0 0.9 µs',
    );
    expect(typed).toEqual([
      'fSCL clockCycle 400 kHz',
      'tBUF busFree 1.3 µs',
      'tHDDAT bitHoldFromFall 0 µs',
      'tHDSTA startHold 0.6 µs',
      'tLOW clockLow 1.3 µs',
      'tSUSTO stopSetup 0.6 µs',
    ]);
  });

  test('rows that have no place say why, and can be placed by hand', () => {
    const { typed, reasons, draft, unplaced } = paste(
      'any-bus',
      '68',
      'Cycle time tC 600 - - ns',
      'Cycle time tC 1500 - - ns',
      'Oscillator frequency fOSC 190 270 350 kHz',
      'Address hold time tAH - 20 - ns',
      'Data setup time tDS - - 20 ns',
      'Input high voltage VIH 2.2 - 5 V',
      'Strobe tXY 333 - - ns',
    );
    expect(typed).toEqual(['tC cycle 600 ns']);
    expect(reasons.join('\n')).toMatch(
      /600 ns.\n.*match no.*\n.*typical.*\n.*no minimum.*\n.*V, is not a time.*\n.*match no/,
    );
    expect(typedIn(placeByHand(draft, unplaced[5].row, { interval: 'width' }))).toContain('tXY width 333 ns');
  });
});
