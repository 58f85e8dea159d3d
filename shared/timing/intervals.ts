interface IntervalInfo {
  /** Between which edges it is measured. */
  span: string;
  effect: string;
  /** The change to make; `%` stands for the amount. */
  fix: string;
  isMaximum?: boolean;
}

const MISSED = 'The controller may miss the transfer, or take it twice.';
const MISDIRECTED = 'A command may be taken as data, or data as a command.';
const GARBLED = 'Wrong bits may be latched: stray characters, dots or commands.';
const UNSELECTED = 'The controller may ignore the transfer.';
const SLOWER = 'Add % between one transfer and the next.';
const SLOW_EDGE = 'A slow edge lingers between the input levels, where noise can clock the controller twice.';
const SHARPER = 'Make the edge % faster: shorten the wires, drive the pin harder, or add a buffer.';

/** Everything that a bus can measure. A timing table gives some of these a symbol and a limit. */
export const INTERVALS = {
  cycle: { span: 'strobe opens → next opens', effect: MISSED, fix: SLOWER },
  cycleToClose: { span: 'strobe closes → next closes', effect: MISSED, fix: SLOWER },
  cycleOfKind: { span: 'strobe opens → next of its kind opens', effect: MISSED, fix: SLOWER },
  width: { span: 'strobe opens → closes', effect: MISSED, fix: 'Hold the strobe active % longer.' },
  recovery: {
    span: 'strobe closes → next opens',
    effect: MISSED,
    fix: 'Leave the strobe idle % longer between pulses.',
  },
  recoveryOfKind: { span: 'strobe closes → next of its kind opens', effect: MISSED, fix: SLOWER },
  addressSetup: {
    span: 'RS or RW changes → strobe opens',
    effect: MISDIRECTED,
    fix: 'Set RS and RW % earlier, in a port write of their own before the strobe.',
  },
  addressSetupToClose: { span: 'RS changes → strobe closes', effect: MISDIRECTED, fix: 'Set RS (C/D) % earlier.' },
  addressHold: {
    span: 'strobe closes → RS or RW changes',
    effect: MISDIRECTED,
    fix: 'Keep RS and RW steady % longer after the strobe ends; change them in a later port write.',
  },
  selectSetup: { span: 'CS falls → first strobe or clock edge', effect: UNSELECTED, fix: 'Lower CS % earlier.' },
  selectHold: { span: 'last strobe or clock edge → CS rises', effect: UNSELECTED, fix: 'Raise CS % later.' },
  dataSetup: {
    span: 'data changes → strobe closes',
    effect: GARBLED,
    fix: 'Put the data on the bus % earlier, or end the strobe that much later.',
  },
  dataHold: {
    span: 'strobe closes → data changes',
    effect: GARBLED,
    fix: 'Keep the data on the bus % longer after the strobe ends.',
  },
  access: {
    span: 'read opens → data is valid',
    effect: 'A host that samples at the datasheet’s time reads stale bits.',
    fix: 'Sample the bus % later than the datasheet says, and look for a heavy load or a host still driving the bus.',
    isMaximum: true,
  },
  readHold: {
    span: 'read closes → data changes',
    effect: 'The host and the module may drive the bus against each other.',
    fix: 'Wait % longer after a read before driving the bus again.',
  },
  readRelease: {
    span: 'read closes → data floats',
    effect: 'The module still drives the bus when the host takes it back.',
    fix: 'Allow % more for the bus to turn round after a read.',
    isMaximum: true,
  },
  resetWidth: {
    span: 'RES falls → rises',
    effect: 'Some registers may keep their old values.',
    fix: 'Hold RES low % longer.',
  },
  clockCycle: { span: 'SCL falls → next falls', effect: GARBLED, fix: 'Make each serial clock period % longer.' },
  clockHigh: { span: 'SCL rises → falls', effect: GARBLED, fix: 'Keep SCL high % longer.' },
  clockLow: { span: 'SCL falls → rises', effect: GARBLED, fix: 'Keep SCL low % longer.' },
  bitSetup: {
    span: 'SDA changes → SCL rises',
    effect: GARBLED,
    fix: 'Wait % longer between setting SDA and raising SCL.',
  },
  bitHold: { span: 'SCL rises → SDA changes', effect: GARBLED, fix: 'Keep SDA steady % longer after SCL rises.' },
  byteAddressSetup: {
    span: 'RS changes → eighth SCL rise',
    effect: MISDIRECTED,
    fix: 'Set RS % earlier, before the byte.',
  },
  byteAddressHold: {
    span: 'eighth SCL fall → RS changes',
    effect: MISDIRECTED,
    fix: 'Keep RS steady % longer after the byte.',
  },
  strobeEdge: { span: 'the strobe crosses between the input levels', effect: SLOW_EDGE, fix: SHARPER, isMaximum: true },
  controlEdge: {
    span: 'a control line crosses between the input levels',
    effect: SLOW_EDGE,
    fix: SHARPER,
    isMaximum: true,
  },
} as const satisfies Record<string, IntervalInfo>;

export type Interval = keyof typeof INTERVALS;
export const INTERVAL_NAMES = Object.keys(INTERVALS) as Interval[];

export function infoOf(interval: Interval): IntervalInfo {
  return INTERVALS[interval];
}

/** Each interval's slot in the checker for a write; the next slot is for a read. */
export const SLOT = Object.fromEntries(INTERVAL_NAMES.map((name, index) => [name, 2 * index])) as Record<
  Interval,
  number
>;
export const SLOT_COUNT = 2 * INTERVAL_NAMES.length;

export function intervalOfSlot(slot: number): Interval {
  return INTERVAL_NAMES[slot >> 1];
}
