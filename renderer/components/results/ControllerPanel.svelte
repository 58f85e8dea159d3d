<script lang="ts">
  import { cellOf } from '../../../shared/modules/module.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import Halves from '../common/Halves.svelte';
  import MemoryView from './MemoryView.svelte';
  import PixelView from './PixelView.svelte';

  const { overview }: { overview: Overview } = $props();

  const inside = latest(() => {
    const { time } = playhead;
    return () => engine.inside(time);
  });
  let chosen = $state('');
  const memories = $derived(inside.value?.memories ?? []);
  const memory = $derived(memories.find(({ name }) => name === chosen) ?? memories[0]);
</script>

{#if inside.value && memory}
  {@const shown = inside.value}
  <div class="inside">
    <Halves name="registers" least={[100, 240]}>
      {#snippet left()}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <ul class="scroll" aria-label="Registers" tabindex="0">
          {#each shown.registers as { name, value, meaning, changed } (name)}
            <li class:changed>
              <b>{name}</b>
              <span class="mono">{value}</span>
              {#if changed}<span class="tag">changed</span>{/if}
              <span class="muted">{meaning}</span>
            </li>
          {/each}
        </ul>{/snippet}{#snippet right()}
        <div class="ram">
          <div class="bar">
            <select aria-label="Memory" value={memory.name} onchange={(event) => (chosen = event.currentTarget.value)}>
              {#each memories as { name } (name)}<option>{name}</option>{/each}
            </select>
            <span class="muted clip">
              {memory.glyph ? 'hollow: unknown' : 'shaded: not shown'}
            </span>
          </div>
          {#if memory.holdsPixels}<PixelView inside={shown} {memory} />{:else}{#key memory.name}<MemoryView
                inside={shown}
                {memory}
                showsText={cellOf(overview.module) !== undefined}
              />{/key}{/if}
        </div>{/snippet}
    </Halves>
  </div>
{/if}

<style>
  .inside {
    display: flex;
    flex: 1;
    min-height: 0;
    font-size: 12px;
  }
  li {
    padding: 2px 8px;
    border-bottom: 1px solid var(--grid);
  }
  li b {
    display: inline-block;
    min-width: 34px;
  }
  li span {
    margin-left: 3px;
  }
  .changed {
    background: var(--selected);
  }
  .tag {
    color: var(--accent);
  }
  .ram {
    display: flex;
    flex-direction: column;
    min-width: 0;
    border-left: 1px solid var(--line);
  }
  select {
    max-width: 45%;
  }
</style>
