// Long leads put spikes on a clocked bus. Where the frames make sense only without them, they are left out, and reported once.
import { counted, listed, printable } from '../base/text.ts';
import { formatMoment, NS } from '../base/units.ts';
import { isParallel } from '../bus/link.ts';
import { narrowPulses, ONE_SAMPLE, selectionsOf, TWO_SAMPLES } from '../bus/narrow-pulses.ts';
import type { Capture, Channel } from '../capture/capture.ts';
import { edgeLists } from '../capture/edge-lists.ts';
import { type RemovedGlitches, removeGlitches } from '../capture/glitch-filter.ts';
import { devicesOn } from '../detect/buses/i2c.ts';
import { busesOf, detect, type Detection, type Hints, NotUnderstood } from '../detect/detect.ts';
import { type Interpretation, type Signals, signalsOf } from '../detect/interpretation.ts';
import { orRejection } from '../detect/rejection.ts';
import { defineLimitation, type Limitation } from '../findings/limitation.ts';
import { channelsOf, isSameSignal, pinsWhere, toPinMap } from '../wiring/pins.ts';
import { LINE } from '../wiring/roles.ts';

/** In samples: how long a spike may be, and how long the line's usual pulses must then be. The surest comes first. */
const SCALES = [
  { spike: TWO_SAMPLES, usual: 10 },
  { spike: ONE_SAMPLE, usual: 2.5 },
];
/** What I²C's fast mode calls a spike. A fast analyzer sees it as many samples. */
const LONGEST_SPIKE = 50 * NS;
const [EDGES_TO_JUDGE, MOST_CHANNELS] = [2000, 32];

export interface Despiked {
  capture: Capture;
  detection: Detection;
  signals?: Signals;
  /** The spikes that would have corrupted a frame. */
  spikes: RemovedGlitches[];
}

function slowChannels(capture: Capture, channels: Channel[], usual: number): Channel[] {
  // A quarter is enough, since the spikes themselves may be most of the pulses of one level.
  const isSlow = (times: number[]): boolean =>
    [0, 1].every(
      (level) =>
        8 * times.filter((time, at) => at % 2 === level && time - times[at - 1] >= usual).length >= times.length,
    );
  return edgeLists(capture, channels, EDGES_TO_JUDGE).flatMap(({ channel, times }) => (isSlow(times) ? channel : []));
}

function incompleteFrames(capture: Capture, interpretation: Interpretation): number {
  return interpretation.link.bus === 'i2c'
    ? devicesOn(capture, interpretation.pins).cut
    : Number(selectionsOf(signalsOf(capture, interpretation).front, interpretation.link) !== 'whole');
}

/** Spikes can be told from pulses only on a slow clock: on an undersampled one, every pulse is short. */
const hasClock = (slow: Channel[], { pins: { SCL } }: Interpretation): boolean =>
  slow.some((channel) => SCL?.channel && isSameSignal(channel, SCL.channel));

/** The capture without the spikes of `channels`, if that makes more frames complete. */
function without(
  capture: Capture,
  hints: Hints,
  channels: Channel[],
  spike: number,
  { isSure, isFound }: { isSure: boolean; isFound: boolean },
): Despiked | undefined {
  if (channels.length === 0) return undefined;
  const { capture: clean, removed } = removeGlitches(capture, spike, channels);
  const clockedBuses = (lines: Capture): string =>
    busesOf(lines, hints)
      .filter(({ kind }) => kind === 'i2c' || kind === 'serial')
      .map(({ kind, pins, address, isReadable, isThreeWire, remedy }) =>
        JSON.stringify([kind, toPinMap(pins), address, isReadable, isThreeWire, Boolean(remedy)]),
      )
      .join();
  // A search is slow, so a rejected capture is searched again only if removing the spikes changed the buses found.
  const isChanged = (buses: string): boolean => buses !== '' && buses !== clockedBuses(capture);
  const isWorthSearching = removed.length > 0 && (isFound || isChanged(clockedBuses(clean)));
  const detection = isWorthSearching && orRejection(() => detect(clean, hints));
  if (!detection || detection instanceof NotUnderstood || isParallel(detection.interpretation.link)) return undefined;
  const { interpretation } = detection;
  if (!hasClock(channels, interpretation)) return undefined;
  const helps = incompleteFrames(clean, interpretation) < incompleteFrames(capture, interpretation);
  // SDA has harmless spikes when its driver changes, and from crosstalk as SCL falls. No chip samples it then.
  if (!helps && !(isSure && interpretation.link.bus === 'i2c')) return undefined;
  const isIgnored = (interpretation.link.backpack?.ignoresSpikesNs ?? 0) * NS + 1 >= spike;
  const wiredNames = channelsOf(interpretation.pins).map(({ name }) => name);
  return {
    capture: clean,
    detection,
    spikes: helps && !isIgnored ? removed.filter(({ channel }) => wiredNames.includes(channel)) : [],
  };
}

export function detectThroughSpikes(capture: Capture, hints: Hints, resolution: () => number): Despiked {
  const first = orRejection(() => detect(capture, hints));
  const found = first instanceof NotUnderstood ? undefined : first;
  const signals = found && signalsOf(capture, found.interpretation);
  if (found && isParallel(found.interpretation.link)) return { capture, detection: found, signals, spikes: [] };
  const ignored = (found?.interpretation.link.backpack?.ignoresSpikesNs ?? 0) * NS;
  const lines = LINE.SCL | (found?.interpretation.link.bus === 'i2c' ? LINE.SDA : LINE.CS);
  const scales = SCALES.map(({ spike, usual }) => ({
    width: Math.max(spike * resolution(), ignored + 1),
    ratio: usual / spike,
  }));
  if (LONGEST_SPIKE > scales[0].width) scales.push({ ...scales[0], width: LONGEST_SPIKE + resolution() });
  const maySpike = ({ width }: (typeof scales)[number]): boolean =>
    signals
      ? narrowPulses(signals.front, lines, width / ONE_SAMPLE).length > 0
      : capture.channels.length <= MOST_CHANNELS;
  const suspects = found
    ? channelsOf(pinsWhere(found.interpretation.pins, (role) => ['SCL', 'SDA', 'CS'].includes(role)))
    : capture.channels;
  for (const scale of scales) {
    const slow = slowChannels(capture, suspects, scale.width * scale.ratio);
    if ((found && !hasClock(slow, found.interpretation)) || !maySpike(scale)) continue;
    const despiked = without(capture, hints, slow, scale.width, {
      isSure: scale === scales[0],
      isFound: found !== undefined,
    });
    if (despiked) return despiked;
  }
  if (first instanceof NotUnderstood) throw first;
  return { capture, detection: first, signals, spikes: [] };
}

export const SPIKES = defineLimitation({
  id: 'spikes',
  title: 'The capture has spikes',
  symptoms: ['noise'],
  about: {
    meaning: 'An SPI or I²C line has very short pulses that would corrupt the bytes. The replay leaves them out.',
    seen: 'Nothing, if only the probe picks them up. If the display sees them too, the picture is garbled.',
    method: 'The pulses last one or two samples, or up to 50 ns, and the bytes are complete only without them.',
    fix: 'Shorten the probe’s ground lead. If the spikes remain, shorten the bus wires and keep the clock away from the other wires.',
  },
  isWorthTelling: true,
  describe({ spikes, first }: { spikes: RemovedGlitches[]; first: string }) {
    const where = listed(spikes.map(({ channel, count }) => `${counted(count, 'spike')} on ${printable(channel)}`));
    return {
      cause: `Found ${where}, the first at ${first}. The replay leaves the spikes out, because the bytes are complete only without them. The spikes may come from the probes, or the display may see them too.`,
      fix: 'Shorten the probe’s ground lead, and capture again. If the spikes remain, shorten the bus wires and keep the clock away from the other wires.',
    };
  },
});

export function spikeLimitations(spikes: RemovedGlitches[], { origin }: Capture): Limitation[] {
  if (spikes.length === 0) return [];
  return [SPIKES.of({ spikes, first: formatMoment(origin + Math.min(...spikes.map(({ first }) => first))) })];
}
