import { expect, test } from 'vitest';
import { Analysis } from '../../shared/analysis/analysis.ts';
import { channelPolicyOf } from '../../shared/analysis/spare-channels.ts';
import { analyseFile, changesOf, read, textOf } from '../support/engine.ts';
import { CSV_DIALECTS, NAMES, recording, sessionOf, sessionWithClock, TEXT } from '../support/exports.ts';

const UNNAMED = [0, 1, 2, 3, 4, 5, 6].map((index) => `Channel ${index}`);
const readWith = (contents, setup = {}) => read(contents, { policy: channelPolicyOf(setup) });
const rowsOf = ({ banks }) => banks.reduce((sum, { count }) => sum + count, 0);
/** The exchange, and the row in which its lines go low. */
const FEW_ROWS = recording.rows.length + 2;

function withClockRows(text, row) {
  const rows = Array.from({ length: 2_300_000 }, (_, index) => row(1e9 + 20 * index, index & 1));
  return `${text}${rows.join('\n')}\n`;
}

test.each([
  ['a session', () => sessionWithClock([...NAMES, 'CLK'], 3e6)],
  [
    'a VCD',
    () =>
      withClockRows(
        recording.toVcd().replace('$upscope', '$var wire 1 ~ CLK $end $&'),
        (ns, level) => `#${ns} ${level}~`,
      ),
  ],
  [
    'a CSV',
    () =>
      withClockRows(
        recording.toCsv().replaceAll('\n', ',0\n').replace('D7,0', 'D7,CLK'),
        (ns, level) => `${ns}e-9,0,0,0,0,0,0,${level}`,
      ),
  ],
])('a clock beside a named bus is left out of %s, with a note', async (_, contents) => {
  const capture = await readWith(contents());
  expect(rowsOf(capture)).toBeLessThan(FEW_ROWS);
  expect(capture).toMatchObject({
    channels: NAMES.map((name) => ({ name })),
    notes: [expect.stringContaining('"CLK"')],
  });
  expect(textOf(new Analysis(capture, { module: 'hd44780-16x2' }))).toEqual(TEXT);
});

test.each([
  ['has a role’s name', 'SCK', {}],
  ['is mapped', 'CLK', { map: { E: '!clk' } }],
  ['may be a data line', 'D3', {}],
])('a clock that %s is kept', async (_, name, setup) => {
  expect(rowsOf(await readWith(sessionWithClock([...NAMES, name], 2e6), setup))).toBeGreaterThan(2e6);
});

test('a line that toggles in bursts is no clock', async () => {
  const bursts = new Uint8Array(3e6).map((_, sample) => (sample % 50_000 < 100 ? 0 : (sample & 1) << 6));
  expect((await readWith(sessionOf([...NAMES, 'CLK'], '1 MHz', [bursts]))).channels).toHaveLength(7);
});

test('a clock among unnamed channels stops the reading early, and the remedy works', async () => {
  const session = sessionWithClock(UNNAMED, 14e6);
  await expect(readWith(session)).rejects.toThrow('--skip-channel "Channel 6"');
  const setup = { skipChannels: ['Channel 6'] };
  const capture = await readWith(session, setup);
  expect(rowsOf(capture)).toBeLessThan(FEW_ROWS);
  expect(textOf(new Analysis(capture, setup))).toEqual(TEXT);
});

test('a vector and an analog channel are skipped by name, and a wrong name is an error', async () => {
  const withCounter = recording.toVcd().replace('$upscope', '$var wire 2 ~ count [1:0] $end $&');
  expect(Object.keys(changesOf((await analyseFile(withCounter, { skipChannels: ['count'] })).capture))).toEqual(NAMES);
  const scope = CSV_DIALECTS.Tektronix[0];
  await expect(analyseFile(scope, { skipChannels: ['e'], map: { E: 'E' } })).rejects.toThrow('no channel called "E"');
  await expect(analyseFile(scope, { skipChannels: ['clock'] })).rejects.toThrow(/^--skip-channel: .*"clock".*RS, E/);
});
