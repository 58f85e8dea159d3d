// A comparison as plain data, for the reports, the window and `compare --json`. Fields may be added, and none removed or changed.
import { toNs } from '../../base/units.ts';
import type { Comparison } from '../../compare/comparison.ts';
import type { Shrinkage } from '../../compare/margins.ts';
import { listedRows } from '../../compare/repeats.ts';
import { isDifference, lengthOn, type Row } from '../../compare/row.ts';
import { type Both, onBoth, type Side } from '../../compare/sides.ts';
import { describeRow, wordsOn } from '../../compare/words.ts';
import { mapOf } from '../../detect/interpretation.ts';
import { type Verdict, verdictOf } from '../../explain/verdict.ts';
import type { Severity } from '../../findings/rule.ts';
import type { ReportedMap } from '../../wiring/pins.ts';
import type { BusKind } from '../../wiring/roles.ts';
import type { CaptureFile } from '../report.ts';
import { type Headline, headlineFor, notesOf } from './lead.ts';

/** Every moment is in its own file's time. */
export interface ComparisonSummary extends Headline {
  schema: 1;
  /** False exactly when the command line exits with 1. */
  same: boolean;
  module: string;
  captures: Both<{
    name: string;
    sha256: string | null;
    bus: BusKind;
    map: ReportedMap;
    verdict: Verdict['kind'];
    startsLate: boolean;
  }>;
  screen: { same: boolean; differingDots: number; text: string } & Both<{ on: boolean; text?: string[] }>;
  /** `setBy` is null where no command changed it. */
  registers: ({ name: string } & Both<{ value: string; meaning: string; setBy: string | null; atNs: number | null }>)[];
  /** In order, with repeats folded, and cut off after `MOST_ROWS`. `count` is the commands and runs of data that a capture has in the row. */
  commands: ({ kind: Row['kind']; text: string; differences: number } & Both<{
    text: string | null;
    count: number;
    atNs: number;
  }>)[];
  /** In all the rows, listed or not. */
  differences: number;
  findings: {
    only: Side;
    rule: string;
    severity: Severity;
    title: string;
    message: string;
    fix: string;
    count: number;
    firstNs: number;
  }[];
  diagnoses: { only: Side; id: string; title: string; cause: string; fix: string }[];
  waits: ({ after: string } & Both<{ ns: number; atNs: number }>)[];
  margins: ({ parameter: string } & Both<{ ns: number; atNs: number }>)[];
  /** Always a guess. `row` is an index into `commands`. */
  cause: { guess: true; text: string; row: number | null } | null;
  notes: string[];
}

export const MOST_ROWS = 500;

/** The last step that a capture has in a row; where it has none, the one before. -1 at the very start. */
export const stepOfRow = ({ scripts }: Comparison, row: Row, side: Side): number =>
  scripts[side].lastSteps[row.to[side] - 1] ?? -1;

export function summariseComparison(comparison: Comparison, files: Both<CaptureFile>): ComparisonSummary {
  const { scripts, screen, findings, cause, backlight, isSame } = comparison;
  const rows = listedRows(scripts, comparison.rows, cause?.row);
  const fileTime = (side: Side, time: number): number => toNs(scripts[side].analysis.capture.origin + time);
  const timeOf = (side: Side, step: number): number => {
    const { closes, count } = scripts[side].analysis.transfers;
    return fileTime(side, closes[Math.min(step, count - 1)] ?? 0);
  };
  const lengths = (shrinkage: Shrinkage) =>
    onBoth((side) => ({ ns: toNs(shrinkage[side].length), atNs: timeOf(side, shrinkage[side].step) }));
  const differences = comparison.rows.filter(isDifference).length;
  const causeRow = cause?.row ? rows.indexOf(cause.row) : Infinity;
  return {
    schema: 1,
    same: isSame,
    ...headlineFor(comparison),
    module: scripts.good.analysis.module.id,
    captures: onBoth((side) => {
      const { analysis, startsLate } = scripts[side];
      const { interpretation } = analysis.detection;
      return {
        name: files[side].name,
        sha256: files[side].sha256 ?? null,
        bus: interpretation.link.bus,
        map: mapOf(interpretation),
        verdict: verdictOf(analysis).kind,
        startsLate,
      };
    }),
    screen: {
      same: screen.isSame,
      differingDots: screen.dots,
      text: backlight ? `${screen.words} The ${backlight.dark} capture leaves the backlight off.` : screen.words,
      ...onBoth((side) => ({ on: screen.screens[side].on, text: screen.screens[side].text })),
    },
    registers: [
      ...comparison.registers.map((register) => ({
        name: register.name,
        ...onBoth((side) => {
          const { value, meaning, setBy } = register[side];
          const isSet = setBy !== undefined;
          return {
            value,
            meaning,
            setBy: isSet ? scripts[side].words(setBy) : null,
            atNs: isSet ? timeOf(side, scripts[side].lastSteps[setBy]) : null,
          };
        }),
      })),
      ...comparison.sideSettings.map((setting) => ({
        name: setting.name,
        ...onBoth((side) => {
          const { value, time } = setting[side];
          return {
            value,
            meaning: 'between the host and the display',
            setBy: time === undefined ? null : 'an I²C write',
            atNs: time === undefined ? null : fileTime(side, time),
          };
        }),
      })),
    ],
    commands: rows.slice(0, MOST_ROWS).map((row) => ({
      kind: row.kind,
      text: describeRow(scripts, row),
      differences: row.repeated ?? Number(isDifference(row)),
      ...onBoth((side) => ({
        text: wordsOn(scripts, row, side) ?? null,
        count: lengthOn(row, side),
        atNs: timeOf(side, stepOfRow(comparison, row, side)),
      })),
    })),
    differences,
    findings: findings.map(({ side, finding: { rule, severity, title, message, fix, count, first } }) => ({
      only: side,
      rule,
      severity,
      title,
      message,
      fix,
      count,
      firstNs: fileTime(side, first),
    })),
    diagnoses: comparison.diagnoses.map(({ side, diagnosis: { id, title, cause: says, fix } }) => ({
      only: side,
      id,
      title,
      cause: says,
      fix,
    })),
    waits: comparison.waits.map((wait) => ({ after: wait.name, ...lengths(wait) })),
    margins: comparison.margins.map((margin) => ({ parameter: margin.name, ...lengths(margin) })),
    cause: cause ? { guess: true, text: cause.sentence, row: causeRow < MOST_ROWS ? causeRow : null } : null,
    notes: notesOf(comparison),
  };
}
