// From a draft to a module, with a message for each cell that cannot be used.
import { moduleLinkOf } from '../bus/link.ts';
import { declaredFaults } from '../findings/fault.ts';
import { cellOf, controllerOf, type Module } from '../modules/module.ts';
import { isModuleId } from '../modules/registry.ts';
import { LARGEST_SIDE, LONGEST_TEXT, SYMBOL } from '../stored/module-file.ts';
import { type Limit, NO_LIMIT, onlyMeasured, type TimingTable } from '../timing/table.ts';
import { covers, type Draft, type DraftRow, overlaps } from './draft.ts';
import { parseCount, type Parsed, parseLimit, parseVolts } from './quantities.ts';

export type Field = 'name' | 'width' | 'height' | 'vdd' | 'vddMin' | 'vddMax' | 'section';
export type Cell = Field | `${'symbol' | 'name' | 'on' | 'value'}-${number}`;
export type Problems = Partial<Record<Cell, string>>;

/** A row as a limit. One that is empty or has a problem has `NO_LIMIT`. */
export interface KeyedLimit {
  key: number;
  limit: Limit;
}

export interface Built {
  /** Always valid, so that the check goes on: a row with a problem is left out, and a field keeps the base's value. */
  module: Module;
  /** The one that was edited. */
  table: TimingTable;
  /** Every row, but for one that covers the same interval as an earlier one. */
  rows: KeyedLimit[];
  problems: Problems;
}

const LONGEST_ID = 40;
const TOO_LONG = `Use at most ${LONGEST_TEXT} characters.`;

function idOf({ base, isBaseTheirs }: Draft, name: string): string {
  if (isBaseTheirs && name === base.name) return base.id;
  const words = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  // Names in another script must not all get one id, since a module replaces the one with its id.
  const spelt = words.replace(/(?![a-z])\p{L}/gu, (letter) => letter.charCodeAt(0).toString(36));
  const id = spelt.match(/[a-z\d]+/g)?.join('-') ?? 'module';
  return (isModuleId(id) ? `my-${id}` : id).slice(0, LONGEST_ID);
}

function nameProblem(name: string, example: string): string | undefined {
  if (!name) return `Give a name, such as ${example}.`;
  return name.length > LONGEST_TEXT ? TOO_LONG : undefined;
}

function symbolProblem(symbol: string, { bus, ...table }: TimingTable): string | undefined {
  if (!SYMBOL.test(symbol)) return 'Write a symbol such as tAS: a letter, then up to 23 letters, digits, _, - or /.';
  const reserved = [
    ...declaredFaults().map(({ id }): string => id),
    ...onlyMeasured({ ...table, bus, limits: [] }).map((limit) => limit.symbol),
  ];
  const isNew = !table.limits.some((limit) => limit.symbol === symbol);
  return isNew && reserved.includes(symbol) ? 'Another check has this name. Choose another symbol.' : undefined;
}

function limitOf(row: DraftRow, { table }: Draft, problems: Problems): Limit {
  const { key, interval, on, advisory, common, section } = row;
  const [symbol, name] = [row.symbol.trim(), row.name.trim()];
  const parsed = row.value.trim() ? parseLimit(row.value, interval) : undefined;
  const found = [symbolProblem(symbol, table), nameProblem(name, 'Data setup time'), parsed?.problem];
  (['symbol', 'name', 'value'] as const).forEach((column, index) => {
    if (found[index]) problems[`${column}-${key}`] = found[index];
  });
  const ns = found.some(Boolean) ? NO_LIMIT : (parsed?.value ?? NO_LIMIT);
  const optional = Object.entries({ on, advisory, common, section }).filter(([, value]) => value !== undefined);
  return { symbol, name, interval, ns, ...Object.fromEntries(optional) };
}

function limitsOf(draft: Draft, problems: Problems): KeyedLimit[] {
  const rows: KeyedLimit[] = [];
  for (const row of draft.rows) {
    const limit = limitOf(row, draft, problems);
    const earlier = rows.find((other) => overlaps(other.limit, limit));
    if (earlier)
      problems[`on-${row.key}`] =
        `${earlier.limit.symbol} already covers this interval. Make one row for writes and one for reads, or remove one.`;
    else rows.push({ key: row.key, limit });
  }
  return rows;
}

function taken(cell: Cell, { value, problem }: Parsed<number>, problems: Problems): number | undefined {
  if (problem) problems[cell] = problem;
  return value;
}

function panelOf(draft: Draft, problems: Problems): Pick<Module, 'glass' | 'board'> {
  const { base } = draft;
  const controller = controllerOf(base);
  const cell = cellOf(base) ?? { width: 1, height: 1 };
  const [across, down] = (['width', 'height'] as const).map((side) =>
    taken(side, parseCount(draft[side], Math.floor(LARGEST_SIDE / cell[side])), problems),
  );
  if (!across || !down) return base;
  const glass = { ...base.glass, width: across * cell.width, height: down * cell.height };
  const isResized = glass.width !== base.glass.width || glass.height !== base.glass.height;
  // The RAM of a chip with no model is only known to be as large as its panel.
  const ram: [number, number] = [glass.width, glass.height];
  const board = isResized && controller.standsIn && base.board?.ram ? { ...base.board, ram } : base.board;
  if (controller.canDrive(glass) && controller.canDrive(glass, board)) return { glass, board };
  const isWidthPossible = controller.canDrive({ ...base.glass, width: glass.width }, board);
  problems[isWidthPossible ? 'height' : 'width'] =
    `The controller of the ${base.name} cannot drive ${across}x${down} ${cellOf(base) ? 'characters' : 'pixels'}. Correct the size, or start from another module.`;
  return base;
}

function supplyOf(draft: Draft, problems: Problems): { vdd: number; vddMin: number; vddMax: number } {
  const { table, base } = draft;
  const [given, vddMin, vddMax] = (['vdd', 'vddMin', 'vddMax'] as const).map((field) =>
    taken(field, parseVolts(draft[field]), problems),
  );
  const vdd = given ?? (covers(table, base.defaultVdd) ? base.defaultVdd : table.vddMax);
  if (given && vddMin && vddMax) {
    if (vddMax < vddMin) problems.vddMax = `The range must end at ${vddMin} V or above.`;
    else if (vdd < vddMin || vdd > vddMax)
      problems.vdd = `${vdd} V is outside the table’s range, ${vddMin} to ${vddMax} V.`;
    else return { vdd, vddMin, vddMax };
  }
  return { vdd, vddMin: vdd, vddMax: vdd };
}

/** The other tables of a listed module are not from the user's datasheet, so only those of their module are kept. */
function tablesWith(edited: TimingTable, { base, isBaseTheirs }: Draft, vdd: number): TimingTable[] {
  if (!isBaseTheirs) return [edited];
  const isReplaced = (table: TimingTable): boolean =>
    table.bus === edited.bus &&
    covers(table, vdd) &&
    (table.vddMin >= edited.vddMin || table.vddMax > vdd || table.vddMax >= edited.vddMax);
  const place = base.tables.findIndex(isReplaced);
  return base.tables.filter((table) => !isReplaced(table)).toSpliced(place < 0 ? Infinity : place, 0, edited);
}

export function build(draft: Draft): Built {
  const { base, isBaseTheirs } = draft;
  const problems: Problems = {};
  const badName = nameProblem(draft.name.trim(), 'the module’s part number');
  if (badName) problems.name = badName;
  const name = badName ? 'My module' : draft.name.trim();
  const { glass, board } = panelOf(draft, problems);
  const { vdd, vddMin, vddMax } = supplyOf(draft, problems);
  if (draft.section.trim().length > LONGEST_TEXT) problems.section = TOO_LONG;
  const rows = limitsOf(draft, problems);

  const limits = rows.map(({ limit }) => limit).filter(({ ns }) => ns !== NO_LIMIT);
  const usualSection = limits.length ? `${name} datasheet` : 'no datasheet';
  const section = (draft.section.trim() || usualSection).slice(0, LONGEST_TEXT);
  const { notMeasurable, ...inherited } = draft.table;
  const table = {
    ...inherited,
    vddMin,
    vddMax,
    section,
    limits,
    ...(isBaseTheirs && notMeasurable && { notMeasurable }),
  };
  const tables = tablesWith(table, draft, vdd);
  const buses = base.buses.filter((bus) =>
    controllerOf(base)
      .links.filter((link) => link.bus === bus)
      .every((link) => tables.some((other) => other.bus === moduleLinkOf(link).bus && covers(other, vdd))),
  );
  const module = {
    ...base,
    id: idOf(draft, name),
    name,
    buses,
    defaultVdd: vdd,
    glass,
    ...(board && { board }),
    tables,
  };
  return { module, table, rows, problems };
}
