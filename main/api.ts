// The package's public interface, for asserting on a capture in one's own tests. See docs/api.md.
import { constants } from 'node:buffer';
import { Analysis } from '../shared/analysis/analysis.ts';
import type { Setup } from '../shared/analysis/setup.ts';
import { channelPolicyOf } from '../shared/analysis/spare-channels.ts';
import { InputError } from '../shared/base/errors.ts';
import { NS } from '../shared/base/units.ts';
import type { OpenedFiles } from '../shared/capture/capture.ts';
import { readCapture } from '../shared/capture/read.ts';
import { comparisonOf } from '../shared/compare/comparison.ts';
import { analysePair, awaitingBoth } from '../shared/compare/pair.ts';
import { onBoth, type Side } from '../shared/compare/sides.ts';
import type { Screen } from '../shared/controllers/kit/screen.ts';
import { compareOn, type ScreenComparison } from '../shared/picture/compare.ts';
import { expectedText, readExpected, readPicture } from '../shared/picture/expected.ts';
import { replayedScreen, replayOf } from '../shared/explain/replayed.ts';
import { COMPARISON_FORMATS } from '../shared/report/comparison/formats.ts';
import { type ComparisonSummary, summariseComparison } from '../shared/report/comparison/summary.ts';
import { comparisonText } from '../shared/report/comparison/text.ts';
import { REPORT_FORMATS } from '../shared/report/formats.ts';
import { type CommandRecord, commandRecords } from '../shared/report/listing.ts';
import { reportOf, type ReportOptions } from '../shared/report/report.ts';
import { type Summary, summaryOf } from '../shared/report/summary.ts';
import { toText } from '../shared/report/text.ts';
import { setupSchema } from '../shared/stored/setup-file.ts';
import { checkFields } from '../shared/stored/versioned.ts';
import {
  type Bytes,
  bytesOf,
  numberOf,
  objectOf,
  opened,
  type Path,
  pathOf,
  reportOptionsOf,
  type Seen,
  seenOf,
} from './api-arguments.ts';
import * as storedFiles from './files/stored-files.ts';

export { InputError };
export type { Module } from '../shared/modules/module.ts';
export type { CommandRecord, ComparisonSummary, ReportOptions, Screen, ScreenComparison, Seen, Setup, Summary };
export type { Symptom } from '../shared/findings/fault.ts';

export interface Result {
  /** What `check --json` prints. */
  summary: Summary;
  /** The screen at a moment of the file's own time; at the end, if none is given. */
  screenAt(timeNs?: number): Screen;
  /** Compares that screen with a PBM, PPM or PNG picture. */
  compareScreen(picture: Bytes, timeNs?: number): Promise<ScreenComparison>;
  /** What `decode --json` prints. */
  commands(): Iterable<CommandRecord>;
  report(format: 'text' | 'html' | 'csv' | 'json' | 'xml', options?: ReportOptions): Promise<string>;
}

export interface ComparisonResult {
  /** What `compare --json` prints. */
  summary: ComparisonSummary;
  /** The last screen of each, as its owner sees it. */
  screens: { good: Screen; bad: Screen };
  report(format: 'text' | 'html' | 'json'): Promise<string>;
}

const PLAIN_TEXT = { colour: false, columns: 100 };

function checkedSetup(setup: Setup): Setup {
  const checked = checkFields(setupSchema, setup, 'setup', 'docs/files.md describes its fields.');
  // The schema takes a Map for an empty object.
  objectOf('setup, field map', setup.map ?? {});
  return checked;
}

/** A caller in plain JavaScript may ask for any format. */
function writerOf<Format extends string, Writer>(writers: Record<Format, Writer>, format: Format): Writer {
  if (Object.hasOwn(writers, format)) return writers[format];
  const known = ['text', ...Object.keys(writers)].join(', ');
  throw new InputError('report', `There is no format "${format}".`, `Ask for one of: ${known}.`);
}

function joined(pieces: Iterable<string>): string {
  let text = '';
  for (const piece of pieces) {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH)
      throw new InputError(
        'report',
        'The report is too long for one string.',
        'Pass maxRows, or write it with the command line.',
      );
    text += piece;
  }
  return text;
}

async function resultOf(files: OpenedFiles, setup: Setup, seen: Seen): Promise<Result> {
  const [checked, { symptoms, screen }] = [checkedSetup(setup), seenOf(seen)];
  const analysis = new Analysis(await readCapture(files.sources, { policy: channelPolicyOf(checked) }), checked);
  const { module } = replayOf(analysis).analysis;
  const expected =
    typeof screen === 'string'
      ? expectedText(screen, 'seen.screen')
      : screen && (await readExpected(module, bytesOf('seen.screen', screen), 'seen.screen'));
  const report = reportOf(analysis, { name: files.name, sha256: await files.sha256() }, { symptoms, expected });
  const screenAt = (timeNs = Infinity): Screen =>
    replayedScreen(analysis, Math.round(numberOf('timeNs', timeNs) * NS - analysis.capture.origin));
  return {
    summary: summaryOf(report),
    screenAt,
    async compareScreen(picture, timeNs) {
      const bitmap = await readPicture(module, bytesOf('picture', picture), 'picture');
      const { matches, differingDots, box, message } = compareOn(module, screenAt(timeNs), bitmap);
      return { matches, differingDots, ...(box && { box }), message };
    },
    commands: () => commandRecords(analysis),
    async report(format, options = {}) {
      const chosen = { ...report, ...reportOptionsOf(options) };
      return format === 'text'
        ? toText(chosen, PLAIN_TEXT, true)
        : joined(await writerOf(REPORT_FORMATS, format)(chosen));
    },
  };
}

/** Checks a capture. Rejects with an `InputError` if it or the setup cannot be used. */
export async function check(capture: Path | Bytes, setup: Setup = {}, seen: Seen = {}): Promise<Result> {
  return resultOf(await opened(capture), setup, seen);
}

/** Compares a capture that fails with one that works. `setup` holds for both, and `each` adds to it for one. */
export async function compare(
  good: Path | Bytes,
  bad: Path | Bytes,
  setup: Setup = {},
  each: { good?: Setup; bad?: Setup } = {},
): Promise<ComparisonResult> {
  const files = await awaitingBoth((side) => opened({ good, bad }[side]));
  const setups = onBoth((side) =>
    checkedSetup({ ...objectOf('setup', setup), ...objectOf(`each.${side}`, objectOf('each', each)[side] ?? {}) }),
  );
  const read = (side: Side) => readCapture(files[side].sources, { policy: channelPolicyOf(setups[side]) });
  const comparison = comparisonOf(await analysePair(read, setups));
  const hashes = { good: await files.good.sha256(), bad: await files.bad.sha256() };
  const summary = summariseComparison(
    comparison,
    onBoth((side) => ({ name: files[side].name, sha256: hashes[side] })),
  );
  return {
    summary,
    screens: comparison.screen.screens,
    report: async (format) =>
      format === 'text'
        ? comparisonText(comparison, summary, PLAIN_TEXT)
        : writerOf(COMPARISON_FORMATS, format)(comparison, summary),
  };
}

/** Reads a setup that the app or `--save-setup` wrote. */
export function readSetup(path: Path): Setup {
  return storedFiles.readSetup(pathOf('path', path));
}
