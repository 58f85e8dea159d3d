// A module while it is being edited. Every field is the text as typed, so that a mistake loses nothing.
import { cellOf, type Module } from '../modules/module.ts';
import type { Interval } from '../timing/intervals.ts';
import type { Direction } from '../timing/pin-words.ts';
import type { Limit, TimingTable } from '../timing/table.ts';
import type { BusKind } from '../wiring/roles.ts';
import { hasDirections, type Parameter, PARAMETERS } from './parameters.ts';
import { limitText, parseVolts } from './quantities.ts';

export interface DraftRow extends Omit<Limit, 'ns'> {
  key: number;
  /** Empty: the interval is not checked. */
  value: string;
  /** Whether the user gave the value. Any other comes from the module that the draft started from. */
  isTyped: boolean;
}

export interface Draft {
  base: Module;
  /** Whether `base` is the user's module, which is changed, or a listed one, which is copied. */
  isBaseTheirs: boolean;
  /** The table of `base` that the draft follows. */
  table: TimingTable;
  name: string;
  /** In characters on a character display, and in pixels on any other. */
  width: string;
  height: string;
  vdd: string;
  vddMin: string;
  vddMax: string;
  isRangeTyped: boolean;
  /** Where the limits are printed, for the report to cite. */
  section: string;
  rows: DraftRow[];
}

const USUAL_SUPPLY_TOLERANCE = 0.1;

export const covers = ({ vddMin, vddMax }: TimingTable, vdd: number): boolean => vddMin <= vdd && vdd <= vddMax;
export const overlaps = (a: Pick<Limit, 'interval' | 'on'>, b: Pick<Limit, 'interval' | 'on'>): boolean =>
  a.interval === b.interval && (!a.on || !b.on || a.on === b.on);
export const nextKey = (rows: DraftRow[]): number => Math.max(0, ...rows.map(({ key }) => key)) + 1;
export const tableBusesOf = ({ tables }: Module): BusKind[] => [...new Set(tables.map(({ bus }) => bus))];

/** Whether the row's limit still cites another datasheet than the user's. */
export const isBorrowed = ({ isTyped, section, value }: DraftRow): boolean =>
  !isTyped && section !== undefined && value !== '';

function tableAt({ tables }: Module, bus: BusKind, vdd: number): TimingTable | undefined {
  return tables.toSorted((a, b) => b.vddMin - a.vddMin).find((table) => table.bus === bus && covers(table, vdd));
}

function rowsOf({ limits, section }: TimingTable, isBaseTheirs: boolean): DraftRow[] {
  return limits.map(({ ns, ...limit }, index) => ({
    ...limit,
    key: index + 1,
    value: limitText(ns),
    isTyped: false,
    section: limit.section ?? (isBaseTheirs ? undefined : section),
  }));
}

function emptyRow({ interval, symbol, name, on }: Parameter, key: number): DraftRow {
  return { key, symbol, name, interval, on, value: '', isTyped: false };
}

export function draftOf(base: Module, isBaseTheirs: boolean, bus = base.tables[0].bus, vdd = base.defaultVdd): Draft {
  const table = tableAt(base, bus, vdd) ?? base.tables.find((other) => other.bus === bus) ?? base.tables[0];
  const cell = cellOf(base) ?? { width: 1, height: 1 };
  const usual = PARAMETERS[table.bus].filter(({ isUsual }) => isUsual);
  return {
    base,
    isBaseTheirs,
    table,
    name: isBaseTheirs ? base.name : 'My module',
    width: String(base.glass.width / cell.width),
    height: String(base.glass.height / cell.height),
    vdd: String(covers(table, vdd) ? vdd : table.vddMax),
    vddMin: String(table.vddMin),
    vddMax: String(table.vddMax),
    isRangeTyped: false,
    section: isBaseTheirs && table.limits.length ? table.section : '',
    rows: table.limits.length
      ? rowsOf(table, isBaseTheirs)
      : usual.map((parameter, index) => emptyRow(parameter, index + 1)),
  };
}

/** What the user has not typed follows the supply: the table's range, and the limits of the base's table for it. */
export function withSupply(draft: Draft, text: string): Draft {
  const { value: vdd } = parseVolts(text);
  if (vdd === undefined) return { ...draft, vdd: text };
  const found = tableAt(draft.base, draft.table.bus, vdd);
  const table = found ?? draft.table;
  const [vddMin, vddMax] = found
    ? [found.vddMin, found.vddMax]
    : [-1, 1].map((sign) => Number((vdd * (1 + sign * USUAL_SUPPLY_TOLERANCE)).toFixed(2)));
  const offered = rowsOf(table, draft.isBaseTheirs);
  const followed = (row: DraftRow): DraftRow => {
    const twin = row.isTyped ? undefined : offered.find((other) => overlaps(row, other));
    return twin ? { ...row, value: twin.value, section: twin.section } : row;
  };
  const range = draft.isRangeTyped ? {} : { vddMin: String(vddMin), vddMax: String(vddMax) };
  return { ...draft, ...range, vdd: text, table, rows: draft.rows.map(followed) };
}

/** A typed limit is from the user's datasheet, so what was said about the earlier one goes. */
export function withValue(row: DraftRow, value: string): DraftRow {
  const borrowed = isBorrowed(row) ? { section: undefined, advisory: undefined, common: undefined } : {};
  return { ...row, ...borrowed, value, isTyped: true };
}

/** The directions in which no row limits the interval yet. */
function freeDirections({ rows }: Draft, { interval, on }: Parameter): Direction[] {
  const all: Direction[] = on ? [on] : ['write', 'read'];
  return all.filter((direction) => !rows.some((row) => overlaps(row, { interval, on: direction })));
}

export function addableParameters(draft: Draft): Parameter[] {
  const { bus } = draft.table;
  return PARAMETERS[bus].filter((parameter) => {
    const { length } = freeDirections(draft, parameter);
    return length === 2 || (length === 1 && (parameter.on || hasDirections(bus, parameter.interval)));
  });
}

/** Rows that share a symbol are reported as one, so a new row gets a symbol that is free. */
export function freeSymbol(rows: DraftRow[], symbol: string, count = 1): string {
  const numbered = count === 1 ? symbol : `${symbol}${count}`;
  return rows.some((row) => row.symbol === numbered) ? freeSymbol(rows, symbol, count + 1) : numbered;
}

export function withNewRow(draft: Draft, interval: Interval): Draft {
  const parameter = addableParameters(draft).find((addable) => addable.interval === interval);
  if (!parameter) return draft;
  const free = freeDirections(draft, parameter);
  const [symbol, on] = [freeSymbol(draft.rows, parameter.symbol), free.length === 1 ? free[0] : undefined];
  return { ...draft, rows: [...draft.rows, emptyRow({ ...parameter, symbol, on }, nextKey(draft.rows))] };
}
