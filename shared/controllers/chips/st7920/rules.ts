import { hex } from '../../../base/text.ts';
import { RUNT_PULSE } from '../../../bus/rules.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import {
  defineRule,
  type Needs,
  measured,
  type Occurrence,
  required,
  type Rule,
  type Wording,
} from '../../../findings/rule.ts';
import {
  forEachDetail,
  GARBLING_CAUSES,
  neverReady,
  notReady,
  readbackMismatch,
  safeWait,
  undefinedCommand,
} from '../../kit/common.ts';
import { ADDRESS_RANGE, BUSY, BUSY_MARGIN, INIT_WAIT, MISSING_PARAMETER, NIBBLE_DESYNC } from '../../kit/faults.ts';
import { FRAME_PADDING, MISSING_SYNC } from './serial-rules.ts';
import { FACT, NOMINAL_HZ, SLOWEST_HZ } from './state.ts';

const cite = (page: string): string => `ST7920, p. ${page}`;
const knowing = (facts = 0): Needs => ({ ...EVERY_COMMAND, facts: FACT.phase | facts });
const CAUSES = [...GARBLING_CAUSES, FRAME_PADDING.id, MISSING_SYNC.id];

/** The detail of a wait. */
export const WAIT = fields({ isClear: 1, isAtNominal: 1 });
/** The detail of `address-range`: the instruction, and whether it is of the extended set. */
export const ADDRESS = fields({ code: 8, isGraphic: 1 });

const waited = (worst: Occurrence): string =>
  `A byte came ${measured(worst)} after ${WAIT.of(worst).isClear ? 'Clear Display' : 'the one before'}`;

/** Long enough for the slowest oscillator, unless the user has given theirs. */
const waitFix = (_: Occurrence, wording: Wording): string =>
  forEachDetail(wording, (worst) => {
    const { isClear, isAtNominal } = WAIT.of(worst);
    const limit = isAtNominal ? (worst.limit * NOMINAL_HZ) / SLOWEST_HZ : worst.limit;
    return `Wait ${safeWait({ ...worst, limit }, wording)} after ${isClear ? 'Clear Display' : 'each instruction and each data byte'}${isAtNominal ? ', which allows for the slowest oscillator' : ''}.`;
  });

export const FUNCTION_SET_ORDER = defineRule({
  id: 'function-set-order',
  severity: 'warning',
  title: 'One function set changes two things',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'The ST7920 cannot change its instruction set (RE) in the same Function Set as the graphics bit (G) or the bus width (DL).',
    seen: 'Graphics stay off, or the first rows are garbled. Drivers that send the instruction twice usually work.',
    method: 'Each Function Set is compared with the settings before it.',
    fix: 'Change one bit in each Function Set. To switch graphics on, send 0x30, then 0x34, then 0x36.',
  },
  needs: knowing(),
  section: cite('21, 24'),
  effect:
    'The chip may take only one of them, and then the first rows are garbage. Popular drivers do it, and send the instruction twice.',
  causes: CAUSES,
  what: ({ detail }) =>
    `${hex(detail)} changes the instruction set together with ${detail & 4 ? 'the graphics switch or ' : ''}the bus width.`,
  fix: ({ detail }) =>
    `Change one at a time: send ${(detail & 4 ? [detail & 0x30, (detail & 0x30) | 4, detail & 0x36] : [(detail & 0x30) | 4, detail & 0x30]).map((code) => hex(code)).join(', then ')}.`,
});

export const WRONG_INSTRUCTION_SET = defineRule({
  id: 'wrong-instruction-set',
  // If it was to switch the display on, the blank glass follows from it.
  weight: ({ detail }) => (detail & 0x40 ? 'risks' : 'tolerated'),
  severity: 'warning',
  title: 'Instruction of the other set',
  symptoms: ['blank'],
  about: {
    meaning:
      'The ST7920 has a basic and an extended instruction set. An instruction was sent in a mode in which the datasheet gives it no effect.',
    seen: 'The display may stay off, or custom characters may be wrong.',
    method:
      'Display Control or Shift comes in the extended set, or Set CGRAM Address comes while scrolling is selected.',
    fix: 'Select the basic set first, with Function Set (0x30, or 0x20 on a 4-bit bus). To write CGRAM, first send 0x02 in the extended set.',
  },
  needs: knowing(FACT.RE),
  section: cite('16-17'),
  effect: 'It does nothing. If it was to switch the display on, the display is still off.',
  causes: CAUSES,
  what: ({ detail }) =>
    detail & 0x40
      ? `${hex(detail)} sets a CGRAM address while scrolling is selected.`
      : `${hex(detail)} is a basic instruction, and came while the extended set was selected.`,
  fix: ({ detail }) =>
    detail & 0x40 ? 'Send 0x02 in the extended set first.' : 'Send 0x30 first, or 0x20 on 4 bits. Graphics stay on.',
});

export const HALF_WORD = defineRule({
  id: 'half-word',
  severity: 'warning',
  title: 'Half a word of graphics',
  symptoms: ['part-missing'],
  about: {
    meaning:
      'The ST7920 stores graphics and custom characters in words of two bytes. Only the first byte of a word was sent.',
    seen: 'Eight pixels at the end of a write may be missing.',
    method: 'An instruction follows an odd number of GDRAM or CGRAM bytes.',
    fix: 'Write 16 pixels at a time, as two bytes.',
  },
  needs: knowing(FACT.RE),
  section: cite('22'),
  effect: 'The chip may not store the odd byte.',
  causes: CAUSES,
  what: () => 'An instruction followed an odd number of GDRAM or CGRAM bytes.',
  fix: () => 'Write 16 dots at a time, as two bytes.',
});

export const WIDE_CHARACTER_SPLIT = defineRule({
  id: 'wide-character-split',
  weight: 'spoils',
  shows: 'A full-width character shows as others',
  severity: 'warning',
  title: 'Full-width character at an odd column',
  symptoms: ['noise'],
  about: {
    meaning: 'The ST7920 needs both bytes of a full-width character, such as a Chinese one, in the same word of DDRAM.',
    seen: 'Full-width characters show as other characters.',
    method: 'A code of 0xA1 or more follows a half-width character in the same word.',
    fix: 'Send an even number of half-width characters before each full-width character. Add a space if needed.',
  },
  needs: knowing(FACT.RE),
  section: cite('11'),
  effect: 'Its two bytes fall into different words, and show as other characters.',
  causes: CAUSES,
  what: ({ detail }) => `${hex(detail)} begins a full-width character in the second half of a word.`,
  fix: () => 'Put a space before it, so that it starts at an even column.',
});

export const RULES = {
  busy: {
    ...BUSY,
    needs: knowing(),
    section: cite('16-17'),
    effect:
      'A byte may be lost, which shows as stray dots or shifted rows. Popular drivers leave only 17 to 45 µs between bytes; that is common, and works on most modules.',
    corrupts: true,
    causes: [NIBBLE_DESYNC.id],
    what: (_, wording) => forEachDetail(wording, (worst) => `${waited(worst)}, which takes ${required(worst)}.`),
    fix: waitFix,
  },
  busyMargin: {
    ...BUSY_MARGIN,
    needs: knowing(),
    section: cite('41, 43'),
    effect:
      'It works with a typical oscillator, and may lose bytes with the slowest that the sheet allows. Such waits are common.',
    what: (_, wording) =>
      forEachDetail(wording, (worst) => `${waited(worst)}, which takes ${required(worst)} at 470 kHz.`),
    fix: waitFix,
  },
  initWait: {
    ...INIT_WAIT,
    title: 'Initialisation too soon after power-on',
    needs: {},
    section: cite('34'),
    effect: 'The first instructions may be lost.',
    what: (worst) => `The first write came ${measured(worst)} after power-on; ${required(worst)} is due.`,
    fix: (worst, wording) => `Wait ${safeWait(worst, wording)} after power-on.`,
  },
  desync: {
    ...NIBBLE_DESYNC,
    weight: 'spoils',
    shows: 'The picture is garbled',
    needs: knowing(),
    section: cite('25'),
    effect: 'Every later byte is made of the halves of two.',
    causes: [RUNT_PULSE.id],
    corrupts: true,
    what: () => 'RS or RW changed between the two pulses of a byte.',
    fix: () => 'Give every byte two pulses, reads too, and look for a pulse too many or too few before this one.',
  },
  setOrder: FUNCTION_SET_ORDER,
  wrongSet: WRONG_INSTRUCTION_SET,
  missingParameter: {
    ...MISSING_PARAMETER,
    weight: 'spoils',
    shows: 'Dots land in the wrong place',
    title: 'GDRAM row with no word address',
    needs: knowing(FACT.RE),
    section: cite('24'),
    effect: 'The data goes to the old address.',
    causes: CAUSES,
    corrupts: true,
    what: ({ detail }) => `Row ${detail} was set, and no word address followed.`,
    fix: () => 'Send 0x80 + row, then 0x80 + word. If a text address was meant, select the basic set first.',
  },
  addressRange: {
    ...ADDRESS_RANGE,
    title: 'Address that the controller does not have',
    needs: knowing(FACT.RE),
    section: cite('21, 24'),
    effect: 'The extra bits are dropped, so it lands on another address.',
    causes: CAUSES,
    what: (worst) =>
      `${hex(ADDRESS.of(worst).code)} is beyond the last ${ADDRESS.of(worst).isGraphic ? 'GDRAM row or word' : 'DDRAM address'}.`,
    fix: (worst) =>
      ADDRESS.of(worst).isGraphic
        ? 'Keep to rows 0-31 and words 0-15: the lower half of the glass is words 8-15.'
        : 'Start the four rows at 0x80, 0x90, 0x88 and 0x98.',
  },
  halfWord: HALF_WORD,
  wideSplit: WIDE_CHARACTER_SPLIT,
  undefinedCommand: { ...undefinedCommand(cite('16')), needs: knowing(), causes: CAUSES },
  notReady: { ...notReady(cite('22')), needs: knowing() },
  neverReady: {
    ...neverReady(cite('22'), () => 'The host polls the status, and the busy flag stays 1.'),
    needs: knowing(),
  },
  readback: { ...readbackMismatch(cite('22')), needs: knowing(FACT.RE | FACT.entry) },
} satisfies Record<string, Rule>;
