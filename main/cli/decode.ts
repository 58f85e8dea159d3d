import { Analysis } from '../../shared/analysis/analysis.ts';
import { printable } from '../../shared/base/text.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { type ListingFormat, toListing } from '../../shared/report/listing.ts';
import { verdictOf } from '../../shared/report/report.ts';
import { filesOf, openFiles } from '../files/capture-files.ts';
import { writeWhole } from '../files/write-whole.ts';
import { EXIT, formatOfFile, print } from './output.ts';
import { setupOf, type SetupOptions } from './setup-options.ts';

export interface DecodeOptions extends SetupOptions {
  format?: ListingFormat;
  json?: boolean;
  output?: string;
  fold?: boolean;
}

function formatOf({ format, json, output }: DecodeOptions): ListingFormat {
  if (format || json || output === undefined) return format ?? (json ? 'jsonl' : 'text');
  const extension = formatOfFile('--output', output, ['csv', 'jsonl', 'txt']);
  return extension === 'txt' ? 'text' : extension;
}

export async function decode(paths: string[], options: DecodeOptions): Promise<number> {
  const format = formatOf(options);
  const setup = await setupOf(options);
  const { sources } = await openFiles(paths, false);
  const analysis = new Analysis(await readCapture(sources), setup);
  const status = verdictOf(analysis).failed ? EXIT.FAILED : EXIT.PASSED;
  // Set now, so that it stands if the reader of a pipe stops early.
  process.exitCode = status;
  for (const remark of [...analysis.guesses, ...analysis.model.assumptions, ...analysis.notes])
    console.error(`note: ${printable(remark)}`);
  const listing = toListing(analysis, format, options.fold);
  if (options.output === undefined) await print(listing);
  else writeWhole(options.output, listing, filesOf(paths));
  return status;
}
