<!-- The waveform's canvas, and what the pointer does on it. -->
<script lang="ts">
  import type { CaptureInfo } from '../../../shared/session/protocol.ts';
  import { penFor } from '../../drawing/canvas.ts';
  import { drag, wheel } from '../../drawing/gestures.ts';
  import { drawCursors, drawDimension, drawFoot, drawMeasure, drawPlayhead } from '../../drawing/overlays.ts';
  import { drawWaveform, NOTE_HEIGHT, type PlacedLane, RULER, scaleOf } from '../../drawing/waveform.ts';
  import { engine } from '../../state/connection.ts';
  import { lanes } from '../../state/lanes.svelte.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Readout from './Readout.svelte';

  interface Props {
    capture: CaptureInfo;
    /** The lanes in view, at their places on the canvas. */
    placed: PlacedLane[];
    head: number;
    width: number;
    height: number;
  }
  const { capture, placed, head, width, height }: Props = $props();

  const [GRAB_PIXELS, SNAP_PIXELS] = [5, 14];
  let canvas: HTMLCanvasElement;
  let pointer = $state.raw<Pick<MouseEvent, 'offsetX' | 'offsetY' | 'clientX' | 'clientY'>>();

  const waves = latest(() => {
    const question = [playhead.view, width, placed.map(({ lane }) => lane.id)] as const;
    return width > 0 ? () => engine.waves(...question) : undefined;
  });

  const perPixel = $derived((playhead.view.to - playhead.view.from) / width);
  const timeAt = ({ offsetX }: Pick<MouseEvent, 'offsetX'>): number => playhead.view.from + offsetX * perPixel;
  const laneAt = (y: number): PlacedLane | undefined =>
    y < head ? undefined : placed.find(({ top, height: laneHeight }) => y >= top && y < top + laneHeight);

  const pointed = $derived(pointer && laneAt(pointer.offsetY));
  const measured = latest(() => {
    const [lane, time] = [pointed?.lane, pointer && timeAt(pointer)];
    if (!lane || time === undefined || time < 0 || time > capture.duration) return undefined;
    return async () => ({ lane, measure: await engine.measure(lane.id, time) });
  });
  const measure = $derived(measured.value?.lane === pointed?.lane ? measured.value?.measure : undefined);

  $effect(() => {
    const pen = penFor(canvas, width, height, ui.isDark);
    if (!pen || !waves.value) return;
    const x = scaleOf(waves.value.view, waves.value.width);
    drawWaveform(pen, waves.value, capture, placed, head);
    drawFoot(pen);
    const dimension = playhead.selection?.dimension;
    drawPlayhead(pen, x(playhead.time));
    if (dimension) drawDimension(pen, dimension, session.overview?.resolution ?? 0, x, width);
    if (pointed && measure && pointed.lane.kind !== 'bus')
      drawMeasure(pen, measure, pointed.top + (pointed.height >> 1), x);
    drawCursors(pen, playhead.cursors, x, width);
  });

  /** On a lane, only its own edges attract. */
  function snap(event: PointerEvent, pixels: number): Promise<number> {
    const lane = laneAt(event.offsetY)?.lane;
    return engine.snap(lane && lane.kind !== 'frames' ? [lane.id] : lanes.snapped, timeAt(event), pixels * perPixel);
  }

  async function moveCursor(name: 'A' | 'B', event: PointerEvent): Promise<void> {
    playhead.cursors[name] = await snap(event, SNAP_PIXELS);
  }

  async function click(event: PointerEvent): Promise<void> {
    const time = timeAt(event) - GRAB_PIXELS * perPixel;
    if (event.offsetY < RULER || event.offsetY >= head) {
      playhead.pause();
      playhead.seek(await snap(event, GRAB_PIXELS));
    } else if (event.offsetY < RULER + NOTE_HEIGHT) playhead.select(await engine.neighbour('finding', time, 1));
    else playhead.select(await engine.targetOfTime(time), false);
  }

  function press(event: PointerEvent): void {
    const { cursors } = playhead;
    const grabbed = (['A', 'B'] as const).find(
      (name) => Math.abs((cursors[name] ?? Infinity) - timeAt(event)) < GRAB_PIXELS * perPixel,
    );
    const cursor = grabbed ?? (event.shiftKey ? (cursors.A === undefined ? 'A' : 'B') : undefined);
    if (cursor) {
      cursors[cursor] ??= timeAt(event);
      void moveCursor(cursor, event);
      return drag(event, (move) => void moveCursor(cursor, move));
    }
    const held = timeAt(event);
    let isPanning = false;
    const pan = (move: PointerEvent): void => {
      isPanning ||= Math.abs(move.offsetX - event.offsetX) > 3;
      if (isPanning) playhead.pan(held - timeAt(move));
    };
    drag(event, pan, (release) => void (isPanning || click(release)));
  }

  function follow({ offsetX, offsetY, clientX, clientY, buttons }: PointerEvent): void {
    pointer = buttons ? undefined : { offsetX, offsetY, clientX, clientY };
    playhead.pointer = offsetX / width;
    lanes.active = laneAt(offsetY)?.lane.id ?? lanes.active;
  }
</script>

<canvas
  bind:this={canvas}
  aria-label="Waveform from {playhead.format(playhead.view.from)} to {playhead.format(playhead.view.to)}"
  style:width="{width}px"
  style:height="{height}px"
  onpointerdown={press}
  onpointermove={follow}
  onpointerleave={() => (pointer = playhead.pointer = undefined)}
  onwheel={(event) => wheel(event, timeAt(event), width)}
></canvas>
{#if pointer && pointed && measure}<Readout
    lane={pointed.lane}
    {measure}
    x={pointer.clientX}
    y={pointer.clientY}
  />{/if}

<style>
  canvas {
    flex: none;
    cursor: crosshair;
    touch-action: none;
  }
</style>
