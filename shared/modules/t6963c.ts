// The T6963C's other sizes. The LH240128D-1's limits are the controller's own, so they hold for each.
import { InputError } from '../base/errors.ts';
import { MOST_HEIGHT, MOST_WIDTH, sizeFromTraffic } from '../controllers/chips/t6963c/size.ts';
import type { Family } from './family.ts';
import { lh240128 } from './lh240128.ts';
import type { Module } from './module.ts';

export const T6963C_ID = /^t6963c-(\d+)x(\d+)$/i;
const [LEAST_WIDTH, LEAST_HEIGHT] = [32, 16];

export function t6963c(width: number, height: number): Module {
  return {
    ...lh240128,
    id: `t6963c-${width}x${height}`,
    name: `T6963C ${width}x${height}`,
    glass: { ...lh240128.glass, width, height },
  };
}

export const T6963C_MODULES = [t6963c(128, 64), t6963c(128, 128), t6963c(160, 128), t6963c(240, 64)];

/** Nothing, for the id of another kind of module. */
export function t6963cById(id: string): Module | undefined {
  const size = T6963C_ID.exec(id);
  if (!size) return undefined;
  const [width, height] = [Number(size[1]), Number(size[2])];
  const isHeightValid = height >= LEAST_HEIGHT && height <= MOST_HEIGHT && height % 8 === 0;
  if (width >= LEAST_WIDTH && width <= MOST_WIDTH && isHeightValid) return t6963c(width, height);
  throw new InputError(
    '--module',
    `A T6963C display of ${width}x${height} pixels cannot be replayed.`,
    `Give the size in pixels, such as t6963c-128x64: a width of ${LEAST_WIDTH} to ${MOST_WIDTH}, and a height of ${LEAST_HEIGHT} to ${MOST_HEIGHT} in steps of 8.`,
  );
}

export const T6963C_FAMILY: Family = {
  module: lh240128,
  described: 'a T6963C, with a display size that is guessed from the area registers and the addresses',
  refine({ transfers, log }) {
    const { width, height } = sizeFromTraffic(transfers, log) ?? lh240128.glass;
    return [width === lh240128.glass.width && height === lh240128.glass.height ? lh240128 : t6963c(width, height)];
  },
};
