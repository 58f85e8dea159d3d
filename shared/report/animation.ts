import { applyPalette, GIFEncoder, quantize } from 'gifenc/dist/gifenc.esm.js';
import type { Analysis } from '../analysis/analysis.ts';
import type { Span } from '../analysis/findings.ts';
import { isSamePicture, type Screen } from '../controllers/kit/screen.ts';
import { layoutOf, lookOf, paintPanel, paintRgba, paletteOf, pictureScale } from '../picture/panel.ts';
import { replayOf } from '../explain/replayed.ts';

const MOST_FRAMES = 100;
const FRAME_MS = 100;
const LAST_FRAME_MS = 2000;

/** A looping GIF. Its frames are spread over the span's transfers, not its time, since buses are mostly idle. */
export function toGif(recorded: Analysis, { from, to }: Span): Uint8Array {
  const { analysis, timeOf } = replayOf(recorded);
  const { replay } = analysis;
  const [first, last] = [replay.stepsBy(timeOf(from)), replay.stepsBy(timeOf(to))];
  const stride = Math.max(1, Math.ceil((last - first) / MOST_FRAMES));
  const state = replay.stateAfter(first);
  const screens: Screen[] = [analysis.screenOf(state)];
  for (let step = first; step < last; step += stride) {
    const screen = analysis.screenOf(replay.advance(state, step, Math.min(last, step + stride)));
    if (!isSamePicture(screen, screens[screens.length - 1])) screens.push(screen);
  }

  const look = lookOf(analysis.module);
  const layout = layoutOf(look, look.isColour ? 1 : Math.max(3, pictureScale(look) - 2));
  const gif = GIFEncoder();
  screens.forEach((screen, index) => {
    const delay = index === screens.length - 1 ? LAST_FRAME_MS : FRAME_MS;
    const rgba = screen.rgb && paintRgba(screen, look, layout);
    const palette = rgba ? quantize(rgba, 256) : paletteOf(look);
    const inks = rgba ? applyPalette(rgba, palette) : paintPanel(screen, layout);
    gif.writeFrame(inks, layout.x.length, layout.y.length, {
      palette: rgba || index === 0 ? palette : undefined,
      delay,
    });
  });
  gif.finish();
  return gif.bytes();
}
