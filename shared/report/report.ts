// What every form of report is made from.
import type { Analysis } from '../analysis/analysis.ts';
import { valueOf } from '../analysis/setup.ts';
import { SLOW_SAMPLING } from '../analysis/slow-sampling.ts';
import { counted, listed, printable } from '../base/text.ts';
import { formatDuration, formatRate, SECOND } from '../base/units.ts';
import { RESOLUTION_SOURCES } from '../capture/resolution.ts';
import type { OptionValues } from '../controllers/kit/controller.ts';
import type { Option } from '../controllers/kit/option.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import { OPTIONS } from '../controllers/registry.ts';
import { mapOf } from '../detect/interpretation.ts';
import { type Held, holdAgainst } from '../explain/expected/hold.ts';
import type { Explanation } from '../explain/explanation.ts';
import { explainObserved } from '../explain/observed.ts';
import type { ModuleVariant } from '../explain/questions/variants.ts';
import { type Verdict, verdictOf } from '../explain/verdict.ts';
import type { Symptom } from '../findings/fault.ts';
import { denies, EVERY_COMMAND } from '../findings/limitation.ts';
import { controllerOf, type Module, supplyRange } from '../modules/module.ts';
import type { ScreenComparison } from '../picture/compare.ts';
import type { Expected } from '../picture/expected.ts';
import { replayedScreen, replayOf } from '../explain/replayed.ts';
import { hasLimits } from '../timing/table.ts';

export { type Verdict, verdictOf };

export interface CaptureFile {
  name: string;
  sha256?: string;
}

/** What the author of a report chooses. */
export interface ReportOptions {
  /** The author's remark. */
  note?: string;
  /** The most rows for one rule in a CSV report. Left out: all. */
  maxRows?: number;
}

export interface Report extends ReportOptions {
  analysis: Analysis;
  file: CaptureFile;
  /** The moment of the screen; the end when left out. */
  at?: number;
  screen: Screen;
  /** The module that shows it. A fix may be to select another module than the analysis has. */
  screenModule: Module;
  comparison?: ScreenComparison;
  /** 1 for each pixel that is not as expected. */
  marks?: Uint8Array;
  verdict: Verdict;
  /** What the user says that the real display does. */
  symptoms: readonly Symptom[];
  explanation: Explanation;
}

/** What the user says beside the capture. */
export interface Question {
  /** The moment of the screen. Left out: the end. */
  at?: number;
  symptoms?: readonly Symptom[];
  expected?: Expected;
}

export function reportOf(
  analysis: Analysis,
  file: CaptureFile,
  { at, symptoms = [], expected }: Question = {},
): Report {
  const screen = replayedScreen(analysis, at);
  const { comparison, marks, difference }: Partial<Held> = expected ? holdAgainst(analysis, expected, screen, at) : {};
  const verdict = verdictOf(analysis, comparison?.matches === false);
  const screenModule = replayOf(analysis).analysis.module;
  return {
    analysis,
    file,
    at,
    screen,
    screenModule,
    comparison,
    marks,
    verdict,
    symptoms,
    explanation: explainObserved(analysis, { symptoms, difference }),
  };
}

/** The note as it is shown: any system's line breaks are kept, and a note of only spaces is none. */
export function noteOf({ note = '' }: ReportOptions): string | undefined {
  const lines = note.replaceAll('\t', '    ').split(/\r\n|[\n\r\u2028\u2029]/);
  return (
    lines
      .map(printable)
      .join('\n')
      .replace(/^\s*\n/, '')
      .trimEnd() || undefined
  );
}

export function describeWiring(analysis: Analysis): string {
  return Object.entries(mapOf(analysis.detection.interpretation))
    .map(([role, channel]) => (role === channel ? role : `${role}=${channel}`))
    .join(' ');
}

const describeOption = (option: Option, value: string | number | undefined): string | false =>
  value !== undefined &&
  option.described.replace('%', 'choices' in option ? String(value) : option.format(Number(value)));

export const describeOptions = (values: OptionValues): string[] =>
  OPTIONS.flatMap((option) => describeOption(option, valueOf(values, option)) || []);

export function describeFrames({ run: { frames }, module }: Analysis): string | undefined {
  if (!frames) return undefined;
  const { firstSteps, period, span, idleShare, unchangedShare } = frames;
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const rate = period ? `, ${Number((SECOND / period).toPrecision(3))} a second` : '';
  return `${counted(firstSteps.length, 'frame')}${rate}; the bus is idle ${percent(idleShare)} of the ${formatDuration(span, 3)} from the first write to the last; ${percent(unchangedShare)} of the ${controllerOf(module).isColour ? 'pixels' : 'bytes'} written were unchanged`;
}

export const describeTraffic = ({ capture, transfers, run }: Analysis): string =>
  `${capture.format}, ${formatDuration(capture.duration)}, ${counted(transfers.writes, 'write')}, ${counted(transfers.reads, 'read')}${run.nacks.length ? `, ${counted(run.nacks.length, 'NACK')}` : ''}`;

export const describeResolution = ({ resolution }: Analysis): string =>
  `${resolution.ps ? `±${formatDuration(resolution.ps)}` : 'exact'}, ${RESOLUTION_SOURCES[resolution.source]}`;

/** The wiring, and the frames and the options where there are any, as labelled lines. */
export function describeMethod(analysis: Analysis): [label: string, text: string][] {
  const { bench, setup } = analysis;
  const options = [
    setup.replay === 'strict' && 'replayed as received',
    setup.replay === 'fixed' && 'replayed with the fixes',
    ...describeOptions(bench.options),
    setup.mirror && `mirror ${setup.mirror}`,
    setup.failOn && `fail on ${setup.failOn}`,
    setup.ignore?.length && `waived: ${setup.ignore.join(', ')}`,
  ].filter((option) => typeof option === 'string');
  const frames = describeFrames(analysis);
  return [
    ['Wiring', describeWiring(analysis)],
    ...(frames ? [['Frames', frames] as [string, string]] : []),
    ...(options.length ? [['Options', options.join('; ')] as [string, string]] : []),
  ];
}

/** The settings that the result rests on, as labelled lines. */
export function describeSettings(analysis: Analysis): [label: string, text: string][] {
  const { module, bench } = analysis;
  return [
    [
      'Module',
      `${module.name} (${controllerOf(module).name}), ${bench.interpretation.link.name}, ${bench.vdd} V${controllerOf(module).standsIn && !hasLimits(bench.table) ? '' : ` (table for ${supplyRange(bench.table)})`}`,
    ],
    ['Capture', describeTraffic(analysis)],
    ['Resolution', describeResolution(analysis)],
    ...describeMethod(analysis),
  ];
}

/** Rounded up, since a slower one is not tolerated. Nothing where the host polls or the waits are no constraint. */
export function slowestOscillator({
  model,
  run,
  limitations,
}: Analysis): { hz: number; allowedHz: number; step: number } | undefined {
  if (limitations.some((limitation) => denies(limitation, EVERY_COMMAND))) return undefined;
  const slowest = model.slowestOscillator?.(run.finalState);
  return slowest && { ...slowest, hz: Math.ceil(slowest.hz / 1000) * 1000 };
}

const USELESSLY_FAST_HZ = 1e6;

/** Why some checks are unresolved. Slow sampling has its own entry, which names a rate. */
export function describeUndecided({ unresolved, limitations }: Analysis): string | undefined {
  if (unresolved.length === 0 || limitations.some(({ id }) => id === SLOW_SAMPLING.id)) return undefined;
  const each = unresolved.map(({ name, count }) => `${name} (${counted(count, 'check')})`);
  const rate = formatRate(Math.max(...unresolved.map(({ rateHz }) => rateHz)));
  const atLimit = unresolved.filter(({ isAtLimit }) => isAtLimit).map(({ name }) => name);
  const outlook = atLimit.length
    ? `No sample rate can decide a time that is exactly at its limit, so add a margin in the firmware for ${listed(atLimit)}.`
    : `Sampling at ${rate} would decide them, if the times are as measured.`;
  return `These are too close to their limits to decide at this sample rate: ${listed(each)}. ${outlook}`;
}

/** What the capture can and cannot decide. */
export function describeAdvice(analysis: Analysis): string[] {
  const advice = [describeUndecided(analysis)].filter((line) => line !== undefined);
  const slowest = slowestOscillator(analysis);
  if (slowest && slowest.hz < USELESSLY_FAST_HZ) {
    const tightest = `${analysis.commands.nameOf(slowest.step)} at ${analysis.wording.when(slowest.step)}`;
    advice.push(
      `The waits are long enough for an oscillator of ${formatRate(slowest.hz)} or more. The datasheet allows ${formatRate(slowest.allowedHz)}. The wait with the least margin follows ${tightest}.`,
    );
  }
  return advice;
}

/** The flags that check the capture as a variant. */
export function describeFlags({ module, options = {} }: Pick<ModuleVariant, 'module' | 'options'>): string {
  const flags = OPTIONS.flatMap((option) => {
    const value = valueOf(options, option);
    return value === undefined ? [] : `${option.flag.split(' ')[0]} ${value}`;
  });
  return flags.join(' ') || `--module ${module.id}`;
}
