// Which register values suit a module, and the byte to send in the place of one that does not.
import { fields } from '../../../findings/fields.ts';
import { BIT, LINES, REG } from './state.ts';

export interface Variant {
  name: string;
  /** Cites this module's datasheet, given the section in Sharp's and the section in Powertip's. */
  cite(sharp: string, powertip?: string): string;
  /** The BIAS bit that the panel is made for. */
  bias: number;
  /** Whether the datasheet has the segment display's commands. */
  hasSegmentCommands: boolean;
  /** Whether a register read after a reset gives Power Control 1, and so ACL. */
  readsAclAfterReset: boolean;
}

export const LH155: Variant = {
  name: 'LH155',
  cite: (sharp) => `LR0G904 §${sharp}`,
  bias: BIT.BIAS,
  hasSegmentCommands: false,
  readsAclAfterReset: true,
};

export const LH155BA: Variant = {
  name: 'LH155BA',
  cite: (sharp, powertip) =>
    powertip ? `PG12864WRF §${powertip}` : `LR0G904 §${sharp}, borrowed: the PG12864WRF datasheet does not say`,
  bias: 0,
  hasSegmentCommands: true,
  readsAclAfterReset: false,
};

const BOOST = 3;
export const isProhibitedBoost = (byte: number): boolean => (byte & BOOST) === BOOST;

/** The duty and boost command for a panel of `height` lines, with the boost of `byte` if that is allowed. */
export function suitedDuty(byte: number, height: number): number {
  const duty = Math.floor((LINES - height) / 16);
  return (REG.POWER_3 << 4) | (duty << 2) | (isProhibitedBoost(byte) ? 0 : byte & BOOST);
}

export const withBias = (byte: number, { bias }: Variant): number => (byte & ~BIT.BIAS) | bias;

export const UNSUITED = {
  duty: 0,
  segmentOn: 1,
  bias: 2,
  segmentCommand: 3,
  segmentDrive: 4,
  nLine: 5,
  readAddress: 6,
};

/** `kind` is one of `UNSUITED`. */
const SETTING = fields({ needed: 8, sent: 8, kind: 4 });
export const settingDetail = (kind: number, sent = 0, needed = 0): number => SETTING.pack({ kind, sent, needed });
export const settingOf = (detail: number) => SETTING.of({ detail });
