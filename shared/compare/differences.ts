// Turns the stretches that differ into single differences: missing, extra, changed or moved.
import { groupBy, joinBytes, range, runsBy } from '../base/arrays.ts';
import type { Stretch } from './align.ts';
import { withCut } from './cut.ts';
import { type DifferenceKind, lengthOn, type Row } from './row.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, type Side, SIDES } from './sides.ts';

/** A stretch with more items is reported as one difference. */
const MOST_ITEMS_PAIRED = 400;
/** This many consecutive items that only one capture has are reported as one difference. */
const FEWEST_FOLDED = 7;

/** A command that comes or goes inside a run cuts it in two, or joins two, and leaves the data as it was. */
function hasSameData(scripts: Both<Script>, items: Both<number[]>): boolean {
  const runs = onBoth((side) => items[side].filter((item) => scripts[side].kinds[item] === ITEM.DATA));
  if (runs.good.length === runs.bad.length) return false;
  const { good, bad } = onBoth((side) => joinBytes(runs[side].map((item) => scripts[side].bytesOf(item))));
  return good.length === bad.length && good.every((byte, at) => byte === bad[at]);
}

/** The commands that the alignment left over, and that their script sends only once: those that may have moved. */
function strays(script: Script, stretches: Stretch[], side: Side): Set<number> {
  const items = stretches.flatMap(({ kind, from, to }) =>
    kind === 'different' && to[side] - from[side] <= MOST_ITEMS_PAIRED ? range(to[side] - from[side], from[side]) : [],
  );
  const keys = items.slice(0, MOST_ITEMS_PAIRED).map((item) => script.keys[item]);
  const all = script.keys.subarray(0, script.count);
  return new Set(keys.filter((key) => all.indexOf(key, all.indexOf(key) + 1) < 0));
}

/** `unmatched` is from `strays`. */
function rowsOfStretch(scripts: Both<Script>, { from, to }: Stretch, unmatched: Both<Set<number>>): Row[] {
  const counts = onBoth((side) => to[side] - from[side]);
  if (counts.good + counts.bad > MOST_ITEMS_PAIRED)
    return [{ kind: !counts.bad ? 'missing' : !counts.good ? 'extra' : 'unaligned', from, to }];
  const all = onBoth((side) => range(counts[side], from[side]));
  const skipsData = hasSameData(scripts, all);
  const { good, bad } = onBoth((side) =>
    all[side].filter((item) => !skipsData || scripts[side].kinds[item] !== ITEM.DATA),
  );
  const hasMoved = (a: number, b: number): boolean =>
    unmatched.bad.has(scripts.good.keys[a]) || unmatched.good.has(scripts.bad.keys[b]);
  const isAkin = (a: number, b: number): boolean =>
    scripts.good.kinds[a] === scripts.bad.kinds[b] &&
    (scripts.good.isRun(a) ||
      (!hasMoved(a, b) &&
        ((good.length === 1 && bad.length === 1) || scripts.good.nameOf(a) === scripts.bad.nameOf(b))));
  const rows: Row[] = [];
  const at = { ...from };
  const add = (kind: DifferenceKind, items: Partial<Both<number>>): void => {
    const start = onBoth((side) => items[side] ?? at[side]);
    for (const side of SIDES) at[side] = start[side] + Number(items[side] !== undefined);
    rows.push({ kind, from: start, to: { ...at } });
  };
  let next = 0;
  for (const item of good) {
    const partner = bad.findIndex((other, index) => index >= next && isAkin(item, other));
    if (partner < 0) add('missing', { good: item });
    for (; next < partner; next++) add('extra', { bad: bad[next] });
    if (partner >= 0) add('changed', { good: item, bad: bad[next++] });
  }
  for (const item of bad.slice(next)) add('extra', { bad: item });
  return rows;
}

const isSingle = (row: Row, kind: DifferenceKind): boolean =>
  row.kind === kind && lengthOn(row, 'good') + lengthOn(row, 'bad') === 1;

/** A command that is missing in one place and extra in another has moved. */
function withMoves({ good, bad }: Both<Script>, rows: Row[]): Row[] {
  const extras = groupBy(
    rows.filter((row) => isSingle(row, 'extra')),
    ({ from }) => bad.keys[from.bad],
  );
  const taken = new Set<Row>();
  const moved = rows.map((row): Row => {
    const extra = isSingle(row, 'missing') && extras.get(good.keys[row.from.good])?.shift();
    if (!extra) return row;
    taken.add(extra);
    return {
      kind: 'moved',
      isEarlier: extra.from.bad < row.from.bad,
      from: { ...row.from, bad: extra.from.bad },
      to: { ...row.to, bad: extra.to.bad },
    };
  });
  return moved.filter((row) => !taken.has(row));
}

function folded(rows: Row[]): Row[] {
  const groups = runsBy(
    rows,
    (last, row) =>
      last.kind === row.kind &&
      row.kind !== 'changed' &&
      row.kind !== 'moved' &&
      SIDES.every((side) => last.to[side] === row.from[side]),
  );
  return groups.flatMap((group) =>
    group.length < FEWEST_FOLDED ? group : { ...group[0], to: group[group.length - 1].to },
  );
}

/** If a command is missing exactly once and extra exactly once, it was changed, however far apart the two rows are. */
function withDistantChanges(scripts: Both<Script>, rows: Row[]): Row[] {
  const byName = (kind: DifferenceKind, side: Side): Map<string, Row[]> =>
    groupBy(
      rows.filter((row) => isSingle(row, kind) && scripts[side].kinds[row.from[side]] === ITEM.COMMAND),
      ({ from }) => scripts[side].nameOf(from[side]),
    );
  const extras = byName('extra', 'bad');
  const replaced = new Map<Row, Row[]>();
  for (const [name, [missing, ...more]] of byName('missing', 'good')) {
    const [extra, ...others] = extras.get(name) ?? [];
    if (!extra || more.length + others.length > 0) continue;
    const [from, to] = [
      { ...missing.from, bad: extra.from.bad },
      { ...missing.to, bad: extra.to.bad },
    ];
    replaced.set(missing, [{ kind: 'changed', from, to }]).set(extra, []);
  }
  return rows.flatMap((row) => replaced.get(row) ?? row);
}

export function rowsOf(scripts: Both<Script>, stretches: Stretch[]): Row[] {
  const unmatched = onBoth((side) => strays(scripts[side], stretches, side));
  const rows = stretches.flatMap((stretch): Row[] =>
    stretch.kind === 'different' ? rowsOfStretch(scripts, stretch, unmatched) : [{ ...stretch, kind: stretch.kind }],
  );
  return folded(withDistantChanges(scripts, withMoves(scripts, withCut(scripts, rows))));
}
