// The note, the cap on rows and the part of a capture, as a user gives them.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check } from '../../main/api.ts';
import { run } from '../support/command-line.ts';
import { scratch } from '../support/scratch.ts';

const [CLEAN, SHORT_PULSES] = ['samples/dem16481-clean.vcd', 'samples/hd44780-short-enable.csv'];

async function reportsOf(...args) {
  const [path, formats] = [scratch(), ['html', 'json', 'xml', 'csv']];
  const { stdout } = await run('check', ...args, ...formats.flatMap((format) => ['--report', path(`r.${format}`)]));
  return {
    text: stdout,
    ...Object.fromEntries(formats.map((format) => [format, readFileSync(path(`r.${format}`), 'utf8')])),
  };
}

describe('a part of a capture', () => {
  const SENTENCE = 'Only the part from 1.000 ms to 30.000 ms was read.';

  test('is named in every report, and by decode', async () => {
    const { text, html, json, xml } = await reportsOf(CLEAN, '--from', '1ms', '--to', '30ms', '--at', '30ms');
    expect(text.split('\n\n')[0]).toContain(SENTENCE);
    expect(html).toContain(SENTENCE);
    expect(xml).toContain(`name="whole-capture"><skipped message="${SENTENCE}`);
    expect(JSON.parse(json).capture.part).toEqual({ fromNs: 1e6, toNs: 30e6 });
    expect((await run('decode', CLEAN, '--from', '1ms', '--to', '30ms')).stderr).toContain(SENTENCE);
  });

  test('is not named for a whole capture', async () => {
    const reports = await reportsOf(CLEAN);
    expect(Object.values(reports).join()).not.toContain('Only the part');
    expect(JSON.parse(reports.json).capture.part).toBe(null);
  });

  test.each([
    ['--from', '20ms', '10 ms is before --from (20 ms)'],
    ['--to', '5ms', '10 ms is after --to (5 ms)'],
  ])('has no screen outside %s', async (flag, bound, cause) => {
    const { status, stdout, stderr } = await run('check', CLEAN, flag, bound, '--at', '10ms');
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
  });
});

test('--note and --max-rows reach the reports', async () => {
  const { text, json, xml, csv } = await reportsOf(SHORT_PULSES, '--note', 'Rev <B>\r\nAnn', '--max-rows', '2');
  expect(text).toMatch(/^Note: +Rev <B>\n +Ann$/m);
  expect(JSON.parse(json).note).toBe('Rev <B>\r\nAnn');
  expect(xml).toContain('name="Note" value="Rev &lt;B&gt;&#10;Ann"');
  expect(csv.match(/^PWEH,/gm)).toHaveLength(2);
});

test.each(['0', '-1', '2.5', 'all', ''])('--max-rows "%s" is an error', async (value) => {
  const { status, stderr } = await run('check', CLEAN, '--max-rows', value);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Give a whole number, 1 or more.')]);
});

test('the API takes the same options, and names one that it cannot use', async () => {
  const result = await check(SHORT_PULSES);
  expect(await result.report('text', { note: 'Rev B' })).toContain('Rev B');
  expect((await result.report('csv', { maxRows: 3 })).match(/^PWEH,/gm)).toHaveLength(3);
  await expect(result.report('html', { note: 5 })).rejects.toThrow('options.note');
  await expect(result.report('csv', { maxRows: 0 })).rejects.toThrow('options.maxRows');
  await expect(result.report('csv', { rows: 1 })).rejects.toThrow('There is no option "rows"');
});
