import { counted, listed } from '../base/text.ts';
import { fields } from '../findings/fields.ts';
import { DATA_ROLES, LINE } from '../wiring/roles.ts';
import { defineRule, type Rule } from '../findings/rule.ts';
import { PARTIAL_BYTE } from './faults.ts';

export { RUNT_PULSE } from '../timing/runt-pulse.ts';

export const BUS_CONFLICT = defineRule({
  id: 'bus-conflict',
  severity: 'warning',
  title: 'WR and RD low together',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning: 'On an 8080 bus, WR and RD were low at the same time. That is neither a write nor a read.',
    seen: 'Commands or pixels may be missing.',
    method:
      'WR and RD are both low while the controller is selected. An overlap that began before the capture is not counted.',
    fix: 'Set WR and RD high before making the pins outputs. Raise one before lowering the other.',
  },
  needs: { interpretation: 'wiring' },
  section: 'Interface pins: WR and RD',
  effect: 'Nothing is transferred, and the host and the module may drive the bus against each other.',
  what: () => 'While the module was selected, a write and a read were active at the same time.',
  fix: () => 'Set WR and RD high before making the pins outputs. Raise one before lowering the other.',
});

export const partialByte = (section: string): Rule => ({
  ...PARTIAL_BYTE,
  weight: 'spoils',
  shows: 'Commands or pixels are lost',
  needs: { everyPulse: true },
  section,
  effect: 'The controller discards the incomplete byte.',
  what: ({ detail }) => `CS rose after ${detail} of a byte’s 8 clocks.`,
  fix: ({ detail }) =>
    `Send whole bytes while CS is low. If CS rises too early, keep it low for ${counted(8 - detail, 'more clock')}: wait until the SPI port is no longer busy.`,
});

export const UNPOWERED_INPUT = defineRule({
  id: 'unpowered-input',
  severity: 'warning',
  title: 'Bus activity while the supply is off',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'The host pulsed E, WR, RD or the clock while the module had no supply. Current then flows through the input diodes, and can upset the power-on reset.',
    seen: 'The display stays blank or starts garbled, on some start-ups.',
    method: 'A pulse shorter than 1 ms comes while VDD is low. This needs a probe on VDD.',
    fix: 'Keep the bus idle until VDD is up.',
  },
  needs: { interpretation: 'wiring' },
  section: 'Handling precautions; absolute maximum ratings',
  effect:
    'The transfer is lost. Current flows into the module through its input diodes, and can upset the power-on reset.',
  what: () => 'The host pulsed E, WR, RD or SCL while VDD was low.',
  fix: () => 'Keep the bus idle until VDD is up.',
});

/** The detail of `undefined-level` holds the bits of `LINE`, and this one, since SDA shares D0's. */
export const FLOATING_SDA = 0x10000;

function floatingLines(detail: number): string[] {
  return [
    ...(['RS', ...DATA_ROLES] as const).filter((role) => detail & LINE[role]),
    ...(detail & FLOATING_SDA ? ['SDA'] : []),
  ];
}

export const UNDEFINED_LEVEL = defineRule({
  id: 'undefined-level',
  severity: 'warning',
  title: 'Write from a floating line',
  symptoms: ['noise'],
  about: {
    meaning: 'RS or a data line was undefined (x) or not driven (z) when the controller latched it.',
    seen: 'Characters, pixels or commands are wrong, and may differ from run to run.',
    method:
      'Each write is checked for x and z levels. These come from a simulation, since a logic analyzer records only 0 and 1.',
    fix: 'Drive RS and the data lines before each write, and until the write has ended.',
  },
  needs: { lines: LINE.RW },
  section: 'DC characteristics: input voltage',
  effect: 'The controller latches an unpredictable level. The replay assumes 0.',
  corrupts: true,
  what: ({ detail }) => `A write found an undefined (x) or floating (z) level on ${listed(floatingLines(detail))}.`,
  fix: (_, wording) => {
    const lines = wording.worstOfEachDetail().reduce((all, { detail }) => all | detail, 0);
    return `Drive ${listed(floatingLines(lines))} from before each write until the write has ended.`;
  },
});

/** The detail of `missing-ack`. */
export const NACK = fields({ address: 8, isData: 1 });

/** The detail is the bits that came. */
export const CUT_BYTE = defineRule({
  id: 'cut-byte',
  severity: 'warning',
  title: 'STOP or START inside a byte',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning:
      'On I²C, SDA changed while SCL was high, in the middle of a byte. The receiver takes that as a START or a STOP, and discards the byte.',
    seen: 'Commands, characters or pixels are lost.',
    method: 'The clocks of the current byte are counted at each START and STOP of a write to the display.',
    fix: 'Change SDA only while SCL is low, and finish each byte before the STOP.',
  },
  needs: { everyPulse: true },
  section: 'I²C: START and STOP conditions',
  effect: 'The incomplete byte and the rest of the I²C transfer are lost.',
  corrupts: true,
  what: ({ detail }) => `SDA changed while SCL was high, after ${counted(detail, 'bit')} of a byte.`,
  fix: () => 'Change SDA only while SCL is low, and finish each byte before the STOP.',
});
