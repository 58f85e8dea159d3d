import { hex, listed } from '../../../base/text.ts';
import { formatDuration, formatRate, US } from '../../../base/units.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import {
  atLeast,
  defineRule,
  measured,
  type Occurrence,
  required,
  type Rule,
  type Wait,
  type Wording,
} from '../../../findings/rule.ts';
import { LINE } from '../../../wiring/roles.ts';
import { readbackMismatch } from '../../kit/common.ts';
import {
  ADDRESS_RANGE,
  BUSY,
  BUSY_MARGIN,
  INIT_WAIT,
  NEVER_READY,
  NIBBLE_DESYNC,
  NOT_READY,
} from '../../kit/faults.ts';
import { instructionName, plainName } from './ops.ts';
import { atSlowest, FACT, HALF_CLOCK, SLOWEST_HZ, UPPER_LINES } from './state.ts';
import type { Variant } from './variants.ts';

const EVERY_BYTE = { ...EVERY_COMMAND, facts: FACT.width | FACT.phase };
/** D4-D7 show the width of the bus and the busy flag, and an instruction that they leave open gets the shortest time. */
const EVERY_WAIT = { ...EVERY_BYTE, lines: UPPER_LINES | LINE.RW };

/** `openingWait` is the number of the init sequence's wait that falls here too, or 0. */
export const WAIT = fields({ op: 5, openingWait: 2, isOscillatorGiven: 1 });
/** The display's width in columns, and the width that the driver's addresses suit. */
export const ROW_WIDTHS = fields({ columns: 8, suited: 8 });

const waitOf = (worst: Occurrence) => ({ ...WAIT.of(worst), name: instructionName(WAIT.of(worst).op) });

const AFTER_INSTRUCTION: Omit<Wait, 'name'> = {
  after: (wait) => plainName(WAIT.of(wait).op),
  until: 'the next write',
  startOf: (detail) => WAIT.read(detail, 'op'),
};

/** Wait 0 is the one after power-on. */
function startOfOpeningWait(number: number): string {
  return number ? `the ${['first', 'second'][number - 1]} Function Set` : 'power-on';
}

/** Advises waits that are long enough for every other rule too. `slowest` scales a limit to the slowest oscillator. */
function safeWaits({ openingWaits }: Variant, wording: Wording, slowest: (limit: number) => number): string {
  const waits = wording.worstOfEachDetail().map((worst) => {
    const { name, openingWait, isOscillatorGiven } = waitOf(worst);
    // With a given oscillator the limit has no slack, so add enough for the same analyzer to confirm the fix.
    const wait = isOscillatorGiven ? worst.limit + 2 * wording.resolution : slowest(worst.limit);
    if (!openingWait) return `${atLeast(wait)} after ${name}`;
    return `${atLeast(Math.max(wait, openingWaits[openingWait - 1]))} after ${startOfOpeningWait(openingWait)}`;
  });
  return `Wait ${listed(waits)}`;
}

function rowAddresses(columns: number): string {
  return `${hex(columns)} and ${hex(0x40 + columns)}`;
}

export const READ_DURING_INIT = defineRule({
  id: 'read-during-init',
  severity: 'warning',
  title: 'RW is high during the init sequence',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'RW is high while the firmware sends a Function Set of the init sequence, so the HD44780 takes the pulse as a read.',
    seen: 'The display stays blank, or all text is garbled.',
    method:
      'A read at the start of the init sequence carries 0x2 or 0x3 on D4-D7. The controller cannot give that status after power-on.',
    fix: 'Drive RW low before the first pulse of the init sequence.',
  },
  needs: EVERY_WAIT,
  effect: 'The controller misses the instruction. If the switch to 4-bit mode is missed, all later bytes are garbled.',
  what: ({ step, detail }, { when }) =>
    `The pulse at ${when(step)} carried Function Set (${hex(detail, 1)} on D4-D7), but the controller took the pulse as a read.`,
  fix: () => 'Drive RW low before the first pulse on E.',
});

export const EARLY_READ = defineRule({
  id: 'early-read',
  severity: 'warning',
  title: 'Read of RAM while the controller is busy',
  symptoms: ['noise'],
  about: {
    meaning: 'A character controller answers only status reads while it executes an instruction.',
    seen: 'The firmware reads wrong characters. Text that it writes back is then wrong too.',
    method: 'The time from each instruction to the next read of RAM is compared with the datasheet’s execution time.',
    fix: 'Before each read of RAM, wait for the execution time, or poll the busy flag.',
  },
  wait: { name: 'Execution time before a read', ...AFTER_INSTRUCTION, until: 'the next read of RAM' },
  needs: EVERY_WAIT,
  effect: 'The value that is read may be wrong, and the address counter may not advance.',
  what: (worst) => `A read of RAM came ${measured(worst)} after ${waitOf(worst).name}, which takes ${required(worst)}.`,
});

export const BUSY_FLAG_WAIT = defineRule({
  id: 'busy-flag-wait',
  severity: 'warning',
  title: 'Write too soon after the busy flag fell',
  symptoms: ['part-missing'],
  about: {
    meaning:
      'The KS0070B needs half an oscillator clock between the fall of its busy flag and the end of the next write.',
    seen: 'Now and then a character or an instruction is lost.',
    method: 'The time from the last read of a busy flag of 1 to the end of the next write is measured.',
    fix: 'Wait 3 µs after the busy flag reads 0, or longer with an oscillator below 190 kHz.',
  },
  wait: { name: 'Half an oscillator clock', after: () => 'the last busy status', until: 'the end of the next write' },
  needs: EVERY_WAIT,
  effect: 'The controller may ignore the write.',
  corrupts: true,
  what: (worst) =>
    `A write ended at most ${measured(worst)} after the flag fell. The controller needs ${required(worst)}, which is half an oscillator clock.`,
  fix: ({ limit }) => `Wait ${atLeast(Math.max(limit, atSlowest(HALF_CLOCK)))} after the busy flag reads 0.`,
});

export const ROW_OFFSET = defineRule({
  id: 'row-offset',
  weight: 'spoils',
  shows: 'Rows 3 and 4 start in the wrong column',
  severity: 'warning',
  title: 'Row addresses are for a display of another size',
  symptoms: ['shifted', 'part-missing'],
  about: {
    meaning:
      'On an HD44780, rows 3 and 4 start at 0x10 and 0x50 on a 16x4, and at 0x14 and 0x54 on a 20x4. The driver uses the addresses of the other size.',
    seen: 'Rows 3 and 4 are shifted by four columns.',
    method: 'The driver sets both row addresses of the other size, and neither row address of this size.',
    fix: 'Give the driver the display’s real size, or correct its table of row addresses.',
  },
  needs: EVERY_BYTE,
  effect: 'Text in rows 3 and 4 is shifted by four columns. Part of the text may be hidden, or appear in another row.',
  what: (worst) => {
    const { columns, suited } = ROW_WIDTHS.of(worst);
    return `The driver starts rows 3 and 4 at ${rowAddresses(suited)}, as on a ${suited}x4. This display has ${columns} columns.`;
  },
  fix: (worst) => `Start rows 3 and 4 at ${rowAddresses(ROW_WIDTHS.of(worst).columns)}.`,
});

export const EMPTY_INSTRUCTION = defineRule({
  id: 'empty-instruction',
  weight: 'tolerated',
  severity: 'warning',
  title: 'Undefined instruction 0x00',
  symptoms: [],
  about: {
    meaning: 'The byte 0x00 was written with RS low. The HD44780 has no such instruction.',
    seen: 'Usually nothing.',
    method: 'Each instruction is decoded.',
    fix: 'Keep E low while the firmware configures its pins, and do not send a string’s terminating zero.',
  },
  needs: EVERY_BYTE,
  effect: 'The datasheet does not say what the controller does. The replay ignores the byte.',
  what: () => 'A byte with all bits 0 was written with RS low.',
  fix: () =>
    'Keep E low while the firmware configures its pins. Check that no string’s terminating zero is sent with RS low.',
});

export const STALE_READ = defineRule({
  id: 'stale-read',
  severity: 'warning',
  title: 'Data read with no address set',
  symptoms: ['noise'],
  about: {
    meaning:
      'After a write or power-on, the HD44780 needs an address before the first data read. Without the address, the read returns an old byte.',
    seen: 'Nothing, unless the firmware writes the wrong byte back.',
    method: 'The replay tracks whether an address was set between the last write and each data read.',
    fix: 'Send Set DDRAM Address (0x80 + address) or Set CGRAM Address (0x40 + address) before the first read.',
  },
  needs: EVERY_WAIT,
  effect: 'The read returns an old byte, not the one at the address counter.',
  what: () => 'A data read follows a write or power-on. The controller needs an address instruction before the read.',
  fix: () =>
    'Send Set DDRAM Address (0x80 + address) or Set CGRAM Address (0x40 + address) before the first read. In DDRAM, a cursor shift works too.',
});

export function rulesFor(variant: Variant) {
  const { instructions, initialisation, sources } = variant;
  return {
    busy: {
      ...BUSY,
      wait: { name: 'Execution time', ...AFTER_INSTRUCTION },
      needs: EVERY_WAIT,
      section: instructions,
      effect: 'The controller ignores such a write, so characters or instructions are lost.',
      corrupts: true,
      what: (worst) => `A write came ${measured(worst)} after ${waitOf(worst).name}, which takes ${required(worst)}.`,
      fix: (worst, wording) =>
        `${safeWaits(variant, wording, atSlowest)}, or ${variant.isOnI2c ? 'lower the I²C clock frequency' : 'poll the busy flag'}.${waitOf(worst).isOscillatorGiven ? '' : ` This allows for a module whose oscillator is as slow as ${formatRate(SLOWEST_HZ)}.`}`,
    },
    busyMargin: {
      ...BUSY_MARGIN,
      wait: { name: 'Execution time of the slowest module', ...AFTER_INSTRUCTION },
      needs: EVERY_WAIT,
      section: `${instructions}; ${sources.oscillator}`,
      effect: 'Most modules work. A module with a slow oscillator loses characters.',
      what: (worst) =>
        `A write came ${measured(worst)} after ${waitOf(worst).name}, which takes ${required(worst)} on a module whose oscillator runs at ${formatRate(SLOWEST_HZ)}.`,
      fix: (_, wording) => `${safeWaits(variant, wording, (limit) => limit)}.`,
    },
    earlyRead: {
      ...EARLY_READ,
      section: instructions,
      fix: (_, wording) => `${safeWaits(variant, wording, atSlowest)}, or poll the busy flag.`,
    },
    busyFlagLag: { ...BUSY_FLAG_WAIT, section: `${instructions}, note` },
    notReady: {
      ...NOT_READY,
      title: 'Transfer although the busy flag said busy',
      needs: EVERY_WAIT,
      section: `${instructions}: Read Busy Flag`,
      effect: 'The transfer is lost unless the controller finished just in time.',
      corrupts: true,
      what: ({ step }, { when }) =>
        `The last status read before the transfer at ${when(step)} had D7 high. D7 must be low first.`,
      fix: () => 'Read the busy flag until it is 0. If the polling loop has a time-out, lengthen the time-out.',
    },
    neverReady: {
      ...NEVER_READY,
      weight: 'spoils',
      shows: 'The firmware hangs while it waits for the display',
      title: 'The busy flag is stuck high',
      needs: EVERY_WAIT,
      section: `${instructions}: Read Busy Flag`,
      effect: 'The firmware stays in its polling loop, and nothing more reaches the display.',
      what: ({ detail }) =>
        `Every status read for ${formatDuration(detail * US)} said busy. The longest instruction takes ${formatDuration(variant.clearTime)}.`,
      fix: () =>
        'Check the module’s supply, and the wires of RW and D7. Make the host’s data pins inputs during a read. On a 4-bit bus, send two pulses for each read.',
    },
    initWait: {
      ...INIT_WAIT,
      wait: { name: 'Wait in the init sequence', after: ({ detail }) => startOfOpeningWait(detail) },
      needs: EVERY_WAIT,
      section: sources.initWait,
      effect: 'The display usually starts. It may fail on some modules, or when the supply rises slowly.',
      what: (_, wording) =>
        wording
          .worstOfEachDetail()
          .map(
            (worst) =>
              `The wait after ${startOfOpeningWait(worst.detail)} was ${measured(worst)} (needs ${required(worst)}).`,
          )
          .join(' '),
      fix: (_, wording) =>
        `Wait ${listed(wording.worstOfEachDetail().map((worst) => `${atLeast(worst.limit)} after ${startOfOpeningWait(worst.detail)}`))}.`,
    },
    nibbleDesync: {
      ...NIBBLE_DESYNC,
      weight: 'spoils',
      shows: 'The text is garbled',
      needs: EVERY_WAIT,
      section: sources.nibbles,
      effect: 'The controller joins the nibbles of different bytes, so it gets wrong characters and instructions.',
      corrupts: true,
      what: ({ step, detail }, { when }) =>
        `${detail ? 'RW' : 'RS'} changed between the two nibbles of the byte at ${when(step)}. Both nibbles need the same level.`,
      fix: () =>
        'Send the switch to 4-bit mode as exactly one pulse with 0x2. Send two pulses for every later byte, reads included.',
    },
    readDuringInit: { ...READ_DURING_INIT, section: initialisation },
    rowOffset: { ...ROW_OFFSET, section: sources.rows },
    addressRange: {
      ...ADDRESS_RANGE,
      title: 'Address outside DDRAM',
      needs: { ...EVERY_BYTE, facts: EVERY_BYTE.facts | FACT.lines },
      section: `${instructions}: Set DDRAM Address`,
      effect:
        'The datasheet does not say where the data goes. The replay continues in the next line, as real chips have been seen to do.',
      what: ({ detail }) =>
        `Set DDRAM Address (${hex(0x80 | detail)}) selects address ${hex(detail)}, which does not exist.`,
      fix: () => 'Use addresses 0x00-0x27 and 0x40-0x67 in two-line mode, or 0x00-0x4F in one-line mode.',
    },
    emptyInstruction: { ...EMPTY_INSTRUCTION, section: instructions },
    staleRead: { ...STALE_READ, section: `${instructions}: Read Data` },
    readback: {
      ...readbackMismatch(`${instructions}: Read Data`),
      needs: EVERY_BYTE,
    },
  } satisfies Record<string, Rule>;
}

export type Rules = ReturnType<typeof rulesFor>;
