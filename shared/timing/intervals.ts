import type { Symptom } from '../findings/fault.ts';
import type { Needs } from '../findings/rule.ts';
import { LINE } from '../wiring/roles.ts';

/** What can go wrong when an interval is outside its limit. */
interface Harm {
  effect: string;
  symptoms: readonly Symptom[];
}

interface IntervalInfo extends Harm {
  /** Between which edges it is measured. `ADDRESS` stands for RS, and RW on a bus that has it. */
  span: string;
  /** The change to make; `%` stands for the whole time that is due. */
  fix: string;
  needs?: Needs;
  /** Whether it stretches with the serial clock's period. */
  followsClock?: boolean;
  isMaximum?: boolean;
}

const MISSED: Harm = {
  effect: 'The controller may miss the transfer, or take it twice.',
  symptoms: ['part-missing', 'noise', 'blank'],
};
const MISDIRECTED: Harm = {
  effect: 'A command may be taken as data, or data as a command.',
  symptoms: ['noise', 'part-missing'],
};
const GARBLED: Harm = { effect: 'Wrong bits may be latched: stray characters, dots or commands.', symptoms: ['noise'] };
const UNSELECTED: Harm = { effect: 'The controller may ignore the transfer.', symptoms: ['part-missing', 'blank'] };
const STALE: Harm = { effect: 'The host may read stale bits.', symptoms: ['noise'] };
const MISFRAMED: Harm = {
  effect: 'The listener may miss the start or the end of a frame.',
  symptoms: ['part-missing', 'noise'],
};
const SLOWER = 'Allow % from the start of one transfer to the start of the next.';
const SLOW_EDGE: Harm = {
  effect: 'A slow edge lingers between the input levels, where noise can clock the controller twice.',
  symptoms: ['noise', 'shifted'],
};
const SHARPER = 'Make the edge take %: shorten the wires, drive the pin harder, or add a buffer.';
/** Two strobes with a missed pause between them look like one, inside which the lines change. */
const WHOLE_PULSES = { everyPulse: true };
const WRITES = { lines: LINE.RW };

/** Everything that a bus can measure. A timing table gives some of these a symbol and a limit. */
export const INTERVALS = {
  cycle: { span: 'strobe opens → next opens', ...MISSED, fix: SLOWER },
  cycleToClose: {
    span: 'strobe closes → next closes',
    ...MISSED,
    fix: 'Allow % from the end of one strobe to the end of the next.',
  },
  cycleOfKind: { span: 'strobe opens → next of its kind opens', ...MISSED, fix: SLOWER },
  width: { span: 'strobe opens → closes', ...MISSED, fix: 'Hold the strobe active for %.' },
  recovery: {
    span: 'strobe closes → next opens',
    ...MISSED,
    fix: 'Leave the strobe idle for % between pulses.',
  },
  recoveryOfKind: {
    span: 'strobe closes → next of its kind opens',
    ...MISSED,
    fix: 'Leave the strobe idle for % between pulses.',
  },
  addressSetup: {
    span: 'ADDRESS changes → strobe opens',
    ...MISDIRECTED,
    fix: 'Set ADDRESS % before the strobe opens, in an earlier port write.',
    needs: WHOLE_PULSES,
  },
  addressSetupToClose: {
    span: 'RS changes → strobe closes',
    ...MISDIRECTED,
    fix: 'Set RS (C/D) % before the strobe ends.',
  },
  addressHold: {
    span: 'strobe closes → ADDRESS changes',
    ...MISDIRECTED,
    fix: 'Keep ADDRESS steady for % after the strobe ends, until a later port write.',
  },
  selectSetup: {
    span: 'CS falls → first strobe or clock edge',
    ...UNSELECTED,
    fix: 'Lower CS % before the first strobe or clock edge.',
    needs: WHOLE_PULSES,
  },
  selectHold: {
    span: 'last strobe or clock edge → CS rises',
    ...UNSELECTED,
    fix: 'Keep CS low for % after the last strobe or clock edge.',
    needs: WHOLE_PULSES,
  },
  selectSetupToClose: {
    span: 'CS falls → strobe closes',
    ...UNSELECTED,
    fix: 'Lower CS % before the strobe ends.',
    needs: WHOLE_PULSES,
  },
  selectWait: {
    span: 'CS rises → another device’s strobe opens',
    effect: 'The controller may take a transfer that is meant for another device.',
    symptoms: ['noise'],
    fix: 'Wait % after raising CS before the next strobe.',
    needs: WHOLE_PULSES,
  },
  selectSetupToRise: {
    span: 'CS becomes active → first SCL rise',
    ...UNSELECTED,
    fix: 'Make CS active % before the first clock rises.',
    needs: WHOLE_PULSES,
  },
  selectHoldFromRise: {
    span: 'last SCL rise → CS becomes inactive',
    ...UNSELECTED,
    fix: 'Keep CS active for % after the last clock rises.',
    needs: WHOLE_PULSES,
  },
  selectHigh: { span: 'CS rises → falls', ...MISFRAMED, fix: 'Leave CS high for % between transfers.' },
  memoryCycle: { span: 'read opens → next read of RAM opens', ...STALE, fix: SLOWER },
  memoryWidth: { span: 'read of RAM opens → closes', ...STALE, fix: 'Hold RD low for % when reading RAM.' },
  memoryRecovery: {
    span: 'read closes → next read of RAM opens',
    ...STALE,
    fix: 'Leave RD high for % between reads of RAM.',
  },
  memorySelectSetup: {
    span: 'CS falls → read of RAM closes',
    ...STALE,
    fix: 'Lower CS % before a read of RAM ends.',
    needs: WHOLE_PULSES,
  },
  memoryAccess: {
    span: 'read of RAM opens → data is valid',
    ...STALE,
    fix: 'The data must be valid % after the read opens. Look for a heavy load on the bus.',
    needs: WHOLE_PULSES,
    isMaximum: true,
  },
  dataSetup: {
    span: 'data changes → strobe closes',
    ...GARBLED,
    fix: 'Put the data on the bus % before the strobe ends.',
    needs: WRITES,
  },
  dataHold: {
    span: 'strobe closes → data changes',
    ...GARBLED,
    fix: 'Keep the data on the bus for % after the strobe ends.',
    needs: WRITES,
  },
  access: {
    span: 'read opens → data is valid',
    effect: 'A host that samples at the datasheet’s time reads stale bits.',
    symptoms: ['noise'],
    fix: 'The data must be valid % after the read opens. Look for a heavy load on the bus, or a host that is still driving it.',
    needs: WHOLE_PULSES,
    isMaximum: true,
  },
  readHold: {
    span: 'read closes → data changes',
    effect: 'The host and the module may drive the bus against each other.',
    symptoms: ['noise'],
    fix: 'Wait % after a read before driving the bus again.',
  },
  readRelease: {
    span: 'read closes → data floats',
    effect: 'The module still drives the bus when the host takes it back.',
    symptoms: ['noise'],
    fix: 'The bus must float % after the read ends. Check what else drives it; a simulated module may let go too late.',
    isMaximum: true,
  },
  resetWidth: {
    span: 'RES falls → rises',
    effect: 'Some registers may keep their old values.',
    symptoms: ['blank', 'noise'],
    fix: 'Hold RES low for %, with the supply on.',
  },
  clockCycle: { span: 'SCL falls → next falls', ...GARBLED, fix: 'Give each clock period %.' },
  clockHigh: { span: 'SCL rises → falls', ...GARBLED, fix: 'Keep SCL high for %.', followsClock: true },
  clockLow: { span: 'SCL falls → rises', ...GARBLED, fix: 'Keep SCL low for %.', followsClock: true },
  bitSetup: {
    span: 'SDA changes → SCL rises',
    ...GARBLED,
    fix: 'Set SDA % before SCL rises.',
    followsClock: true,
  },
  bitHold: {
    span: 'SCL rises → SDA changes',
    ...GARBLED,
    fix: 'Keep SDA steady for % after SCL rises.',
    followsClock: true,
  },
  byteAddressSetup: {
    span: 'RS changes → eighth SCL rise',
    ...MISDIRECTED,
    fix: 'Set RS before the byte, and % before its eighth clock.',
    needs: WHOLE_PULSES,
  },
  byteAddressHold: {
    span: 'eighth SCL fall → RS changes',
    ...MISDIRECTED,
    fix: 'Keep RS steady for % after the byte’s last clock falls.',
    needs: WHOLE_PULSES,
  },
  byteAddressHoldFromRise: {
    span: 'eighth SCL rise → RS changes',
    ...MISDIRECTED,
    fix: 'Keep RS steady for % after the byte’s last clock rises: wait until the shift register is empty.',
    needs: WHOLE_PULSES,
  },
  bitHoldFromFall: {
    span: 'SCL falls → SDA changes',
    effect: 'The listener may take the change for a START or a STOP.',
    symptoms: ['part-missing', 'noise'],
    fix: 'Keep SDA steady for % after SCL falls.',
    needs: WHOLE_PULSES,
  },
  startHold: {
    span: 'START → SCL falls',
    ...MISFRAMED,
    fix: 'Keep SCL high for % after the START.',
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  startSetup: {
    span: 'SCL rises → repeated START',
    ...MISFRAMED,
    fix: 'Raise SCL % before a repeated START.',
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  stopSetup: {
    span: 'SCL rises → STOP',
    ...MISFRAMED,
    fix: 'Raise SCL % before the STOP.',
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  busFree: {
    span: 'STOP → START',
    ...MISFRAMED,
    fix: 'Leave the bus idle for % between frames.',
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  strobeEdge: { span: 'the strobe crosses between the input levels', ...SLOW_EDGE, fix: SHARPER, isMaximum: true },
  resetEdge: { span: 'RES crosses between the input levels', ...SLOW_EDGE, fix: SHARPER, isMaximum: true },
  controlEdge: {
    span: 'a control line crosses between the input levels',
    ...SLOW_EDGE,
    fix: SHARPER,
    isMaximum: true,
  },
} as const satisfies Record<string, IntervalInfo>;

export type Interval = keyof typeof INTERVALS;
export const INTERVAL_NAMES = Object.keys(INTERVALS) as Interval[];

export function infoOf(interval: Interval): IntervalInfo {
  return INTERVALS[interval];
}

export function withPins(text: string, bus: string): string {
  return text.replace('ADDRESS', bus !== '68' ? 'RS' : text.includes('→') ? 'RS or RW' : 'RS and RW');
}

/** Each interval's slot in the checker for a write; the next slot is for a read. */
export const SLOT = Object.fromEntries(INTERVAL_NAMES.map((name, index) => [name, 2 * index])) as Record<
  Interval,
  number
>;
export const SLOT_COUNT = 2 * INTERVAL_NAMES.length;

/** Added to the slot in an occurrence's detail, where the strobe was left open rather than opened early. */
export const LEFT_OPEN = SLOT_COUNT;

export function intervalOfSlot(slot: number): Interval {
  return INTERVAL_NAMES[(slot % SLOT_COUNT) >> 1];
}
