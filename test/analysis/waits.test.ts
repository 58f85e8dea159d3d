import { expect, test } from 'vitest';
import { ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { describeCounts } from '../../shared/analysis/counts.ts';
import { marginsOf } from '../../shared/session/margins.ts';
import { analyse, characterDriver } from '../support/engine.ts';

const PANEL = 'hd44780-16x2';
const rowOf = ({ waits }, rule, after) => waits.find((row) => row.rule === rule && row.after === after);

/** The init sequence clears the display once, and waits long enough. */
function hurried() {
  const driver = characterDriver(8).wait(MS).initialise();
  driver.host.write(0, 0x01);
  return driver.wait(MS).print('A').wait(MS).print('BC');
}

test('there is a row for each thing that is waited after, passed or not', async () => {
  const analysis = await analyse(hurried(), PANEL);
  const clear = rowOf(analysis, 'busy', 'Clear Display');
  expect(clear).toMatchObject({ status: 'violation', checked: 2, violations: 1, unresolved: 0, limit: 1.52e9 });
  expect((clear.worst.to - clear.worst.from) / 1e9).toBeCloseTo(1, 1);
  expect(rowOf(analysis, 'busy', 'Write Data to DDRAM')).toMatchObject({ status: 'pass', checked: 2 });
  expect(new Set(analysis.waits.map(({ symbol }) => symbol)).size).toBe(analysis.waits.length);
  const { counts } = marginsOf(analysis).histograms[clear.symbol];
  expect([0, 1, 2].map((verdict) => counts.reduce((sum, bin) => sum + bin[verdict], 0))).toEqual([1, 0, 1]);
});

test('an unconfirmed violation counts as unresolved', async () => {
  const { RD, ...withoutRd } = PROBES.bus80;
  const driver = Object.assign(new ToshibaDriver(new ParallelHost({ ...withoutRd, RD })), { polls: false });
  driver.initialise().command(0x98).host.write(1, 0x80);
  const seen = await analyse(driver.wait(20 * US), 'lh240128');
  expect(seen.waits).toMatchObject([{ rule: 'command-wait', severity: 'warning', violations: 1, unresolved: 0 }]);
  const recording = driver.host.recording.reprobe(
    Object.fromEntries(Object.keys(withoutRd).map((name) => [name, name])),
  );
  const unseen = await analyse(recording, 'lh240128');
  expect(unseen.waits).toMatchObject([{ status: 'unresolved', violations: 0, unresolved: 1 }]);
});

test('counts that differ from the count of strobes are explained', async () => {
  const sentences = describeCounts(await analyse(hurried(), 'dem16481')).join(' ');
  expect(sentences).toContain('tC is checked between two strobes');
  expect(sentences).toContain('tW is checked on more than one interval');
});

test('the slowest module’s row counts a wait that violates busy, which stays one finding', async () => {
  const analysis = await analyse(hurried(), PANEL);
  const [busy, margin] = ['busy', 'busy-margin'].map((rule) => rowOf(analysis, rule, 'Clear Display'));
  expect(margin).toMatchObject({ status: 'violation', checked: 2, violations: 1 });
  expect(margin.worst).toMatchObject({ from: busy.worst.from, to: busy.worst.to });
  expect(analysis.findings.map(({ rule }) => rule)).toEqual(['busy']);
});
