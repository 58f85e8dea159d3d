import type { Symptom } from '../findings/fault.ts';
import type { Needs } from '../findings/rule.ts';
import { type BusKind, LINE } from '../wiring/roles.ts';
import { type Direction, type PinWords, pinWordsOf } from './pin-words.ts';

/** What can go wrong when an interval is outside its limit. */
interface Harm {
  effect: string;
  symptoms: readonly Symptom[];
}

type Span = string | ((pins: PinWords) => string);

interface IntervalInfo extends Harm {
  /** The edges between which it is measured. */
  span: Span;
  /** The change to make. `time` is the whole time that is required, such as "at least 40 ns". */
  fix(time: string, pins: PinWords): string;
  needs?: Needs;
  /** Whether it stretches with the serial clock's period. */
  followsClock?: boolean;
  isMaximum?: boolean;
}

const MISSED: Harm = {
  effect: 'The controller may miss a transfer, or take one twice.',
  symptoms: ['part-missing', 'noise', 'blank'],
};
const MISDIRECTED: Harm = {
  effect: 'A command may be taken as data, or data as a command.',
  symptoms: ['noise', 'part-missing'],
};
const GARBLED: Harm = {
  effect: 'The controller may latch wrong bits, which gives wrong characters, pixels or commands.',
  symptoms: ['noise'],
};
const UNSELECTED: Harm = { effect: 'The controller may ignore the transfer.', symptoms: ['part-missing', 'blank'] };
const STALE: Harm = { effect: 'The host may read the data before it is valid.', symptoms: ['noise'] };
const MISFRAMED: Harm = {
  effect: 'The receiver may miss the start or the end of a transfer.',
  symptoms: ['part-missing', 'noise'],
};
const SLOW_EDGE: Harm = {
  effect: 'During a slow edge, noise can clock the controller twice.',
  symptoms: ['noise', 'shifted'],
};
const SLOWER = (time: string): string => `Allow ${time} from the start of one transfer to the start of the next.`;
const SHARPER = (time: string): string =>
  `Make each edge take ${time}: shorten the wires, raise the pin’s drive strength, or add a buffer.`;
/** Two strobes with a missed pause between them look like one, inside which the lines change. */
const WHOLE_PULSES = { everyPulse: true };
const WRITES = { lines: LINE.RW };

/** Everything that a bus can measure. A timing table gives some of these a symbol and a limit. */
export const INTERVALS = {
  cycle: { span: ({ either, starts }) => `${either.starts} → ${starts} again`, ...MISSED, fix: SLOWER },
  cycleToClose: {
    span: ({ either, ends }) => `${either.ends} → ${ends} again`,
    ...MISSED,
    fix: (time) => `Allow ${time} from the end of one transfer to the end of the next.`,
  },
  cycleOfKind: { span: ({ starts }) => `${starts} → ${starts} again, in the same direction`, ...MISSED, fix: SLOWER },
  width: {
    span: ({ starts, ends }) => `${starts} → ${ends}`,
    ...MISSED,
    fix: (time, { pin, active }) => `Keep ${pin} ${active} for ${time} in each pulse.`,
  },
  recovery: {
    span: ({ either, starts }) => `${either.ends} → ${starts}`,
    ...MISSED,
    fix: (time, { pin, idle }) => `Keep ${pin} ${idle} for ${time} between pulses.`,
  },
  recoveryOfKind: {
    span: ({ ends, starts }) => `${ends} → ${starts}, in the same direction`,
    ...MISSED,
    fix: (time, { pin, idle }) => `Keep ${pin} ${idle} for ${time} between pulses.`,
  },
  addressSetup: {
    span: ({ address, starts }) => `${address.join(' or ')} changes → ${starts}`,
    ...MISDIRECTED,
    fix: (time, { address, starts }) =>
      `Set ${address.join(' and ')} ${time} before ${starts}, in an earlier port write.`,
    needs: WHOLE_PULSES,
  },
  addressSetupToClose: {
    span: ({ ends }) => `RS changes → ${ends}`,
    ...MISDIRECTED,
    fix: (time, { ends }) => `Set RS (C/D) ${time} before ${ends}.`,
  },
  addressHold: {
    span: ({ ends, address }) => `${ends} → ${address.join(' or ')} changes`,
    ...MISDIRECTED,
    fix: (time, { address, ends }) =>
      `Keep ${address.join(' and ')} steady for ${time} after ${ends}, until a later port write.`,
  },
  selectSetup: {
    span: ({ starts }) => `CS falls → ${starts}`,
    ...UNSELECTED,
    fix: (time, { starts }) => `Lower CS ${time} before ${starts}.`,
    needs: WHOLE_PULSES,
  },
  selectHold: {
    span: ({ ends }) => `${ends} → CS rises`,
    ...UNSELECTED,
    fix: (time, { ends }) => `Keep CS low for ${time} after ${ends}.`,
    needs: WHOLE_PULSES,
  },
  selectSetupToClose: {
    span: ({ ends }) => `CS falls → ${ends}`,
    ...UNSELECTED,
    fix: (time, { ends }) => `Lower CS ${time} before ${ends}.`,
    needs: WHOLE_PULSES,
  },
  selectWait: {
    span: ({ either }) => `CS rises → ${either.starts} for another device`,
    effect: 'The controller may take a transfer that is meant for another device.',
    symptoms: ['noise'],
    fix: (time, { either }) => `After raising CS, wait ${time} before ${either.starts} again.`,
    needs: WHOLE_PULSES,
  },
  selectSetupToRise: {
    span: 'CS becomes active → first SCL rise',
    ...UNSELECTED,
    fix: (time) => `Make CS active ${time} before SCL first rises.`,
    needs: WHOLE_PULSES,
  },
  selectHoldFromRise: {
    span: 'last SCL rise → CS becomes inactive',
    ...UNSELECTED,
    fix: (time) => `Keep CS active for ${time} after SCL last rises.`,
    needs: WHOLE_PULSES,
  },
  selectHigh: {
    span: 'CS rises → CS falls',
    ...MISFRAMED,
    fix: (time) => `Keep CS high for ${time} between transfers.`,
  },
  memoryCycle: { span: ({ read }) => `${read.starts} → ${read.starts} again, to read RAM`, ...STALE, fix: SLOWER },
  memoryWidth: {
    span: ({ read }) => `${read.starts} → ${read.ends}, in a read of RAM`,
    ...STALE,
    fix: (time, { read }) => `Keep ${read.pin} ${read.active} for ${time} when reading RAM.`,
  },
  memoryRecovery: {
    span: ({ read }) => `${read.ends} → ${read.starts}, to read RAM`,
    ...STALE,
    fix: (time, { read }) => `Keep ${read.pin} ${read.idle} for ${time} between reads of RAM.`,
  },
  memorySelectSetup: {
    span: ({ read }) => `CS falls → ${read.ends}, in a read of RAM`,
    ...STALE,
    fix: (time, { read }) => `When reading RAM, lower CS ${time} before ${read.ends}.`,
    needs: WHOLE_PULSES,
  },
  memoryAccess: {
    span: ({ read }) => `${read.starts} → data from RAM is valid`,
    ...STALE,
    fix: (time, { read }) => `The data must be valid ${time} after ${read.starts}. Look for a heavy load on the bus.`,
    needs: WHOLE_PULSES,
    isMaximum: true,
  },
  dataSetup: {
    span: ({ write }) => `data changes → ${write.ends}`,
    ...GARBLED,
    fix: (time, { write }) => `Put the data on the bus ${time} before ${write.ends}.`,
    needs: WRITES,
  },
  dataHold: {
    span: ({ write }) => `${write.ends} → data changes`,
    ...GARBLED,
    fix: (time, { write }) => `Keep the data on the bus for ${time} after ${write.ends}.`,
    needs: WRITES,
  },
  access: {
    span: ({ read }) => `${read.starts} → read data is valid`,
    effect: 'A host that samples at the datasheet’s time reads the data before it is valid.',
    symptoms: ['noise'],
    fix: (time, { read }) =>
      `The data must be valid ${time} after ${read.starts}. Look for a heavy load on the bus, and check that the host’s data pins are inputs.`,
    needs: WHOLE_PULSES,
    isMaximum: true,
  },
  readHold: {
    span: ({ read }) => `${read.ends} → read data changes`,
    effect: 'The host and the module may drive the bus against each other.',
    symptoms: ['noise'],
    fix: (time) => `Wait ${time} after a read before driving the bus again.`,
  },
  readRelease: {
    span: ({ read }) => `${read.ends} → read data floats`,
    effect: 'The module may be driving the bus when the host starts to drive it.',
    symptoms: ['noise'],
    fix: (time, { read }) =>
      `The bus must float ${time} after ${read.ends}. Check what else drives the bus. A simulated module may release it too late.`,
    isMaximum: true,
  },
  resetWidth: {
    span: 'RES falls → RES rises',
    effect: 'Some registers may keep their old values.',
    symptoms: ['blank', 'noise'],
    fix: (time) => `Keep RES low for ${time}, with the supply on.`,
  },
  clockCycle: {
    span: 'SCL falls → SCL falls again',
    ...GARBLED,
    fix: (time) => `Lower the clock rate, so that each period lasts ${time}.`,
  },
  clockHigh: {
    span: 'SCL rises → SCL falls',
    ...GARBLED,
    fix: (time) => `Keep SCL high for ${time}.`,
    followsClock: true,
  },
  clockLow: {
    span: 'SCL falls → SCL rises',
    ...GARBLED,
    fix: (time) => `Keep SCL low for ${time}.`,
    followsClock: true,
  },
  bitSetup: {
    span: 'SDA changes → SCL rises',
    ...GARBLED,
    fix: (time) => `Set SDA ${time} before SCL rises.`,
    followsClock: true,
  },
  bitHold: {
    span: 'SCL rises → SDA changes',
    ...GARBLED,
    fix: (time) => `Keep SDA steady for ${time} after SCL rises.`,
    followsClock: true,
  },
  byteAddressSetup: {
    span: 'RS changes → eighth SCL rise',
    ...MISDIRECTED,
    fix: (time) => `Set RS (DC) before the byte, and ${time} before the eighth rise of SCL.`,
    needs: WHOLE_PULSES,
  },
  byteAddressHold: {
    span: 'eighth SCL fall → RS changes',
    ...MISDIRECTED,
    fix: (time) => `Keep RS (DC) steady for ${time} after the byte’s last fall of SCL.`,
    needs: WHOLE_PULSES,
  },
  byteAddressHoldFromRise: {
    span: 'eighth SCL rise → RS changes',
    ...MISDIRECTED,
    fix: (time) =>
      `Keep RS (DC) steady for ${time} after the byte’s last rise of SCL: wait until the SPI port is no longer busy.`,
    needs: WHOLE_PULSES,
  },
  bitHoldFromFall: {
    span: 'SCL falls → SDA changes',
    effect: 'The receiver may take the change of SDA for a START or a STOP.',
    symptoms: ['part-missing', 'noise'],
    fix: (time) => `Keep SDA steady for ${time} after SCL falls.`,
    needs: WHOLE_PULSES,
  },
  startHold: {
    span: 'START → SCL falls',
    ...MISFRAMED,
    fix: (time) => `Keep SCL high for ${time} after the START.`,
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  startSetup: {
    span: 'SCL rises → repeated START',
    ...MISFRAMED,
    fix: (time) => `Raise SCL ${time} before a repeated START.`,
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  stopSetup: {
    span: 'SCL rises → STOP',
    ...MISFRAMED,
    fix: (time) => `Raise SCL ${time} before the STOP.`,
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  busFree: {
    span: 'STOP → START',
    ...MISFRAMED,
    fix: (time) => `Leave the bus idle for ${time} between a STOP and the next START.`,
    needs: WHOLE_PULSES,
    followsClock: true,
  },
  strobeEdge: {
    span: ({ either }) => `${either.pin} passes between VIL and VIH`,
    ...SLOW_EDGE,
    fix: SHARPER,
    isMaximum: true,
  },
  resetEdge: { span: 'RES passes between VIL and VIH', ...SLOW_EDGE, fix: SHARPER, isMaximum: true },
  controlEdge: {
    span: 'a control line passes between VIL and VIH',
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

export function withPins(span: Span, bus: BusKind, direction?: Direction): string {
  return typeof span === 'string' ? span : span(pinWordsOf(bus, direction));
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

export const directionOfSlot = (slot: number): Direction => (slot & 1 ? 'read' : 'write');
