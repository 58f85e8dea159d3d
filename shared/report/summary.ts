// The JSON summary. Programs depend on it: fields may be added, and none removed or changed.
import type { Finding } from '../analysis/findings.ts';
import type { TimingRow } from '../analysis/timing-summary.ts';
import { NS, SECOND, toNs } from '../base/units.ts';
import { describePart } from '../capture/part.ts';
import type { OptionValues } from '../controllers/kit/controller.ts';
import { mapOf } from '../detect/interpretation.ts';
import { idsIn } from '../explain/causes.ts';
import { moduleVariants, type Picture } from '../explain/explanation.ts';
import { accountOfWrites, type WriteAccount } from '../explain/write-account.ts';
import type { Symptom } from '../findings/fault.ts';
import type { Weight } from '../findings/rule.ts';
import type { ScreenComparison } from '../picture/compare.ts';
import { NO_LIMIT } from '../timing/table.ts';
import type { ReportedMap } from '../wiring/pins.ts';
import { type Report, slowestOscillator } from './report.ts';

export interface TimingSummary {
  status: 'pass' | 'violation' | 'unresolved' | 'not measurable';
  checked: number;
  violations: number;
  unresolved: number;
  /** The measurement with the least margin. */
  worstNs: number | null;
  limitNs: number;
  limitKind: 'min' | 'max';
  marginNs: number | null;
  name: string;
  section: string;
}

/** The waits of one rule after one thing. */
export interface WaitSummary extends TimingSummary {
  rule: string;
  after: string;
  /** What a violation of the rule is. */
  severity: 'error' | 'warning';
}

export interface FindingSummary {
  rule: string;
  severity: 'error' | 'warning';
  count: number;
  /** In the file's own time. */
  firstNs: number;
  message: string;
  title: string;
  effect: string;
  fix: string;
  section: string;
  /** The rule whose violation probably led to this one. */
  follows: string | null;
}

export interface CauseSummary {
  id: string;
  weight: Weight;
  /** Its own id, and those of the findings and diagnoses that follow from it. */
  includes: string[];
  title: string;
  says: string;
  fix: string;
  guess: boolean;
  firstNs: number | null;
  /** For a violation that popular drivers ship: what they do, where that was read, and any failures that were reported. */
  toleratedBy: { shipped: string; source: string; failures: { seen: string; source: string } | null } | null;
  /** The replay with this fix: the pixels that change, and the other faults that go. Null if the fix was not tried. */
  tried: { changedPixels: number; removes: string[] } | null;
}

export interface Summary {
  schema: 1;
  /** False exactly when the command line exits with 1. */
  passed: boolean;
  verdict: 'fail' | 'inconclusive' | 'warning' | 'unresolved' | 'pass';
  /** Whether the traffic gives the picture that was meant. `verdict` is about the datasheet. */
  picture: Picture;
  /** The two in words. */
  answers: { picture: string; datasheet: string };
  /** What the user said that the real display does. */
  symptoms: Symptom[];
  /** The most important first. Each finding and each mistake is in exactly one. */
  causes: CauseSummary[];
  /** What the same traffic shows on other variants of the module. `options` are those of a setup. */
  lookalikes: { module: string; options: OptionValues; shows: string; fix: string; includes: string[] }[];
  module: string;
  vdd: number;
  bus: '68' | '80' | 'serial' | 'i2c';
  replay: 'intended' | 'strict' | 'fixed';
  capture: {
    name: string;
    sha256: string | null;
    format: string;
    startNs: number;
    durationNs: number;
    /** The span that was checked, where it is not the whole file. */
    part: { fromNs: number; toNs: number } | null;
    resolutionNs: number;
    resolutionSource: 'option' | 'stated' | 'simulator' | 'rows' | 'grid';
    map: ReportedMap;
    i2cAddress: number | null;
  };
  guess: {
    module: boolean;
    wiring: boolean;
    confidence: 'certain' | 'likely' | 'unsure';
    alternatives: { module: string; map: ReportedMap }[];
  };
  /** `refused` counts the I²C frames whose address was not acknowledged. */
  strobes: { write: number; read: number; refused: number };
  /** What became of each write of data by the end. */
  writes: WriteAccount;
  timing: Record<string, TimingSummary>;
  /** Execution times, and waits after reset, power and sleep. */
  waits: WaitSummary[];
  notMeasurable: { symbol: string; reason: string }[];
  unresolved: { rule: string; count: number; firstNs: number; decidingRateHz: number }[];
  findings: FindingSummary[];
  /** The findings of ignored rules. */
  waived: FindingSummary[];
  /** Violations that rest on something that the capture does not show. `severity` is what they would have. */
  unproved: (FindingSummary & { doubt: string; reason: string; remedy: string })[];
  diagnoses: {
    id: string;
    title: string;
    guess: boolean;
    cause: string;
    fix: string;
    evidence: string[];
    map: ReportedMap | null;
    /** Whether it is a mistake that the datasheet allows; its moment; and its cells, counted from 0. */
    mistake: boolean;
    atNs: number | null;
    cells: { row: number; column: number }[];
    /** Whether `--ignore` names it. */
    waived: boolean;
    /** Only where another module fits the traffic better. */
    module?: string;
  }[];
  /** Only on a graphic module that was drawn on. The shares run from 0 to 1. */
  frames?: { count: number; perSecond: number | null; idleShare: number; unchangedShare: number };
  slowestOscillatorHz: number | null;
  assumptions: string[];
  notes: string[];
  /** The author's remark. */
  note: string | null;
  screen: { on: boolean; width: number; height: number; atNs: number; text?: string[]; codes?: (number | null)[][] };
  expectedScreen: ScreenComparison | null;
}

const rounded = (value: number): number => Number(value.toPrecision(4));

function timingSummary(row: TimingRow): TimingSummary {
  const { status, checked, violations, unresolved, worst, limit, isMaximum, margin, name, section } = row;
  return {
    status,
    checked,
    violations,
    unresolved,
    worstNs: worst ? toNs(worst.to - worst.from) : null,
    limitNs: limit > NO_LIMIT * NS ? toNs(limit) : 0,
    limitKind: isMaximum ? 'max' : 'min',
    marginNs: margin === undefined || limit <= NO_LIMIT * NS ? null : toNs(margin),
    name,
    section,
  };
}

/** Puts each finding directly before those that follow from it. */
function causesFirst(findings: FindingSummary[]): FindingSummary[] {
  const withConsequences = (cause: FindingSummary): FindingSummary[] => [
    cause,
    ...findings.filter(({ follows }) => follows === cause.rule).flatMap(withConsequences),
  ];
  return findings.filter(({ follows }) => !findings.some(({ rule }) => rule === follows)).flatMap(withConsequences);
}

export function summaryOf({
  analysis,
  file,
  at,
  screen,
  comparison,
  verdict,
  note,
  symptoms,
  explanation,
}: Report): Summary {
  const { capture, detection, resolution, transfers } = analysis;
  const { interpretation } = detection;
  const { frames } = analysis.run;
  const { picture, answer, causes, diagnoses } = explanation;
  const fileTime = (time: number): number => toNs(capture.origin + time);
  const parentRuleOf = (rule: string): string | null =>
    causes
      .flatMap(({ parents }) => analysis.findings.find((finding) => finding.rule === parents[rule])?.rule ?? [])
      .at(0) ?? null;
  const brief = ({ rule, severity, count, first, message, title, effect, fix, section }: Finding): FindingSummary => ({
    rule,
    severity,
    count,
    firstNs: fileTime(first),
    message,
    title,
    effect,
    fix,
    section,
    follows: parentRuleOf(rule),
  });
  const findings = (waived: boolean): FindingSummary[] =>
    causesFirst(analysis.findings.filter((finding) => finding.waived === waived).map(brief));
  return {
    schema: 1,
    passed: !verdict.failed,
    verdict: verdict.kind,
    picture,
    answers: { picture: answer, datasheet: verdict.answer },
    symptoms: [...symptoms],
    causes: causes.map((cause) => {
      const { id, weight, title, says, fix, isGuess, first, tolerance, tried } = cause;
      return {
        ...{ id, weight, includes: idsIn(cause), title, says, fix, guess: isGuess },
        firstNs: first === undefined ? null : fileTime(first),
        toleratedBy: tolerance
          ? { shipped: tolerance.shipped, source: tolerance.source, failures: tolerance.failures ?? null }
          : null,
        tried: tried ? { changedPixels: tried.changedPixels, removes: tried.removes } : null,
      };
    }),
    lookalikes: moduleVariants(analysis).map(({ module, options = {}, shows, fix, ids }) => ({
      module: module.id,
      options,
      shows,
      fix,
      includes: ids,
    })),
    module: analysis.module.id,
    vdd: analysis.bench.vdd,
    bus: interpretation.link.bus,
    replay: analysis.setup.replay ?? 'intended',
    capture: {
      name: file.name,
      sha256: file.sha256 ?? null,
      format: capture.format,
      startNs: fileTime(0),
      durationNs: toNs(capture.duration),
      part: capture.isPart ? { fromNs: fileTime(0), toNs: fileTime(capture.duration) } : null,
      resolutionNs: toNs(resolution.ps),
      resolutionSource: resolution.source,
      map: mapOf(interpretation),
      i2cAddress: interpretation.address ?? null,
    },
    guess: {
      module: detection.isModuleGuessed,
      wiring: detection.isWiringGuessed,
      confidence: detection.confidence,
      alternatives: detection.alternatives.map((other) => ({ module: other.module.id, map: mapOf(other) })),
    },
    strobes: { write: transfers.writes, read: transfers.reads, refused: analysis.run.nacks.length },
    writes: accountOfWrites(analysis),
    timing: Object.fromEntries(analysis.timing.map((row) => [row.symbol, timingSummary(row)])),
    waits: analysis.waits.map((row) => ({
      rule: row.rule,
      after: row.after,
      severity: row.severity,
      ...timingSummary(row),
    })),
    notMeasurable: analysis.notMeasurable,
    unresolved: analysis.unresolved.map(({ rule, count, first, rateHz }) => ({
      rule,
      count,
      firstNs: fileTime(first),
      decidingRateHz: rateHz,
    })),
    findings: findings(false),
    waived: findings(true),
    unproved: analysis.unconfirmed.map((finding) => ({
      ...brief(finding),
      doubt: finding.limitation,
      reason: finding.reason,
      remedy: finding.remedy,
    })),
    diagnoses: diagnoses.map(
      ({
        id,
        title,
        isGuess,
        cause,
        fix,
        evidence = [],
        rewiring,
        isMistake = false,
        step = Infinity,
        cells = [],
        module,
      }) => ({
        id,
        title,
        guess: isGuess,
        cause,
        fix,
        evidence,
        map: rewiring ?? null,
        mistake: isMistake,
        atNs: step < transfers.count ? fileTime(transfers.closes[step]) : null,
        cells,
        waived: analysis.isWaived(id),
        ...(module && { module }),
      }),
    ),
    ...(frames && {
      frames: {
        count: frames.firstSteps.length,
        perSecond: frames.period ? rounded(SECOND / frames.period) : null,
        idleShare: rounded(frames.idleShare),
        unchangedShare: rounded(frames.unchangedShare),
      },
    }),
    slowestOscillatorHz: slowestOscillator(analysis)?.hz ?? null,
    assumptions: analysis.assumptions,
    notes: [describePart(capture) ?? [], analysis.guesses, analysis.notes].flat(),
    note: note || null,
    screen: {
      on: screen.on,
      width: screen.width,
      height: screen.height,
      atNs: fileTime(at ?? capture.duration),
      text: screen.text,
      codes: screen.codes,
    },
    expectedScreen: comparison ?? null,
  };
}

/** JSON leaves the C1 controls as they are, and a terminal would obey them. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
