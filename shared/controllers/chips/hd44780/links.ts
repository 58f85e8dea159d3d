import { controlByteLink } from '../../../bus/control-byte.ts';
import type { Link } from '../../../bus/link.ts';
import { parallelLink, threeWireLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import { PIN, type PinSpec } from '../../../wiring/pin-spec.ts';
import { LINE } from '../../../wiring/roles.ts';
import { hc595 } from '../../kit/backpacks/hc595.ts';
import { mcp230xx } from '../../kit/backpacks/mcp230xx.ts';
import { pcf8574, PCF8574_WIRINGS } from '../../kit/backpacks/pcf8574.ts';

const PARALLEL = parallelLink('68', { beside: [], allowsFourBits: true });

export const LINKS: Link[] = [PARALLEL, pcf8574(PARALLEL), ...mcp230xx(PARALLEL), hc595(PARALLEL)];

export const I2C_LINKS = [
  controlByteLink([0x3e], 'I²C interface', 'Check the address: it is 0x3E, which is 0x7C as a byte.'),
];

export const AIP_LINKS = [...I2C_LINKS, threeWireLink({ partialByte: partialByte('AiP31068L, §4.1.1') })];

const E1: PinSpec = { ...PIN.E, role: 'E1', aliases: /^(e|en|ena|enable)1?$/ };
export const E2: PinSpec = {
  ...PIN.E,
  role: 'E2',
  line: LINE.WR,
  aliases: /^(e|en|ena|enable)2$/,
  picksChipAs: 'strobe',
};

const TWO_ENABLES = parallelLink('68', {
  strobes: [E1],
  beside: [E2],
  allowsFourBits: true,
  chips: {
    strobes: E1.line | E2.line,
    selects: 0,
    reachedBy: (word) => (word & E1.line ? 1 : 0) | (word & E2.line ? 2 : 0),
  },
});

/** A backpack has no pin to spare, so the second E takes RW's. */
const twoEnables = PCF8574_WIRINGS.map(({ E, RW, ...rest }) => ({ ...rest, E1: E, E2: RW }));

export const DUAL_LINKS: Link[] = [TWO_ENABLES, pcf8574(TWO_ENABLES, twoEnables)];
