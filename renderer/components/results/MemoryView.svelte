<script lang="ts">
  import { untrack } from 'svelte';
  import { range } from '../../../shared/base/arrays.ts';
  import { hex } from '../../../shared/base/text.ts';
  import type { Memory } from '../../../shared/controllers/kit/controller.ts';
  import type { Inside } from '../../../shared/session/protocol.ts';
  import VirtualList from '../common/VirtualList.svelte';
  import Glyph from './Glyph.svelte';

  const { inside, memory, showsText }: { inside: Inside; memory: Memory; showsText: boolean } = $props();
  const { ram, visible, written } = $derived(inside);
  const { glyph, start, length, shownStart } = $derived(memory);

  const [GLYPH_DOT, BESIDE_A_GLYPH] = [12, 34];
  const [WIDTH_FOR_TEXT, WIDTH_FOR_16_BYTES] = [280, 390];
  let [first, count, width] = $state([0, 0, 0]);
  let list: VirtualList;

  const perLine = $derived(
    glyph
      ? glyph.height * Math.max(1, Math.floor((width - 20) / (glyph.width * GLYPH_DOT + BESIDE_A_GLYPH)))
      : width < WIDTH_FOR_16_BYTES
        ? Math.min(8, memory.perRow)
        : memory.perRow,
  );
  const total = $derived(Math.ceil(length / perLine));
  const lineHeight = $derived(glyph ? GLYPH_DOT * (glyph.height + 2.5) : 19);
  const offsetsOf = (line: number, stride = 1): number[] =>
    range(Math.min(perLine, length - line * perLine) / stride).map((index) => line * perLine + index * stride);
  const isWritten = (address: number, span = 1): boolean =>
    written !== undefined && address + span > written.from && address < written.to;
  const byteText = (word: number): string => (word > 0xff ? '··' : hex(word).slice(2));
  const characterOf = (word: number): string => (word >= 0x20 && word < 0x7f ? String.fromCharCode(word) : '·');

  $effect(() => {
    const line = Math.floor(((written?.from ?? -1) - start) / perLine);
    if (line >= 0 && line < total) untrack(() => list.reveal(line));
  });
</script>

<div class="memory" bind:clientWidth={width}>
  <VirtualList
    bind:this={list}
    bind:first
    bind:count
    {total}
    {lineHeight}
    role="region"
    tabindex={0}
    aria-label={memory.name}
  >
    {#each range(Math.min(count, total - first), first) as line (line)}
      <div class="line mono" style:height="{lineHeight}px">
        {#if glyph}
          {#each offsetsOf(line, glyph.height) as offset (offset)}
            <figure class:written={isWritten(start + offset, glyph.height)}>
              <Glyph
                rows={[...ram.subarray(start + offset, start + offset + glyph.height)]}
                width={glyph.width}
                code={((shownStart + offset) >> 3) & 0xff}
                dot={GLYPH_DOT}
              />
            </figure>
          {/each}
        {:else}
          <span class="muted address">
            {hex(shownStart + line * perLine, shownStart + length > 0x100 ? 4 : 2).slice(2)}
          </span>
          {#each offsetsOf(line) as offset (offset)}
            <span class:hidden={!visible[start + offset]} class:written={isWritten(start + offset)}>
              {byteText(ram[start + offset])}
            </span>
          {/each}
          {#if showsText && width > WIDTH_FOR_TEXT}<span class="text">
              {offsetsOf(line)
                .map((offset) => characterOf(ram[start + offset]))
                .join('')}
            </span>{/if}
        {/if}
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
    padding-left: 7px;
  }
  span,
  figure {
    padding: 0 3px;
    white-space: pre;
  }
  .address {
    margin-right: 4px;
  }
  .text {
    margin-left: 6px;
  }
  .hidden {
    background: var(--hover);
    color: var(--muted);
    font-style: italic;
  }
  .written {
    outline: 1.5px solid var(--accent);
    outline-offset: -1px;
  }
  figure {
    padding: 3px 4px 0;
    text-align: center;
  }
</style>
