import { Analysis } from '../../shared/analysis/analysis.ts';
import type { Setup } from '../../shared/analysis/setup.ts';
import { InputError } from '../../shared/base/errors.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { readExpectedScreen } from '../../shared/picture/expected.ts';
import { REPORT_FORMATS, SCREEN_FORMATS, type Writer } from '../../shared/report/formats.ts';
import { reportOf } from '../../shared/report/report.ts';
import { summaryOf, toJson } from '../../shared/report/summary.ts';
import { toText } from '../../shared/report/text.ts';
import { filesOf, openFiles } from '../files/capture-files.ts';
import { readSmallFile } from '../files/small-file.ts';
import { refuseToOverwrite, writeWhole } from '../files/write-whole.ts';
import { EXIT, formatOfFile, keysOf, print, terminal } from './output.ts';
import { setupOf, type SetupOptions, storedFiles } from './setup-options.ts';

export interface CheckOptions extends SetupOptions {
  at?: number;
  json?: boolean;
  screen?: string;
  report?: string[];
  expectScreen?: string;
  animation?: string;
  from?: number;
  to?: number;
  saveSetup?: string;
}

/** From the file's own time to the capture's. */
function captureTime(analysis: Analysis, moment: number | undefined): number | undefined {
  return moment === undefined ? undefined : Math.round(moment - analysis.capture.origin);
}

export async function check(paths: string[], options: CheckOptions, given?: Setup): Promise<number> {
  const setup = given ?? (await setupOf(options));
  const { screen, expectScreen, animation, saveSetup } = options;
  const outputs: { path: string; write: Writer }[] = (options.report ?? []).map((path) => ({
    path,
    write: REPORT_FORMATS[formatOfFile('--report', path, keysOf(REPORT_FORMATS))],
  }));
  if (screen)
    outputs.push({ path: screen, write: SCREEN_FORMATS[formatOfFile('--screen', screen, keysOf(SCREEN_FORMATS))] });
  if (animation) formatOfFile('--animation', animation, ['gif']);
  if ((options.from ?? -Infinity) > (options.to ?? Infinity))
    throw new InputError('--from', 'It is later than --to.', 'Swap the two.');
  const captureFiles = filesOf(paths);
  const inputs = [
    ...captureFiles,
    ...[expectScreen, options.setup, options.module].filter((path) => path !== undefined),
  ];
  for (const path of [...outputs.map((output) => output.path), ...(animation ? [animation] : [])])
    refuseToOverwrite(path, inputs);
  const expected = expectScreen === undefined ? undefined : readSmallFile(expectScreen);

  const files = await openFiles(paths, Boolean(options.report));
  const analysis = new Analysis(await readCapture(files.sources), setup);
  const compare = expected && (await readExpectedScreen(analysis, expected, expectScreen ?? ''));
  const report = reportOf(
    analysis,
    { name: files.name, sha256: await files.sha256() },
    captureTime(analysis, options.at),
    compare,
  );

  for (const { path, write } of outputs) writeWhole(path, await write(report), inputs);
  if (animation) {
    const { toGif } = await import('../../shared/picture/animation.ts');
    const span = { from: captureTime(analysis, options.from) ?? -1, to: captureTime(analysis, options.to) ?? Infinity };
    writeWhole(animation, [toGif(analysis, span)], inputs);
  }
  if (saveSetup) writeWhole(saveSetup, [(await storedFiles()).formatSetup(analysis.pinnedSetup())], captureFiles);
  await print([options.json ? `${toJson(summaryOf(report), 2)}\n` : toText(report, terminal())]);
  return report.verdict.failed ? EXIT.FAILED : EXIT.PASSED;
}
