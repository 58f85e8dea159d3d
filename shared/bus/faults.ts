// Faults of a bus that each chip's link completes with its datasheet's section and its own advice.
import { defineRule } from '../findings/rule.ts';

export const MISSING_ACK = defineRule({
  id: 'missing-ack',
  severity: 'error',
  title: 'The I²C address is not acknowledged',
  symptoms: ['blank', 'part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'The display or its backpack answered its address, or a byte, with a NACK.',
    seen: 'The display stays blank, or misses part of what is sent.',
    method: 'SDA is high at the ninth clock. A scan of the bus is not counted.',
    fix: 'Check the driver’s I²C address against the board’s jumpers. Then check the supply and the pull-ups.',
  },
});

export const CONTROL_BYTE = defineRule({
  id: 'control-byte',
  severity: 'warning',
  title: 'Control byte missing or malformed',
  symptoms: ['blank', 'noise'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'After the I²C address, this controller expects a control byte that says whether commands or data follow.',
    seen: 'The display stays blank, or shows commands as stray pixels.',
    method: 'The byte in the control byte’s place has one of its six low bits set.',
    fix: 'After the address, send 0x00 before commands and 0x40 before data.',
  },
});

export const PARTIAL_BYTE = defineRule({
  id: 'partial-byte',
  severity: 'error',
  title: 'CS raised inside a byte',
  symptoms: ['part-missing', 'noise'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'CS became inactive before the last clock of a byte, so the controller discards the bits that it has.',
    seen: 'Commands or pixels are lost.',
    method: 'The clocks are counted for each time that CS is active.',
    fix: 'Wait until the SPI port is no longer busy before raising CS.',
  },
});
