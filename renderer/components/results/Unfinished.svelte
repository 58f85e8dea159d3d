<!-- Says that the results are those of a long file's start. -->
<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import Loading from '../frame/Loading.svelte';

  const { overview }: { overview: Overview } = $props();
  const loading = $derived(session.isCompleting ? session.loading : undefined);
  const REST = { reading: 'Reading the rest…', analysing: 'Checking the rest…' };
</script>

<p role="status" data-testid="partial">
  <span class="tag warning">partial</span>
  <span class="spacer">
    Only the first <b>{playhead.formatLength(overview.duration, 3)}</b> so far.
    {loading ? REST[loading.stage] : 'The rest is not checked.'}
  </span>
  {#if loading}<Loading fraction={loading.fraction} />{:else}<button onclick={() => session.readRest()}>
      Read the rest
    </button>{/if}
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
  b {
    white-space: nowrap;
  }
</style>
