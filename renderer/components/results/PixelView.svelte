<!-- A colour controller's RAM: each pixel as it is stored, after its row and column. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { range } from '../../../shared/base/arrays.ts';
  import type { Memory } from '../../../shared/controllers/kit/controller.ts';
  import { storedColour } from '../../../shared/controllers/kit/screen.ts';
  import type { Inside } from '../../../shared/session/protocol.ts';
  import VirtualList from '../common/VirtualList.svelte';

  const { inside, memory }: { inside: Inside; memory: Memory } = $props();
  const { ram, visible, written } = $derived(inside);
  const [LINE_HEIGHT, PLACE_WIDTH, PIXEL_WIDTH] = [19, 90, 70];
  let [first, count, width] = $state([0, 0, 0]);
  let list: VirtualList;

  const columns = $derived(memory.perRow / 3);
  const perLine = $derived(
    [8, 4, 2].find((pixels) => PLACE_WIDTH + pixels * PIXEL_WIDTH <= width && columns % pixels === 0) ?? 1,
  );
  const total = $derived(memory.length / 3 / perLine);

  $effect(() => {
    const line = written && Math.floor(written.from / 3 / perLine);
    if (line !== undefined) untrack(() => list.reveal(line));
  });
</script>

<div class="memory" bind:clientWidth={width}>
  <VirtualList
    bind:this={list}
    bind:first
    bind:count
    {total}
    lineHeight={LINE_HEIGHT}
    role="region"
    tabindex={0}
    aria-label={memory.name}
  >
    {#each range(Math.min(count, total - first), first) as line (line)}
      <div class="line mono" style:height="{LINE_HEIGHT}px">
        <span class="muted place" title="Column, row">
          {(line * perLine) % columns}, {Math.floor((line * perLine) / columns)}
        </span>
        {#each range(perLine, line * perLine) as pixel (pixel)}
          {@const colour = storedColour(ram, 3 * pixel)}
          <span class:hidden={!visible[3 * pixel]} class:written={written?.from === 3 * pixel}>
            <i style:background={colour}></i>{colour?.slice(1) ?? '······'}
          </span>
        {/each}
      </div>
    {/each}
  </VirtualList>
</div>

<style>
  .memory {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  .line {
    display: flex;
    align-items: center;
    white-space: pre;
  }

  span {
    padding: 0 4px;
  }

  .place {
    width: 72px;
    text-align: right;
  }

  i {
    display: inline-block;
    width: 11px;
    height: 11px;
    margin: 0 3px -1px 0;
    border: 1px solid var(--line);
  }

  .hidden {
    background: var(--hover);
    color: var(--muted);
  }

  .written {
    outline: 1.5px solid var(--accent);
    outline-offset: -1px;
  }
</style>
