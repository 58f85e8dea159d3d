<!-- One line on what was guessed and how to correct it. The rest is folded. -->
<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';

  const { overview }: { overview: Overview } = $props();
  const { notMeasurable, isModuleGuessed, isWiringGuessed, module } = $derived(overview);
  let details: HTMLElement;
  $effect(() => void (ui.showsNotes && details.scrollIntoView({ block: 'nearest' })));
  const unchecked = $derived(notMeasurable.map(({ symbol }) => symbol).join(', '));
  const groups = $derived(
    [
      { title: 'Advice', lines: overview.advice },
      { title: 'Guessed', lines: overview.guesses },
      { title: 'Assumed', lines: overview.assumptions },
      { title: 'Notes', lines: overview.notes },
      {
        title: 'Not checked',
        lines: unchecked ? [`${unchecked}: this capture cannot show them. Timing says why.`] : [],
      },
      ...overview.settings.map(([title, text]) => ({ title, lines: [text] })),
    ].filter(({ lines }) => lines.length),
  );
</script>

<p class="muted" data-testid="guessed">
  {#if overview.rememberedWiring}
    The wiring is remembered from an earlier capture{overview.rememberedWiring === 'fits'
      ? ', and fits this traffic'
      : ''}.
    {isModuleGuessed ? `The module (${module.name}) was guessed.` : ''}
  {:else if isModuleGuessed}
    The module ({module.name}){isWiringGuessed ? ' and the wiring were' : ' was'} guessed. If yours differs, choose it under
    Module{isWiringGuessed ? ', and correct the roles on the lanes' : ''}.
    <button class="link" onclick={() => editor.open()}>{editor.invitation}</button>
  {:else if isWiringGuessed}
    The wiring was guessed. If yours differs, correct the roles on the lanes.
  {:else if !overview.isSetupRemembered && !overview.rememberedModule}
    Neither the module nor the wiring was guessed.
  {/if}
</p>
<details bind:this={details} bind:open={ui.showsNotes}>
  <summary>Advice, assumptions and settings</summary>
  <dl>
    {#each groups as { title, lines } (title)}
      <dt class="muted">{title}</dt>
      <dd>
        {#each lines as line (line)}<p>{line}</p>{/each}
      </dd>
    {/each}
  </dl>
</details>

<style>
  p,
  details {
    font-size: 12px;
  }
  summary {
    color: var(--accent);
    cursor: pointer;
  }
  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 3px 12px;
    margin-top: 3px;
    overflow-wrap: anywhere;
  }
</style>
