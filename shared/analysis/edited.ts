// The one function that replays a capture with edits.
import type { Transfers } from '../bus/transfers.ts';
import { movedTo } from '../detect/chips/members.ts';
import { type Interpretation, signalsBehind, signalsOf } from '../detect/interpretation.ts';
import type { Edit } from '../findings/edit.ts';
import { FindingLog } from '../findings/finding-log.ts';
import { questionsInterpretation } from '../findings/limitation.ts';
import { tableFor } from '../modules/module.ts';
import { findModule } from '../modules/registry.ts';
import { type EditedTransfers, Editor } from '../replay/transfer-editor.ts';
import type { Trace } from '../wiring/trace.ts';
import { Analysis } from './analysis.ts';
import type { Bench } from './bench.ts';
import type { Finding } from './findings.ts';
import { unseenState } from './limitations.ts';
import { playOn, run, type Run } from './run.ts';

/** The steps from `from` up to, but not including, `to`. */
export interface Part {
  from: number;
  to: number;
}

export interface Edited {
  /** Its findings are those of the controller, and those of the bus if the lines were decoded again. */
  analysis: Analysis;
  /** The findings of the bus that were not checked again, and that the edit leaves in place. */
  carried: Finding[];
  /** The first step of the capture that the edit changes. */
  firstChange: number;
  /** Where a moment of the capture is in the edited one. */
  timeOf(time: number): number;
}

/** Changes nothing, but has the lines decoded again. */
export const SAME_LINES: Edit = { lines: (trace) => trace };

export const changesLines = ({ lines, retime, pins, backpack }: Edit): boolean =>
  Boolean(lines ?? retime ?? pins ?? backpack);

function editedInterpretation(given: Interpretation, { module, pins, backpack }: Edit): Interpretation {
  const moved = (module && movedTo(given, findModule(module))) || given;
  return { ...moved, pins: { ...moved.pins, ...pins }, backpack: moved.backpack && { ...moved.backpack, ...backpack } };
}

function editedBench({ bench }: Analysis, edit: Edit): Bench {
  const interpretation = editedInterpretation(bench.interpretation, edit);
  return { ...bench, interpretation, options: { ...bench.options, ...edit.options } };
}

/** The part's rows begin where the transfer before it ends, so that its first strobe is whole. */
export function rowsOfPart(trace: Trace, { closes, opens, count }: Transfers, { from, to }: Part): Trace {
  const first = from > 0 ? Math.max(0, trace.rows.rowAt(closes[from - 1])) : 0;
  const end = to < count ? trace.rows.rowAt(opens[to]) : trace.rows.count;
  return { ...trace, rows: trace.rows.slice(first, Math.max(end, first + 1)) };
}

function withEditedLines(analysis: Analysis, bench: Bench, edit: Edit, part: Part): Bench {
  const { interpretation, vdd } = bench;
  const wired = edit.pins ? signalsOf(analysis.capture, interpretation).front : bench.signals.front;
  const chosen = rowsOfPart(wired, analysis.transfers, part);
  const changed = edit.lines?.(chosen) ?? chosen;
  const front = edit.retime ? { ...changed, rows: changed.rows.retimed(edit.retime) } : changed;
  const table = edit.module ? tableFor(interpretation.module, interpretation.link, vdd) : bench.table;
  return { ...bench, table, signals: signalsBehind(front, interpretation) };
}

function editedTransfers({ transfers, commands, commandLevel }: Analysis, edit: Edit, part: Part): EditedTransfers {
  const editor = new Editor(transfers, commands, commandLevel, part.from, part.to);
  edit.transfers?.(editor);
  return editor.finish();
}

/** A violation of an AC limit is measured on the lines, so it stands even where the byte is forgotten. */
function survives({ occurrences }: Finding, { isDropped, isForgotten }: EditedTransfers, { from, to }: Part): boolean {
  const dependsOnBytes = Number.isNaN(occurrences.at(0).limit);
  return occurrences.steps
    .subarray(0, occurrences.count)
    .some((step) => step >= from && step <= to && !isDropped(step) && !(dependsOnBytes && isForgotten(step)));
}

const UNCHANGED = { firstChange: 0, isDropped: () => false, isForgotten: () => false, timeOf: (time: number) => time };

/**
 * Replays a part of the capture, or all of it, with an edit. An edit of the lines decodes the bus again, and any other
 * edit starts from the transfers. A part that begins after step 0 is replayed as a capture that began late.
 */
export function replayWith(original: Analysis, edit: Edit, part = { from: 0, to: original.transfers.count }): Edited {
  const { capture, detection, resolution, transfers, findings } = original;
  const plain = editedBench(original, edit);
  const end = part.to < transfers.count ? transfers.closes[part.to - 1] : capture.duration;

  const analysed = (bench: Bench, replayed: Run, timeOf: Edited['timeOf']): Analysis => {
    const isRewired = Boolean(edit.pins ?? edit.backpack);
    const lasting = original.limitations.filter(
      (limitation) => !limitation.steps && !(isRewired && questionsInterpretation(limitation)),
    );
    const stage = {
      capture: { ...capture, duration: timeOf(end) },
      detection: { ...detection, interpretation: bench.interpretation },
      ...{ resolution, bench, notes: [], run: replayed },
      hasOwnLines: changesLines(edit),
      limitations: [...lasting, ...unseenState(bench.interpretation.module, replayed)],
    };
    return new Analysis(capture, original.setup, { edited: stage });
  };

  if (changesLines(edit)) {
    const bench = withEditedLines(original, plain, edit, part);
    const timeOf = edit.retime ?? UNCHANGED.timeOf;
    return { analysis: analysed(bench, run(bench), timeOf), carried: [], firstChange: 0, timeOf };
  }
  const edited =
    edit.transfers || part.from > 0
      ? editedTransfers(original, edit, part)
      : { ...UNCHANGED, transfers: transfers.upTo(part.to) };
  const playback = playOn(plain, edited.transfers, new FindingLog(resolution.ps));
  const replayed = { ...original.run, ...playback, bus: original.run.bus.withTransfers(edited.transfers) };
  const ofBus = findings.filter(({ occurrences }) => original.run.rulesOfBus.has(occurrences.rule));
  return {
    analysis: analysed(plain, { ...replayed, rulesOfBus: new Set() }, edited.timeOf),
    carried: ofBus.filter((finding) => survives(finding, edited, part)),
    firstChange: edited.firstChange,
    timeOf: edited.timeOf,
  };
}
