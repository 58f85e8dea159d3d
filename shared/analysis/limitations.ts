// What each stage could not see. `weigh` holds these against what each rule needs.
import { lastAtMost } from '../base/arrays.ts';
import { counted, listed } from '../base/text.ts';
import { formatDuration, formatMoment, formatRate, NS, roundUpNicely, SECOND } from '../base/units.ts';
import { isParallel } from '../bus/link.ts';
import {
  framesOf,
  isClockRegular,
  latchesEveryChange,
  type NarrowPulses,
  narrowPulses,
  pulsesInsideWrites,
  selectionsOf,
} from '../bus/narrow-pulses.ts';
import { GAP } from '../bus/transfers.ts';
import type { Capture } from '../capture/capture.ts';
import type { Detection } from '../detect/detect.ts';
import { mapOf } from '../detect/interpretation.ts';
import { findRewiring } from '../detect/chips/rewiring.ts';
import { type Limitation, unknownLines } from '../findings/limitation.ts';
import { controllerOf, type Module } from '../modules/module.ts';
import { specOf } from '../wiring/pin-spec.ts';
import { channelsOf } from '../wiring/pins.ts';
import { DATA_LINES, DATA_ROLES, LINE, rolesIn } from '../wiring/roles.ts';
import type { Bench } from './bench.ts';
import type { Run } from './run.ts';
import { spikeLimitations } from './spikes.ts';
import { unusedSelects } from './unused-selects.ts';
import type { Playback } from '../controllers/kit/run.ts';

/** Fewer narrow pulses than this share of a line's are glitches, if they are also far under the module's limit. */
const GLITCH_SHARE = 0.05;
const FEWEST_MEANT = 3;
const DOUBLE_SHARE = 0.1;
const SAMPLES_TO_A_PULSE = 2;
/** The shortest SCL pulse of fast-mode I²C. */
const I2C_PULSE = 600 * NS;
const MOST_GAPS_LISTED = 3;

/** The shortest strobe or clock pulse that the module allows. */
function shortestPulse({ interpretation, table }: Bench): number {
  const widths = table.limits.filter(({ interval }) => ['width', 'clockHigh', 'clockLow'].includes(interval));
  return interpretation.backpack || widths.length === 0 ? I2C_PULSE : Math.min(...widths.map(({ ns }) => ns * NS));
}

function slowSampling(bench: Bench, { bus: { transfers } }: Run): Limitation[] {
  const { interpretation, signals, resolution } = bench;
  const { link } = interpretation;
  const specs = rolesIn(interpretation.pins).flatMap((role) => specOf(link.pins, role) ?? []);
  const lines = specs.reduce((all, { line, isPulsed }) => (isPulsed ? all | line : all), 0);
  const shortest = shortestPulse(bench);
  const isMeant = ({ single, all }: NarrowPulses): boolean =>
    2 * resolution > shortest || single >= Math.max(FEWEST_MEANT, GLITCH_SHARE * all);
  // Pulses of one width that show now as one sample and now as two are longer than a sample, and none is missed.
  const hasDoubles = ({ single, double }: NarrowPulses): boolean => double >= DOUBLE_SHARE * (single + double);
  const found = narrowPulses(signals.front, lines, resolution)
    .filter(isMeant)
    .sort((a, b) => (link.bus === 'serial' ? Number(b.line === LINE.SCL) - Number(a.line === LINE.SCL) : 0));
  const parts =
    found.length > 0 &&
    (link.bus === 'serial' ? selectionsOf(signals.front, link) : link.bus === 'i2c' && framesOf(signals.front));
  // A select that pulses with each write is longer than the strobe, and shows whether or not that does.
  const strobes = found.every(({ line }) => line === LINE.CS) ? lines : lines & ~LINE.CS;
  let latchesAll: boolean | undefined;
  const seemsWhole = (own: NarrowPulses): boolean =>
    (hasDoubles(own) && parts !== 'cut') ||
    (isParallel(link) && (own.line & lines) !== 0 && (latchesAll ??= latchesEveryChange(signals.trace, strobes)));
  if (isParallel(link) && resolution > shortest) found.push(...pulsesInsideWrites(signals.trace, link.bus, resolution));
  const narrow = found.find((own) => !seemsWhole(own)) ?? found.at(0);
  if (!narrow || (link.bus === 'i2c' && parts === 'whole')) return [];
  if (parts === 'whole' && (seemsWhole(narrow) || isClockRegular(signals.front, resolution, link))) return [];
  const outlook = seemsWhole(narrow)
    ? `${hasDoubles(narrow) ? 'Others last two' : 'Every value on the bus has its strobe'}, so probably none was missed, but the capture cannot prove it`
    : 'Others may have fallen between two samples, so the screen and the commands may be wrong';
  const rate = formatRate(roundUpNicely((SAMPLES_TO_A_PULSE * SECOND) / Math.min(shortest, resolution)));
  const role = specs.find(({ line }) => line === narrow.line)?.role;
  const limitation: Limitation = {
    id: 'slow-sampling',
    title: seemsWhole(narrow) ? 'The sample rate is barely enough' : 'The capture was sampled too slowly',
    isGuess: false,
    step: transfers.count ? Math.max(0, lastAtMost(transfers.opens, narrow.first, transfers.count)) : undefined,
    cause: `At ${formatRate(SECOND / resolution)}, ${counted(narrow.single, 'pulse')} on ${role} ${narrow.single === 1 ? 'lasts' : 'last'} a single sample. ${outlook}. Nothing that a missed pulse would explain counts as a fault.`,
    fix: `Capture again at ${rate} or more.`,
    denies: { everyPulse: true },
    isWorthTelling: true,
    headline: seemsWhole(narrow) ? undefined : 'pulses that the analyzer may have missed',
  };
  // A backpack's whole port is read from those pulses.
  const ofPort: Limitation = { ...limitation, denies: 'module', isWorthTelling: false, headline: undefined };
  return interpretation.backpack && limitation.headline ? [limitation, ofPort] : [limitation];
}

function gaps({ gaps: all, origin }: Capture, { bus: { transfers } }: Run): Limitation[] {
  if (all.length === 0) return [];
  const spans = all
    .slice(0, MOST_GAPS_LISTED)
    .map(({ from, to }) => `${formatDuration(to - from)} from ${formatMoment(origin + from)}`);
  const more = all.length > spans.length ? [counted(all.length - spans.length, 'more span')] : [];
  const step = transfers.flags.indexOf(GAP);
  return [
    {
      id: 'capture-gap',
      title: 'Part of the capture was not recorded',
      isGuess: false,
      step: step < 0 ? undefined : step,
      cause: `Nothing was recorded for ${listed([...spans, ...more])}. Nothing is measured across a gap, and what the display held before it is unknown after it.`,
      fix: 'Capture again without a pause: lower the sample rate or the number of channels if the analyzer cannot keep up, and leave out $dumpoff in a simulation.',
      // What follows a gap is in doubt through the state that the controller then has to assume.
      denies: {},
      headline: counted(all.length, 'gap'),
    },
  ];
}

function missingDataLines(
  { channels }: Capture,
  { interpretation, signals: { trace } }: Bench,
  { model, log }: Run,
): Limitation[] {
  if (!isParallel(interpretation.link)) return [];
  const lines = (model.dataLinesInUse?.(log) ?? DATA_LINES) & ~trace.wired;
  if (lines === 0) return [];
  const missing = DATA_ROLES.filter((role) => lines & LINE[role]);
  const spare = (['RES', 'CS', 'VDD'] as const).filter((role) => interpretation.pins[role]?.channel);
  const hint =
    spare.length >= missing.length ? ` If channels are short, the probes on ${listed(spare)} can be spared first.` : '';
  return [
    {
      id: 'missing-probe',
      title: missing.length > 1 ? 'Data lines have no probe' : 'A data line has no probe',
      isGuess: false,
      cause: `There is no probe on ${listed(missing)}. The timing of the probed lines is checked, but those bits of every byte are unknown, so the commands and the screen cannot be judged.`,
      fix: `${channels.length > channelsOf(interpretation.pins).length ? 'If other channels are these lines, say so with --map. If not, probe' : 'Probe'} ${listed(missing)} too, and capture again.${hint}`,
      denies: { lines },
      headline: `no probe on ${listed(missing)}`,
    },
  ];
}

function missingReadLine({ interpretation, signals: { trace } }: Bench, { bus: { answers } }: Run): Limitation[] {
  const limitation = { id: 'missing-probe', isGuess: false };
  if (interpretation.link.bus === '80' && !(trace.wired & LINE.RD)) {
    const [cause, fix] = [
      'RD has no probe, so reads do not show.',
      'Probe RD too. If it is tied high, say so with --map RD=high.',
    ];
    return [{ ...limitation, title: 'RD has no probe', cause, fix, denies: { lines: LINE.RD } }];
  }
  // A host that sets its data late does so for commands and data alike.
  const [fewer, more] = answers.toSorted((a, b) => a.answered - b.answered);
  if (more.answered < 2 || fewer.strobes < 4 || fewer.answered > fewer.strobes / 50) return [];
  return [
    {
      ...limitation,
      title: 'RW has no probe, and the host seems to read',
      isGuess: true,
      cause: `In ${counted(more.answered, 'strobe')} the data lines change just after E rises, as they do when the module answers a read. With no probe on RW, reads cannot be told from writes for sure.`,
      fix: 'Probe RW too, and capture again. If it is tied low, say so with --map RW=low.',
      denies: { lines: LINE.RW },
      headline: 'no probe on RW',
    },
  ];
}

export function unseenState(module: Module, { assumed }: Playback): Limitation[] {
  return Object.values(controllerOf(module).facts).flatMap((words, bit) =>
    assumed
      .filter(({ facts }) => (facts >> bit) & 1)
      .map(({ from, to }): Limitation => ({
        id: 'late-start',
        title: 'The capture begins too late',
        isGuess: false,
        cause: `The capture does not show ${words}.`,
        fix: 'Capture from before the display is reset and initialised, in one piece.',
        denies: { facts: 1 << bit },
        steps: [from, to],
      })),
  );
}

function wrongWiring(capture: Capture, { interpretation }: Bench): Limitation[] {
  const rewiring = findRewiring(capture, interpretation);
  if (!rewiring) return [];
  return [
    {
      id: interpretation.backpack ? 'backpack-wiring' : 'wiring',
      title: interpretation.backpack ? 'The backpack’s port map looks wrong' : 'The wiring looks wrong',
      isGuess: true,
      cause: `As wired, the traffic makes little sense. It does if ${rewiring.slip}.`,
      fix: interpretation.backpack
        ? 'If the board is wired as you said, give the driver that port map. If not, use the wiring given here.'
        : 'If the probes are on the pins that their names say, mend that in the wires or in the firmware. If not, use the wiring given here.',
      rewiring: mapOf(rewiring.interpretation),
      denies: 'wiring',
      headline: 'a wiring in doubt',
    },
  ];
}

function unsureGuess(
  { confidence, isModuleGuessed, isWiringGuessed, isRemembered }: Detection,
  { signals }: Bench,
): Limitation[] {
  // The wiring of a port that is never written to decides nothing.
  const isWiringUnsure = isWiringGuessed && signals.port?.writes !== 0;
  if (confidence !== 'unsure' || !(isModuleGuessed || isWiringUnsure)) return [];
  const guessed = [isModuleGuessed && 'module', isWiringUnsure && 'wiring'].filter((part) => part !== false);
  const options = [isModuleGuessed && '--module', isWiringUnsure && '--map'].filter((part) => part !== false);
  return [
    {
      id: 'unsure-reading',
      title: 'This may be the wrong reading',
      isGuess: true,
      cause: isRemembered
        ? 'The wiring is remembered from another capture, and this traffic does not bear it out.'
        : `The ${listed(guessed)} had to be guessed from the traffic, and the guess is unsure.`,
      fix: `If the screen is yours, confirm it with ${listed(options)}; if not, correct it there.`,
      denies: isWiringUnsure ? 'wiring' : 'module',
      headline: `a ${listed(guessed, 'or')} in doubt`,
    },
  ];
}

function unlistedChip({ isModuleGuessed }: Detection, { interpretation: { module } }: Bench): Limitation[] {
  const { standsIn, isColour } = controllerOf(module);
  if (!standsIn) return [];
  const { width, height } = module.glass;
  const family = `The traffic is ${isColour ? 'a colour TFT’s' : 'a paged display’s'}, and fits none of the listed chips. `;
  const shown =
    standsIn === 'list'
      ? 'Only the bytes and their times are shown.'
      : `The picture, ${width}x${height}, is drawn from the commands that all such chips share.`;
  return [
    {
      id: 'unlisted-chip',
      title: 'This chip is not listed',
      isGuess: isModuleGuessed,
      cause: `${isModuleGuessed ? family : ''}${shown} Its set-up, its waits and its timing cannot be judged.`,
      fix: `Hold the measured times against its datasheet, or compare with a driver that works.${isModuleGuessed ? ' If it is a listed chip after all, name it with --module.' : ''}`,
      denies: {},
      headline: 'a chip with no model here',
    },
  ];
}

/** Most telling first. */
export function limitationsOf(capture: Capture, detection: Detection, bench: Bench, run: Run): Limitation[] {
  const own = run.model.limitations?.(run.finalState, run.log) ?? [];
  const knowsOfPolls = own.some((limitation) => unknownLines(limitation) & LINE.RW);
  const unseen = [
    ...slowSampling(bench, run),
    ...gaps(capture, run),
    ...spikeLimitations(bench.spikes, capture),
    ...missingDataLines(capture, bench, run),
    ...own,
    ...unusedSelects(capture, bench, run),
    ...(knowsOfPolls ? [] : missingReadLine(bench, run)),
  ];
  // What the capture lacks explains nonsense better than a slip in the wiring does.
  const unlisted = unlistedChip(detection, bench);
  const wiring = unseen.some(({ headline, id }) => headline && id !== 'capture-gap') ? [] : wrongWiring(capture, bench);
  return [
    ...unlisted,
    ...unseen,
    ...(wiring.length ? wiring : unsureGuess(detection, bench)),
    ...unseenState(bench.interpretation.module, run),
  ];
}
