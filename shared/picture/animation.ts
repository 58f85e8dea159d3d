import { GIFEncoder } from 'gifenc/dist/gifenc.esm.js';
import type { Analysis } from '../analysis/analysis.ts';
import type { Span } from '../analysis/findings.ts';
import type { Screen } from '../controllers/screen.ts';
import { layoutOf, lookOf, paintGlass, paletteOf, pictureScale } from './glass.ts';

const MOST_FRAMES = 100;
const FRAME_MS = 100;
const LAST_FRAME_MS = 2000;

/** A looping GIF. Its frames are spread over the span's transfers, not its time, since buses are mostly idle. */
export function toGif(analysis: Analysis, { from, to }: Span): Uint8Array {
  const { replay } = analysis;
  const [first, last] = [replay.stepsBy(from), replay.stepsBy(to)];
  const stride = Math.max(1, Math.ceil((last - first) / MOST_FRAMES));
  const state = replay.stateAfter(first);
  const screens: Screen[] = [analysis.screenOf(state)];
  for (let step = first; step < last; step += stride) {
    const screen = analysis.screenOf(replay.advance(state, step, Math.min(last, step + stride)));
    if (screen.dots.some((dot, at) => dot !== screens[screens.length - 1].dots[at])) screens.push(screen);
  }

  const look = lookOf(analysis.module);
  const layout = layoutOf(look, Math.max(3, pictureScale(look) - 2));
  const gif = GIFEncoder();
  screens.forEach((screen, index) => {
    const delay = index === screens.length - 1 ? LAST_FRAME_MS : FRAME_MS;
    gif.writeFrame(paintGlass(screen, layout), layout.x.length, layout.y.length, {
      palette: index ? undefined : paletteOf(look),
      delay,
    });
  });
  gif.finish();
  return gif.bytes();
}
