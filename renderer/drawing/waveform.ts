// Lays out the waveform: the ruler and the notes stay at the top, and the lanes scroll under them.
import type { Span } from '../../shared/analysis/findings.ts';
import { clamp } from '../../shared/base/arrays.ts';
import type { CaptureInfo, Lane, Waves } from '../../shared/session/protocol.ts';
import { box, type Colours, type Pen, write } from './canvas.ts';
import { drawLane, drawSegments } from './lanes.ts';
import { rulerOf } from './ruler.ts';

export const RULER = 24;
export const NOTE_LANES = ['Findings', 'Commands', 'Bytes'];
export const NOTE_HEIGHT = 18;
const [LOWEST_LANE, TALLEST_LANE, VOLTS_LANES] = [23, 80, 2.8];
const PADDING = 4;

export interface PlacedLane {
  lane: Lane;
  colour: keyof Colours;
  top: number;
  height: number;
}

export const scaleOf =
  ({ from, to }: Span, width: number) =>
  (time: number): number =>
    ((time - from) / (to - from)) * width;

/** Lanes grow to fill `room`, but never shrink below what a label needs. */
export function placeLanes(lanes: Lane[], room: number): Omit<PlacedLane, 'colour'>[] {
  const shareOf = ({ kind }: Lane): number => (kind === 'volts' ? VOLTS_LANES : 1);
  const shares = lanes.reduce((sum, lane) => sum + shareOf(lane), 0);
  const unit = clamp(Math.floor(room / shares), LOWEST_LANE, TALLEST_LANE);
  let top = 0;
  return lanes.map((lane) => {
    const height = Math.floor(unit * shareOf(lane));
    return { lane, top: (top += height) - height, height };
  });
}

function drawRuler(pen: Pen, { view, width }: Waves, { origin, isInSamples }: CaptureInfo): void {
  const { ticks, base = '' } = rulerOf({ from: view.from + origin, to: view.to + origin }, width, isInSamples);
  const x = scaleOf(view, width);
  const widthOf = (text: string): number => pen.context.measureText(text).width + 10;
  const firstRound = ticks.find(({ isRound }) => isRound);
  const showsBase = base !== '' && !(firstRound && Math.abs(x(firstRound.time - origin)) < widthOf(base));
  let clear = showsBase ? widthOf(base) : 0;
  if (showsBase) write(pen, pen.colours.text, base, 4, RULER / 2);
  for (const { time, label, isRound } of ticks) {
    const at = Math.round(x(time - origin));
    const hasRoom = (at >= clear || (isRound && !showsBase)) && at + widthOf(label) <= width;
    box(pen, pen.colours.grid, at, hasRoom ? 0 : RULER, 1, pen.height);
    if (!hasRoom) continue;
    write(pen, isRound ? pen.colours.text : pen.colours.muted, label, Math.max(at, 0) + 4, RULER / 2);
    clear = Math.max(at, 0) + widthOf(label);
  }
  box(pen, pen.colours.line, 0, RULER - 1, width, 1);
}

/** `placed` has the lanes' places on the canvas, and `head` is the height of what stays at the top. */
export function drawWaveform(pen: Pen, waves: Waves, capture: CaptureInfo, placed: PlacedLane[], head: number): void {
  const { context, colours } = pen;
  box(pen, colours.sunken, 0, 0, pen.width, pen.height);
  drawRuler(pen, waves, capture);
  waves.notes.forEach((segments, lane) =>
    drawSegments(pen, segments, RULER + lane * NOTE_HEIGHT + 2, NOTE_HEIGHT - 3, true),
  );
  box(pen, colours.line, 0, head - 1, pen.width, 1);
  const [start, end] = [0, capture.duration].map((time) =>
    clamp(Math.round(scaleOf(waves.view, waves.width)(time)), 0, waves.width),
  );
  context.save();
  context.beginPath();
  context.rect(0, head, pen.width, pen.height);
  context.clip();
  for (const { lane, colour, top, height } of placed) {
    const [wave, padding] = [waves.lanes[lane.id], Math.max(PADDING, Math.floor(height / 8))];
    if (wave)
      drawLane(pen, wave, colours[colour], { top: top + padding, height: height - 2 * padding - 1, start, end });
  }
  context.restore();
}
