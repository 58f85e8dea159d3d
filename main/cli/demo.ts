import { join } from 'node:path';
import { FIRST_SAMPLE, nameOf, type Sample, SAMPLES } from '../../samples/catalog.ts';
import { InputError } from '../../shared/base/errors.ts';
import { quoted } from '../../shared/base/text.ts';
import { tabulated } from '../../shared/report/terminal.ts';
import { PACKAGE_ROOT } from '../launch/package-root.ts';
import { check } from './check.ts';
import { EXIT, print } from './output.ts';

export const pathOfSample = ({ file }: Sample): string => join(PACKAGE_ROOT, 'samples', file);

export function findSample(name: string | undefined): Sample {
  const sample =
    name === undefined
      ? FIRST_SAMPLE
      : SAMPLES.find((candidate) => candidate.file === name || nameOf(candidate) === name);
  if (sample) return sample;
  throw new InputError('', `There is no sample called ${quoted(name ?? '')}.`, '"lcd-replay demo --list" lists them.');
}

/** A demo that finds its sample's fault has worked, so it exits with 0. */
export async function demo(
  name: string | undefined,
  { list, json, verbose }: { list?: boolean; json?: boolean; verbose?: boolean },
): Promise<number> {
  if (list) await print([`${tabulated(SAMPLES.map((sample) => [nameOf(sample), sample.title])).join('\n')}\n`]);
  else {
    const sample = findSample(name);
    if (!json) await print([`Sample ${pathOfSample(sample)}\n${sample.description}\n\n`]);
    await check([pathOfSample(sample)], { json, verbose }, sample.setup);
  }
  return EXIT.PASSED;
}
