import * as v from 'valibot';
import { moduleLinkOf } from '../bus/link.ts';
import { MIRRORS } from '../controllers/kit/screen.ts';
import { CONTROLLER_IDS } from '../controllers/registry.ts';
import { controllerOf, linksOf, type Module } from '../modules/module.ts';
import { INTERVAL_NAMES } from '../timing/intervals.ts';
import type { Limit } from '../timing/table.ts';
import { BUSES, type BusKind } from '../wiring/roles.ts';
import type { StoredFormat } from './versioned.ts';

export const LONGEST_TEXT = 400;
export const LARGEST_SIDE = 1024;
export const SYMBOL = /^[a-z][\w/-]{0,23}$/i;

const text = v.pipe(v.string(), v.nonEmpty(), v.maxLength(LONGEST_TEXT));
const between = (low: number, high: number) => v.pipe(v.number(), v.minValue(low), v.maxValue(high));
const pixelCount = v.pipe(between(1, LARGEST_SIDE), v.integer());
const size = v.strictTuple([between(0.01, 20), between(0.01, 20)]);
const colour = v.pipe(v.string(), v.regex(/^#[\da-f]{6}$/i, 'A colour is written as #rrggbb'));
const level = v.strictObject({ volts: v.optional(between(-10, 10)), ofVdd: v.optional(between(0, 1)) });

const limit = v.strictObject({
  symbol: v.pipe(v.string(), v.regex(SYMBOL, 'A symbol is a short word, such as tAS')),
  name: text,
  interval: v.picklist(INTERVAL_NAMES),
  ns: between(0, 1e9),
  on: v.optional(v.picklist(['write', 'read'])),
  advisory: v.optional(v.boolean()),
  common: v.optional(text),
  section: v.optional(text),
});

function coversEachIntervalOnce(limits: Limit[]): boolean {
  const slots = limits.flatMap(({ interval, on }) =>
    (on ? [on] : ['write', 'read']).map((direction) => interval + direction),
  );
  return new Set(slots).size === slots.length;
}

const tableSchema = v.pipe(
  v.strictObject({
    bus: v.picklist(BUSES),
    vddMin: between(0, 30),
    vddMax: between(0, 30),
    section: text,
    inputLow: level,
    inputHigh: level,
    selectMayStrobe: v.optional(v.boolean()),
    timesPinEdges: v.optional(v.boolean()),
    limits: v.pipe(v.array(limit), v.check(coversEachIntervalOnce, 'Two limits cover the same interval')),
    notMeasurable: v.optional(v.array(v.strictObject({ symbol: text, reason: text }))),
  }),
  v.forward(
    v.check(({ vddMin, vddMax }) => vddMin <= vddMax, 'The value of vddMax must be at least vddMin'),
    ['vddMax'],
  ),
);

const panelSchema = v.pipe(
  v.strictObject({
    width: pixelCount,
    height: pixelCount,
    dot: size,
    pitch: size,
    colors: v.strictObject({ background: colour, off: colour, on: colour }),
    mirror: v.optional(v.picklist(MIRRORS)),
  }),
  v.forward(
    v.check(
      ({ dot, pitch }) => dot[0] <= pitch[0] && dot[1] <= pitch[1],
      'The size of a pixel must not be larger than the pitch',
    ),
    ['dot'],
  ),
  v.forward(
    v.check(
      ({ pitch: [x, y] }) => x <= 4 * y && y <= 4 * x,
      'The pitch in one direction must be at most 4 times the pitch in the other',
    ),
    ['pitch'],
  ),
);

const offset = v.optional(v.pipe(between(0, 320), v.integer()));
const boardSchema = v.strictObject({
  columnOffset: offset,
  rowOffset: offset,
  rowOrder: v.optional(v.picklist(['alternate', 'sequential'])),
  selects: v.optional(v.picklist(['high', 'low'])),
  ram: v.optional(v.strictTuple([pixelCount, pixelCount])),
  filter: v.optional(v.picklist(['rgb', 'bgr'])),
  inverts: v.optional(v.boolean()),
});

const busesOf = (module: Module): BusKind[] => [...new Set(controllerOf(module).links.map(({ bus }) => bus))];

function hasDefaultTables(module: Module): boolean {
  const { tables, defaultVdd } = module;
  return linksOf(module).every((link) =>
    tables.some(
      (table) => table.bus === moduleLinkOf(link).bus && table.vddMin <= defaultVdd && defaultVdd <= table.vddMax,
    ),
  );
}

const fields: v.GenericSchema<unknown, Module> = v.strictObject({
  id: v.pipe(
    v.string(),
    v.regex(/^[\w.-]{1,40}$/, 'An id has up to 40 letters, digits, full stops, hyphens and underscores'),
  ),
  name: text,
  controller: v.picklist(CONTROLLER_IDS),
  buses: v.pipe(v.array(v.picklist(BUSES)), v.nonEmpty()),
  defaultVdd: between(0, 30),
  glass: panelSchema,
  board: v.optional(boardSchema),
  assumptions: v.optional(v.array(text)),
  tables: v.array(tableSchema),
});

export const moduleSchema: v.GenericSchema<unknown, Module> = v.pipe(
  fields,
  v.rawCheck(({ dataset, addIssue }) => {
    if (!dataset.typed || dataset.issues) return;
    const module = dataset.value;
    const reject = (key: keyof Module, message: string): void =>
      addIssue({ message, path: [{ type: 'object', origin: 'value', input: { ...module }, key, value: module[key] }] });
    if (!controllerOf(module).canDrive(module.glass))
      reject(
        'glass',
        'The controller cannot drive a panel of this size. On a character display, each character counts as 5 by 8 dots',
      );
    else if (!controllerOf(module).canDrive(module.glass, module.board))
      reject('board', 'Part of the panel would be outside the controller’s RAM');
    else if (!module.buses.every((bus) => busesOf(module).includes(bus)))
      reject('buses', `This controller has the buses ${busesOf(module).join(', ')}`);
    else if (!hasDefaultTables(module)) reject('tables', 'Each bus needs a table that covers defaultVdd');
  }),
);

export const MODULE_FILE: StoredFormat<Module> = {
  format: 'lcd-replay-module',
  version: 2,
  noun: 'module file',
  schema: moduleSchema,
  // Version 2 only adds fields.
  migrations: [(older) => older],
  versionFor: ({ board, tables }) =>
    board || tables.some(({ timesPinEdges, limits }) => timesPinEdges || limits.some(({ common }) => common)) ? 2 : 1,
};
