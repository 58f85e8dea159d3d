<!-- Says that the results are those of a long file's start. -->
<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';

  const { overview }: { overview: Overview } = $props();
  const isReading = $derived(session.loading?.name === overview.name);
</script>

<p data-testid="partial">
  <span class="tag warning">partial</span>
  <span class="spacer">
    These results cover only the first {playhead.formatLength(overview.duration, 3)}.
    {isReading ? 'The rest is being read.' : 'The rest is not checked.'}
  </span>
  {#if !isReading}<button onclick={() => session.readRest()}>Read the rest</button>{/if}
</p>

<style>
  p {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    min-height: 34px;
    padding: 3px 10px;
    border-bottom: 1px solid var(--line);
  }
</style>
