// What each stage could not see. `weigh` compares these with what each rule needs.
import { counted, listed } from '../base/text.ts';
import { formatDuration, formatMoment } from '../base/units.ts';
import { GAP } from '../bus/transfers.ts';
import type { Capture } from '../capture/capture.ts';
import type { Playback } from '../controllers/kit/run.ts';
import type { Detection } from '../detect/detect.ts';
import { defineLimitation, type Limitation, unknownLines } from '../findings/limitation.ts';
import { controllerOf, type Module } from '../modules/module.ts';
import { LINE } from '../wiring/roles.ts';
import type { Bench } from './bench.ts';
import { missingDataLines, missingReadLine } from './missing-probes.ts';
import type { Run } from './run.ts';
import { slowSampling } from './slow-sampling.ts';
import { spikeLimitations } from './spikes.ts';
import { unlistedChip, unsureGuess, wrongWiring } from './unsure.ts';
import { unusedSelects } from './unused-selects.ts';

const MOST_GAPS_LISTED = 3;

// A gap denies nothing itself. It limits what follows through the state that the controller then has to assume.
export const CAPTURE_GAP = defineLimitation({
  id: 'capture-gap',
  title: 'Part of the capture was not recorded',
  symptoms: [],
  about: {
    meaning:
      'The recording pauses and resumes. Nothing is measured across a gap, and after a gap the display’s earlier contents are unknown.',
    seen: 'Nothing on the display. The replay has unknown areas after the gap.',
    method: 'The file marks a span as not recorded, as $dumpoff does in a VCD.',
    fix: 'Capture again without a pause. If the analyzer cannot keep up, lower the sample rate or use fewer channels.',
  },
  describe({ gaps: all, origin }: Pick<Capture, 'gaps' | 'origin'>) {
    const spans = all
      .slice(0, MOST_GAPS_LISTED)
      .map(({ from, to }) => `${formatDuration(to - from)} from ${formatMoment(origin + from)}`);
    const more = all.length > spans.length ? [counted(all.length - spans.length, 'more gap')] : [];
    return {
      cause: `Nothing was recorded for ${listed([...spans, ...more])}. No time is measured across a gap. After a gap, the display’s earlier contents are unknown.`,
      fix: 'Capture again without a pause. If the analyzer cannot keep up, lower the sample rate or use fewer channels. In a simulation, leave out $dumpoff.',
      headline: `the capture has ${counted(all.length, 'gap')}`,
    };
  },
});

function gaps(capture: Capture, { bus: { transfers } }: Run): Limitation[] {
  if (capture.gaps.length === 0) return [];
  const step = transfers.flags.indexOf(GAP);
  return [CAPTURE_GAP.of(capture, { step: step < 0 ? undefined : step })];
}

export const LATE_START = defineLimitation({
  id: 'late-start',
  title: 'The capture begins too late',
  symptoms: [],
  about: {
    meaning:
      'The capture does not show how the controller was initialised, so the replay assumes some of its state. Violations that depend on that state are reported as unconfirmed.',
    seen: 'Nothing on the display. The replay may differ from the display where an assumption is wrong.',
    method: 'The replay tracks which settings it has seen since the start of the capture, or since a gap.',
    fix: 'Start the capture before the display is reset and initialised, and record without a pause.',
  },
  describe: ({ unseen }: { unseen: string }) => ({
    cause: `The capture does not show ${unseen}.`,
    fix: 'Start the capture before the display is reset and initialised, and record without a pause.',
  }),
});

export function unseenState(module: Module, { assumed }: Playback): Limitation[] {
  return Object.values(controllerOf(module).facts).flatMap((unseen, bit) =>
    assumed
      .filter(({ facts }) => (facts >> bit) & 1)
      .map(({ from, to }) => LATE_START.of({ unseen }, { denies: { facts: 1 << bit }, steps: [from, to] })),
  );
}

/** The most important comes first. */
export function limitationsOf(capture: Capture, detection: Detection, bench: Bench, run: Run): Limitation[] {
  const ofController = run.model.limitations?.(run.finalState, run.log) ?? [];
  const knowsOfPolls = ofController.some((limitation) => unknownLines(limitation) & LINE.RW);
  const sampling = slowSampling(bench, run);
  const missedPulses = sampling.filter(({ headline }) => headline);
  const unseen = [
    ...sampling,
    ...gaps(capture, run),
    ...spikeLimitations(bench.spikes, capture),
    ...missingDataLines(capture, bench, run),
    ...ofController,
    ...unusedSelects(capture, bench, run),
    ...(knowsOfPolls ? [] : missingReadLine(bench, run)),
  ];
  // A missing probe or missed pulses explain meaningless traffic better than a wiring mistake does.
  const unlisted = unlistedChip(detection, bench, run.model.guessedLayout);
  const wiring = unseen.some(({ headline, id }) => headline && id !== CAPTURE_GAP.id)
    ? []
    : wrongWiring(capture, bench, run.bus.transfers);
  return [
    // Missed pulses garble the commands, which then fit no listed controller.
    ...missedPulses,
    ...unlisted,
    ...unseen.filter((limitation) => !missedPulses.includes(limitation)),
    ...(wiring.length ? wiring : unsureGuess(detection, bench)),
    ...unseenState(bench.interpretation.module, run),
  ];
}
