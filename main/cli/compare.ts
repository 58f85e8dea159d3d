import { InputError } from '../../shared/base/errors.ts';
import { comparisonOf } from '../../shared/compare/comparison.ts';
import { analysePair, awaitingBoth } from '../../shared/compare/pair.ts';
import { type Both, onBoth, type Side } from '../../shared/compare/sides.ts';
import { summariseComparison } from '../../shared/report/comparison/summary.ts';
import { COMPARISON_FORMATS } from '../../shared/report/comparison/formats.ts';
import { comparisonText } from '../../shared/report/comparison/text.ts';
import type { PinMap } from '../../shared/wiring/pins.ts';
import { rejectOverwrite, writeUnlessStopped } from '../files/write-whole.ts';
import { captureInputs, openCapture, readFiles, STANDARD_INPUT } from './input.ts';
import { EXIT, formatOfFile, keysOf, print, terminal } from './output.ts';
import { setupOf, type SetupOptions } from './setup-options.ts';

export interface CompareOptions
  extends SetupOptions, Partial<Record<`${Side}Setup`, string> & Record<`${Side}Map`, PinMap>> {
  json?: boolean;
  report?: string[];
}

export async function compare(paths: Both<string>, options: CompareOptions): Promise<number> {
  if (paths.good === STANDARD_INPUT && paths.bad === STANDARD_INPUT)
    throw new InputError('-', 'Only one capture can come from standard input.', 'Save the other to a file.');
  const reports = (options.report ?? []).map((path) => ({
    path,
    format: formatOfFile('--report', path, keysOf(COMPARISON_FORMATS)),
  }));
  const setups = await awaitingBoth((side) => {
    const map = { ...options.map, ...options[`${side}Map`] };
    return setupOf({
      ...options,
      setup: options[`${side}Setup`] ?? options.setup,
      map: Object.keys(map).length ? map : undefined,
    });
  });
  const captures = await awaitingBoth((side) => captureInputs([paths[side]]));
  const { setup, goodSetup, badSetup, module } = options;
  const inputs = [
    ...captures.good,
    ...captures.bad,
    ...[setup, goodSetup, badSetup, module].filter((path) => path !== undefined),
  ];
  for (const { path } of reports) rejectOverwrite(path, inputs);

  const files = await awaitingBoth((side) => openCapture([paths[side]], reports.length > 0));
  const comparison = comparisonOf(await analysePair((side) => readFiles(files[side], setups[side]), setups));
  const hashes = await awaitingBoth((side) => files[side].sha256());
  const summary = summariseComparison(
    comparison,
    onBoth((side) => ({ name: files[side].name, sha256: hashes[side] })),
  );
  for (const { path, format } of reports)
    await writeUnlessStopped(path, [await COMPARISON_FORMATS[format](comparison, summary)], inputs);
  await print([
    options.json ? COMPARISON_FORMATS.json(comparison, summary) : comparisonText(comparison, summary, terminal()),
  ]);
  return summary.same ? EXIT.PASSED : EXIT.FAILED;
}
