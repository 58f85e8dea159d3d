// The waveform and the timeline, in time proportional to their pixels.
import type { Analysis } from '../analysis/analysis.ts';
import { type Span, spanOf } from '../analysis/findings.ts';
import { maxBy } from '../base/arrays.ts';
import { hex } from '../base/text.ts';
import { EVENT, READ } from '../bus/transfers.ts';
import type { Capture } from '../capture/capture.ts';
import type { Pins } from '../wiring/pins.ts';
import { type LaneSource, laneSources } from './lanes/catalog.ts';
import { segmentsOf, type Sequence } from './lanes/segments.ts';
import type { Activity, Lane, LaneWave, Measure, Segment, Waves } from './protocol.ts';

function bytesOf({ transfers, commands, bench }: Analysis): Sequence {
  return {
    count: transfers.count,
    spanAt: (step) => ({ from: transfers.opens[step], to: transfers.closes[step] }),
    toneAt: (step) => commands.kindOf(step),
    labelsAt: (step) => {
      const flags = transfers.flags[step];
      if (flags & EVENT) return [];
      if (commands.kindOf(step) === 'nibble') return [`${hex(transfers.values[step] >> 4, 1).slice(2)}_`];
      const byte = hex(commands.startOfByte(step) < step ? commands.log.bytes[step] : transfers.values[step]);
      const words = `${flags & READ ? 'read' : 'write'} ${byte}`;
      const bits =
        bench.interpretation.link.bus === 'serial' ? [`${words} = ${Number(byte).toString(2).padStart(8, '0')}`] : [];
      return [...bits, words, byte, byte.slice(2)];
    },
  };
}

function commandsOf({ transfers, commands }: Analysis): Sequence {
  return {
    count: commands.rowCount,
    spanAt: (index) => {
      const { first, last } = commands.row(index);
      return { from: transfers.opens[first], to: transfers.closes[last] };
    },
    toneAt: (index) => commands.kindOf(commands.row(index).main),
    labelsAt: (index) => {
      const row = commands.row(index);
      const [words, name] = [commands.rowWords(row), commands.nameOf(row.main)];
      // Shorter labels are cut at punctuation: after the quoted text, or else before the colon.
      const brief = words.includes('"') ? words.slice(0, words.lastIndexOf('"') + 1) : words.split(': ')[0];
      return [words, brief, name, name.split(' ')[0]];
    },
  };
}

/** Warnings first, so that errors are drawn over them. */
function findingsOf({ findings, transfers }: Analysis, view: Span, width: number): Segment[] {
  const shown = findings
    .filter(({ waived }) => !waived)
    .sort((a, b) => Number(a.severity === 'error') - Number(b.severity === 'error'));
  return shown.flatMap(({ rule, title, severity, occurrences }) => {
    const spanAt = (index: number): Span => {
      const { from, to } = spanOf(occurrences.at(index), transfers);
      return { from: Math.min(from, to), to: Math.max(from, to) };
    };
    return segmentsOf(
      { count: occurrences.count, spanAt, toneAt: () => severity, labelsAt: () => [`${rule}: ${title}`, rule] },
      view,
      width,
    );
  });
}

function waveOf({ lane, track, volts, frames }: LaneSource, view: Span, width: number): LaneWave {
  if (volts) return volts.wave(view, width);
  if (!track) return { kind: 'frames', segments: frames ? segmentsOf(frames(), view, width) : [] };
  return lane.kind === 'bus'
    ? { kind: 'bus', segments: track.values(view, width) }
    : { kind: 'line', pixels: track.pixels(view, width) };
}

export class WaveSource {
  private readonly sources: Map<string, LaneSource>;

  /** `given` holds the user's roles, for a capture with no analysis. */
  constructor(
    private readonly capture: Capture,
    private readonly analysis?: Analysis,
    given: Pins = {},
  ) {
    this.sources = new Map(laneSources(capture, given, analysis).map((source) => [source.lane.id, source]));
  }

  get lanes(): Lane[] {
    return [...this.sources.values()].map(({ lane }) => lane);
  }

  waves(view: Span, width: number, ids: string[] = []): Waves {
    const { analysis } = this;
    return {
      view,
      width,
      lanes: Object.fromEntries(this.sourcesOf(ids).map((source) => [source.lane.id, waveOf(source, view, width)])),
      notes: analysis
        ? [
            findingsOf(analysis, view, width),
            ...[commandsOf, bytesOf].map((of) => segmentsOf(of(analysis), view, width)),
          ]
        : [],
    };
  }

  activity(width: number): Activity {
    const { analysis, capture } = this;
    const changesBy = (time: number): number =>
      analysis?.replay.stepsBy(time) ?? capture.banks.reduce((sum, rows) => sum + rows.rowAt(time), 0);
    const byPixel = (pixel: number): number => (pixel ? changesBy((capture.duration * pixel) / width) : 0);
    const counts = Uint32Array.from({ length: width }, (_, pixel) => byPixel(pixel + 1) - byPixel(pixel));
    return { counts, findings: analysis ? findingsOf(analysis, { from: -1, to: capture.duration }, width) : [] };
  }

  measure(id: string, time: number): Measure | undefined {
    const { track, volts } = this.sources.get(id) ?? {};
    return track && { ...track.measure(time), volts: volts?.at(time) };
  }

  /** The next or the previous edge on any of the lanes. */
  edge(ids: string[], time: number, direction: 1 | -1): number | undefined {
    const edges = this.sourcesOf(ids).flatMap(({ track }) => track?.edge(time, direction) ?? []);
    return maxBy(edges, (edge) => -direction * edge);
  }

  /** The edge on the lanes that is nearest to `time`, if one is within `radius`. */
  snap(ids: string[], time: number, radius: number): number {
    const edges = [this.edge(ids, time - 1, 1), this.edge(ids, time, -1)].filter((edge) => edge !== undefined);
    const nearest = maxBy(edges, (edge) => -Math.abs(edge - time));
    return nearest !== undefined && Math.abs(nearest - time) <= radius ? nearest : time;
  }

  /** A question may have been asked before a change of wiring took some lanes away. */
  private sourcesOf(ids: string[]): LaneSource[] {
    return ids.flatMap((id) => this.sources.get(id) ?? []);
  }
}
