import { playhead } from '../state/playhead.svelte.ts';

const ZOOM_PER_WHEEL_PIXEL = 0.004;
const PIXELS_PER_WHEEL_LINE = 30;

/** The wheel zooms about `time`; sideways, or with Shift, it pans. */
export function wheel(event: WheelEvent, time: number, width: number): void {
  event.preventDefault();
  const [across, down] = [event.deltaX, event.deltaY].map(
    (delta) => delta * (event.deltaMode ? PIXELS_PER_WHEEL_LINE : 1),
  );
  if (event.shiftKey || Math.abs(across) > Math.abs(down))
    playhead.pan(((across || down) / width) * (playhead.view.to - playhead.view.from));
  else playhead.zoom(Math.exp(down * ZOOM_PER_WHEEL_PIXEL), time);
}

/** Follows a press of the main button until it is released. */
export function drag(
  event: PointerEvent,
  move: (event: PointerEvent) => void,
  release?: (event: PointerEvent) => void,
): void {
  const { currentTarget: element } = event;
  if (event.button !== 0 || !(element instanceof HTMLElement)) return;
  const ended = new AbortController();
  element.setPointerCapture(event.pointerId);
  element.addEventListener('pointermove', move, ended);
  element.addEventListener('pointerup', (last) => release?.(last), ended);
  element.addEventListener('lostpointercapture', () => ended.abort(), ended);
}
