// What is drawn over the waveform: a violation as a datasheet shows it, the pointer's measure, the cursors and the playhead.
import type { Dimension } from '../../shared/analysis/lanes.ts';
import { clamp } from '../../shared/base/arrays.ts';
import { formatDuration } from '../../shared/base/units.ts';
import { PASS, VIOLATION } from '../../shared/findings/verdict.ts';
import { describeRequirement } from '../../shared/report/limit-words.ts';
import type { Measure } from '../../shared/session/protocol.ts';
import { box, dashed, type Pen, triangle, write } from './canvas.ts';
import { NOTE_HEIGHT, RULER } from './waveform.ts';

type Scale = (time: number) => number;
const HEAD = 7;
/** The height of a strip under the lanes. The flags of the cursors and of a limit stand there, and so hide no value. */
export const FOOT = 16;

export function drawFoot(pen: Pen): void {
  box(pen, pen.colours.panel, 0, pen.height - FOOT, pen.width, FOOT);
}

function label(pen: Pen, colour: string, text: string, centre: number, y: number, width: number): void {
  const half = pen.context.measureText(text).width / 2 + 6;
  const x = clamp(centre, half, width - half);
  box(pen, colour, x - half, y - 8, 2 * half, 16);
  write(pen, pen.colours.panel, text, x, y, 'center');
}

/** Its heads go outside when there is no room between the edges. */
function arrow(pen: Pen, colour: string, left: number, right: number, y: number): void {
  const inwards = right - left > 3 * HEAD ? 1 : -1;
  const overhang = inwards > 0 ? 0 : 2 * HEAD;
  box(pen, colour, left - overhang, y, right - left + 2 * overhang, 1);
  triangle(pen, colour, [left, y + 0.5], [left + inwards * HEAD, y - 3], [left + inwards * HEAD, y + 4]);
  triangle(pen, colour, [right, y + 0.5], [right - inwards * HEAD, y - 3], [right - inwards * HEAD, y + 4]);
}

export function drawDimension(
  pen: Pen,
  { symbol, from, to, limit, isMaximum, isInferred, verdict, isMild }: Dimension,
  resolution: number,
  x: Scale,
  width: number,
): void {
  const within = (time: number): number => clamp(Math.floor(x(time)), -50, width + 50);
  const [left, right] = [within(Math.min(from, to)), within(Math.max(from, to))];
  if (right < 0 || left > width) return;
  const colour =
    pen.colours[verdict === PASS ? 'pass' : verdict === VIOLATION ? (isMild ? 'warning' : 'error') : 'unresolved'];
  box(pen, pen.colours.sunken, 0, RULER, width, NOTE_HEIGHT);
  box(pen, colour, within(to - resolution), RULER, within(to + resolution) - within(to - resolution), pen.height, 0.18);
  for (const edge of [left, right]) box(pen, colour, edge, RULER + 2, 1, pen.height);
  const limitX = within(from + limit);
  dashed(pen, pen.colours.text, limitX, RULER + NOTE_HEIGHT, pen.height);
  const y = RULER + Math.floor(NOTE_HEIGHT / 2);
  arrow(pen, colour, left, right, y);

  const text = `${symbol} ${formatDuration(to - from)}${resolution ? ` ±${formatDuration(resolution)}` : ''}, ${describeRequirement({ symbol, limit, isMaximum, isInferred })}`;
  const half = pen.context.measureText(text).width / 2 + 6;
  const beside = right + 2 * half + 24 < width ? right + half + 20 : left - half - 20;
  label(
    pen,
    colour,
    text,
    right - left > 2 * half + (beside < half ? 0 : 4 * HEAD)
      ? (Math.max(left, 0) + Math.min(right, width)) / 2
      : beside,
    y,
    width,
  );
  if (limitX > 0 && limitX < width) label(pen, pen.colours.text, 'limit', limitX, pen.height - FOOT / 2, width);
}

/** The pulse under the pointer, and more faintly the rest of its period. */
export function drawMeasure(pen: Pen, { from, to, next }: Measure, y: number, x: Scale): void {
  if (from === undefined || to === undefined) return;
  const within = (time: number): number => clamp(Math.floor(x(time)), -50, pen.width + 50);
  if (next !== undefined) box(pen, pen.colours.text, within(to), y, within(next) - within(to), 1, 0.35);
  arrow(pen, pen.colours.text, within(from), within(to), y);
}

export function drawCursors(pen: Pen, cursors: { A?: number; B?: number }, x: Scale, width: number): void {
  for (const [name, time] of Object.entries(cursors)) {
    const at = Math.floor(x(time));
    if (at < 0 || at > width) continue;
    dashed(pen, pen.colours.cursor, at, RULER, pen.height);
    label(pen, pen.colours.cursor, name, at + (name === 'A' ? -10 : 10), pen.height - FOOT / 2, width);
  }
}

export function drawPlayhead(pen: Pen, at: number): void {
  const x = Math.floor(at) + 0.5;
  box(pen, pen.colours.accent, x - 0.5, 0, 1, pen.height);
  triangle(pen, pen.colours.accent, [x - 6, 0], [x + 6, 0], [x, 8]);
}
