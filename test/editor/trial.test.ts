import { expect, test } from 'vitest';
import { doubtAbout } from '../../shared/editor/quantities.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { tryModule } from '../../shared/session/module-trial.ts';
import { analyse, characterDriver } from '../support/engine.ts';

test.each([
  [0.45, 'width', true],
  [1, 'cycle', true],
  [4.7, 'startSetup', true],
  [0, 'addressSetup', false],
  [2, 'dataHold', false],
  [15, 'width', false],
])('%s ns as the minimum of %s is doubted: %s', (ns, interval, isDoubted) => {
  expect(doubtAbout(ns, interval) !== undefined).toBe(isDoubted);
});

test('an inconclusive trial gives its reason', async () => {
  const recording = characterDriver(8).initialise().print('Hello').host.recording;
  const probed = recording.names.filter((name) => name !== 'D7').map((name) => [name, name]);
  const { capture, setup } = await analyse(recording.reprobe(Object.fromEntries(probed)), 'dem16481');
  const { verdict } = tryModule(capture, setup, findModule('dem16481'), []);
  expect(verdict.answer).toBe('Inconclusive. D7 has no probe');
});
