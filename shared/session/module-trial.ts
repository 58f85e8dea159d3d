// Checks the open capture against a module that is being edited, and leaves the capture's own results as they are.
import { Analysis } from '../analysis/analysis.ts';
import type { Setup } from '../analysis/setup.ts';
import type { TimingRow } from '../analysis/timing-summary.ts';
import { type Problem, toProblem } from '../base/errors.ts';
import type { Capture } from '../capture/capture.ts';
import type { KeyedLimit } from '../editor/build.ts';
import { setupWith } from '../editor/setup.ts';
import { sentenceOf } from '../explain/answers.ts';
import { type Verdict, verdictOf } from '../explain/verdict.ts';
import type { Module } from '../modules/module.ts';
import { infoOf } from '../timing/intervals.ts';
import { NO_LIMIT } from '../timing/table.ts';

export interface RowResult {
  timing: TimingRow;
  /** Why nothing was measured. */
  reason?: string;
}

/** `rows` are by the key of the draft's row. */
export type ModuleTrial = { verdict: Verdict; rows: Partial<Record<number, RowResult>> } | { problem: Problem };

const symbolFor = (key: number): string => `row-${key}`;

/** Rows that share a symbol are reported as one, so they are measured again with a symbol each. So are rows with no limit yet. */
function measuredApart(raw: Capture, whole: Analysis, rows: KeyedLimit[]): Analysis {
  const { module, detection, capture, bench } = whole;
  const limits = rows
    .filter(({ limit }) => limit.ns !== NO_LIMIT || !infoOf(limit.interval).isMaximum)
    .map(({ key, limit }) => ({ ...limit, symbol: symbolFor(key), advisory: false }));
  const tables = module.tables.map((table) => (table.bus === bench.table.bus ? { ...table, limits } : table));
  const setup = { ...whole.setup, module: { ...module, tables }, ignore: [] };
  const interpretation = { ...detection.interpretation, module: setup.module };
  return new Analysis(raw, setup, { earlier: { setup, capture, bench, detection: { ...detection, interpretation } } });
}

/** The editor does not show the answer about the picture, so the verdict cannot refer to it. */
function standaloneVerdict(analysis: Analysis): Verdict {
  const verdict = verdictOf(analysis);
  const hiding = analysis.limitations.flatMap(({ headline }) => headline ?? []);
  const reason = hiding.length ? sentenceOf(hiding) : 'The capture holds no transfer to the display';
  return { ...verdict, answer: verdict.answer.replace(', for the same reason', () => `. ${reason}`) };
}

export function tryModule(raw: Capture, setup: Setup, module: Module, rows: KeyedLimit[]): ModuleTrial {
  try {
    const whole = new Analysis(raw, setupWith(setup, module));
    const isAlone = ({ key, limit: { symbol, ns, advisory } }: KeyedLimit): boolean =>
      ns !== NO_LIMIT && !advisory && !rows.some((other) => other.key !== key && other.limit.symbol === symbol);
    const apart = rows.every(isAlone) ? undefined : measuredApart(raw, whole, rows);
    const results = rows.flatMap((row) => {
      const [analysis, symbol] = !apart || isAlone(row) ? [whole, row.limit.symbol] : [apart, symbolFor(row.key)];
      const timing = analysis.timing.find((other) => other.symbol === symbol);
      const reason = analysis.notMeasurable.find((other) => other.symbol === symbol)?.reason;
      return timing ? [[row.key, { timing: { ...timing, symbol: row.limit.symbol }, reason }] as const] : [];
    });
    return { verdict: standaloneVerdict(whole), rows: Object.fromEntries(results) };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}
