// What `lcd-replay explain` prints. The window and the manual use the same labels.
import { groupBy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { listed, quoted } from '../base/text.ts';
import { formatDuration, NS } from '../base/units.ts';
import type { CatalogEntry } from '../explain/catalog.ts';
import type { PlacedLimit } from '../modules/limits.ts';
import { supplyRange } from '../modules/module.ts';
import { infoOf } from '../timing/intervals.ts';
import { NO_LIMIT } from '../timing/table.ts';
import { BUS_NAMES } from '../wiring/roles.ts';
import { styled, tabulated, type Terminal, wrapped } from './terminal.ts';

export const KINDS: Record<CatalogEntry['kind'], { heading: string; one: string; summary: string }> = {
  rule: { heading: 'Rules', one: 'Rule', summary: 'Traffic that violates a datasheet.' },
  diagnosis: {
    heading: 'Diagnoses',
    one: 'Diagnosis',
    summary: 'Firmware mistakes and other causes of a wrong picture. The datasheet may allow them.',
  },
  limitation: {
    heading: 'Capture limitations',
    one: 'Capture limitation',
    summary: 'What a capture does not show. A violation that depends on it is reported as unconfirmed.',
  },
  timing: {
    heading: 'Timing parameters',
    one: 'Timing parameter',
    summary: 'The symbols of the modules’ timing tables.',
  },
};

const MOST_SUGGESTIONS = 8;

export function findEntry(entries: CatalogEntry[], id: string): CatalogEntry {
  const wanted = id.toLowerCase();
  const entry = entries.find((one) => one.id === id) ?? entries.find((one) => one.id.toLowerCase() === wanted);
  if (entry) return entry;
  const words = wanted.split(/[\s_-]+/).filter(Boolean);
  const similar = entries
    .filter((one) => words.every((word) => `${one.id} ${one.title}`.toLowerCase().includes(word)))
    .slice(0, MOST_SUGGESTIONS)
    .map((one) => one.id);
  const remedy = similar.length ? `Try ${listed(similar, 'or')}.` : '"lcd-replay explain" lists the ids.';
  throw new InputError('', `There is no fault called ${quoted(id)}.`, remedy);
}

/** Such as "Rule, error". */
export const describeKind = ({ kind, severities }: CatalogEntry): string =>
  [KINDS[kind].one, listed(severities, 'or')].filter(Boolean).join(', ');

export function labelledParts({ about, symptoms, controllers }: CatalogEntry): [label: string, text: string][] {
  const parts: [string, string][] = [
    ['Meaning', about.meaning],
    ['You see', about.seen],
    ['Found by', about.method],
    ['Fix', about.fix],
    ['Symptoms', symptoms.join(', ')],
    ['Chips', controllers.join(', ')],
  ];
  return parts.filter(([, text]) => text);
}

function limitRow({ limit: { name, interval, ns, on }, bus, device, table }: PlacedLimit): string[] {
  return [
    ns <= NO_LIMIT ? 'none' : `${infoOf(interval).isMaximum ? '≤' : '≥'} ${formatDuration(ns * NS)}`,
    on ? `${name} (${on})` : name,
    BUS_NAMES[bus],
    table ? supplyRange(table) : '',
    device,
  ];
}

/** Many modules share a table, so each limit names only the first module that has it. */
function limitLines(limits: PlacedLimit[]): string[] {
  const alike = groupBy(limits.map(limitRow), (row) => row.slice(0, -1).join());
  const rows = [...alike.values()].map((same) => {
    const others = new Set(same.map((row) => row.at(-1))).size - 1;
    return [...same[0].slice(0, -1), `${same[0].at(-1)}${others ? ` and ${others} more` : ''}`];
  });
  return rows.length ? ['', ...tabulated([['Limit', 'Parameter', 'Bus', 'Supply', 'Module'], ...rows], [0])] : [];
}

export function entryText(entry: CatalogEntry, terminal: Terminal): string {
  return [
    styled(terminal, 'bold', `${entry.id}: ${entry.title}`),
    `  ${describeKind(entry)}`,
    '',
    ...labelledParts(entry).flatMap(([label, text]) => wrapped(terminal, `  ${label.padEnd(10)}`, text)),
    ...limitLines(entry.limits),
    '',
  ].join('\n');
}

export function catalogText(entries: CatalogEntry[], terminal: Terminal): string {
  const sections = Object.entries(KINDS).flatMap(([kind, { heading, summary }]) => {
    const ofKind = entries.filter((entry) => entry.kind === kind);
    const body =
      kind === 'timing'
        ? wrapped(terminal, '  ', ofKind.map(({ id }) => id).join(' '))
        : tabulated(ofKind.map(({ id, title }) => [id, title]));
    return [styled(terminal, 'bold', heading), ...wrapped(terminal, '', summary), ...body, ''];
  });
  return [...sections, '"lcd-replay explain ID" explains one of them.', ''].join('\n');
}
