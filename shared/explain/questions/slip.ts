import type { Transfers } from '../../bus/transfers.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Trace } from '../../wiring/trace.ts';

/** A way in which a host may have gone wrong. It has the lines, or else the transfers, as they would be without it. */
export interface Slip {
  diagnosis: Diagnosis;
  /** Whether it changes only operands. */
  keepsCommands?: boolean;
  trace?: Trace;
  transfers?(sent: Transfers): Transfers;
}
