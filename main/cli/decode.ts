import { printable } from '../../shared/base/text.ts';
import { describePart } from '../../shared/capture/part.ts';
import { initSequenceOf } from '../../shared/report/init-sequence.ts';
import { NO_INIT_SEQUENCE } from '../../shared/report/init-table.ts';
import { type ListingFormat, toListing } from '../../shared/report/listing.ts';
import { verdictOf } from '../../shared/report/report.ts';
import { rejectOverwrite, writeUnlessStopped } from '../files/write-whole.ts';
import { analyseFiles, captureInputs, openCapture, rejectBackwards } from './input.ts';
import { EXIT, formatOfFile, print } from './output.ts';
import { setupOf, type SetupOptions } from './setup-options.ts';

export interface DecodeOptions extends SetupOptions {
  format?: ListingFormat;
  json?: boolean;
  output?: string;
  fold?: boolean;
  bom?: boolean;
  from?: number;
  to?: number;
}

function formatOf({ format, json, output }: DecodeOptions): ListingFormat {
  if (format || json || output === undefined) return format ?? (json ? 'jsonl' : 'text');
  const extension = formatOfFile('--output', output, ['csv', 'jsonl', 'txt', 'c']);
  return extension === 'txt' ? 'text' : extension;
}

export async function decode(paths: string[], options: DecodeOptions): Promise<number> {
  const format = formatOf(options);
  rejectBackwards(options);
  const setup = await setupOf(options);
  const inputs = [...captureInputs(paths), ...[options.setup, options.module].filter((path) => path !== undefined)];
  if (options.output !== undefined) rejectOverwrite(options.output, inputs);
  const analysis = await analyseFiles(await openCapture(paths, false), setup, options);
  const status = verdictOf(analysis).failed ? EXIT.FAILED : EXIT.PASSED;
  const part = describePart(analysis.capture) ?? [];
  for (const remark of [part, analysis.guesses, analysis.model.assumptions, analysis.notes].flat())
    console.error(`note: ${printable(remark)}`);
  if (format === 'c' && initSequenceOf(analysis).commands.length === 0) console.error(`note: ${NO_INIT_SEQUENCE}`);
  const listing = toListing(analysis, format, options.fold, options.bom ? 'always' : 'never');
  if (options.output === undefined) await print(listing);
  else await writeUnlessStopped(options.output, listing, inputs);
  return status;
}
