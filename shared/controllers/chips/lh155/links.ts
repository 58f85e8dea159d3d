import type { Link } from '../../../bus/link.ts';
import { parallelLink, serialLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import type { Capture } from '../../../capture/capture.ts';
import { defineRule } from '../../../findings/rule.ts';
import type { Pins } from '../../../wiring/pins.ts';

const SERIAL = 'PG12864WRF §2.5.1-4';

export const CLOCK_IDLE = defineRule({
  id: 'clock-idle',
  severity: 'warning',
  title: 'SCL idles high',
  symptoms: ['noise'],
  about: {
    meaning: 'The LH155BA’s datasheet requires SCL to be low between bytes, so that noise cannot add a clock.',
    seen: 'Usually nothing. With noise on CS or SCL, commands or pixels are garbled.',
    method: 'SCL is high when CS rises.',
    fix: 'Use SPI mode 0 (CPOL=0, CPHA=0), or set SCL low after the eighth bit.',
  },
  needs: { everyPulse: true },
  section: SERIAL,
  effect: 'Noise on CS or SCL can add a clock and shift every later bit.',
  what: () => 'SCL was high when CS rose. The datasheet requires SCL to be low between bytes.',
  fix: () => 'Use SPI mode 0 (CPOL=0, CPHA=0), or set SCL low after the eighth bit.',
});

export const SELECT_HELD = defineRule({
  id: 'select-held',
  severity: 'warning',
  title: 'CS not released between bytes',
  symptoms: ['noise'],
  about: {
    meaning: 'The LH155BA’s datasheet requires CS to go high after each byte, which restarts the count of bits.',
    seen: 'Usually nothing. After one false clock, every byte is garbled until CS rises.',
    method: 'A second byte begins while CS stays low.',
    fix: 'Raise CS after every 8 clocks.',
  },
  needs: { everyPulse: true },
  section: SERIAL,
  effect: 'One false clock would garble every byte until CS next rises.',
  what: () => 'Two bytes were sent in one low period of CS. The datasheet allows only one.',
  fix: () => 'Raise CS after every 8 clocks.',
});

/** Sharp's datasheet also calls the 6800 bus's E and R/W by the names RDB and WRB. */
function borrowNames(pins: Pins, { channels }: Capture): Pins {
  const strobe = channels.find(({ name }) => /^rdb$/i.test(name));
  const direction = channels.find(({ name }) => /^wrb?$/i.test(name));
  return pins.E || !strobe ? pins : { ...pins, E: { channel: strobe }, RW: direction && { channel: direction } };
}

export const LINKS: Link[] = [
  { ...parallelLink('68'), settle: borrowNames },
  parallelLink('80'),
  {
    ...serialLink({ partialByte: partialByte(SERIAL), clockIdle: CLOCK_IDLE, selectHeld: SELECT_HELD }),
    name: 'serial bus',
  },
];
