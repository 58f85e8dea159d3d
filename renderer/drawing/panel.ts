import type { Size } from '../../shared/controllers/kit/controller.ts';
import type { Screen } from '../../shared/controllers/kit/screen.ts';
import { paintRgba, type PanelLayout, type PanelLook } from '../../shared/picture/panel.ts';
import { MARK } from '../../shared/session/protocol.ts';

/** Each mark has its own dash, so that none is told by colour alone. */
export const MARK_STYLES = [
  { mark: MARK.AT_RISK, label: 'at risk', colour: '#ff9500', dash: [2, 1] },
  { mark: MARK.DIFFERS, label: 'differs', colour: '#ff2d55', dash: [0.7, 0.7] },
  { mark: MARK.UNEXPECTED, label: 'not as expected at the end', colour: '#ff2d55', dash: [] },
  { mark: MARK.MISTAKE, label: 'where the mistake shows', colour: '#ff2d55', dash: [3, 1] },
  { mark: MARK.WRITTEN, label: 'changed by the selection', colour: '#ff3df2', dash: [] },
  { mark: MARK.WINDOW, label: 'address window', colour: '#00e5ff', dash: [2, 2] },
];

/** Between a mark and its border: in pixels of the page, and at most in pixels of the display. */
const [CLEARANCE, MOST_CLEARANCE] = [3, 3];

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The lines between pixels. Beside a character they run through the gap, clear of its dots. */
function edgesOf({ starts, pitch }: PanelLayout['x'], margin: number): number[] {
  const inner = starts.slice(1).map((start, index) => (starts[index] + pitch + start) / 2);
  return [starts[0] - margin, ...inner, starts[starts.length - 1] + pitch + margin];
}

/** The area of the marked pixels, and its border. */
function shapeOf(marked: Uint8Array, xs: number[], ys: number[]): { area: Path2D; border: Path2D } {
  const [area, border] = [new Path2D(), new Path2D()];
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  const isMarked = (column: number, row: number): boolean =>
    column >= 0 && column < columns && marked[row * columns + column] > 0;
  // A run makes one rectangle or one stroke, so that dashes carry across pixels.
  const runs = (count: number, test: (index: number) => boolean, draw: (from: number, to: number) => void): void => {
    for (let index = 0; index < count; index++) {
      const from = index;
      while (index < count && test(index)) index++;
      if (index > from) draw(from, index);
    }
  };
  const side = (x0: number, y0: number, x1: number, y1: number): void => (border.moveTo(x0, y0), border.lineTo(x1, y1));
  ys.forEach((y, row) => {
    runs(
      columns,
      (column) => isMarked(column, row),
      (from, to) => area.rect(xs[from], y, xs[to] - xs[from], ys[row + 1] - y),
    );
    runs(
      columns,
      (column) => isMarked(column, row) !== isMarked(column, row - 1),
      (from, to) => side(xs[from], y, xs[to], y),
    );
  });
  xs.forEach((x, column) =>
    runs(
      rows,
      (row) => isMarked(column, row) !== isMarked(column - 1, row),
      (from, to) => side(x, ys[from], x, ys[to]),
    ),
  );
  return { area, border };
}

/** A border that followed each stroke of a letter would cover the letter, so it keeps this many pixels away. */
function widened(marked: Uint8Array, width: number, by: number): Uint8Array {
  const wide = new Uint8Array(marked.length);
  marked.forEach((isMarked, at) => {
    if (!isMarked) return;
    const column = at % width;
    const [left, right] = [Math.max(0, column - by), Math.min(width, column + by + 1)];
    for (let start = at - column - by * width; start <= at - column + by * width; start += width)
      if (start >= 0) wide.fill(1, start + left, start + right);
  });
  return wide;
}

/** On a character module a difference marks its whole cell. */
function spreadOverCells(marks: Uint8Array, width: number, cell: Size): Uint8Array {
  const cellOf = (at: number): number =>
    Math.floor(at / width / cell.height) * width + Math.floor((at % width) / cell.width);
  const differing = new Set([...marks.keys()].filter((at) => marks[at] & MARK.DIFFERS).map(cellOf));
  return marks.map((mark, at) => mark | (differing.has(cellOf(at)) ? MARK.DIFFERS : 0));
}

/** `pixel` is the canvas pixels in one pixel of the page. */
export function drawPanel(
  canvas: HTMLCanvasElement,
  screen: Screen,
  look: PanelLook,
  layout: PanelLayout,
  pixel: number,
  marks?: Uint8Array,
  picked?: Region,
): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const { x, y } = layout;
  if (canvas.width !== x.length || canvas.height !== y.length) [canvas.width, canvas.height] = [x.length, y.length];
  context.putImageData(new ImageData(new Uint8ClampedArray(paintRgba(screen, look, layout).buffer), x.length), 0, 0);

  const shown = marks && look.cell ? spreadOverCells(marks, look.width, look.cell) : marks;
  context.lineWidth = (look.cell && x.pitch > 4 * pixel ? 2 : 1.25) * pixel;
  const [xs, ys] = [x, y].map((axis) => edgesOf(axis, look.cell ? axis.pitch / 2 : 0));
  const clearance = look.cell ? 0 : Math.min(MOST_CLEARANCE, Math.round((CLEARANCE * pixel) / x.pitch));
  for (const { mark, colour, dash } of MARK_STYLES) {
    if (!shown?.some((bits) => bits & mark)) continue;
    const marked = shown.map((bits) => bits & mark);
    const { area, border } = shapeOf(marked, xs, ys);
    context.fillStyle = context.strokeStyle = colour;
    context.setLineDash(dash.map((length) => length * 3 * pixel));
    // A tint would falsify the very colours that are being looked at.
    context.globalAlpha = look.isColour && !(mark & (MARK.DIFFERS | MARK.UNEXPECTED)) ? 0 : 0.2;
    context.fill(area);
    context.globalAlpha = 1;
    const isExact = clearance === 0 || mark === MARK.WINDOW;
    context.stroke(isExact ? border : shapeOf(widened(marked, screen.width, clearance), xs, ys).border);
  }
  if (!picked) return;
  context.setLineDash([]);
  const [left, top] = [x.starts[picked.x] - 2 * pixel, y.starts[picked.y] - 2 * pixel];
  for (const [colour, lineWidth] of [
    ['#000', 4],
    ['#fff', 2],
  ] as const) {
    Object.assign(context, { strokeStyle: colour, lineWidth: lineWidth * pixel });
    context.strokeRect(left, top, picked.width * x.pitch + 3 * pixel, picked.height * y.pitch + 3 * pixel);
  }
}
