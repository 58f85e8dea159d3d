// Draws one line of a waveform: sloped edges, and the two rails of a bus.
import { type DrawnLine, labelAt, widthOf } from './geometry.ts';
import type { Level, Line } from './waveforms.ts';

export const LINE_HEIGHT = 13;
/** Half the width of an edge. */
export const SLOPE = 3;
export const NAME_SIZE = 10;
const NOTE_SIZE = 9;

/** -1 is the top of the line and 1 its bottom. */
const RAILS: Record<Level, number[]> = { high: [-1], low: [1], valid: [-1, 1], any: [-1, 1], floating: [0] };

export function drawLine({ name, stretches }: Line, top: number, xOf: (at: number) => number): DrawnLine {
  const middle = top + LINE_HEIGHT / 2;
  const drawn: DrawnLine = {
    name: labelAt(name, NAME_SIZE, 1 + widthOf(name, NAME_SIZE) / 2, middle - NAME_SIZE / 2),
    outline: '',
    shaded: '',
    notes: [],
  };
  stretches.forEach(([at, level, text], index) => {
    const isLast = index === stretches.length - 1;
    const [left, right] = [xOf(at), xOf(isLast ? 100 : stretches[index + 1][0])];
    // Each stretch starts and ends at half height, where it meets its neighbours.
    const rails = RAILS[level].map((rail) => {
      const y = middle + (rail * LINE_HEIGHT) / 2;
      return [
        ...(index === 0 ? [`${left} ${y}`] : [`${left} ${middle}`, `${left + SLOPE} ${y}`]),
        ...(isLast ? [`${right} ${y}`] : [`${right - SLOPE} ${y}`, `${right} ${middle}`]),
      ];
    });
    drawn.outline += rails.map((points) => `M${points.join('L')}`).join('');
    if (level === 'any') drawn.shaded += `M${[...rails[0], ...rails[1].toReversed()].join('L')}Z`;
    if (!text) return;
    const width = widthOf(text, NOTE_SIZE);
    // The name of a START or a STOP stays beside its edge.
    const centre = level === 'valid' ? (left + right) / 2 : left + 2 * SLOPE + width / 2;
    if (width + 3 * SLOPE <= right - left) drawn.notes.push(labelAt(text, NOTE_SIZE, centre, middle - NOTE_SIZE / 2));
  });
  return drawn;
}

export function drawBreak(x: number, top: number): string {
  return [-2, 1].map((offset) => `M${x + offset - 1} ${top + LINE_HEIGHT + 2}l3 ${-LINE_HEIGHT - 4}`).join('');
}
