import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { range } from '../../shared/base/arrays.ts';

/** One page of one part of a picture. No two parts of a page have a pixel in common. */
export const stripes = (part, page) => range(64).map((column) => ((column + page) % 4 === part ? 0xff : 0));

/** The names give the polarity, which the traffic of a faulty driver does not show. */
export const namedActiveLow = () => new Ks0108Driver(['nCS1', 'nCS2'], true);

/** Clears, then draws, each page in parts of 64 columns. Each entry of `selects` has CS1 (bit 0) and CS2 for one part. */
export function drawnWith(selects, driver = new Ks0108Driver(), pause = 0) {
  driver.reset();
  for (const levels of selects) driver.select(levels).command(0x3f, 0xc0);
  for (const bytesOf of [() => Array(64).fill(0), stripes])
    for (const page of range(8))
      selects.forEach((levels, part) => driver.at(levels, 0, page).send(1, bytesOf(part, page)).wait(pause));
  return driver;
}
