import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RUNT_PULSE, BUS_CONFLICT } from '../../shared/bus/rules.ts';
import { denies } from '../../shared/findings/limitation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { analyseFile, rulesOf } from '../support/engine.ts';

test('an address with a NACK fails although the module is a guess', async () => {
  const analysis = await analyseFile(readFileSync('samples/hd44780-wrong-i2c-address.vcd'));
  expect(analysis.detection.confidence).toBe('unsure');
  expect(rulesOf(analysis)).toEqual(['missing-ack', 'no-traffic']);
  expect(verdictOf(analysis)).toMatchObject({ kind: 'fail', failed: true });
});

test('an unsure module spares the rules that need only the wiring', () => {
  const deniedBy = (unsure) => [BUS_CONFLICT, RUNT_PULSE].map(({ needs }) => denies({ denies: unsure }, needs));
  expect([deniedBy('module'), deniedBy('wiring')]).toEqual([
    [false, true],
    [true, true],
  ]);
});
