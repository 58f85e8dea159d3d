import { resolve } from 'node:path';
import { InputError, problemText } from '../../shared/base/errors.ts';
import { filesOf } from '../files/capture-files.ts';
import { findElectron, hasDisplay, openInBrowser, runElectron } from '../launch/desktop.ts';
import { servePage } from '../launch/page-server.ts';
import { check } from './check.ts';
import { demo, findSample } from './demo.ts';
import { STANDARD_INPUT } from './input.ts';
import { EXIT } from './output.ts';

export interface OpenOptions {
  page?: boolean;
  port?: number;
  sample?: string | true;
}

/** The page shows the waveform of a capture that has no report, and is where its wiring can be corrected. */
function printProblem(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  console.log(problemText(error.problem));
}

export async function open(paths: string[], { page, port, sample: sampleName }: OpenOptions): Promise<number> {
  if (paths.includes(STANDARD_INPUT))
    throw new InputError('-', 'The app does not read standard input.', 'Save the capture to a file, or use "check -".');
  const files = paths.length ? filesOf(paths).map((path) => resolve(path)) : [];
  const sample = sampleName === undefined ? undefined : findSample(sampleName === true ? undefined : sampleName);
  if (!hasDisplay()) {
    console.log('There is no display, so the desktop app cannot start.');
    if (sample) await demo(sample.file, {});
    else if (files.length) await check(files, {}).catch(printProblem);
  } else if (!page) {
    const electron = findElectron();
    if (electron && (await runElectron(electron, sample ? [`--sample=${sample.file}`] : files))) return EXIT.PASSED;
    console.log(
      electron
        ? 'Electron did not start.'
        : "Electron's executable cannot be had here. If you have one, name it in LCD_REPLAY_ELECTRON.",
    );
  }
  const url = await servePage(port ?? 0, files, sample?.file);
  console.log(
    `The same interface is running as a local page:\n\n  ${url}\n\nCaptures stay on this computer. Press Ctrl+C to stop.`,
  );
  if (hasDisplay() && !page) await openInBrowser(url);
  return EXIT.PASSED;
}
