// Draws the waveform's lanes from what the engine sent for each pixel.
import type { Span } from '../../shared/analysis/findings.ts';
import { busValue, type Lane } from '../../shared/analysis/lanes.ts';
import { formatMoment, roundUpNicely } from '../../shared/base/units.ts';
import { MARKS } from '../../shared/report/timing-cells.ts';
import type { Segment, Waves } from '../../shared/session/protocol.ts';
import { watching } from '../../shared/wiring/roles.ts';
import { box, type Colours, fitting, type Pen, write } from './canvas.ts';

export const GUTTER = 84;
export const RULER = 19;
/** Findings, commands and bytes. */
export const NOTE_LANES = ['Findings', 'Commands', 'Bytes'];
export const NOTE_HEIGHT = 18;
export const LINES_TOP = RULER + NOTE_LANES.length * NOTE_HEIGHT + 2;
const TICK_PIXELS = 125;

export const scaleOf =
  ({ from, to }: Span, width: number) =>
  (time: number): number =>
    ((time - from) / (to - from)) * width;

const TONES: Record<Segment['tone'], keyof Colours> = {
  command: 'command',
  lead: 'muted',
  nibble: 'muted',
  data: 'data',
  read: 'read',
  poll: 'muted',
  event: 'cursor',
  error: 'error',
  warning: 'warning',
};

function drawRuler(pen: Pen, { view, width }: Waves, origin: number): void {
  const step = roundUpNicely(((view.to - view.from) / width) * TICK_PIXELS);
  const x = scaleOf(view, width);
  for (let tick = Math.floor((view.from + origin) / step); tick * step - origin < view.to; tick++) {
    const at = Math.round(x(tick * step - origin));
    box(pen, pen.colours.grid, at, 0, 1, pen.height);
    write(pen, pen.colours.muted, tick ? formatMoment(tick * step, step) : '0', at + 4, RULER / 2);
  }
  box(pen, pen.colours.line, 0, RULER - 1, width, 1);
}

function drawSegments(pen: Pen, segments: Segment[], lane: number, width: number): void {
  const [top, height] = [RULER + lane * NOTE_HEIGHT + 2, NOTE_HEIGHT - 3];
  const lefts = segments.map(({ left }) => left).sort((a, b) => a - b);
  // Findings of different rules may start at one place; the last, which is the gravest, gets the label.
  const lastAt = new Map(segments.map((segment) => [segment.left, segment]));
  for (const segment of segments) {
    const { left, right, labels, tone } = segment;
    const colour = pen.colours[TONES[tone]];
    const length = Math.max(2, right - left);
    box(pen, colour, left, top, length, height, length < 8 ? 0.85 : labels.length ? 0.2 : 0.55);
    if (labels.length === 0) continue;
    box(pen, colour, left, top, 1.5, height);
    const marked =
      tone === 'error' || tone === 'warning'
        ? [...labels.map((label) => `${MARKS[tone]} ${label}`), MARKS[tone]]
        : labels;
    const start = Math.max(0, left) + (length < 8 ? length + 2 : 4);
    const label = fitting(pen, marked, (lefts.find((other) => other > left) ?? width) - start - 2);
    if (label && lastAt.get(left) === segment)
      write(pen, lane === 0 ? colour : pen.colours.text, label, start, top + height / 2);
  }
}

/** Calls back for each stretch of pixels in which the lines of `mask` hold still, and each in which they do not. */
function forEachRun(
  { words, changes }: Waves['traces'][number],
  mask: number,
  visit: (from: number, to: number, word: number | undefined) => void,
): void {
  const changesAt = (pixel: number): boolean => (changes[pixel] & watching(mask)) !== 0;
  for (let from = 0, to = 1; from < changes.length; from = to++) {
    while (to < changes.length && changesAt(to) === changesAt(from)) to++;
    visit(from, to, changesAt(from) ? undefined : words[from]);
  }
}

function drawLane(pen: Pen, lane: Lane, waves: Waves, top: number, height: number, end: number): void {
  const colour =
    lane.kind === 'control' ? pen.colours.trace : lane.kind === 'bus' ? pen.colours.accent : pen.colours.muted;
  forEachRun(waves.traces[lane.trace], lane.mask, (from, to, word) => {
    const length = Math.min(to, end) - from;
    if (length <= 0) return;
    if (word === undefined) return box(pen, colour, from, top, length, height + 1, length > 2 ? 0.7 : 1);
    if (lane.kind === 'bus') {
      box(pen, colour, from, top, length, 1);
      box(pen, colour, from, top + height, length, 1);
      if (length > 16)
        write(pen, pen.colours.text, busValue(word, lane.mask), from + length / 2, top + height / 2 + 0.5, 'center');
    } else if ((word >>> 16) & lane.mask) box(pen, pen.colours.warning, from, top + Math.round(height / 2), length, 1);
    else {
      box(pen, colour, from, word & lane.mask ? top : top + height, length, 1);
      if (word & lane.mask) box(pen, colour, from, top, length, height, 0.12);
    }
  });
}

export interface LaneLayout {
  lanes: Lane[];
  /** The height of a lane of a single line; the bus's has room for its values. */
  laneHeight: number;
  origin: number;
  duration: number;
}

export const heightOfLane = ({ kind }: Lane, laneHeight: number): number =>
  kind === 'bus' ? Math.max(laneHeight, 18) : laneHeight;

/** Leaves the pen with x = 0 at the left of the plot, and clipped to it. */
export function drawLanes(pen: Pen, waves: Waves, { lanes, laneHeight, origin, duration }: LaneLayout): void {
  const { context, colours } = pen;
  const tops = lanes.map((_, index) =>
    lanes.slice(0, index).reduce((top, lane) => top + heightOfLane(lane, laneHeight), LINES_TOP),
  );
  box(pen, colours.sunken, GUTTER, 0, pen.width, pen.height);
  box(pen, colours.line, GUTTER - 1, 0, 1, pen.height);
  NOTE_LANES.forEach((label, lane) =>
    write(pen, colours.muted, label, GUTTER - 8, RULER + (lane + 0.5) * NOTE_HEIGHT, 'right'),
  );
  lanes.forEach((lane, index) =>
    write(
      pen,
      lane.kind === 'data' ? colours.muted : colours.text,
      lane.label,
      GUTTER - 8,
      tops[index] + heightOfLane(lane, laneHeight) / 2,
      'right',
    ),
  );

  context.translate(GUTTER, 0);
  context.beginPath();
  context.rect(0, 0, waves.width, pen.height);
  context.clip();
  drawRuler(pen, waves, origin);
  [waves.findings, waves.commands, waves.bytes].forEach((segments, lane) =>
    drawSegments(pen, segments, lane, waves.width),
  );
  const end = scaleOf(waves.view, waves.width)(duration);
  lanes.forEach((lane, index) =>
    drawLane(pen, lane, waves, tops[index] + 2, heightOfLane(lane, laneHeight) - 4 - Number(laneHeight > 12), end),
  );
}
