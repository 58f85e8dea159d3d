// The rules of the ST7920's serial framing.
import { counted } from '../../../base/text.ts';
import { partialByte } from '../../../bus/rules.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';

const SECTION = 'ST7920, p. 26';
const OF_ANY_BIT = { section: SECTION, needs: { everyPulse: true } };

export const MISSING_SYNC = defineRule({
  ...OF_ANY_BIT,
  id: 'missing-sync',
  weight: 'spoils',
  shows: 'Commands or pixels are lost',
  severity: 'error',
  title: 'Serial data without a start byte',
  symptoms: ['blank', 'part-missing'],
  about: {
    meaning:
      'On the ST7920’s serial bus, each transfer begins with a start byte. The controller ignores the bits that come before a start byte.',
    seen: 'The display stays blank, or misses commands and pixels.',
    method: 'After CS rises, eight or more clocks come before any start byte.',
    fix: 'After raising CS, send 0xF8 before instructions and 0xFA before data. Use SPI mode 0 or 3.',
  },
  effect: 'The controller ignores those bits.',
  what: ({ detail }) => `After CS rose, ${counted(detail, 'clock')} came before any start byte.`,
  fix: () =>
    'After raising CS, send 0xF8 before instructions and 0xFA before data. Use SPI mode 0 or 3, so that SDA is stable when SCL rises.',
});

export const FRAME_PADDING = defineRule({
  ...OF_ANY_BIT,
  id: 'frame-padding',
  severity: 'error',
  title: 'Wrong padding in a serial byte',
  symptoms: ['noise'],
  about: {
    meaning:
      'On the ST7920’s serial bus, four zeros follow each nibble, and a start byte ends with a zero. One of those bits was 1.',
    seen: 'Text or graphics may be garbled.',
    method: 'The padding bits of every byte and start byte are checked.',
    fix: 'Send each byte b as two bytes: b & 0xF0, then b << 4. Use SPI mode 0 or 3.',
  },
  effect: 'The controller may mistake the bit for the start of a new transfer. The replay applies the byte anyway.',
  corrupts: true,
  what: () => 'A padding bit was 1. The four bits after each nibble, and the last bit of a start byte, must be 0.',
  fix: () =>
    'Send each byte b as two bytes: b & 0xF0, then b << 4. Use SPI mode 0 or 3, so that SDA is stable when SCL rises.',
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
  effect: 'The controller gives no answer, and ignores everything until the next start byte.',
  what: () => 'A start byte had its RW bit set. The serial bus is write-only.',
  fix: () => 'Use only the start bytes 0xF8 and 0xFA. Wait for the execution time instead of polling the busy flag.',
});

export const DESELECTED_CLOCK = defineRule({
  ...OF_ANY_BIT,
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
  effect: 'Many modules take these clocks as data, and draw stray lines.',
  what: () =>
    'SCL ran while the display was not selected, as when another device shares the bus. The datasheet requires SCL to stop.',
  fix: () =>
    'Give the display separate pins, or gate its SCL with CS. With a gate, let SCL idle low (SPI mode 0), so that the gate adds no edge. If no other device shares the bus, check the polarity of CS: it is active high on the ST7920.',
});

export const RULES = {
  partialByte: {
    ...partialByte(SECTION),
    ...OF_ANY_BIT,
    title: 'Incomplete serial byte',
    what: ({ detail }) => `CS fell, or a start byte began, after ${detail} of a byte’s 16 clocks.`,
    fix: () => 'Send each byte b as two bytes: b & 0xF0, then b << 4. Keep CS high until both bytes have been sent.',
  },
  missingSync: MISSING_SYNC,
  padding: FRAME_PADDING,
  serialRead: SERIAL_READ,
  deselectedClock: DESELECTED_CLOCK,
} satisfies Record<string, Rule>;
