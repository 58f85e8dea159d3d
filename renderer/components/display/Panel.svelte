<!-- One screen, drawn as its module, as large as fits. -->
<script lang="ts">
  import { clamp, lastAtMost } from '../../../shared/base/arrays.ts';
  import type { Screen } from '../../../shared/controllers/kit/screen.ts';
  import type { Module } from '../../../shared/modules/module.ts';
  import { layoutOf, lookOf } from '../../../shared/picture/panel.ts';
  import { turnedLook, turnedPoint, turnedScreen, turnedValues } from '../../../shared/picture/turn.ts';
  import { drawPanel } from '../../drawing/panel.ts';

  interface Props {
    screen: Screen;
    module: Module;
    label: string;
    room: { width: number; height: number };
    marks?: Uint8Array;
    picked?: { x: number; y: number };
    onpick?: (x: number, y: number) => void;
    /** Quarter turns, clockwise. Places that go in and out are those of the upright panel. */
    turns?: number;
    /** Only a picture, as inside a button. */
    isInert?: boolean;
  }
  const {
    screen: upright,
    module,
    label,
    room,
    marks: uprightMarks,
    picked: uprightPick,
    onpick,
    turns = 0,
    isInert,
  }: Props = $props();
  const screen = $derived(turnedScreen(upright, turns));
  const marks = $derived(uprightMarks && turnedValues(uprightMarks, upright, turns));
  const picked = $derived(uprightPick && turnedPoint(uprightPick, upright, turns));

  const bezel = $derived(isInert ? 2 : 7);
  const FINEST_SCALE = 16;
  const ARROWS: Record<string, [number, number]> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };

  const look = $derived(turnedLook(lookOf(module), turns));
  const cell = $derived(look.cell ?? { width: 1, height: 1 });
  /** Page pixels from one display pixel to the next. */
  const pitch = $derived.by(() => {
    const { x, y } = layoutOf(look, 100);
    return Math.max(0.2, 100 * Math.min((room.width - 2 * bezel) / x.length, (room.height - 2 * bezel) / y.length));
  });
  // A whole number of canvas pixels to each display pixel is sharpest. At small sizes the panel is drawn larger, and the browser scales it down.
  const isSharp = $derived(!look.isColour && pitch * devicePixelRatio >= 5 && pitch * devicePixelRatio <= FINEST_SCALE);
  // A colour panel has no gaps between its pixels to draw, and many more of them.
  const [coarsest, finest] = $derived(look.isColour ? [1, 4] : [4, FINEST_SCALE]);
  const layout = $derived(
    layoutOf(
      look,
      isSharp ? Math.floor(pitch * devicePixelRatio) : clamp(Math.ceil(pitch * devicePixelRatio), coarsest, finest),
    ),
  );
  const pixel = $derived(
    Math.max(
      isSharp ? devicePixelRatio : 0,
      layout.x.length / Math.max(1, room.width - 2 * bezel),
      layout.y.length / Math.max(1, room.height - 2 * bezel),
    ),
  );
  const region = $derived(
    picked && { x: picked.x - (picked.x % cell.width), y: picked.y - (picked.y % cell.height), ...cell },
  );

  let canvas = $state<HTMLCanvasElement>();
  $effect(() => canvas && drawPanel(canvas, screen, look, layout, pixel, marks, region));

  function pick(column: number, row: number): void {
    const { x, y } = turnedPoint({ x: column, y: row }, screen, 4 - turns);
    onpick?.(x, y);
  }

  function pickAt({ offsetX, offsetY, detail }: MouseEvent): void {
    if (detail === 0) return pick(picked?.x ?? 0, picked?.y ?? 0);
    pick(
      Math.max(0, lastAtMost(layout.x.starts, offsetX * pixel)),
      Math.max(0, lastAtMost(layout.y.starts, offsetY * pixel)),
    );
  }

  function movePick(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow || !picked) return;
    event.preventDefault();
    pick(
      clamp(picked.x + arrow[0] * cell.width, 0, screen.width - 1),
      clamp(picked.y + arrow[1] * cell.height, 0, screen.height - 1),
    );
  }
</script>

{#snippet picture()}<canvas
    bind:this={canvas}
    style:width="{layout.x.length / pixel}px"
    style:height="{layout.y.length / pixel}px"
  ></canvas>
{/snippet}

{#if isInert}<span class="bezel" style:padding="{bezel}px">{@render picture()}</span>{:else}<button
    class="bezel"
    style:border-width="{bezel}px"
    aria-label="{label}{screen.on ? '' : ', switched off'}{screen.text && screen.on
      ? `: ${screen.text.join(' / ')}`
      : ''}"
    title={onpick && 'Click a pixel to see which write put it there'}
    disabled={!onpick}
    onclick={pickAt}
    onkeydown={movePick}
  >
    {@render picture()}
  </button>
{/if}

<style>
  .bezel {
    display: block;
    padding: 0;
    border-color: #20242b;
    border-radius: 8px;
    background: #20242b;
    box-shadow:
      0 0 0 1px #454c58,
      0 3px 10px #0005;
    opacity: 1;
    outline-offset: 2px;
  }
  .bezel:enabled {
    cursor: crosshair;
  }
  span.bezel {
    border-radius: 3px;
    box-shadow: none;
  }
  canvas {
    display: block;
  }
</style>
