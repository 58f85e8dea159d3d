// The timing diagrams of a table: one for each cycle, with an arrow for each limit.
import { type Link, moduleLinkOf } from '../../bus/link.ts';
import type { Direction } from '../../timing/pin-words.ts';
import type { Limit, TimingTable } from '../../timing/table.ts';
import { BUS_NAMES, type BusKind } from '../../wiring/roles.ts';
import { type Cycle, EDGES, type WaveformKind } from './edges.ts';
import type { Diagram } from './geometry.ts';
import { type Dimension, layOut } from './layout.ts';
import { readingOf, type Results } from './reading.ts';
import { type Edge, WAVEFORMS, type Wiring } from './waveforms.ts';

export interface DiagramRequest extends Results {
  table: TimingTable;
  /** The link at the probes. It gives the pins' polarity, and a backpack's own bus. */
  link?: Link;
  /** Also draws the cycles that the capture does not have. */
  everyCycle?: boolean;
  /** In pixels. Left out: the width of the text on an A4 page. */
  width?: number;
}

const [PAGE_WIDTH, LEAST_WIDTH] = [672, 340];

const KINDS: Record<BusKind, WaveformKind> = { 68: 'strobe', 80: 'strobe', serial: 'serial', i2c: 'i2c' };
const DIRECTIONS: Record<Cycle, Direction> = {
  write: 'write',
  read: 'read',
  memory: 'read',
  otherDevice: 'write',
  reset: 'write',
};
const NAMES: Record<WaveformKind, Partial<Record<Cycle, string>>> = {
  strobe: { write: 'Write cycle', read: 'Read cycle', memory: 'RAM read cycle', otherDevice: 'Another device' },
  serial: { write: 'Serial write', read: 'Serial read' },
  i2c: { write: 'I²C frame' },
  reset: { reset: 'Reset' },
};

/** One bus and its limits. A backpack makes two: the bus from the host, and the port. */
interface Side extends Wiring {
  name: string;
  limits: Limit[];
}

function sidesOf({ table, link }: DiagramRequest): Side[] {
  const limits = table.limits.filter(({ advisory }) => !advisory);
  const inner = link && moduleLinkOf(link);
  const name = inner?.name ?? BUS_NAMES[table.bus];
  const module = { bus: table.bus, pins: inner?.pins ?? [], isBackpack: false, name, limits };
  if (!link?.backpack) return [module];
  const front = link.backpack.limits(table.vddMin);
  const isFront = (limit: Limit): boolean =>
    front.some(({ symbol, interval }) => symbol === limit.symbol && interval === limit.interval);
  return [
    { bus: link.bus, pins: link.pins, isBackpack: true, name: link.name, limits: limits.filter(isFront) },
    { ...module, name: `${name} at the backpack’s port`, limits: limits.filter((limit) => !isFront(limit)) },
  ];
}

function isIn(cycle: Cycle, { interval, on }: Limit): boolean {
  const { only } = EDGES[interval];
  return only ? only === cycle : (cycle === 'write' || cycle === 'read') && (on ?? cycle) === cycle;
}

/** A limit that names only the rise time, or only the fall time, is drawn on a slope in that direction. */
function onNamedSlope(edge: Edge, { symbol, name }: Limit): Edge {
  const rises = /\bris/i.test(name) && !/^te?f$/i.test(symbol);
  const falls = /\bfall/i.test(name) && !/^te?r$/i.test(symbol);
  if (!edge.side || rises === falls) return edge;
  const stretch = edge.line.stretches.findLast(([, level]) => level === (rises ? 'high' : 'low'));
  return stretch ? { ...edge, at: stretch[0] } : edge;
}

function diagramOf(side: Side, cycle: Cycle, request: DiagramRequest): Diagram[] {
  const { rows, everyCycle, width = PAGE_WIDTH } = request;
  const kind = cycle === 'reset' ? 'reset' : KINDS[side.bus];
  const name = NAMES[kind][cycle];
  // Few serial controllers can be read, and those have limits for it.
  const isUnreadable = kind === 'serial' && cycle === 'read' && !side.limits.some(({ on }) => on === 'read');
  if (!name || isUnreadable) return [];
  const waveform = WAVEFORMS[kind](side, cycle);
  const dimensions = side.limits.flatMap((limit): Dimension[] => {
    const pair = EDGES[limit.interval][kind];
    if (!pair || !isIn(cycle, limit)) return [];
    const reading = readingOf(limit, side.bus, DIRECTIONS[cycle], request);
    const [from, to] = pair.map((edge) => onNamedSlope(waveform.edges[edge], limit));
    return [{ reading, from, to }];
  });
  if (!dimensions.some(({ reading }) => !rows || everyCycle || reading.worst)) return [];
  return [
    {
      id: `${side.bus}-${cycle}`,
      cycle,
      name,
      title: cycle === 'reset' ? name : `${name}: ${side.name}`,
      ...layOut(waveform, dimensions, Math.max(LEAST_WIDTH, Math.floor(width))),
    },
  ];
}

/** With `rows`, the cycles that the capture has; without, every cycle that the table has a limit for. */
export function diagramsOf(request: DiagramRequest): Diagram[] {
  const cycles = Object.keys(DIRECTIONS) as Cycle[];
  return sidesOf(request).flatMap((side) => cycles.flatMap((cycle) => diagramOf(side, cycle, request)));
}
