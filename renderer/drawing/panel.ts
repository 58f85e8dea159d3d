import type { Size } from '../../shared/controllers/kit/controller.ts';
import type { Screen } from '../../shared/controllers/kit/screen.ts';
import { type PanelLayout, type PanelLook, paintRgba } from '../../shared/picture/panel.ts';
import { MARK } from '../../shared/session/protocol.ts';

/** Each mark has its own dash, so that none is told by colour alone. */
export const MARK_STYLES = [
  { mark: MARK.AT_RISK, label: 'at risk', colour: '#ff9500', dash: [2, 1] },
  { mark: MARK.DIFFERS, label: 'differs', colour: '#ff2d55', dash: [0.7, 0.7] },
  { mark: MARK.MISTAKE, label: 'where the mistake shows', colour: '#ff2d55', dash: [3, 1] },
  { mark: MARK.WRITTEN, label: 'changed by the selection', colour: '#ff3df2', dash: [] },
  { mark: MARK.WINDOW, label: 'address window', colour: '#00e5ff', dash: [2, 2] },
];

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

function outline(
  context: CanvasRenderingContext2D,
  { x, y }: PanelLayout,
  columns: number,
  rows: number,
  isMarked: (column: number, row: number) => boolean,
  tint: number,
): void {
  const [fill, border] = [new Path2D(), new Path2D()];
  const touches = (starts: number[], pitch: number, from: number, to: number): boolean =>
    Math.abs(starts[to] - starts[from]) === pitch;
  const side = (x0: number, y0: number, x1: number, y1: number): void => (border.moveTo(x0, y0), border.lineTo(x1, y1));
  // Runs along a row make one rectangle, and each of its sides one stroke, so that dashes carry across pixels.
  for (let row = 0; row < rows; row++) {
    const [top, bottom] = [y.starts[row], y.starts[row] + y.pitch];
    const runs = (test: (column: number) => boolean, draw: (left: number, right: number) => void): void => {
      for (let column = 0; column < columns; column++) {
        if (!test(column)) continue;
        const first = column;
        while (column + 1 < columns && test(column + 1) && touches(x.starts, x.pitch, column, column + 1)) column++;
        draw(x.starts[first], x.starts[column] + x.pitch);
      }
    };
    const isOpenTo =
      (other: number) =>
      (column: number): boolean =>
        isMarked(column, row) && !(touches(y.starts, y.pitch, row, other) && isMarked(column, other));
    runs(
      (column) => isMarked(column, row),
      (left, right) => {
        fill.rect(left, top, right - left, y.pitch);
        side(left, top, left, bottom);
        side(right, top, right, bottom);
      },
    );
    runs(isOpenTo(row - 1), (left, right) => side(left, top, right, top));
    runs(isOpenTo(row + 1), (left, right) => side(left, bottom, right, bottom));
  }
  context.globalAlpha = tint;
  context.fill(fill);
  context.globalAlpha = 1;
  context.stroke(border);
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
  for (const { mark, colour, dash } of shown ? MARK_STYLES : []) {
    if (!shown?.some((bits) => bits & mark)) continue;
    context.fillStyle = context.strokeStyle = colour;
    context.setLineDash(dash.map((length) => length * 3 * pixel));
    outline(
      context,
      layout,
      screen.width,
      screen.height,
      (column, row) => (shown[row * screen.width + column] & mark) !== 0,
      // A tint would falsify the very colours that are being looked at.
      look.isColour && mark !== MARK.DIFFERS ? 0 : 0.2,
    );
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
