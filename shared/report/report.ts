// What every form of report is made from.
import type { Analysis } from '../analysis/analysis.ts';
import { counted, listed } from '../base/text.ts';
import { formatDuration, formatRate } from '../base/units.ts';
import { RESOLUTION_SOURCES } from '../capture/resolution.ts';
import type { Screen } from '../controllers/screen.ts';
import { mapOf } from '../detect/reading.ts';
import type { Severity } from '../findings/rule.ts';
import { controllerOf, supplyRange } from '../modules/module.ts';
import type { ScreenComparison } from '../picture/compare.ts';
import { BUS_NAMES } from '../wiring/roles.ts';

export interface CaptureFile {
  name: string;
  sha256?: string;
}

export interface Verdict {
  /** `inconclusive`: nothing failed, but there was nothing to check, or the wiring is in doubt. */
  kind: 'fail' | 'inconclusive' | 'warning' | 'unresolved' | 'pass';
  /** Whether the check fails, under the setup's `failOn`. */
  failed: boolean;
  label: string;
  detail: string;
}

export interface Report {
  analysis: Analysis;
  file: CaptureFile;
  /** The moment of the screen; the end when left out. */
  at?: number;
  screen: Screen;
  comparison?: ScreenComparison;
  verdict: Verdict;
}

export function verdictOf(analysis: Analysis, comparison?: ScreenComparison): Verdict {
  const { findings, setup, transfers, diagnoses, detection } = analysis;
  const rules = (severity: Severity): number =>
    findings.filter((finding) => finding.severity === severity && !finding.waived).length;
  const [errors, warnings] = [rules('error'), rules('warning')];
  const unresolved = analysis.unresolved.reduce(
    (sum, { rule, count }) => sum + (setup.ignore?.includes(rule) ? 0 : count),
    0,
  );
  const waived = findings.filter((finding) => finding.waived).length;
  const differs = comparison?.matches === false;
  const failing = { error: errors, warning: errors + warnings, unresolved: errors + warnings + unresolved }[
    setup.failOn ?? 'error'
  ];
  const failed = failing > 0 || differs;
  const isBlank = diagnoses.some(({ id }) => id === 'blank');
  const inDoubt = diagnoses.some(({ doubtsWiring }) => doubtsWiring) || detection.confidence === 'unsure';

  const parts = [
    errors && counted(errors, 'error'),
    warnings && counted(warnings, 'warning'),
    unresolved && counted(unresolved, 'unresolved check'),
    differs && 'a screen that differs',
    isBlank && 'a blank glass',
    inDoubt && 'a wiring or module in doubt',
    waived && counted(waived, 'waived rule'),
  ].filter((part) => typeof part === 'string');
  const detail = listed(parts) || 'no breach in all that the capture can show';
  if (failed) return { kind: 'fail', failed, label: 'Fail', detail };
  if (inDoubt || transfers.count === transfers.events)
    return { kind: 'inconclusive', failed, label: 'Inconclusive', detail };
  if (warnings || isBlank) return { kind: 'warning', failed, label: 'No errors', detail };
  return unresolved
    ? { kind: 'unresolved', failed, label: 'No errors', detail }
    : { kind: 'pass', failed, label: 'Pass', detail };
}

export function reportOf(
  analysis: Analysis,
  file: CaptureFile,
  at?: number,
  compare?: (screen: Screen) => ScreenComparison,
): Report {
  const screen = analysis.screenAt(at);
  const comparison = compare?.(screen);
  return { analysis, file, at, screen, comparison, verdict: verdictOf(analysis, comparison) };
}

export function describeWiring(analysis: Analysis): string {
  return Object.entries(mapOf(analysis.detection.reading))
    .map(([role, channel]) => (role === channel ? role : `${role}=${channel}`))
    .join(' ');
}

/** The settings that the result rests on, as labelled lines. */
export function describeSettings(analysis: Analysis): [label: string, text: string][] {
  const { module, bench, resolution, transfers, capture, setup } = analysis;
  const options = [
    setup.replay === 'strict' && 'strict replay',
    setup.foscHz && `oscillator ${formatRate(setup.foscHz)}`,
    bench.options.font && `font ${bench.options.font}`,
    setup.ramKb && `${setup.ramKb} KB RAM`,
    setup.rom && `ROM ${setup.rom}`,
    setup.mirror && `mirror ${setup.mirror}`,
    setup.failOn && `fail on ${setup.failOn}`,
    setup.ignore?.length && `waived: ${setup.ignore.join(', ')}`,
  ].filter((option) => typeof option === 'string');
  return [
    [
      'Module',
      `${module.name} (${controllerOf(module).name}), ${BUS_NAMES[bench.reading.bus]}, ${bench.vdd} V (table for ${supplyRange(bench.table)})`,
    ],
    [
      'Capture',
      `${capture.format}, ${formatDuration(capture.duration)}, ${counted(transfers.writes, 'write')}, ${counted(transfers.reads, 'read')}`,
    ],
    [
      'Resolution',
      `${resolution.ps ? `±${formatDuration(resolution.ps)}` : 'exact'}, ${RESOLUTION_SOURCES[resolution.source]}`,
    ],
    ['Wiring', describeWiring(analysis)],
    ...(options.length ? [['Options', options.join('; ')] as [string, string]] : []),
  ];
}

/** Rounded up, since a slower one is not tolerated. Nothing where the host polls or the waits are no constraint. */
export function slowestOscillator({ model, run }: Analysis): { hz: number; step: number } | undefined {
  const slowest = model.slowestOscillator?.(run.finalState);
  return slowest && { ...slowest, hz: Math.ceil(slowest.hz / 1000) * 1000 };
}

const USELESSLY_FAST_HZ = 1e6;

/** What the capture says about its own limits. */
export function describeAdvice(analysis: Analysis): string[] {
  const { unresolved } = analysis;
  const advice: string[] = [];
  if (unresolved.length) {
    const each = unresolved.map(
      ({ rule, count, rateHz }) => `${rule} (${counted(count, 'check')}, ${formatRate(rateHz)})`,
    );
    const rate = formatRate(Math.max(...unresolved.map(({ rateHz }) => rateHz)));
    advice.push(
      `The capture is too coarse to decide ${listed(each)}. Sampling at ${rate} would decide them, if the intervals are as measured.`,
    );
  }
  const slowest = slowestOscillator(analysis);
  if (slowest && slowest.hz < USELESSLY_FAST_HZ) {
    const tightest = `${analysis.commands.nameOf(slowest.step)} at ${analysis.wording.when(slowest.step)}`;
    advice.push(
      `The slowest oscillator that the waits tolerate is ${formatRate(slowest.hz)} (the datasheet allows down to 190 kHz). The tightest wait follows ${tightest}.`,
    );
  }
  return advice;
}
