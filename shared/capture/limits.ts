import { InputError, READ_LESS } from '../base/errors.ts';
import { grouped } from '../base/text.ts';

/** Far above what benches produce; they keep a damaged or hostile file from taking all memory. */
export const LIMITS = {
  lineBytes: 1 << 20,
  headerBytes: 1 << 26,
  channels: 65_536,
  scopeDepth: 256,
  /** Moments at which a line changes, and analog samples, together. */
  changes: 1_000_000_000,
  unpackedBytes: 2 ** 36,
  archiveBytes: 2 ** 30,
};

export type Limits = typeof LIMITS;

const MESSAGES: Record<keyof Limits, [what: string, remedy: string]> = {
  lineBytes: ['bytes in one line', 'Check that this is a CSV or VCD export, and export it again.'],
  headerBytes: ['bytes of header', 'Dump only the scope that holds the LCD signals.'],
  channels: ['channels', 'Export only the LCD signals.'],
  scopeDepth: ['nested scopes', 'Dump only the scope that holds the LCD signals.'],
  changes: ['level changes', READ_LESS],
  unpackedBytes: ['bytes when unpacked', 'Export a shorter span.'],
  archiveBytes: ['bytes of archive', 'Export a shorter span, or export as VCD.'],
};

export function enforceLimit(limits: Limits, name: keyof Limits, amount: number, place: string): void {
  if (amount <= limits[name]) return;
  const [what, remedy] = MESSAGES[name];
  throw new InputError(place, `The file exceeds the limit of ${grouped(limits[name])} ${what}.`, remedy);
}
