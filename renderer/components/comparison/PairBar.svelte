<!-- The two captures under comparison, and which of them the waveform shows. -->
<script lang="ts">
  import { capitalised } from '../../../shared/base/text.ts';
  import { SIDES } from '../../../shared/compare/sides.ts';
  import type { PairView } from '../../../shared/session/protocol.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import CloseButton from '../common/CloseButton.svelte';

  const { pair }: { pair: PairView } = $props();
</script>

<div role="toolbar" aria-label="The two captures">
  <span class="muted">Showing</span>
  {#each SIDES as side (side)}
    <button
      class="clip side"
      aria-pressed={pair.shown === side}
      title="Show this capture’s waveform, wiring and results"
      onclick={() => session.showSide(side)}
    >
      <b>{capitalised(side)}:</b>
      {pair.names[side]}
    </button>
  {/each}
  <button title="Swap the good capture and the bad capture" onclick={() => session.swapSides()}> Swap </button>
  <span class="spacer"></span>
  {#if pair.summary}
    <button aria-pressed={ui.showsPair} onclick={() => (ui.showsPair = true)}>Comparison</button>
    <button aria-pressed={!ui.showsPair} onclick={() => (ui.showsPair = false)}>This capture’s results</button>
  {:else}
    <span class="warning">The comparison needs a display to be found in both captures.</span>
  {/if}
  <CloseButton label="End the comparison" onclick={() => session.endComparison()} />
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
    gap: 6px;
    padding: 0 0 6px 4px;
    white-space: nowrap;
  }

  .side {
    flex: 0 1 auto;
    min-width: 0;
  }
</style>
