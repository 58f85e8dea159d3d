// Turns a picture by quarters, clockwise.
import type { Size } from '../controllers/kit/controller.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import type { PanelLook } from './panel.ts';

export interface Point {
  x: number;
  y: number;
}

export const turnedSize = ({ width, height }: Size, turns: number): Size =>
  turns % 2 ? { width: height, height: width } : { width, height };

export function turnedLook(look: PanelLook, turns: number): PanelLook {
  if (turns % 2 === 0) return look;
  const { cell, dot, pitch } = look;
  return {
    ...look,
    ...turnedSize(look, turns),
    cell: cell && turnedSize(cell, turns),
    dot: [dot[1], dot[0]],
    pitch: [pitch[1], pitch[0]],
  };
}

/** Where a point of a picture of this size comes to lie. */
export function turnedPoint({ x, y }: Point, { width, height }: Size, turns: number): Point {
  const [fromRight, fromBelow] = [width - 1 - x, height - 1 - y];
  if (turns % 2) return turns % 4 === 1 ? { x: fromBelow, y: x } : { x: y, y: fromRight };
  return turns % 4 ? { x: fromRight, y: fromBelow } : { x, y };
}

/** `values` has one or more for each point, row by row. */
export function turnedValues(values: Uint8Array, size: Size, turns: number): Uint8Array {
  if (turns % 4 === 0) return values;
  const [turned, each, { width }] = [
    new Uint8Array(values.length),
    values.length / size.width / size.height,
    turnedSize(size, turns),
  ];
  for (let from = 0; from * each < values.length; from++) {
    const { x, y } = turnedPoint({ x: from % size.width, y: Math.floor(from / size.width) }, size, turns);
    for (let part = 0; part < each; part++) turned[(y * width + x) * each + part] = values[from * each + part];
  }
  return turned;
}

export const turnedScreen = (screen: Screen, turns: number): Screen => ({
  ...screen,
  ...turnedSize(screen, turns),
  dots: turnedValues(screen.dots, screen, turns),
  rgb: screen.rgb && turnedValues(screen.rgb, screen, turns),
});
