// What `decode` writes: one line for each command.
import type { Analysis } from '../analysis/analysis.ts';
import { lastAtMost } from '../base/arrays.ts';
import { counted, hex, printable } from '../base/text.ts';
import { MS, NS, toNs } from '../base/units.ts';
import { EVENT, READ, RS_HIGH } from '../bus/transfers.ts';
import { exportedName } from '../controllers/exported-names.ts';
import { FindingMarks } from '../replay/finding-marks.ts';
import { csvPieces, type Mark } from './csv-table.ts';
import { toInitTable } from './init-table.ts';
import { toJson } from './summary.ts';

export interface CommandRecord {
  /** When it took effect, in the file's own time. */
  timeNs: number;
  kind: 'command' | 'data' | 'read' | 'poll' | 'event';
  direction: 'write' | 'read' | null;
  rs: 0 | 1 | null;
  /** The byte that completed it; for a command that writes its parameter, the data. */
  byte: number | null;
  name: string;
  text: string;
  /** The rules that it violates. */
  findings: string[];
}

export const LISTING_FORMATS = ['text', 'csv', 'jsonl', 'c'] as const;
export type ListingFormat = (typeof LISTING_FORMATS)[number];

function* takenRecords(analysis: Analysis, fold: boolean): Generator<CommandRecord> {
  const { commands, transfers, capture } = analysis;
  const marks = new FindingMarks(analysis.findings);
  const record = (step: number, text: string, findings: string[]): CommandRecord => {
    const [kind, flags] = [commands.kindOf(step), transfers.flags[step]];
    const cycle = {
      direction: flags & READ ? 'read' : 'write',
      rs: flags & RS_HIGH ? 1 : 0,
      byte: commands.log.bytes[step],
    } as const;
    return {
      timeNs: toNs(capture.origin + transfers.closes[step]),
      kind: kind === 'lead' || kind === 'nibble' ? 'command' : kind,
      ...(flags & EVENT ? { direction: null, rs: null, byte: null } : cycle),
      name: exportedName(commands.nameOf(step)),
      text,
      findings,
    };
  };
  const rulesIn = (first: number, last: number): string[] => marks.within(first, last).map(({ rule }) => rule);
  for (let index = 0; fold && index < commands.rowCount; index++) {
    const row = commands.row(index);
    yield record(row.main, commands.rowWords(row), rulesIn(row.first, row.last));
  }
  let pending: string[] = [];
  for (let step = 0; !fold && step < transfers.count; step++) {
    // A poll between a command's parameters gets a separate line, and leaves their findings to the command.
    if (commands.kindOf(step) === 'poll')
      yield record(step, commands.words(step), rulesIn(commands.startOfByte(step), step));
    else if (commands.kindOf(step) !== 'nibble' || commands.completes(step)) {
      pending = [...new Set([...pending, ...rulesIn(commands.startOfByte(step), step)])];
      if (commands.completes(step)) yield record(step, commands.words(step), pending.splice(0));
    }
  }
}

/** `fold` gives one record for each run of data, polls or NACKs, as the app's list has. */
export function* commandRecords(analysis: Analysis, fold = false): Generator<CommandRecord> {
  const { capture, run, detection } = analysis;
  const times = run.nacks.map((time) => toNs(capture.origin + time));
  let next = 0;
  function* nacksBefore(timeNs: number): Generator<CommandRecord> {
    while (times[next] < timeNs) {
      const count = fold ? lastAtMost(times, timeNs) + 1 - next : 1;
      const text = `NACK: address ${hex(detection.interpretation.address ?? 0)} is not acknowledged${count > 1 ? `, in ${counted(count, 'frame')}` : ''}`;
      yield {
        timeNs: times[next],
        kind: 'event',
        direction: null,
        rs: null,
        byte: null,
        name: 'Refused frame',
        text,
        findings: [],
      };
      next += count;
    }
  }
  for (const record of takenRecords(analysis, fold)) {
    if (next < times.length) yield* nacksBefore(record.timeNs);
    yield record;
  }
  yield* nacksBefore(Infinity);
}

function* mapped<T, U>(items: Iterable<T>, change: (item: T) => U): Generator<U> {
  for (const item of items) yield change(item);
}

function textLine({ timeNs, direction, byte, text, findings }: CommandRecord): string {
  const time = `${((timeNs * NS) / MS).toFixed(6)} ms`.padStart(16);
  const cycle = byte === null ? '      ' : `${direction === 'read' ? 'R' : 'W'} ${hex(byte)}`;
  return `${printable(`${time}  ${cycle}  ${text}${findings.length ? `  [${findings.join(', ')}]` : ''}`)}\n`;
}

export function toListing(analysis: Analysis, format: ListingFormat, fold = false, mark?: Mark): Iterable<string> {
  const records = (): Iterable<CommandRecord> => commandRecords(analysis, fold);
  if (format === 'c') return [toInitTable(analysis)];
  if (format === 'text') return mapped(records(), textLine);
  if (format === 'jsonl') return mapped(records(), (record) => `${toJson(record)}\n`);
  const rows = () =>
    mapped(records(), ({ timeNs, kind, direction, rs, byte, name, text, findings }) => [
      timeNs,
      kind,
      direction,
      rs,
      byte === null ? null : hex(byte),
      name,
      text,
      findings.join(' '),
    ]);
  return csvPieces(['time_ns', 'kind', 'direction', 'rs', 'byte', 'name', 'text', 'findings'], rows, mark);
}
