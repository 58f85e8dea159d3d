<script lang="ts">
  import type { CaptureInfo } from '../../../shared/session/protocol.ts';
  import { dividers } from '../../state/dividers.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Timeline from '../bus/Timeline.svelte';
  import Transport from '../bus/Transport.svelte';
  import Waveform from '../bus/Waveform.svelte';
  import Divider from '../common/Divider.svelte';
  import Comparison from '../comparison/Comparison.svelte';
  import PairBar from '../comparison/PairBar.svelte';
  import Obstacle from '../setup/Obstacle.svelte';
  import Results from './Results.svelte';

  const { capture }: { capture: CaptureInfo } = $props();
  const { overview, obstacle, pair } = $derived(session);
  let height = $state(1);
</script>

<main bind:clientHeight={height}>
  {#if pair}<PairBar {pair} />{/if}
  <div class="upper" style:height="{100 * dividers.at('upper')}%">
    {#if overview && pair?.summary && ui.showsPair}<Comparison
        {overview}
        {pair}
        summary={pair.summary}
      />{:else if overview}<Results {overview} />{:else if obstacle}<Obstacle {capture} {obstacle} />{:else}<p
        class="panel searching"
        role="status"
      >
        Looking for a display in this traffic…
      </p>{/if}
  </div>
  <Divider name="upper" room={height} />
  <section class="panel spacer" aria-label="Bus">
    <Transport {capture} {overview} />
    <Timeline />
    {#key pair?.shown}<Waveform {capture} hasNotes={overview !== undefined} />{/key}
  </section>
</main>

<style>
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    padding: 6px;
  }
  .searching {
    flex: 1;
    align-items: center;
    justify-content: center;
    font-size: 15px;
  }
  .upper {
    display: flex;
    flex: none;
    min-height: 170px;
    max-height: calc(100% - 230px);
  }
</style>
