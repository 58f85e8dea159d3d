// How a bus declares its pins: their names, their levels, and what holds when they have no probe.
import { type CommonRole, DATA_ROLES, LINE, type Role } from './roles.ts';

export interface PinSpec {
  role: Role;
  /** Its bit in a trace word. */
  line: number;
  /** Matches its names, in lower case and without punctuation. */
  aliases?: RegExp;
  /** Names that mean it only in a capture with no parallel data bus. */
  otherNames?: RegExp;
  isRequired?: boolean;
  /** Its level when it has no probe. Left out: low. */
  unprobed?: 'high' | 'unknown';
  /** What `x` or `z` counts as. Left out: low. */
  floating?: 'high' | 'unknown';
  /** For a select that is active high: the trace holds it inverted. */
  isActiveHigh?: boolean;
  /** Whether its pulses count the transfers or the bits, so that a missed one garbles them. */
  isPulsed?: boolean;
  /** For a pin that picks a chip: what to look for among unnamed channels. */
  picksChipAs?: 'select' | 'strobe';
}

const pin = (role: CommonRole, aliases: RegExp, more?: Partial<PinSpec>): PinSpec => ({
  role,
  line: LINE[role],
  aliases,
  ...more,
});
const INACTIVE_HIGH = { unprobed: 'high', floating: 'high' } as const;

export const PIN = {
  RS: pin('RS', /^(rs|a0|di|n?(dn?c|cn?d)[xn]?|data(cmd|command)|(cmd|command)data|regsel|registerselect)$/),
  RW: pin('RW', /^(rw|rnw|rwn|readwrite|rwwrb?)$/),
  E: pin('E', /^(e|en|ena|enable|erdb?)$/, { isPulsed: true }),
  CS: pin('CS', /^n?(cs|ce|ss|chipselect|chipenable)[bn1]?$/, { floating: 'high', isPulsed: true }),
  WR: pin('WR', /^n?(wr|we|write)[bn]?$/, { ...INACTIVE_HIGH, isPulsed: true }),
  RD: pin('RD', /^n?(rd|read)[bn]?$/, { ...INACTIVE_HIGH, isPulsed: true }),
  RES: pin('RES', /^n?(res|reset|rst|ret)[bn]?$/, INACTIVE_HIGH),
  SCL: pin('SCL', /^(scl|sck|sclk)$/, { isPulsed: true }),
  SDA: pin('SDA', /^(sda|mosi|sdi|si|sid|din)$/, { floating: 'unknown', isPulsed: true }),
  VDD: pin('VDD', /^(vdd|vcc)$/, INACTIVE_HIGH),
};

export const DATA_PINS = DATA_ROLES.map((role): PinSpec => ({
  role,
  line: LINE[role],
  unprobed: 'unknown',
  floating: 'unknown',
}));
export const COMMON_PINS = [...Object.values(PIN), ...DATA_PINS];

export const required = (...specs: PinSpec[]): PinSpec[] => specs.map((spec) => ({ ...spec, isRequired: true }));
export const rolesOf = (specs: readonly PinSpec[]): Role[] => specs.map(({ role }) => role);

/** A bus's own pin, or else the common one of that role: users may gate any bus with a CS. */
export function specOf(specs: readonly PinSpec[], role: Role): PinSpec | undefined {
  return [...specs, ...COMMON_PINS].find((spec) => spec.role === role);
}
