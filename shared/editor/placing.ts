// Puts pasted rows into a draft's table, and says which of them have no place.
import { LONGEST_TEXT, SYMBOL } from '../stored/module-file.ts';
import { infoOf, type Interval } from '../timing/intervals.ts';
import { type Draft, type DraftRow, freeSymbol, nextKey, overlaps } from './draft.ts';
import {
  areAlike,
  isOfTheBus,
  type Meaning,
  meaningsOfName,
  meaningsOfSymbol,
  symbolKey,
  variantsOf,
} from './meanings.ts';
import { hasDirections, parameterOf, PARAMETERS } from './parameters.ts';
import { isRateUnit, isTimeUnit, type PastedRow } from './pasted-rows.ts';
import { parseLimit } from './quantities.ts';

export interface Unplaced {
  row: PastedRow;
  reason: string;
}

export interface Placement {
  draft: Draft;
  placed: PastedRow[];
  unplaced: Unplaced[];
}

/** A limit that a pasted row gives. */
interface Entry extends Meaning {
  symbol?: string;
  name: string;
  value: string;
}

/** The highest frequency is the shortest period. */
function numberFor({ min, max, lone, unit }: PastedRow, interval: Interval): number | undefined {
  if (isRateUnit(unit)) return max ?? lone;
  // Alone, the number of a row that may have both is its minimum.
  return infoOf(interval).isMaximum ? (max ?? (interval === 'readRelease' ? undefined : lone)) : (min ?? lone);
}

/** Datasheets do not say in words which edges they mean, so the variant that the table already has is kept. */
function variantIn({ rows, table: { bus } }: Draft, { interval, on }: Meaning): Interval {
  const variants = variantsOf(interval).filter((variant) => parameterOf(bus, variant));
  const present = variants.filter((variant) => rows.some((row) => row.interval === variant));
  if (present.includes(interval)) return interval;
  return present[0] ?? (bus === 'serial' ? variants[0] : on && interval === 'cycle' ? 'cycleOfKind' : interval);
}

/** The possible meanings of a row, the likeliest first. One symbol means different things in different datasheets, so a name outranks it. */
function candidatesFor(row: PastedRow, draft: Draft): Meaning[][] {
  const { bus } = draft.table;
  if (!isOfTheBus(row.name)) return [];
  const keys = [...row.symbols, row.symbols.join('')].map(symbolKey);
  const inTable: Meaning[] = draft.rows.filter(({ symbol }) => keys.includes(symbolKey(symbol)));
  const known = row.symbols.flatMap((symbol) => meaningsOfSymbol(symbol, bus));
  const asVariants = (meanings: Meaning[]): Meaning[] =>
    meanings.map((meaning) => ({ ...meaning, interval: variantIn(draft, { ...meaning, on: meaning.on ?? row.on }) }));
  const named = meaningsOfName(row.name, bus);
  if (!named) return [inTable, asVariants(known)].filter(({ length }) => length);
  if (named.length === 0) return [];

  // "Data hold time" is the name of two intervals.
  const isDataHold = named[0].interval === 'dataHold';
  const isOfRead = row.on === 'read' || known.some(({ interval }) => interval === 'readHold');
  const meant: Meaning[] = isDataHold && isOfRead ? [{ interval: 'readHold' }] : named;
  const agreesWith = (others: Meaning[]): boolean =>
    meant.every(({ interval }) => others.some((other) => areAlike(interval, other.interval)));
  const isDataHoldOnly = ({ interval }: Meaning): boolean => !isDataHold || areAlike(interval, meant[0].interval);
  const directed = meant.map((meaning) => ({
    ...meaning,
    on: meaning.on ?? (known.length === 1 && agreesWith(known) ? known[0].on : undefined),
  }));
  const best = agreesWith(inTable) ? inTable.filter(isDataHoldOnly) : asVariants(directed);
  // A bare "pulse width" does not say which level it means, but the symbol may.
  const bySymbol = [inTable, asVariants(known)].filter(({ length }) => length);
  const isIdleLevel =
    named[0].interval === 'width' && bySymbol[0]?.every(({ interval }) => areAlike(interval, 'recovery'));
  return isIdleLevel ? bySymbol : [best, ...bySymbol];
}

function entryFor(row: PastedRow, { interval, on }: Meaning, value: number, { rows, table: { bus } }: Draft): Entry {
  const keys = [row.symbols.join(''), ...row.symbols].map(symbolKey);
  const direction = hasDirections(bus, interval) ? (row.on ?? on) : parameterOf(bus, interval)?.on;
  const same = rows.find(
    (other) => overlaps(other, { interval, on: direction }) && keys.includes(symbolKey(other.symbol)),
  );
  return {
    interval,
    on: direction,
    symbol: same?.symbol ?? [row.symbols.join('/'), ...row.symbols].find((symbol) => SYMBOL.test(symbol)),
    name: row.name.slice(0, LONGEST_TEXT),
    value: `${value} ${row.unit}`.trim(),
  };
}

function entriesFor(row: PastedRow, meanings: Meaning[], draft: Draft): Entry[] {
  const inDirection = meanings.filter(({ on }) => !on || !row.on || on === row.on);
  // One row gives both how long the read data stays and when it is gone.
  const whole = (inDirection.length ? inDirection : meanings).flatMap((meaning): Meaning[] =>
    areAlike(meaning.interval, 'readHold') ? variantsOf('readHold').map((interval) => ({ interval })) : [meaning],
  );
  const isOnlyRelease = row.lone !== undefined && /disable|float|release/i.test(row.name);
  const numbers = isOnlyRelease ? { ...row, lone: undefined, max: row.lone } : row;
  return whole.flatMap((meaning) => {
    const value = numberFor(numbers, meaning.interval);
    return value === undefined ? [] : entryFor(row, meaning, value, draft);
  });
}

/** The entry takes the place of the rows that it covers. A row for both directions keeps the other one. */
function withEntry(draft: Draft, { symbol, name, ...entry }: Entry): Draft {
  const { rows, table } = draft;
  const covered = rows.filter((row) => overlaps(row, entry));
  const like = covered[0] ?? parameterOf(table.bus, entry.interval);
  const added: DraftRow = {
    ...entry,
    key: nextKey(rows),
    symbol: symbol ?? covered[0]?.symbol ?? freeSymbol(rows, like.symbol),
    name: name || like.name,
    isTyped: true,
  };
  const keepsOther = (row: DraftRow): boolean => !row.on && !!entry.on && hasDirections(table.bus, row.interval);
  const remainder = (row: DraftRow): DraftRow[] =>
    keepsOther(row) ? [{ ...row, on: entry.on === 'write' ? 'read' : 'write' }] : [];
  const replaced = rows.flatMap((row) =>
    covered.includes(row) ? [...(row === covered[0] ? [added] : []), ...remainder(row)] : [row],
  );
  return { ...draft, rows: covered.length ? replaced : [...rows, added] };
}

/** A limit that is the same for writes and for reads needs only one row. */
function withTwinsJoined(draft: Draft): Draft {
  const twinOf = (row: DraftRow): DraftRow | undefined =>
    draft.rows.find(
      (other) =>
        other !== row &&
        other.isTyped &&
        row.isTyped &&
        (['interval', 'symbol', 'value'] as const).every((field) => other[field] === row[field]),
    );
  const rows = draft.rows.flatMap((row) => (!twinOf(row) ? row : row.on === 'read' ? [] : { ...row, on: undefined }));
  return { ...draft, rows };
}

function whyNoLimit({ min, typ, max, lone, unit }: PastedRow): string | undefined {
  if ((min ?? max ?? lone) === undefined)
    return typ === undefined ? 'It has no number.' : 'It has only a typical value, which is no limit.';
  if (!unit) return 'It has no unit.';
  return isTimeUnit(unit) || isRateUnit(unit) ? undefined : `Its unit, ${unit}, is not a time or a frequency.`;
}

/** Two rows with one interval and one limit, such as a rise time and a fall time, become one row with both symbols. */
function joined(earlier: Entry, entry: Entry): Entry {
  const symbols = [earlier, entry].flatMap(({ symbol }) => symbol?.split('/') ?? []);
  const isOtherEdge = [/\bris/i, /\bfall/i].every((edge) => edge.test(earlier.name) !== edge.test(entry.name));
  return {
    ...earlier,
    symbol: [...new Set(symbols)].join('/') || undefined,
    name: isOtherEdge ? earlier.name.replace(/\b(ris|fall)\w*/i, 'rise and fall').slice(0, LONGEST_TEXT) : earlier.name,
  };
}

/** The limits that the row adds to those that are `given`, or why it has no place. */
function newEntries(row: PastedRow, draft: Draft, given: Entry[]): Entry[] | string {
  const candidates = candidatesFor(row, draft);
  if (candidates.length === 0) return 'Its name and its symbol match no interval of this bus.';
  let reason: string | undefined;
  for (const meanings of candidates) {
    const entries = entriesFor(row, meanings, draft);
    if (entries.length === 0)
      return (
        reason ?? `It has no ${row.max === undefined ? 'maximum' : 'minimum'}, which is the limit that is checked.`
      );
    const problem = entries.map(({ value, interval }) => parseLimit(value, interval).problem).find(Boolean);
    if (problem) return reason ?? problem;
    const rival = given.find((earlier) =>
      entries.some((entry) => overlaps(earlier, entry) && earlier.value !== entry.value),
    );
    if (!rival) {
      const merged = entries.map((entry) => {
        const twin = given.findLast((earlier) => overlaps(earlier, entry) && earlier.on === entry.on);
        return twin ? joined(twin, entry) : entry;
      });
      const hasRoom = merged.every(({ symbol }) => symbol === undefined || SYMBOL.test(symbol));
      return hasRoom ? merged : 'An earlier row already gives this interval the same limit.';
    }
    reason ??= `An earlier row already gives this interval a limit of ${rival.value}.`;
    // The same symbol again is from a table for another supply, and has no second meaning.
    if (given.some(({ symbol }) => symbol !== undefined && symbol === entries[0].symbol)) break;
  }
  return reason ?? [];
}

export function placeRows(start: Draft, rows: PastedRow[]): Placement {
  const placement: Placement = { draft: start, placed: [], unplaced: [] };
  const given: Entry[] = [];
  for (const row of rows) {
    const entries = whyNoLimit(row) ?? newEntries(row, start, given);
    if (typeof entries === 'string') {
      placement.unplaced.push({ row, reason: entries });
      continue;
    }
    given.push(...entries);
    placement.placed.push(row);
    placement.draft = entries.reduce(withEntry, placement.draft);
  }
  return { ...placement, draft: withTwinsJoined(placement.draft) };
}

/** Where the user may put a row: on any row of the table, or on an interval that has none. */
export function placesIn({ rows, table }: Draft): (Meaning & { symbol?: string; name: string })[] {
  const absent = PARAMETERS[table.bus].filter(({ interval }) => !rows.some((row) => row.interval === interval));
  return [...rows, ...absent.map(({ interval, on, name }) => ({ interval, on, name }))];
}

/** The user's choice stands even if the number is in another column than expected. */
export function placeByHand(draft: Draft, row: PastedRow, { interval, on }: Meaning): Draft {
  const value = numberFor(row, interval) ?? row.min ?? row.max ?? row.lone ?? row.typ;
  const entry = entryFor({ ...row, on: undefined }, { interval, on }, value ?? 0, draft);
  return withEntry(draft, value === undefined ? { ...entry, value: '' } : entry);
}
