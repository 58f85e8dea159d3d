// Says where some pixels lie, without naming any pixel that is not one of them.

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const MOST_BOXES = 3;

/** Covers exactly the marked pixels with boxes: a run of columns continues a box if the row above has the same run. */
export function boxesOf(marks: Uint8Array, width: number): Box[] {
  const boxes: Box[] = [];
  const open = new Map<number, Box>();
  for (let row = 0; row * width < marks.length; row++)
    for (let left = 0; left < width; left++) {
      if (!marks[row * width + left]) continue;
      let right = left;
      while (right + 1 < width && marks[row * width + right + 1]) right++;
      const above = open.get(left);
      if (above?.right === right && above.bottom === row - 1) above.bottom = row;
      else open.set(left, boxes[boxes.push({ left, right, top: row, bottom: row }) - 1]);
      left = right;
    }
  return boxes;
}

const span = (noun: string, first: number, last: number): string =>
  first === last ? `${noun} ${first}` : `${noun}s ${first}-${last}`;
const describeBox = ({ left, right, top, bottom }: Box): string =>
  `${span('column', left, right)}, ${span('row', top, bottom)}`;
const areaOf = ({ left, right, top, bottom }: Box): number => (right - left + 1) * (bottom - top + 1);

/** Such as "columns 0-1, rows 0-63". Of many boxes, only the largest is named. */
export function describeRegion(boxes: Box[]): string {
  if (boxes.length <= MOST_BOXES) return boxes.map(describeBox).join(', or to ');
  const largest = boxes.reduce((one, other) => (areaOf(other) > areaOf(one) ? other : one));
  return `${describeBox(largest)}, or to ${boxes.length - 1} smaller areas`;
}
