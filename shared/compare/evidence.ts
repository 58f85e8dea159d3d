import type { Limitation } from '../findings/limitation.ts';
import type { RegisterDifference, ScreenDifference } from './ending.ts';
import type { LoneDiagnosis, LoneFinding, Shrinkage } from './margins.ts';
import type { Row } from './row.ts';
import type { Script } from './script.ts';
import type { Joined } from './seams.ts';
import type { SideSetting } from './side-chips.ts';
import type { Both, Side } from './sides.ts';

/** All that differs between two captures, before a cause is looked for. */
export interface Evidence {
  scripts: Both<Script>;
  screen: ScreenDifference;
  registers: RegisterDifference[];
  sideSettings: SideSetting[];
  rows: Row[];
  /** Where the two cut their runs differently: what was left out to align them. */
  joined?: Omit<Joined, 'scripts'>;
  /** The backpack's pin, if only the good capture leaves the backlight on, or only the bad one. */
  backlight?: { pin: string; dark: Side };
  /** The display's I²C address, and the one that the bad capture calls in vain. */
  wrongAddress?: Both<number>;
  findings: LoneFinding[];
  diagnoses: LoneDiagnosis[];
  waits: Shrinkage[];
  margins: Shrinkage[];
  /** What keeps one capture's commands from being known. */
  limitation?: { side: Side; limitation: Limitation };
}
