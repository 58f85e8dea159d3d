import { appendFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isLaterSave, watchSaves } from '../../main/desktop/watch.ts';
import { scratch } from '../support/scratch.ts';

test.each([
  ['capture-1.sr', 'capture-2.sr', true],
  ['capture_009.csv', 'capture_010.csv', true],
  ['digital.csv', 'digital (3).csv', true],
  ['run9.vcd.gz', 'run10.vcd.gz', true],
  ['capture-2.sr', 'capture-1.sr', false],
  ['capture-1.sr', 'capture-2.sr.part', false],
  ['capture-1.csv', 'capture-1-report.csv', false],
  ['capture-1.csv', 'other-2.csv', false],
  ['st7735.vcd', 'st7789.vcd', false],
])('after %s, is %s the next save? %s', (earlier, later, is) => expect(isLaterSave(later, earlier)).toBe(is));

test('a save is reported once, when it is whole; an older file and an empty one are not', () => {
  vi.useFakeTimers();
  const [path, saves] = [scratch(), []];
  for (const name of ['bus-1.csv', 'bus-7.csv']) writeFileSync(path(name), '0,1\n');
  const stop = watchSaves([path('bus-1.csv')], ([saved]) => saves.push(basename(saved)));
  onTestFinished(() => (stop(), vi.useRealTimers()));
  const savesAfter = (text) => (appendFileSync(path('bus-2.csv'), text), vi.advanceTimersByTime(3000), saves);
  expect(savesAfter('')).toEqual([]);
  expect(savesAfter('0,1\n1,')).toEqual([]);
  expect(savesAfter('0\n')).toEqual(['bus-2.csv']);
  expect(savesAfter('')).toEqual(['bus-2.csv']);
});
