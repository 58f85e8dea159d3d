// Starts the thread that helps to read a long file. The reader does not depend on it, so a failure here only costs time.
import { fileURLToPath } from 'node:url';
import type { ScanJob } from '../../shared/capture/scan-ring.ts';

/** Each built host lies in a folder of `out`, beside the scanner's. */
const BUILT_SCANNER = '../scanner/index.cjs';

async function start(job: ScanJob): Promise<void> {
  const [{ availableParallelism }, { Worker }] = await Promise.all([import('node:os'), import('node:worker_threads')]);
  if (availableParallelism() < 2) return;
  const path = fileURLToPath(new URL(BUILT_SCANNER, import.meta.url));
  new Worker(path, { workerData: job, execArgv: [] }).on('error', () => undefined).unref();
}

export const startScanner = (job: ScanJob): void => void start(job).catch(() => undefined);
