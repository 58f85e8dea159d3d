import { join } from 'node:path';

/** The built command line lies two folders below it, in out/cli. */
export const PACKAGE_ROOT = join(__dirname, '..', '..');
