<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { formatPinMap } from '../../../shared/wiring/pins.ts';
  import { session } from '../../state/session.svelte.ts';
  import CarriedOver from './CarriedOver.svelte';
  import CauseCard from './CauseCard.svelte';
  import Notes from './Notes.svelte';
  import DiagnosisCard from './DiagnosisCard.svelte';
  import FindingCard from './FindingCard.svelte';
  import Glass from '../glass/Glass.svelte';
  import UnprovedCard from './UnprovedCard.svelte';

  const { overview }: { overview: Overview } = $props();
  const { findings, causes, doubts, readings } = $derived(overview);
</script>

<div class="scroll list">
  {#each causes.filter(({ weight }) => weight !== 'tolerated') as cause (cause)}<CauseCard {cause} />{/each}
  {#each doubts as diagnosis (diagnosis)}<DiagnosisCard {diagnosis} />{/each}
  <CarriedOver {overview} />
  {#if readings.length}
    <section class="readings" aria-label="Readings">
      <p><b>These readings of the traffic are about as good.</b> Pick the one that is your screen.</p>
      {#each readings as { module, map, screen }, index (index)}
        <figure title="--map {formatPinMap(map)}">
          <Glass {screen} {module} label="Reading {index + 1}" room={{ width: 240, height: 120 }} />
          <button onclick={() => session.change({ map, module: session.setup.module ?? module.id })}>
            Use reading {index + 1}{index ? '' : ' (showing)'}
          </button>
        </figure>
      {/each}
    </section>
  {/if}
  {#each causes.filter(({ weight }) => weight === 'tolerated') as cause (cause)}<CauseCard {cause} />{/each}
  {#each findings.filter(({ waived }) => waived) as finding (finding)}<FindingCard {finding} />{/each}
  {#each overview.unproved as finding (finding)}<UnprovedCard {finding} />{/each}
  {#if overview.undecided}<p class="unresolved">? {overview.undecided}</p>{/if}
  <Notes {overview} />
</div>

<style>
  .list {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 6px;
    padding: 7px 9px 10px;
  }
  .readings {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
  }
  .readings p {
    width: 100%;
  }
  figure {
    display: grid;
    gap: 5px;
  }
</style>
