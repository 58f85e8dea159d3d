import type { Transfers } from '../../bus/transfers.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Trace } from '../../wiring/trace.ts';

/** A mistake that the host may have made, with the lines or the transfers as they would be without that mistake. */
export interface Slip {
  diagnosis: Diagnosis;
  /** Whether it changes only parameters. */
  keepsCommands?: boolean;
  trace?: Trace;
  transfers?(sent: Transfers): Transfers;
}
