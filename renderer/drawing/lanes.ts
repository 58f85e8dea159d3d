// Draws one lane from what the engine sent for each pixel.
import { MARKS } from '../../shared/report/timing-cells.ts';
import { type LaneWave, PIXEL, type Segment } from '../../shared/session/protocol.ts';
import { box, type Colours, fitting, type Pen, write } from './canvas.ts';

/** Where a lane is drawn. The capture lies from `start` to `end`. */
export interface Strip {
  top: number;
  height: number;
  start: number;
  end: number;
}

const LEGEND = 12;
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
  foreign: 'line',
};

export function drawSegments(pen: Pen, segments: Segment[], top: number, height: number, isMarked = false): void {
  const lefts = segments.map(({ left }) => left).sort((a, b) => a - b);
  // Findings of different rules may start at one place; the last, which is the gravest, gets the label.
  const lastAt = new Map(segments.map((segment) => [segment.left, segment]));
  for (const segment of segments) {
    const { left, right, labels, tone } = segment;
    const colour = pen.colours[TONES[tone]];
    const length = Math.max(2, right - left);
    box(pen, colour, left, top, length, height, length < 8 ? 0.85 : labels.length && tone !== 'foreign' ? 0.2 : 0.55);
    if (labels.length === 0) continue;
    box(pen, colour, left, top, 1.5, height);
    const mark = isMarked && (tone === 'error' || tone === 'warning') ? MARKS[tone] : undefined;
    const choices = mark ? [...labels.map((label) => `${mark} ${label}`), mark] : labels;
    const start = Math.max(0, left) + (length < 8 ? length + 2 : 4);
    const label = fitting(pen, choices, (lefts.find((other) => other > left) ?? pen.width) - start - 2);
    const ink = mark ? colour : tone === 'foreign' ? pen.colours.muted : pen.colours.text;
    if (label && lastAt.get(left) === segment) write(pen, ink, label, start, top + height / 2);
  }
}

function drawLine(pen: Pen, pixels: Uint8Array, colour: string, { top, height, start, end }: Strip): void {
  for (let left = start, right = left + 1; left < end; left = right++) {
    const state = pixels[left];
    while (right < end && pixels[right] === state) right++;
    const length = right - left;
    if (state === PIXEL.CHANGING) box(pen, colour, left, top, length, height + 1, length > 2 ? 0.7 : 1);
    else if (state === PIXEL.UNKNOWN) box(pen, pen.colours.warning, left, top + Math.round(height / 2), length, 1);
    else box(pen, colour, left, state === PIXEL.HIGH ? top : top + height, length, 1);
    if (state === PIXEL.HIGH) box(pen, colour, left, top, length, height, 0.12);
  }
}

function drawBus(pen: Pen, segments: Segment[], colour: string, { top, height, start, end }: Strip): void {
  for (const { left: from, right, labels } of segments) {
    const left = Math.max(from, start);
    const length = Math.min(right, end) - left;
    if (length <= 0) continue;
    if (labels.length === 0) box(pen, colour, left, top, length, height + 1, length > 2 ? 0.7 : 1);
    for (const y of [top, top + height]) box(pen, colour, left, y, length, 1);
    const label = fitting(pen, labels, length - 4);
    if (label) write(pen, pen.colours.text, label, left + length / 2, top + height / 2 + 0.5, 'center');
  }
}

function drawVolts(pen: Pen, wave: Extract<LaneWave, { kind: 'volts' }>, colour: string, strip: Strip): void {
  const { top, height, start, end } = strip;
  const { low, high, least, most, levels } = wave;
  const y = (volts: number): number => Math.round(top + LEGEND + ((height - LEGEND) * (most - volts)) / (most - least));
  const marks = levels
    ? [
        { name: 'VIH', volts: levels.high },
        { name: 'VIL', volts: levels.low },
      ]
    : [];
  for (const { volts } of marks)
    for (let x = 0; x < pen.width; x += 7) box(pen, pen.colours.warning, x, y(volts), 3, 1);
  for (let x = start; x < end; x++) box(pen, colour, x, y(high[x]), 1, y(low[x]) - y(high[x]) + 1);
  const scale = `${least.toFixed(1)} to ${most.toFixed(1)} V`;
  const legend = [scale, ...marks.map(({ name, volts }) => `${name} ${Number(volts.toFixed(2))} V`)].join('  ');
  write(pen, pen.colours.muted, legend, 4, top + 3);
}

export function drawLane(pen: Pen, wave: LaneWave, colour: string, strip: Strip): void {
  if (wave.kind === 'line') drawLine(pen, wave.pixels, colour, strip);
  else if (wave.kind === 'volts') drawVolts(pen, wave, colour, strip);
  else if (wave.kind === 'bus') drawBus(pen, wave.segments, colour, strip);
  else drawSegments(pen, wave.segments, strip.top, strip.height + 1);
}
