import { hex } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import {
  defineRule,
  measured,
  type Needs,
  type Occurrence,
  required,
  type Rule,
  type Wait,
  type Wording,
} from '../../../findings/rule.ts';
import { forEachDetail, neverReady, notReady, readbackMismatch, safeWait, undefinedCommand } from '../../kit/common.ts';
import {
  ADDRESS_RANGE,
  BUSY_ACCESS,
  BUSY_MARGIN,
  INIT_WAIT,
  MISSING_PARAMETER,
  NIBBLE_DESYNC,
} from '../../kit/faults.ts';
import { FACT, NOMINAL_HZ, SLOWEST_HZ } from './state.ts';

const cite = (page: string): string => `ST7920, p. ${page}`;
const knowing = (facts = 0): Needs => ({ ...EVERY_COMMAND, facts: FACT.phase | facts });

/** The detail of a wait. */
export const WAIT = fields({ isClear: 1, isAtNominal: 1, isRead: 1 });
/** The detail of `function-set-order`. */
export const SET_ORDER = fields({ code: 8, changesWidth: 1 });
/** The detail of `address-range`: the instruction, and whether it is of the extended set. */
export const ADDRESS = fields({ code: 8, isGraphic: 1 });

const AFTER_BYTE: Omit<Wait, 'name'> = {
  after: (wait) => (WAIT.of(wait).isClear ? 'Clear Display' : 'any other byte'),
  startOf: (detail) => WAIT.read(detail, 'isClear'),
};

const waited = (worst: Occurrence): string =>
  `${WAIT.of(worst).isRead ? 'A read of RAM' : 'A byte'} came ${measured(worst)} after ${WAIT.of(worst).isClear ? 'Clear Display (0x01)' : 'the previous byte'}.`;

/** Long enough for the slowest oscillator, unless the user has given theirs. */
const waitFix = (_: Occurrence, wording: Wording): string =>
  forEachDetail(wording, (worst) => {
    const { isClear, isAtNominal } = WAIT.of(worst);
    const limit = isAtNominal ? (worst.limit * NOMINAL_HZ) / SLOWEST_HZ : worst.limit;
    return `Wait ${safeWait({ ...worst, limit }, wording)} after ${isClear ? 'Clear Display (0x01)' : 'each instruction and each data byte'}${isAtNominal ? ', to allow for the slowest oscillator' : ''}.`;
  });

/** For a Function Set that changes RE and G: the one that changes only RE. */
export const withOldGraphicsBit = (code: number): number => (code & 0x36) ^ 2;

export const FUNCTION_SET_ORDER = defineRule({
  id: 'function-set-order',
  severity: 'warning',
  title: 'One Function Set changes two settings',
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
    'The controller may apply only one of the changes, which garbles the first rows. Popular drivers avoid this by sending the instruction twice.',
  what: (worst) => {
    const { code, changesWidth } = SET_ORDER.of(worst);
    return `Function Set (${hex(code)}) changes the instruction set (RE) together with ${changesWidth ? 'the bus width (DL)' : 'the graphics bit (G)'}.`;
  },
  fix: (worst) => {
    const { code, changesWidth } = SET_ORDER.of(worst);
    const extended = changesWidth ? (code & 0x30) | 4 : withOldGraphicsBit(code);
    const codes = code & 4 ? [code & 0x30, extended, code & 0x36] : [extended, code & 0x30];
    return `Change one setting at a time: send ${codes.map((next) => hex(next)).join(', then ')}.`;
  },
});

export const WRONG_INSTRUCTION_SET = defineRule({
  id: 'wrong-instruction-set',
  // Display Control works in the extended set too, and an ignored Shift loses no data.
  weight: ({ detail }) => (detail & 0x40 ? 'risks' : 'tolerated'),
  severity: 'warning',
  title: 'Instruction sent in the wrong mode',
  symptoms: ['blank'],
  about: {
    meaning:
      'The ST7920 has a basic and an extended instruction set. An instruction was sent in a mode in which the datasheet gives it no effect.',
    seen: 'Custom characters may be wrong, or the text does not shift. Display Control works in both sets.',
    method:
      'Display Control or Shift comes in the extended set, or Set CGRAM Address comes while scrolling is selected.',
    fix: 'Select the basic set first, with Function Set (0x30, or 0x20 on a 4-bit bus). To write CGRAM, first send 0x02 in the extended set.',
  },
  needs: knowing(FACT.RE),
  section: cite('16-17'),
  effect: 'By the datasheet, the instruction has no effect. In practice, Display Control works in both sets.',
  what: ({ detail }) =>
    detail & 0x40
      ? `Set CGRAM Address (${hex(detail)}) was sent while vertical scrolling was selected (SR = 1).`
      : `${detail & 0x10 ? 'Shift' : 'Display Control'} (${hex(detail)}) belongs to the basic instruction set, but was sent while the extended set was selected.`,
  fix: ({ detail }) =>
    detail & 0x40
      ? 'First send CGRAM Select (0x02) in the extended instruction set.'
      : 'First select the basic set with Function Set (0x30, or 0x20 on a 4-bit bus). Graphics stay on. Select the extended set again before the next extended instruction.',
});

export const HALF_WORD = defineRule({
  id: 'half-word',
  severity: 'warning',
  title: 'Graphics data ends in the middle of a word',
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
  effect: 'The controller may not store the last byte.',
  what: () => 'An instruction followed an odd number of GDRAM or CGRAM bytes.',
  fix: () => 'Write 16 pixels at a time, as two bytes.',
});

export const WIDE_CHARACTER_SPLIT = defineRule({
  id: 'wide-character-split',
  weight: 'spoils',
  shows: 'Wrong characters appear in the text',
  severity: 'warning',
  title: 'Full-width character is not aligned',
  symptoms: ['noise'],
  about: {
    meaning: 'The ST7920 needs both bytes of a full-width character, such as a Chinese one, in the same word of DDRAM.',
    seen: 'Full-width characters show as other characters.',
    method: 'A code of 0xA1 or more follows a half-width character in the same word.',
    fix: 'Send an even number of half-width characters before each full-width character. Add a space if needed.',
  },
  needs: knowing(FACT.RE),
  section: cite('11'),
  effect: 'The character’s two bytes go into different words, and show as other characters.',
  what: ({ detail }) => `Byte ${hex(detail)} begins a full-width character in the second half of a 16-bit DDRAM word.`,
  fix: () => 'Add a space before the full-width character, so that an even number of bytes comes before it in the row.',
});

export const RULES = {
  busy: {
    ...BUSY_ACCESS,
    wait: { name: 'Execution time', ...AFTER_BYTE },
    needs: knowing(),
    section: cite('16-17'),
    effect: 'A byte may be lost, which shows as stray pixels or shifted rows. A read may give a wrong value.',
    corrupts: true,
    what: (_, wording) =>
      forEachDetail(wording, (worst) => `${waited(worst)} The controller needs ${required(worst)}.`),
    fix: waitFix,
  },
  busyMargin: {
    ...BUSY_MARGIN,
    wait: { name: 'Execution time of the slowest module', ...AFTER_BYTE },
    needs: knowing(),
    section: cite('41, 43'),
    effect: 'A typical module works, but a slow module may lose bytes.',
    what: (_, wording) =>
      forEachDetail(
        wording,
        (worst) => `${waited(worst)} With the slowest oscillator (470 kHz), the controller needs ${required(worst)}.`,
      ),
    fix: waitFix,
  },
  initWait: {
    ...INIT_WAIT,
    wait: { name: 'Wait in the init sequence', after: () => 'power-on' },
    title: 'Init sequence starts too soon after power-on',
    needs: {},
    section: cite('34'),
    effect: 'The first instructions may be lost.',
    what: (worst) =>
      `The first write came ${measured(worst)} after power-on. The datasheet requires ${required(worst)}.`,
    fix: (worst, wording) => `Wait ${safeWait(worst, wording)} after power-on.`,
  },
  desync: {
    ...NIBBLE_DESYNC,
    weight: 'spoils',
    shows: 'The picture is garbled',
    needs: knowing(),
    section: cite('25'),
    effect: 'The controller builds every later byte from the halves of two different bytes.',
    corrupts: true,
    what: () => 'RS or RW changed between the two E pulses of one byte.',
    fix: () =>
      'Send two E pulses for every byte, including reads. Look for an extra or a missing pulse before this byte.',
  },
  setOrder: FUNCTION_SET_ORDER,
  wrongSet: WRONG_INSTRUCTION_SET,
  missingParameter: {
    ...MISSING_PARAMETER,
    weight: 'spoils',
    shows: 'Pixels appear in the wrong place',
    title: 'Incomplete GDRAM address',
    needs: knowing(FACT.RE),
    section: cite('24'),
    effect: 'The data goes to the previous address.',
    corrupts: true,
    what: ({ detail }) =>
      `Set GDRAM Address takes two bytes. The vertical address (row ${detail}) was sent, but the horizontal address did not follow.`,
    fix: () =>
      'Send 0x80 + row, then 0x80 + word (the column divided by 16). To set a text address, select the basic instruction set first.',
  },
  addressRange: {
    ...ADDRESS_RANGE,
    needs: knowing(FACT.RE),
    section: cite('21, 24'),
    effect: 'The controller ignores the extra bits, so the data goes to another address.',
    what: (worst) =>
      ADDRESS.of(worst).isGraphic
        ? `Set GDRAM Address (${hex(ADDRESS.of(worst).code)}) is beyond the last row or word.`
        : `Set DDRAM Address (${hex(ADDRESS.of(worst).code)}) is beyond the last address, 0xBF.`,
    fix: (worst) =>
      ADDRESS.of(worst).isGraphic
        ? 'Use rows 0-31 and words 0-15. The lower half of the display is words 8-15.'
        : 'Start the four rows of text at 0x80, 0x90, 0x88 and 0x98.',
  },
  halfWord: HALF_WORD,
  wideSplit: WIDE_CHARACTER_SPLIT,
  undefinedCommand: { ...undefinedCommand(cite('16')), needs: knowing() },
  notReady: { ...notReady(cite('22')), needs: knowing() },
  neverReady: {
    ...neverReady(cite('22'), () => 'The host polls the status, and the busy flag stays 1.'),
    needs: knowing(),
  },
  readback: { ...readbackMismatch(cite('22')), needs: knowing(FACT.RE | FACT.entry) },
} satisfies Record<string, Rule>;
