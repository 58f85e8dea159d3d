<!-- Asks for the two things that the bus cannot show: what the real display does, and what it should show. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { firstSentence } from '../../../shared/base/text.ts';
  import { describeSymptoms } from '../../../shared/explain/symptoms/words.ts';
  import { withoutFlags } from '../../../shared/report/without-flags.ts';
  import type { Observed } from '../../../shared/session/observed.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { told } from '../../state/told.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import ExpectedPicture from './ExpectedPicture.svelte';
  import Symptoms from './Symptoms.svelte';

  const { overview, observed }: { overview: Overview; observed?: Observed } = $props();
  const { symptoms, variant } = $derived(told);
  const { expected } = $derived(ui);

  const QUESTIONS = [
    ['symptoms', 'My display looks different'],
    ['expected', 'What it should show'],
  ] as const;
  const openers: Partial<Record<string, HTMLElement>> = $state({});

  /** The button that was pressed is about to go, and the focus must not go with it. */
  function takeBack(question: (typeof QUESTIONS)[number][0]): void {
    openers[question]?.focus();
    if (question === 'symptoms') told.setSymptoms([]);
    else ui.expected = undefined;
  }

  /** In a small window, the thumbnails leave no room for the card. */
  async function showFirstCause(): Promise<void> {
    ui.asks = undefined;
    await tick();
    section.parentElement?.querySelector<HTMLElement>('article button')?.focus();
  }

  let section: HTMLElement;
  $effect(() => void ((observed || ui.asks || variant) && section.scrollIntoView({ block: 'nearest' })));
</script>

<section bind:this={section} aria-label="Your display">
  <div class="questions">
    {#each QUESTIONS as [question, label] (question)}
      <button
        bind:this={openers[question]}
        id="ask-{question}"
        aria-expanded={ui.asks === question}
        disabled={overview.isUnfinished}
        title={overview.isUnfinished ? 'This needs the whole capture' : undefined}
        onclick={() => (ui.asks = ui.asks === question ? undefined : question)}
      >
        <span aria-hidden="true">{ui.asks === question ? '▾' : '▸'}</span>
        {label}
      </button>
    {/each}
  </div>
  {#if ui.asks === 'symptoms'}<Symptoms {overview} />{:else if ui.asks === 'expected'}<ExpectedPicture
      {overview}
    />{/if}
  <div role="status" data-testid="told">
    {#if variant}
      <p>
        To match your display, the capture is checked with {variant.name}.
        <button class="link" onclick={() => told.undoVariant()}>Undo</button>
      </p>
    {/if}
    {#if symptoms.length}
      <p>
        {#if ui.asks === 'symptoms' && observed?.causes.length}
          <b>Likeliest:</b>
          <button class="link cause" onclick={showFirstCause}>{observed.causes[0].title}</button>.
          {withoutFlags(firstSentence(observed.causes[0].fix))}
        {:else}
          <b>You see:</b> {describeSymptoms(symptoms)}.
        {/if}
        <button class="link" aria-label="Clear the symptoms" onclick={() => takeBack('symptoms')}>Clear</button>
      </p>
    {/if}
    {#if expected}
      <p>
        <b>{'name' in expected ? expected.name : 'Your text'}:</b>
        {#if observed?.problem}
          <span class="error">{observed.problem.cause} {withoutFlags(observed.problem.remedy)}</span>
        {:else if observed?.comparison?.matches && overview.endsDiffering}
          It matches {overview.setup.replay === 'strict'
            ? 'what is received'
            : 'what was meant, but not what is received'}.
        {:else if observed?.marks?.includes(1)}
          The differences are marked on the display.
        {:else}
          {observed?.comparison?.message ?? 'Comparing…'}
        {/if}
        <button class="link" aria-label="Remove the expected picture" onclick={() => takeBack('expected')}>
          Remove
        </button>
      </p>
    {/if}
  </div>
</section>

<style>
  section {
    scroll-margin: 7px;
  }
  .questions {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
  [aria-expanded='true'] {
    border-color: var(--accent);
  }
  .cause {
    text-align: left;
    white-space: normal;
  }
  p {
    margin-top: 4px;
    overflow-wrap: anywhere;
  }
</style>
