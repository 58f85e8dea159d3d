import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Edit } from '../../findings/edit.ts';

/** A mistake that the host may have made, and the edit that undoes it. */
export interface Slip {
  diagnosis: Diagnosis;
  edit: Edit;
  /** Whether it changes only parameters. */
  keepsCommands?: boolean;
}
