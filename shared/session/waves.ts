// The waveform and the timeline, in time proportional to their pixels.
import type { Analysis } from '../analysis/analysis.ts';
import { type Span, spanOf } from '../analysis/findings.ts';
import { tracesOf } from '../analysis/lanes.ts';
import { clamp, lastAtMost, maxBy } from '../base/arrays.ts';
import { hex } from '../base/text.ts';
import { EVENT, READ } from '../bus/transfers.ts';
import type { Trace } from '../wiring/trace.ts';
import { ChangeIndex } from './change-index.ts';
import type { Activity, Segment, Waves } from './protocol.ts';

/** Things that end within this many pixels of each other are drawn as one. */
const CROWDED_PIXELS = 3;
const ROOM_FOR_A_LABEL = 10;

interface Sequence {
  count: number;
  spanAt(index: number): Span;
  toneAt(index: number): Segment['tone'];
  labelsAt(index: number): string[];
}

function firstEndingAfter({ count, spanAt }: Sequence, time: number, from: number): number {
  let [low, high] = [from, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (spanAt(middle).to > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

function segmentsOf(sequence: Sequence, view: Span, width: number): Segment[] {
  const perPixel = (view.to - view.from) / width;
  const x = (time: number): number => clamp((time - view.from) / perPixel, -1, width + 1);
  const segments: Segment[] = [];
  for (let index = firstEndingAfter(sequence, view.from, 0); index < sequence.count;) {
    const span = sequence.spanAt(index);
    if (span.from > view.to) break;
    const next = firstEndingAfter(sequence, span.to + CROWDED_PIXELS * perPixel, index + 1);
    const [left, right] = [x(span.from), x(sequence.spanAt(next - 1).to)];
    const room = (next < sequence.count ? x(sequence.spanAt(next).from) : width) - left;
    const isAlone = next === index + 1 || x(span.to) - left >= ROOM_FOR_A_LABEL;
    segments.push({
      left,
      right,
      tone: sequence.toneAt(index),
      labels: isAlone && room >= ROOM_FOR_A_LABEL ? sequence.labelsAt(index) : [],
    });
    index = next;
  }
  return segments;
}

export class WaveSource {
  private readonly indexes: ChangeIndex[];
  private readonly traces: Trace[];

  constructor(private readonly analysis: Analysis) {
    this.traces = tracesOf(analysis);
    this.indexes = this.traces.map(({ times, words }) => new ChangeIndex(times, words));
  }

  waves(view: Span, width: number): Waves {
    return {
      view,
      width,
      traces: this.indexes.map((index) => index.byPixel(view, width)),
      bytes: segmentsOf(this.bytes(), view, width),
      commands: segmentsOf(this.commands(), view, width),
      findings: this.findings(view, width),
    };
  }

  activity(width: number): Activity {
    const { replay, capture } = this.analysis;
    const stepsBy = (pixel: number): number => (pixel ? replay.stepsBy((capture.duration * pixel) / width) : 0);
    const counts = Uint32Array.from({ length: width }, (_, pixel) => stepsBy(pixel + 1) - stepsBy(pixel));
    return { counts, findings: this.findings({ from: -1, to: capture.duration }, width) };
  }

  /** The edge of a wired line that is nearest to `time`, if one is within `radius`. */
  snap(time: number, radius: number): number {
    const edges = this.traces.flatMap(({ times, words }) => {
      const isEdge = (row: number): boolean => row > 0 && words[row] !== words[row - 1];
      let before = lastAtMost(times, time);
      let after = before + 1;
      while (before > 0 && !isEdge(before) && time - times[before] <= radius) before--;
      while (after < times.length && !isEdge(after) && times[after] - time <= radius) after++;
      return [before, after]
        .filter((row) => isEdge(row) && Math.abs(times[row] - time) <= radius)
        .map((row) => times[row]);
    });
    return maxBy(edges, (edge) => -Math.abs(edge - time)) ?? time;
  }

  private bytes(): Sequence {
    const { transfers, commands } = this.analysis;
    return {
      count: transfers.count,
      spanAt: (step) => ({ from: transfers.opens[step], to: transfers.closes[step] }),
      toneAt: (step) => commands.kindOf(step),
      labelsAt: (step) => {
        const flags = transfers.flags[step];
        if (flags & EVENT) return [];
        if (commands.kindOf(step) === 'nibble') return [`${hex(transfers.values[step] >> 4, 1).slice(2)}_`];
        const byte = hex(commands.startOfByte(step) < step ? commands.log.bytes[step] : transfers.values[step]);
        return [`${flags & READ ? 'read' : 'write'} ${byte}`, byte, byte.slice(2)];
      },
    };
  }

  private commands(): Sequence {
    const { transfers, commands } = this.analysis;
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
        return [words, words.split(words.includes('"') ? ', starting at' : ': ')[0], name, name.split(' ')[0]];
      },
    };
  }

  /** Warnings first, so that errors are drawn over them. */
  private findings(view: Span, width: number): Segment[] {
    const { findings, transfers } = this.analysis;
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
}
