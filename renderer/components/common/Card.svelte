<!-- A finding or a diagnosis: its cause, and its fix. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { withoutFlags } from '../../../shared/report/without-flags.ts';

  interface Props {
    tone: string;
    mark: string;
    title: string;
    tag?: string;
    aside?: string;
    cause: string;
    fix: string;
    isSelected?: boolean;
    onclick?: () => void;
    children?: Snippet;
  }
  const { tone, mark, title, tag, aside, cause, fix, isSelected, onclick, children }: Props = $props();

  const fixes = $derived(fix.split('\n').map((line) => withoutFlags(line)));

  let card: HTMLElement;
  $effect(() => {
    if (isSelected) card.scrollIntoView({ block: 'nearest' });
  });
</script>

{#snippet summary()}
  <span class="head">
    <b><span class={tone} aria-hidden="true">{mark}&ensp;</span>{title}</b>
    {#if tag}<span class="tag {tone}">{tag}</span>{/if}
    <span class="mono muted aside">{aside}</span>
  </span>
  <span class="line">{cause}</span>
  {#if fixes.length > 1}
    <b class="line pass">Fix</b>
    {#each fixes as line, index (index)}<span class="item">{line}</span>{/each}
  {:else}
    <span class="line"><b class="pass">Fix</b> {fixes[0]}</span>
  {/if}
{/snippet}

<article
  bind:this={card}
  class:selected={isSelected}
  style:border-left-color="var(--{tone === 'fail' ? 'error' : tone})"
  aria-label={title}
>
  {#if onclick}
    <button class="block summary" aria-current={isSelected} {onclick}>{@render summary()}</button>
  {:else}
    <div class="summary">{@render summary()}</div>
  {/if}
  <div class="more">{@render children?.()}</div>
</article>

<style>
  article {
    overflow-wrap: anywhere;
    border: 1px solid var(--line);
    border-left-width: 3px;
    border-radius: 6px;
  }
  .selected {
    background: var(--selected);
  }
  .selected .summary:hover {
    background: none;
  }
  .summary {
    padding: 6px 9px;
  }
  .head {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 7px;
  }
  .aside {
    margin-left: auto;
    white-space: nowrap;
  }
  .line {
    display: block;
    margin-top: 2px;
  }
  .item {
    display: list-item;
    margin-left: 18px;
    list-style: disc;
  }
  .more:has(> :global(*)) {
    display: grid;
    gap: 3px;
    padding: 3px 9px 7px;
  }
</style>
