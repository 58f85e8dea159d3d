<!-- One cause, with its consequences folded under it. -->
<script lang="ts">
  import { partsOf } from '../../../shared/explain/cause-parts.ts';
  import { ALSO_REMOVES, byRemoval, titlesOf } from '../../../shared/report/after-fix.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import Candidate from '../told/Candidate.svelte';
  import AfterFix from './AfterFix.svelte';
  import DiagnosisCard from './DiagnosisCard.svelte';
  import Exhibits from './Exhibits.svelte';
  import FindingCard from './FindingCard.svelte';
  import { BUSY } from '../../../shared/controllers/kit/faults.ts';
  import { idsIn } from '../../../shared/explain/causes.ts';
  import { describeFailures } from '../../../shared/modules/tolerance.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';

  const { cause }: { cause: Overview['causes'][number] } = $props();
  const { finding, diagnosis, diagnoses, weight, tolerance, afterFix, candidate } = $derived(cause);
  const { accounts } = $derived(partsOf(cause));
  const { removed, rest } = $derived(byRemoval(cause));
  const folds = $derived([
    { heading: ALSO_REMOVES, ...removed },
    { heading: 'Also', findings: rest.findings, diagnoses: partsOf(rest).others },
  ]);
  const isOpen = $state([false, false]);

  $effect(() => {
    const index = folds.findIndex(({ findings }) => findings.some(({ rule }) => rule === playhead.selection?.rule));
    if (index >= 0) isOpen[index] = true;
  });

  const dropsWrites = $derived(session.overview?.endsDiffering && idsIn(cause).includes(BUSY.id));

  function compare(): void {
    ui.compares = true;
    playhead.selection = undefined;
    playhead.seek(Infinity);
  }

  async function show(step: number, cells: (typeof accounts)[number]['cells']): Promise<void> {
    const target = await engine.targetOfStep(step);
    playhead.select(target && { ...target, rule: undefined, cells });
  }
</script>

{#snippet consequences()}
  {#if tolerance}<p class="muted" title={tolerance.source}>{tolerance.shipped}.</p>{/if}
  {#if tolerance?.failures}<p class="muted">{describeFailures(tolerance.failures)}</p>{/if}
  {#each accounts as { cause: words, step, cells }, index (index)}
    <p>
      {words}
      {#if step !== undefined && cells?.length}<button onclick={() => show(step, cells)}>Show where</button>{/if}
    </p>
  {/each}
  {#each diagnoses as later (later)}<Exhibits diagnosis={later} />{/each}
  {#if candidate}<Candidate {candidate} />{/if}
  {#if afterFix}<AfterFix {afterFix} />{/if}
  {#if dropsWrites && !(ui.compares && playhead.screenTime === playhead.duration)}
    <p><button onclick={compare}>Show meant beside received</button></p>
  {/if}
  {#each folds as fold, index (fold.heading)}
    {@const titles = titlesOf([...fold.findings, ...fold.diagnoses])}
    {@const untold = fold.diagnoses.filter((later) => !accounts.includes(later))}
    {#if fold.findings.length || untold.length}
      <details bind:open={isOpen[index]}>
        <summary>{fold.heading}: {titles}</summary>
        {#each fold.findings as later (later)}<FindingCard finding={later} />{/each}
        {#each untold as later (later)}<p>{later.cause}</p>{/each}
      </details>
    {:else if titles}
      <p>{fold.heading}: {titles}</p>
    {/if}
  {/each}
{/snippet}

{#if finding}
  <FindingCard {finding} {cause}>{@render consequences()}</FindingCard>
{:else if diagnosis}
  <DiagnosisCard {diagnosis} {weight}>{@render consequences()}</DiagnosisCard>
{/if}

<style>
  summary {
    color: var(--accent);
    cursor: pointer;
  }
  details > :global(:not(summary)) {
    margin-top: 4px;
  }
</style>
