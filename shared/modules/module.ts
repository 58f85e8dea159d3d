import { InputError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { type Link, moduleLinkOf } from '../bus/link.ts';
import type { Controller, ModelContext, Size } from '../controllers/kit/controller.ts';
import type { Flips, Mirror } from '../controllers/kit/screen.ts';
import { type ControllerId, CONTROLLERS } from '../controllers/registry.ts';
import type { Interval } from '../timing/intervals.ts';
import { type Limit, onlyMeasured, type TimingTable } from '../timing/table.ts';
import type { Board } from '../wiring/board.ts';
import { BUS_NAMES, type BusKind } from '../wiring/roles.ts';

export interface Panel {
  /** In pixels, without the gaps between character cells. */
  width: number;
  height: number;
  /** A pixel's size and pitch, as width and height in millimetres. */
  dot: [number, number];
  pitch: [number, number];
  /** As `#rrggbb`. */
  colors: { background: string; off: string; on: string };
  /** How the panel is mounted, if the controller's first column and row are not at the top left. */
  mirror?: Mirror;
}

/** A display module is data only. This is also the form of a user's module file. */
export interface Module {
  id: string;
  name: string;
  controller: ControllerId;
  buses: BusKind[];
  defaultVdd: number;
  glass: Panel;
  board?: Board;
  /** What the picture rests on that no datasheet confirms. */
  assumptions?: string[];
  tables: TimingTable[];
}

export function limit(symbol: string, name: string, interval: Interval, ns: number, on?: Limit['on']): Limit {
  return { symbol, name, interval, ns, ...(on && { on }) };
}

export function controllerOf(module: Module): Controller {
  return CONTROLLERS[module.controller];
}

/** A chip's own serial protocol is not called SPI. */
export function busNameOf(module: Module, bus: BusKind): string {
  const direct = controllerOf(module).links.find((link) => link.bus === bus && !link.backpack);
  return direct?.name ?? BUS_NAMES[bus];
}

export function linksOf(module: Module): Link[] {
  return module.buses.flatMap((bus) => controllerOf(module).links.filter((link) => link.bus === bus));
}

/** The size of a character's matrix, on a character display. */
export function cellOf(module: Module): Size | undefined {
  return controllerOf(module).cell;
}

/** Whether the controller's first column is on the right, and its first row at the bottom. `mirror` is the user's. */
export function flipsOf({ glass }: Module, mirror: Mirror = 'none'): Flips {
  const flipped = (axis: string): boolean => (glass.mirror ?? '').includes(axis) !== mirror.includes(axis);
  return { x: flipped('x'), y: flipped('y') };
}

/** What a model needs to know of its module. */
export function fittingOf(
  module: Module,
  link: Link,
  mirror?: Mirror,
): Pick<ModelContext, 'width' | 'height' | 'board' | 'flips' | 'bus'> {
  const { width, height } = module.glass;
  return { width, height, board: module.board ?? {}, flips: flipsOf(module, mirror), bus: moduleLinkOf(link).bus };
}

/** Whether the traffic of the two is judged alike, as that of an SSD1306 and an SH1106 is. */
export function isSameKind(a: Module, b: Module): boolean {
  return controllerOf(a).plausibility === controllerOf(b).plausibility;
}

export function supplyRange({ vddMin, vddMax }: TimingTable): string {
  return `${vddMin}-${vddMax} V`;
}

/** A supply on the boundary of two tables takes the higher one. */
export function tableFor(module: Module, link: Link | undefined, vdd: number): TimingTable {
  const tables = module.tables
    .filter((table) => !link || table.bus === moduleLinkOf(link).bus)
    .sort((a, b) => b.vddMin - a.vddMin);
  const table = tables.find(({ vddMin, vddMax }) => vdd >= vddMin && vdd <= vddMax);
  const more = link?.backpack?.limits(vdd) ?? (table && controllerOf(module).standsIn && onlyMeasured(table));
  if (table) return more ? { ...table, ...link?.backpack?.levels, limits: [...table.limits, ...more] } : table;
  const ranges = listed([...new Set(tables.map(supplyRange))].reverse(), 'or');
  throw new InputError(
    '--vdd',
    `The ${module.name} has no timing table for ${vdd} V.`,
    `Give a supply within ${ranges}.`,
  );
}
