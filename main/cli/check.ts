import { resolve } from 'node:path';
import type { Analysis } from '../../shared/analysis/analysis.ts';
import type { Setup } from '../../shared/analysis/setup.ts';
import { InputError } from '../../shared/base/errors.ts';
import { printable } from '../../shared/base/text.ts';
import type { Symptom } from '../../shared/findings/fault.ts';
import { readExpected } from '../../shared/picture/expected.ts';
import { replayOf } from '../../shared/explain/replayed.ts';
import { toCsv } from '../../shared/report/csv.ts';
import { REPORT_FORMATS, SCREEN_FORMATS, type Writer } from '../../shared/report/formats.ts';
import { reportOf, type ReportOptions } from '../../shared/report/report.ts';
import { summaryOf, toJson } from '../../shared/report/summary.ts';
import { toText } from '../../shared/report/text.ts';
import { readSmallFile } from '../files/small-file.ts';
import { rejectOverwrite, writeUnlessStopped } from '../files/write-whole.ts';
import { analyseFiles, captureInputs, openCapture, rejectBackwards, rejectOutside } from './input.ts';
import { EXIT, formatOfFile, keysOf, print, terminal } from './output.ts';
import { setupOf, type SetupOptions, storedFiles } from './setup-options.ts';

export interface CheckOptions extends SetupOptions, ReportOptions {
  at?: number;
  json?: boolean;
  verbose?: boolean;
  screen?: string[];
  report?: string[];
  expectScreen?: string;
  symptom?: Symptom[];
  animation?: string;
  from?: number;
  to?: number;
  saveSetup?: string;
  bom?: boolean;
}

/** From the file's own time to the capture's. */
function captureTime(analysis: Analysis, moment: number | undefined): number | undefined {
  return moment === undefined ? undefined : Math.round(moment - analysis.capture.origin);
}

function reportWriter(path: string, { bom }: CheckOptions): Writer {
  const format = formatOfFile('--report', path, keysOf(REPORT_FORMATS));
  return format === 'csv' && bom ? (report) => toCsv(report, 'if needed') : REPORT_FORMATS[format];
}

export async function check(paths: string[], options: CheckOptions, given?: Setup): Promise<number> {
  const setup = given ?? (await setupOf(options));
  const { screen = [], expectScreen, animation, saveSetup } = options;
  const outputs: { path: string; write: Writer }[] = (options.report ?? []).map((path) => ({
    path,
    write: reportWriter(path, options),
  }));
  for (const path of screen)
    outputs.push({ path, write: SCREEN_FORMATS[formatOfFile('--screen', path, keysOf(SCREEN_FORMATS))] });
  if (animation) formatOfFile('--animation', animation, ['gif']);
  rejectBackwards(options);
  rejectOutside(options);
  // The setup that was read is the one input that --save-setup may bring up to date.
  const besideSetup = [...captureInputs(paths), ...[expectScreen, options.module].filter((path) => path !== undefined)];
  const inputs = options.setup === undefined ? besideSetup : [...besideSetup, options.setup];
  const written = [...outputs.map((output) => output.path), ...(animation ? [animation] : [])];
  for (const path of written) rejectOverwrite(path, inputs);
  if (saveSetup) {
    rejectOverwrite(saveSetup, besideSetup);
    if (written.some((path) => resolve(path) === resolve(saveSetup)))
      throw new InputError(
        printable(saveSetup),
        'This is named for the setup and for another output.',
        'Choose two names.',
      );
  }
  const expectedBytes = expectScreen === undefined ? undefined : readSmallFile(expectScreen);

  const files = await openCapture(paths, Boolean(options.report));
  // An animation's span needs the picture that was drawn before it.
  const analysis = await analyseFiles(files, setup, animation ? {} : options);
  const expected =
    expectedBytes && (await readExpected(replayOf(analysis).analysis.module, expectedBytes, expectScreen ?? ''));
  const file = { name: files.name, sha256: await files.sha256() };
  const { at, note, maxRows, symptom: symptoms } = options;
  const report = { ...reportOf(analysis, file, { at: captureTime(analysis, at), symptoms, expected }), note, maxRows };

  for (const { path, write } of outputs) await writeUnlessStopped(path, await write(report), inputs);
  if (animation) {
    const { toGif } = await import('../../shared/report/animation.ts');
    const span = { from: captureTime(analysis, options.from) ?? -1, to: captureTime(analysis, options.to) ?? Infinity };
    await writeUnlessStopped(animation, [toGif(analysis, span)], inputs);
  }
  if (saveSetup)
    await writeUnlessStopped(saveSetup, [(await storedFiles()).formatSetup(analysis.pinnedSetup())], besideSetup);
  await print([options.json ? `${toJson(summaryOf(report), 2)}\n` : toText(report, terminal(), options.verbose)]);
  return report.verdict.failed ? EXIT.FAILED : EXIT.PASSED;
}
