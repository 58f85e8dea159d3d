// Which of a capture's buffers are the frames of its picture.
import { maxBy } from '../../../base/arrays.ts';
import { EVENT, type Transfers } from '../../../bus/transfers.ts';
import type { OptionValues } from '../../kit/controller.ts';
import { buffersIn, type FrameBuffer } from './buffers.ts';
import { type Guess, guessLayout } from './layout.ts';
import { bytesIn } from './packing.ts';
import { statedSizes } from './stated-sizes.ts';

/** In bytes: more than an e-paper's waveform table has. A user who gives the width is shown smaller buffers too. */
const [SMALLEST_FRAME, SMALLEST_IF_ASKED] = [320, 32];
/** A buffer with less than this share of the largest one's bytes updates only a part of the screen. */
const LEAST_SHARE = 0.5;
/** A fill may have a stray byte or two at its ends. */
const MOST_CHANGES_IN_A_FILL = 2;
const MOST_BUFFERS_TRIED = 6;

export interface Picture {
  layout: Guess;
  /** The steps of each frame's bytes, and the address of its first. */
  frames: { steps: Int32Array; start: number }[];
}

/** A fill repeats one byte, or one pixel of two bytes. */
function isFlat({ steps }: FrameBuffer, values: Uint8Array): boolean {
  let changes = 0;
  for (let at = 2; at < steps.length; at++)
    if (values[steps[at]] !== values[steps[at - 2]] && ++changes > MOST_CHANGES_IN_A_FILL) return false;
  return true;
}

const sizeOf = ({ steps }: FrameBuffer): number => steps.length;

/** The last buffer that holds a picture gives the layout. The earlier ones of its length are the earlier frames. */
export function pictureIn(transfers: Transfers, given: OptionValues = {}): Picture | undefined {
  const { values, flags, count } = transfers;
  const buffers = buffersIn(transfers);
  const drawn = buffers.filter((buffer) => !isFlat(buffer, values));
  const lastStep = flags.subarray(0, count).findLastIndex((kind) => !(kind & EVENT));
  const lacksStart = ({ header }: FrameBuffer): boolean => header.length === 0;
  // A capture that ends between two strips leaves a few bytes of an address after the buffer.
  const mayLackEnd = (buffer: FrameBuffer): boolean =>
    buffer === buffers.at(-1) && lastStep - buffer.steps[sizeOf(buffer) - 1] < (buffer.strip ? SMALLEST_IF_ASKED : 1);
  const wholeLength = (buffer: FrameBuffer): number | undefined => {
    if (!lacksStart(buffer) && !mayLackEnd(buffer)) return sizeOf(buffer);
    const whole = buffers.findLast(
      (other) => other !== buffer && !lacksStart(other) && sizeOf(other) >= sizeOf(buffer),
    );
    return whole && sizeOf(whole);
  };

  let untried = drawn.filter((buffer) => sizeOf(buffer) >= (given.width ? SMALLEST_IF_ASKED : SMALLEST_FRAME));
  for (let tries = 0; tries < MOST_BUFFERS_TRIED && untried.length > 0; tries++) {
    const largest = sizeOf(maxBy(untried, sizeOf) ?? untried[0]);
    const isLarge = (buffer: FrameBuffer): boolean =>
      sizeOf(buffer) >= (mayLackEnd(buffer) ? 1 : LEAST_SHARE) * largest;
    const chosen = untried.findLast(isLarge) ?? untried[0];
    untried = untried.filter((buffer) => buffer !== chosen);
    const bytes = new Uint8Array(sizeOf(chosen)).map((_, at) => values[chosen.steps[at]]);
    const sizes = statedSizes(transfers, chosen.steps[0]);
    const length = wholeLength(chosen);
    // Nothing need follow a frame, so one that ends the capture is whole if a stated size says so.
    const asWhole =
      length === undefined &&
      sizes.length > 0 &&
      guessLayout({ bytes, length: bytes.length, strip: chosen.strip, sizes }, given);
    const layout =
      asWhole && asWhole.isStated ? asWhole : guessLayout({ bytes, length, strip: chosen.strip, sizes }, given);
    if (!layout) continue;

    const isFrame = (buffer: FrameBuffer): boolean =>
      buffer.steps[0] <= chosen.steps[0]
        ? sizeOf(buffer) === sizeOf(chosen) || sizeOf(buffer) === length
        : mayLackEnd(buffer) && sizeOf(buffer) < sizeOf(chosen) && buffer.header.at(-1) === chosen.header.at(-1);
    const startOf = (buffer: FrameBuffer): number =>
      lacksStart(buffer) && !mayLackEnd(buffer) ? Math.max(0, bytesIn(layout) - sizeOf(buffer)) : 0;
    return { layout, frames: drawn.filter(isFrame).map((buffer) => ({ steps: buffer.steps, start: startOf(buffer) })) };
  }
  return undefined;
}
