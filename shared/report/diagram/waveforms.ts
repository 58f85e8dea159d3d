// The idealised lines of each cycle. Positions run from 0 to 100, and are not to scale.
import type { Link } from '../../bus/link.ts';
import type { Cycle, EdgeNames, WaveformKind } from './edges.ts';

/** `any` is a line whose level does not matter, or is not valid. */
export type Level = 'high' | 'low' | 'valid' | 'any' | 'floating';
type Stretch = [from: number, level: Level, text?: string];

export interface Line {
  name: string;
  stretches: Stretch[];
  /** Whether it is drawn even when no arrow ends on it. */
  isEssential?: boolean;
}

export interface Edge {
  line: Line;
  at: number;
  /** -1 for the start of the slope and 1 for its end. Left out: its middle. */
  side?: -1 | 1;
}

export interface Waveform<Name extends string = string> {
  lines: Line[];
  /** The strobe or the clock. */
  reference: Line;
  edges: Record<Name, Edge>;
  /** Where clocks are left out. */
  breaks: number[];
}

export type Wiring = Pick<Link, 'bus' | 'pins'> & { isBackpack: boolean };

/** The edge at which the line's stretch of this index starts. */
const edge = (line: Line, index: number): Edge => ({ line, at: line.stretches[index][0] });
const slope = (middle: Edge) => ({ slopeStarts: { ...middle, side: -1 }, slopeEnds: { ...middle, side: 1 } }) as const;

function toggling(name: string, idle: 'high' | 'low', changes: number[], isEssential = false): Line {
  const active = idle === 'high' ? 'low' : 'high';
  return { name, isEssential, stretches: [0, ...changes].map((at, index) => [at, index % 2 ? active : idle]) };
}

function strobe({ bus, pins }: Wiring, cycle: Cycle): Waveform<EdgeNames['strobe']> {
  const isRead = cycle === 'read' || cycle === 'memory';
  const isForOther = cycle === 'otherDevice';
  const select = toggling('CS', 'high', isForOther ? [9, 60] : [9, 72, 78], isForOther);
  const pulses = isForOther ? [23, 45, 82, 96] : [23, 55, 84, 97];
  const pin = bus === '68' ? toggling('E', 'low', pulses, true) : toggling(isRead ? 'RD' : 'WR', 'high', pulses, true);
  const hasNumberedSelects = pins.some(({ role }) => role === 'CS1');
  const address: Line = {
    name: bus === '68' ? (hasNumberedSelects ? 'RS, RW, CSn' : 'RS, RW') : 'RS',
    isEssential: !isForOther,
    stretches: [
      [0, 'any'],
      [7, 'valid', bus === '68' ? `valid, RW ${isRead ? 'high' : 'low'}` : 'valid'],
      [70, 'any'],
      [79, 'valid'],
    ],
  };
  const data: Line = {
    name: 'Data',
    isEssential: !isForOther,
    stretches: [
      [0, isRead ? 'floating' : 'any'],
      [39, 'valid', isRead ? 'valid, from the module' : 'valid'],
      [70, 'any'],
      isRead ? [77, 'floating'] : [90, 'valid'],
    ],
  };
  return {
    lines: [select, address, pin, data],
    reference: pin,
    breaks: [],
    edges: {
      selected: edge(select, 1),
      deselected: edge(select, 2),
      addressValid: edge(address, 1),
      addressEnds: edge(address, 2),
      open: edge(pin, 1),
      close: edge(pin, 2),
      nextOpen: edge(pin, 3),
      nextClose: edge(pin, 4),
      dataValid: edge(data, 1),
      dataEnds: edge(data, 2),
      dataFloats: edge(data, 3),
      ...slope(edge(pin, 4)),
    },
  };
}

function serial({ pins, isBackpack }: Wiring): Waveform<EdgeNames['serial']> {
  const isActiveHigh = pins.some((pin) => pin.role === 'CS' && pin.isActiveHigh);
  const select = toggling(isBackpack ? 'CS (latch)' : 'CS', isActiveHigh ? 'low' : 'high', [3, 90, 97], true);
  const clock = toggling('SCL', 'low', [16, 30, 46, 62, 70, 77], true);
  const address: Line = {
    name: 'RS',
    stretches: [
      [0, 'any'],
      [53, 'valid', 'valid'],
      [92, 'any'],
    ],
  };
  const data: Line = {
    name: 'SDA',
    isEssential: true,
    stretches: [
      [0, 'any'],
      [8, 'valid', 'first bit'],
      [32, 'valid', 'second bit'],
      [60, 'any'],
      [68, 'valid', 'last bit'],
      [84, 'any'],
    ],
  };
  return {
    lines: [select, address, clock, data],
    reference: clock,
    breaks: [65],
    edges: {
      selected: edge(select, 1),
      deselected: edge(select, 2),
      nextSelected: edge(select, 3),
      addressValid: edge(address, 1),
      addressEnds: edge(address, 2),
      firstRise: edge(clock, 1),
      firstFall: edge(clock, 2),
      secondRise: edge(clock, 3),
      secondFall: edge(clock, 4),
      lastRise: edge(clock, 5),
      lastFall: edge(clock, 6),
      dataValid: edge(data, 2),
      dataEnds: edge(data, 3),
      ...slope(edge(clock, 6)),
    },
  };
}

function i2c(): Waveform<EdgeNames['i2c']> {
  const clock = toggling('SCL', 'high', [13, 40, 53, 60, 73, 79], true);
  const data: Line = {
    name: 'SDA',
    isEssential: true,
    stretches: [
      [0, 'high'],
      [1, 'low', 'START'],
      [26, 'valid', 'first bit'],
      [54.5, 'high'],
      [70, 'low', 'Sr'],
      [89, 'high', 'STOP'],
      [99, 'low'],
    ],
  };
  return {
    lines: [data, clock],
    reference: clock,
    breaks: [57, 76],
    edges: {
      start: edge(data, 1),
      dataValid: edge(data, 2),
      restart: edge(data, 4),
      stop: edge(data, 5),
      nextStart: edge(data, 6),
      firstFall: edge(clock, 1),
      firstRise: edge(clock, 2),
      secondFall: edge(clock, 3),
      riseBeforeRestart: edge(clock, 4),
      riseBeforeStop: edge(clock, 6),
      ...slope(edge(clock, 5)),
    },
  };
}

function reset(): Waveform<EdgeNames['reset']> {
  const line = toggling('RES', 'high', [23, 55], true);
  return {
    lines: [line],
    reference: line,
    breaks: [],
    edges: { fall: edge(line, 1), rise: edge(line, 2), ...slope(edge(line, 2)) },
  };
}

export const WAVEFORMS: Record<WaveformKind, (wiring: Wiring, cycle: Cycle) => Waveform> = {
  strobe,
  serial,
  i2c,
  reset,
};
