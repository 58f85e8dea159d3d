<!-- The whole capture: bus activity, findings, the stretch that the waveform shows, and the playhead. -->
<script lang="ts">
  import { MARKS } from '../../../shared/report/timing-cells.ts';
  import { box, penFor, write } from '../../drawing/canvas.ts';
  import { drag, wheel } from '../../drawing/gestures.ts';
  import { drawPlayhead } from '../../drawing/overlays.ts';
  import { engine } from '../../state/connection.ts';
  import { dividers } from '../../state/dividers.svelte.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';

  const [HEIGHT, MARK_ROW, MARGIN, MARK_PIXELS] = [30, 13, 7, 11];
  let canvas: HTMLCanvasElement;
  let width = $state(0);

  const gutter = $derived(Math.round(dividers.at('gutter')));
  const plot = $derived(Math.floor(width - gutter - 2 * MARGIN));
  const activity = latest(() => {
    const pixels = plot;
    return pixels > 0 && session.capture ? () => engine.activity(pixels) : undefined;
  });
  const x = (time: number): number => (time / (playhead.duration || 1)) * plot;
  const timeAt = ({ offsetX }: MouseEvent): number => ((offsetX - gutter - MARGIN) / plot) * playhead.duration;

  $effect(() => {
    const pen = penFor(canvas, width, HEIGHT, ui.isDark);
    if (!pen || !activity.value) return;
    const { counts, findings } = activity.value;
    const { colours } = pen;
    write(pen, colours.muted, session.capture?.isUnfinished ? 'Read so far' : 'Whole capture', 9, HEIGHT / 2);
    pen.context.translate(gutter + MARGIN, 0);
    const [left, right] = [Math.max(-MARGIN, x(playhead.view.from)), x(playhead.view.to)];
    box(pen, colours.selected, left, 0, Math.max(3, right - left), HEIGHT);
    const busiest = Math.log(1 + Math.max(...counts));
    counts.forEach((count, pixel) => {
      const bar = count && Math.max(3, ((HEIGHT - MARK_ROW - 2) * Math.log(1 + count)) / busiest);
      if (bar) box(pen, colours.trace, pixel, HEIGHT - bar, 1, bar, 0.8);
    });
    const isMarked: boolean[] = [];
    for (const { left: from, right: to, tone } of findings)
      box(pen, colours[tone === 'error' ? tone : 'warning'], from, MARK_ROW, Math.max(2, to - from), 3);
    for (const { right: at, tone } of findings.toReversed()) {
      const slot = Math.round(at / MARK_PIXELS);
      if (isMarked[slot]) continue;
      for (const taken of [slot - 1, slot, slot + 1]) isMarked[taken] = true;
      const severity = tone === 'error' ? tone : 'warning';
      write(pen, colours[severity], MARKS[severity], at, MARK_ROW / 2, 'center');
    }
    drawPlayhead(pen, x(playhead.time));
  });

  function scrub(event: PointerEvent): void {
    playhead.pause();
    playhead.selection = undefined;
    playhead.seek(timeAt(event));
  }

  async function press(event: PointerEvent): Promise<void> {
    scrub(event);
    drag(event, scrub);
    if (event.offsetY > MARK_ROW + 3 || !session.overview) return;
    const [time, reach] = [timeAt(event), (playhead.duration / plot) * MARK_PIXELS];
    const target = await engine.neighbour('finding', time - reach, 1);
    if (target && target.time < time + reach) playhead.select(target);
  }
</script>

<div
  bind:clientWidth={width}
  role="slider"
  tabindex="0"
  aria-label="Timeline"
  aria-valuemin={0}
  aria-valuemax={playhead.duration}
  aria-valuenow={playhead.time}
  aria-valuetext={playhead.format(playhead.time)}
  onpointerdown={press}
  onwheel={(event) => wheel(event, timeAt(event), plot)}
>
  <canvas bind:this={canvas} style:height="{HEIGHT}px"></canvas>
</div>

<style>
  div {
    flex: none;
    border-bottom: 1px solid var(--line);
    cursor: col-resize;
    touch-action: none;
  }
  canvas {
    display: block;
    width: 100%;
  }
</style>
