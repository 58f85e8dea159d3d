<!-- Scrolls through any number of lines, and says which of them are in view. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';

  interface Props extends HTMLAttributes<HTMLDivElement> {
    total: number;
    lineHeight: number;
    first: number;
    count: number;
    children: Snippet;
  }
  let { total, lineHeight, first = $bindable(), count = $bindable(), children, ...attributes }: Props = $props();

  /** Browsers cap an element's height, so beyond this the scroll bar is scaled. */
  const TALLEST = 8_000_000;
  let scroller: HTMLDivElement | null;
  let height = $state(0);
  let scrolled = $state(0);

  const whole = $derived(Math.max(1, Math.floor(height / lineHeight)));
  const lastFirst = $derived(Math.max(0, total - whole));
  const travel = $derived(Math.min(TALLEST, lastFirst * lineHeight));

  $effect(() => {
    first = travel ? Math.min(lastFirst, Math.round((scrolled / travel) * lastFirst)) : 0;
    count = whole + 1;
  });

  export function reveal(line: number): void {
    if (!scroller || (line >= first && line < first + whole)) return;
    const isAdjacent = line === first - 1 || line === first + whole;
    const wanted = isAdjacent ? first + Math.sign(line - first) : line - (whole >> 1);
    scroller.scrollTop = scrolled = Math.max(0, Math.min(1, wanted / lastFirst)) * travel;
  }
</script>

<div
  class="scroll"
  bind:this={scroller}
  bind:clientHeight={height}
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
  {...attributes}
>
  <div style:height="{height + travel}px">
    <div class="window" style:height="{height}px">{@render children()}</div>
  </div>
</div>

<style>
  .window {
    position: sticky;
    top: 0;
    overflow: hidden;
  }
</style>
