// The rules of the ST7920's serial framing.
import { counted } from '../../../base/text.ts';
import { partialByte } from '../../../bus/rules.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';

const SECTION = 'ST7920, p. 26';
const OF_ANY_BIT = { section: SECTION, needs: { everyPulse: true }, causes: ['tSDS', 'tSDH'] };

export const MISSING_SYNC = defineRule({
  ...OF_ANY_BIT,
  id: 'missing-sync',
  weight: 'spoils',
  shows: 'Commands or dots are lost',
  severity: 'error',
  title: 'Bits with no start byte',
  symptoms: ['blank', 'part-missing'],
  about: {
    meaning:
      'On the ST7920’s serial bus, each transfer begins with a start byte. The controller ignores the bits that come before a start byte.',
    seen: 'The display stays blank, or misses commands and pixels.',
    method: 'After CS rises, eight or more clocks come before any start byte.',
    fix: 'After raising CS, send 0xF8 before instructions and 0xFA before data. Use SPI mode 0 or 3.',
  },
  effect: 'The controller ignores them.',
  what: ({ detail }) => `After CS rose, ${counted(detail, 'clock')} came with no start byte before them.`,
  fix: () =>
    'After raising CS, send 0xF8 before instructions and 0xFA before data. SDA must be steady when SCL rises: SPI mode 0 or 3.',
});

export const FRAME_PADDING = defineRule({
  ...OF_ANY_BIT,
  id: 'frame-padding',
  severity: 'error',
  title: 'A padding bit is 1',
  symptoms: ['noise'],
  about: {
    meaning:
      'On the ST7920’s serial bus, four zeros follow each nibble, and a start byte ends with a zero. One of those bits was 1.',
    seen: 'Text or graphics may be garbled.',
    method: 'The padding bits of every byte and start byte are checked.',
    fix: 'Send each byte b as two bytes: b & 0xF0, then b << 4. Use SPI mode 0 or 3.',
  },
  effect: 'The controller may take it for the start of a new transfer. The replay applies the byte.',
  corrupts: true,
  what: () => 'A bit that must be 0, after a nibble or at the end of a start byte, was 1.',
  fix: () => 'Send a byte b as b & 0xF0, then b << 4. SDA must be steady when SCL rises: SPI mode 0 or 3.',
});

export const SERIAL_READ = defineRule({
  ...OF_ANY_BIT,
  id: 'serial-read',
  severity: 'error',
  title: 'Read on the serial bus',
  symptoms: ['part-missing'],
  about: {
    meaning: 'The ST7920 cannot be read over its serial bus, and a start byte asked for a read.',
    seen: 'Whatever follows is lost, until the next start byte.',
    method: 'A start byte has its RW bit set.',
    fix: 'Use only the start bytes 0xF8 and 0xFA. Wait for the execution time instead of polling the busy flag.',
  },
  effect: 'The serial bus cannot be read. What follows is ignored until the next start byte.',
  what: () => 'A start byte had RW set.',
  fix: () => 'Use only the start bytes 0xF8 and 0xFA, and wait instead of polling.',
});

export const DESELECTED_CLOCK = defineRule({
  ...OF_ANY_BIT,
  causes: [],
  id: 'deselected-clock',
  severity: 'warning',
  title: 'Clocks while CS is low',
  symptoms: ['noise'],
  about: {
    meaning:
      'The ST7920 needs its serial clock stopped while CS is low, so it cannot share an SPI bus. Its CS is active high.',
    seen: 'Stray lines or characters appear while another device, such as an SD card, is in use.',
    method: 'Eight or more clocks come while CS is low.',
    fix: 'Give the display separate pins, or gate its SCL with CS.',
  },
  effect: 'The sheet forbids them, and many modules take them as data, which draws stray lines.',
  what: () => 'SCL kept running while the display was not selected, as when another device shares the bus.',
  fix: () =>
    'Give the display pins of its own, or gate its SCL with CS, and let SCL rest low so that the gate adds no edge. If nothing shares the bus, note that this CS is active high.',
});

export const RULES = {
  partialByte: {
    ...partialByte(SECTION),
    ...OF_ANY_BIT,
    title: 'Byte cut short',
    what: ({ detail }) => `CS fell, or a start byte began, after ${detail} of a byte’s 16 clocks.`,
    fix: () =>
      'Send each byte as two: its upper nibble and four zeros, then its lower nibble and four zeros. Keep CS high until both are out.',
  },
  missingSync: MISSING_SYNC,
  padding: FRAME_PADDING,
  serialRead: SERIAL_READ,
  deselectedClock: DESELECTED_CLOCK,
} satisfies Record<string, Rule>;
