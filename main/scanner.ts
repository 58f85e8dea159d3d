// The thread that scans pieces of a long file while the reader works on earlier ones.
import { workerData } from 'node:worker_threads';
import { ScanRing } from '../shared/capture/scan-ring.ts';

new ScanRing(workerData).serve();
