// The command list: filtered, folded, and served a screenful at a time.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { lastAtMost, range } from '../base/arrays.ts';
import { counted, hex } from '../base/text.ts';
import { EVENT } from '../bus/transfers.ts';
import type { Row } from '../replay/commands.ts';
import { FindingMarks } from '../replay/finding-marks.ts';
import type { RowFilter, RowQuery, RowView } from './protocol.ts';
import { stepsThatSpell } from './text-search.ts';

interface OpenRow {
  /** Its place among the rows that pass the filter, and its line in the list. */
  place: number;
  line: number;
  steps: number[];
}

/** A longer run is searched by its summary alone. */
const LONGEST_SEARCHED_RUN = 256;

/** "0x8D, 0x14", "8d 14" and "8Dh" as they stand among a row's bytes. */
function codesIn(needle: string): string | undefined {
  const codes = needle
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => /^(?:0x([\da-f]{1,2})|([\da-f]{2})h?)$/.exec(word));
  if (codes.length === 0 || codes.includes(null)) return undefined;
  return ` ${codes.map((code) => (code?.[1] ?? code?.[2])?.padStart(2, '0').toUpperCase()).join(' ')} `;
}

export class RowList {
  private readonly marks: FindingMarks<Finding>;
  private filterKey = '{}';
  /** The rows that pass the filter; all, when absent. */
  private passing: Int32Array | undefined;
  private openKey = '';
  private open: OpenRow[] = [];

  constructor(private readonly analysis: Analysis) {
    this.marks = new FindingMarks(analysis.findings);
  }

  page(
    query: RowQuery,
    start: number,
    count: number,
  ): { total: number; hits?: number; start: number; rows: RowView[] } {
    this.prepare(query);
    const total =
      (this.passing?.length ?? this.analysis.commands.rowCount) +
      this.open.reduce((sum, { steps }) => sum + steps.length, 0);
    const rows = range(Math.min(count, total - start), start).map((line) => this.viewOfLine(line));
    return { total, hits: this.passing?.length, start, rows };
  }

  /** The line that shows a step, or the nearest before it. */
  lineOf(query: RowQuery, step: number): number {
    this.prepare(query);
    const row = this.analysis.commands.rowOfStep(step);
    const place = Math.max(0, this.passing ? lastAtMost(this.passing, row) : row);
    const before = this.open.findLast((open) => open.place <= place);
    if (!before) return place;
    if (before.place < place) return before.line + before.steps.length + place - before.place;
    return before.line + 1 + Math.min(lastAtMost(before.steps, step - 1) + 1, before.steps.length - 1);
  }

  private prepare({ filter, expanded }: RowQuery): void {
    const { commands } = this.analysis;
    const filterKey = JSON.stringify(filter);
    if (filterKey !== this.filterKey) {
      const passes = this.testFor(filter);
      const all = Int32Array.from({ length: filterKey === '{}' ? 0 : commands.rowCount }, (_, index) => index);
      this.passing = filterKey === '{}' ? undefined : all.filter((index) => passes(commands.row(index)));
      this.filterKey = filterKey;
    }
    if (filterKey + expanded.join() === this.openKey) return;
    this.openKey = filterKey + expanded.join();
    let linesAdded = 0;
    this.open = expanded
      .toSorted((a, b) => a - b)
      .flatMap((step) => {
        const index = commands.rowOfStep(step);
        const place = this.passing ? this.passing.indexOf(index) : index;
        if (place < 0) return [];
        const steps = commands.stepsOf(commands.row(index));
        linesAdded += steps.length;
        return [{ place, line: place + linesAdded - steps.length, steps }];
      });
  }

  private testFor({ kind, text, address, rule }: RowFilter): (row: Row) => boolean {
    const { commands, model, run } = this.analysis;
    const needle = text?.toLowerCase() ?? '';
    const codes = codesIn(needle);
    const spelling = stepsThatSpell(commands, run.finalState, needle);
    const addresses = model.memories(run.finalState).flatMap(({ start, shownStart, length }) => {
      const offset = (address ?? -1) - shownStart;
      return offset >= 0 && offset < length ? [start + offset] : [];
    });
    const touches = (step: number): boolean => {
      const stepKind = commands.kindOf(step);
      const span = model.ops[run.log.ops[step]].writes ?? Number(stepKind === 'read');
      return addresses.some(
        (wanted) =>
          run.log.parameters[step] >= 0 &&
          wanted >= run.log.parameters[step] &&
          wanted < run.log.parameters[step] + span,
      );
    };
    const anyStep = ({ first, last }: Row, test: (step: number) => boolean): boolean => {
      for (let step = first; step <= last; step++) if (test(step)) return true;
      return false;
    };
    const mentions = (row: Row): boolean =>
      (codes !== undefined && ` ${this.bytesOf(row)} `.includes(codes)) ||
      `${commands.rowWords(row)} ${commands.nameOf(row.first)} ${commands.nameOf(row.main)}`
        .toLowerCase()
        .includes(needle) ||
      (row.last > row.main &&
        row.last - row.first < LONGEST_SEARCHED_RUN &&
        anyStep(row, (step) => commands.words(step).toLowerCase().includes(needle)));
    return (row) =>
      (!kind || commands.kindOf(row.main) === kind) &&
      (!rule || this.marks.within(row.first, row.last).some((finding) => rule === '*' || finding.rule === rule)) &&
      (address === undefined || anyStep(row, touches)) &&
      (!needle || mentions(row) || (spelling.size > 0 && anyStep(row, (step) => spelling.has(step))));
  }

  private viewOfLine(line: number): RowView {
    const { commands } = this.analysis;
    const before = this.open.findLast((open) => open.line <= line);
    const step = before && line > before.line ? before.steps[line - before.line - 1] : undefined;
    if (step !== undefined)
      return this.view({ first: commands.startOfByte(step), last: step, main: step }, commands.words(step), 'child');

    const place = !before
      ? line
      : line === before.line
        ? before.place
        : before.place + line - before.line - before.steps.length;
    const row = commands.row(this.passing?.[place] ?? place);
    const canOpen = commands.startOfByte(row.last) > row.first;
    const view = this.view(row, commands.rowWords(row), before?.line === line ? 'open' : canOpen ? 'closed' : 'none');
    const [, mnemonic] = /\(([A-Z\d]+)\)/.exec(commands.nameOf(row.first)) ?? [];
    return mnemonic && !view.words.includes(mnemonic) ? { ...view, mnemonic } : view;
  }

  /** Of a run of data, only the command that opens it. */
  private bytesOf({ first, last, main }: Row): string {
    const { transfers, commands } = this.analysis;
    const opening = commands.endOfCommand(first);
    if (transfers.flags[main] & EVENT || (opening < last && commands.kindOf(opening) !== 'command')) return '';
    return range(opening - first + 1, first)
      .filter((step) => step === opening || commands.kindOf(step) === 'lead')
      .map((step) => hex(commands.log.bytes[step]).slice(2))
      .join(' ');
  }

  private view({ first, last, main }: Row, words: string, fold: RowView['fold']): RowView {
    const { transfers, commands, run } = this.analysis;
    const nacksBy = (step: number): number =>
      lastAtMost(run.nacks, step < transfers.count ? transfers.closes[step] : Infinity);
    const nacks = fold === 'child' ? 0 : nacksBy(last + 1) - nacksBy(first);
    return {
      first,
      last,
      time: transfers.closes[main],
      kind: commands.kindOf(main),
      bytes: this.bytesOf({ first, last, main }),
      gap: first > 0 ? Math.max(0, transfers.opens[first] - transfers.closes[first - 1]) : undefined,
      words: nacks ? `${words}; then ${counted(nacks, 'frame')} not acknowledged (NACK)` : words,
      findings: this.marks.within(first, last).map(({ rule, severity }) => ({ rule, severity })),
      fold,
    };
  }
}
