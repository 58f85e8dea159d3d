import { hex, listed } from '../../../base/text.ts';
import { formatDuration, formatRate, US } from '../../../base/units.ts';
import { MISSING_ACK, PARTIAL_BYTE } from '../../../bus/faults.ts';
import { RUNT_PULSE } from '../../../bus/rules.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import {
  atLeast,
  defineRule,
  measured,
  type Occurrence,
  required,
  type Rule,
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
import { opsFor } from './ops.ts';
import { atSlowest, FACT, HALF_CLOCK, SLOWEST_HZ, UPPER_LINES } from './state.ts';
import type { Variant } from './variants.ts';

const OP_NAMES = opsFor({ columns: 16, rows: 2, twoLines: true }, String).map(({ name }) => name);

const EVERY_BYTE = { ...EVERY_COMMAND, facts: FACT.width | FACT.phase };
/** D4-D7 show the width of the bus and the busy flag, and an instruction that they leave open gets the shortest time. */
const EVERY_WAIT = { ...EVERY_BYTE, lines: UPPER_LINES | LINE.RW };

/** `openingWait` is the number of the initialisation's wait that falls here too, or 0. */
export const WAIT = fields({ op: 5, openingWait: 2, isOscillatorGiven: 1 });
/** The columns that the glass has, and those that the addresses suit. */
export const ROW_WIDTHS = fields({ columns: 8, suited: 8 });

const waitOf = (worst: Occurrence) => ({ ...WAIT.of(worst), name: OP_NAMES[WAIT.of(worst).op] });

/** Wait 0 is the one after power-on. */
function startOfOpeningWait(number: number): string {
  return number ? `the ${['first', 'second'][number - 1]} function set` : 'power-on';
}

/** Each wait in full, so that no other rule has more to ask. `slowest` scales a limit to the slowest oscillator. */
function safeWaits({ openingWaits }: Variant, wording: Wording, slowest: (limit: number) => number): string {
  const waits = wording.worstOfEachDetail().map((worst) => {
    const { name, openingWait, isOscillatorGiven } = waitOf(worst);
    // With no margin for a slow module, it takes one for the capture to prove the cure.
    const due = isOscillatorGiven ? worst.limit + 2 * wording.resolution : slowest(worst.limit);
    if (!openingWait) return `${atLeast(due)} after ${name}`;
    return `${atLeast(Math.max(due, openingWaits[openingWait - 1]))} after ${startOfOpeningWait(openingWait)}`;
  });
  return `Wait ${listed(waits)}`;
}

function rowAddresses(columns: number): string {
  return `${hex(columns)} and ${hex(0x40 + columns)}`;
}

export const READ_DURING_INIT = defineRule({
  id: 'read-during-init',
  severity: 'warning',
  title: 'A read where the function set belongs',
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
  effect: 'The controller never gets the instruction. If it was the switch to 4 bits, all that follows is garbled.',
  what: ({ step, detail }, { when }) =>
    `The pulse at ${when(step)} carried the function set ${hex(detail, 1)} with RW high, so it was a read.`,
  fix: () => 'Drive RW low before the first pulse of the initialisation.',
});

/** Rules whose violation garbles later bytes, and so explains other violations. */
const GARBLING_CAUSES = [
  RUNT_PULSE.id,
  'undefined-level',
  READ_DURING_INIT.id,
  NIBBLE_DESYNC.id,
  PARTIAL_BYTE.id,
  MISSING_ACK.id,
];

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
  needs: EVERY_WAIT,
  effect: 'The instruction may be lost although the flag read 0.',
  corrupts: true,
  what: (worst) =>
    `A write ended at most ${measured(worst)} after the flag fell; half a clock, ${required(worst)}, is due.`,
  fix: ({ limit }) => `Wait ${atLeast(Math.max(limit, atSlowest(HALF_CLOCK)))} after the flag reads 0.`,
});

export const ROW_OFFSET = defineRule({
  id: 'row-offset',
  weight: 'spoils',
  shows: 'Rows 3 and 4 start in the wrong column',
  severity: 'warning',
  title: 'Rows addressed as on another glass',
  symptoms: ['shifted', 'part-missing'],
  traits: ['misplaces-rows'],
  about: {
    meaning:
      'On an HD44780, rows 3 and 4 start at 0x10 and 0x50 on a 16x4, and at 0x14 and 0x54 on a 20x4. The driver uses the addresses of the other size.',
    seen: 'Rows 3 and 4 are shifted by four columns.',
    method: 'The driver sets both row addresses of the other size, and neither row address of this size.',
    fix: 'Give the driver the display’s real size, or correct its table of row addresses.',
  },
  needs: EVERY_BYTE,
  effect: 'Rows 3 and 4 start in the wrong column, and their ends land off the glass or on another row.',
  what: (worst) => {
    const { columns, suited } = ROW_WIDTHS.of(worst);
    return `Rows 3 and 4 are addressed at ${rowAddresses(suited)}, as on a ${suited}x4. This glass has ${columns} columns.`;
  },
  fix: (worst) => `Start rows 3 and 4 at ${rowAddresses(ROW_WIDTHS.of(worst).columns)}.`,
});

export const EMPTY_INSTRUCTION = defineRule({
  id: 'empty-instruction',
  weight: 'tolerated',
  severity: 'warning',
  title: 'Instruction 0x00',
  symptoms: [],
  about: {
    meaning: 'The byte 0x00 was written with RS low. The HD44780 has no such instruction.',
    seen: 'Usually nothing.',
    method: 'Each instruction is decoded.',
    fix: 'Keep E low while the firmware configures its pins, and do not send a string’s terminating zero.',
  },
  needs: EVERY_BYTE,
  effect: 'It is in no instruction table. The replay ignores it.',
  causes: GARBLING_CAUSES,
  what: () => 'An instruction with all bits 0 was written.',
  fix: () => 'Look for a pulse on E while the port is being set up, or a string’s terminator sent with RS low.',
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
  causes: GARBLING_CAUSES,
  what: () => 'Data was read with no address set since the last write or since power-on.',
  fix: () => 'Set the address before the first read. In DDRAM, moving the cursor does as well.',
});

export function rulesFor(variant: Variant) {
  const { instructions, initialisation, sources } = variant;
  return {
    busy: {
      ...BUSY,
      needs: EVERY_WAIT,
      section: instructions,
      effect: 'The controller ignores writes until it has finished, so characters or whole commands go missing.',
      causes: GARBLING_CAUSES,
      corrupts: true,
      what: (worst) => `A write came ${measured(worst)} after ${waitOf(worst).name}, which takes ${required(worst)}.`,
      fix: (worst, wording) =>
        `${safeWaits(variant, wording, atSlowest)}, or ${variant.isOnI2c ? 'slow SCL down' : 'poll the busy flag'}.${waitOf(worst).isOscillatorGiven ? '' : ` That allows for a module whose oscillator runs at ${formatRate(SLOWEST_HZ)}.`}`,
    },
    busyMargin: {
      ...BUSY_MARGIN,
      needs: EVERY_WAIT,
      section: `${instructions}; ${sources.oscillator}`,
      effect: 'It works on most modules, and loses characters on those whose oscillator is at the slow end.',
      causes: GARBLING_CAUSES,
      what: (worst) =>
        `A write came ${measured(worst)} after ${waitOf(worst).name}, which takes ${required(worst)} on a module whose oscillator runs at ${formatRate(SLOWEST_HZ)}.`,
      fix: (_, wording) => `${safeWaits(variant, wording, (limit) => limit)}.`,
    },
    busyFlagLag: { ...BUSY_FLAG_WAIT, section: `${instructions}, note` },
    notReady: {
      ...NOT_READY,
      title: 'Transfer although the busy flag read 1',
      needs: EVERY_WAIT,
      section: `${instructions}: Read Busy Flag`,
      effect: 'The transfer is lost unless the controller finished just in time.',
      causes: GARBLING_CAUSES,
      corrupts: true,
      what: ({ step }, { when }) => `The busy flag still read 1 just before the transfer at ${when(step)}.`,
      fix: () => 'Keep reading the flag, on D7, until it is 0. If the loop has a time-out, lengthen it.',
    },
    neverReady: {
      ...NEVER_READY,
      weight: 'spoils',
      shows: 'The firmware hangs, waiting for the display',
      title: 'The busy flag never falls',
      needs: EVERY_WAIT,
      section: `${instructions}: Read Busy Flag`,
      effect: 'The firmware waits for ever, and nothing more reaches the display.',
      causes: GARBLING_CAUSES,
      what: ({ detail }) =>
        `The flag read 1 for ${formatDuration(detail * US)} and was never seen to fall. The longest instruction takes ${formatDuration(variant.clearTime)}.`,
      fix: () =>
        'Check that the module has power, that RW and D7 reach it, and that the host’s data pins are inputs while it reads. On 4 bits, each read takes two pulses.',
    },
    initWait: {
      ...INIT_WAIT,
      title: 'Initialisation wait too short',
      needs: EVERY_WAIT,
      section: sources.initWait,
      effect: 'This is out of specification. It often works, and fails on some modules or on a slowly rising supply.',
      what: (_, wording) =>
        wording
          .worstOfEachDetail()
          .map(
            (worst) =>
              `The wait after ${startOfOpeningWait(worst.detail)} was ${measured(worst)}, where ${required(worst)} is due.`,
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
      effect: 'Each byte is made of the halves of two, so the display shows nonsense until the two are back in step.',
      causes: [RUNT_PULSE.id, READ_DURING_INIT.id, MISSING_ACK.id],
      corrupts: true,
      what: ({ step, detail }, { when }) =>
        `${detail ? 'RW' : 'RS'} changed between the two nibbles of the byte at ${when(step)}.`,
      fix: () =>
        'Send exactly one pulse with 0x2 at the switch to 4 bits, and two for every byte after it, reads included.',
    },
    readDuringInit: { ...READ_DURING_INIT, section: initialisation },
    rowOffset: { ...ROW_OFFSET, section: sources.rows },
    addressRange: {
      ...ADDRESS_RANGE,
      title: 'Address outside DDRAM',
      needs: { ...EVERY_BYTE, facts: EVERY_BYTE.facts | FACT.lines },
      section: `${instructions}: Set DDRAM Address`,
      effect:
        'The datasheet does not say where the data goes. The replay carries on into the next line, as real chips were seen to.',
      causes: GARBLING_CAUSES,
      what: ({ detail }) => `DDRAM address ${hex(detail)} does not exist.`,
      fix: () => 'Keep to 0x00-0x27 and 0x40-0x67 in two-line mode, or 0x00-0x4F in one-line mode.',
    },
    emptyInstruction: { ...EMPTY_INSTRUCTION, section: instructions },
    staleRead: { ...STALE_READ, section: `${instructions}: Read Data` },
    readback: {
      ...readbackMismatch(`${instructions}: Read Data`),
      needs: EVERY_BYTE,
      causes: [...GARBLING_CAUSES, BUSY.id, NEVER_READY.id],
    },
  } satisfies Record<string, Rule>;
}

export type Rules = ReturnType<typeof rulesFor>;
