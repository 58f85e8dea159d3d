<!-- The user's own picture with each symptom, to point at. -->
<script lang="ts">
  import { describeSymptoms } from '../../../shared/explain/symptoms/words.ts';
  import type { Symptom } from '../../../shared/findings/fault.ts';
  import { controllerOf } from '../../../shared/modules/module.ts';
  import { symptomsFor, withSymptoms } from '../../../shared/picture/symptoms.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { told } from '../../state/told.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Panel from '../display/Panel.svelte';

  const { overview }: { overview: Overview } = $props();
  const { module, turns, symptomLooks } = $derived(overview);

  const [GAP, PADDING, LEAST_TILE, MOST_TILE] = [3, 3, 66, 170];
  const drawing = latest(() => () => engine.lastScreen());
  const offered = $derived(symptomsFor(Boolean(controllerOf(module).isColour)));
  let width = $state(0);

  // Two rows leave room for the first cause. The last place is for the chosen symptoms together.
  const columns = $derived(Math.max(1, Math.min(Math.ceil((offered.length + 1) / 2), Math.floor(width / LEAST_TILE))));
  const tile = $derived(Math.min(MOST_TILE, Math.floor((width + GAP) / columns) - GAP));
  const room = $derived({ width: tile - 2 * PADDING - 2, height: 0.7 * tile });
</script>

{#snippet thumbnail(symptoms: Symptom[], label: string)}
  <span class="picture" class:faint={symptoms.includes('faint')} class:flicker={symptoms.includes('flicker')}>
    {#if drawing.value && width}
      <Panel
        isInert
        screen={withSymptoms(drawing.value, symptoms, turns, symptomLooks)}
        {module}
        {room}
        turns={ui.turns}
        {label}
      />
    {/if}
  </span>
  <span>{label}</span>
{/snippet}

<div
  role="group"
  aria-label="What your display does. Choose all that apply."
  bind:offsetWidth={width}
  style:gap="{GAP}px"
  style:grid-template-columns="repeat({columns}, minmax(0, {MOST_TILE}px))"
>
  {#each offered as symptom (symptom)}
    <button
      class="tile"
      style:padding="{PADDING}px"
      aria-pressed={told.symptoms.includes(symptom)}
      onclick={() => told.toggle(symptom)}
    >
      {@render thumbnail([symptom], describeSymptoms([symptom]))}
    </button>
  {/each}
  {#if told.symptoms.length > 1}
    <div class="tile muted" style:padding="{PADDING + 1}px" aria-hidden="true">
      {@render thumbnail(told.symptoms, 'Together')}
    </div>
  {/if}
</div>

<style>
  [role='group'] {
    display: grid;
    margin-top: 6px;
  }
  .tile {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 1px;
    font-size: 11px;
    line-height: 1.15;
    white-space: normal;
  }
  [aria-pressed='true'] {
    box-shadow: inset 0 0 0 1px var(--accent);
  }
  [aria-pressed='true'] > :last-child::before {
    content: '✓ ' / '';
  }
  .picture {
    position: relative;
  }
  .faint :global(canvas) {
    filter: contrast(0.22) saturate(2.5);
  }
  .flicker :global(canvas) {
    animation: flicker 0.9s steps(1) infinite;
  }
  @keyframes flicker {
    60% {
      opacity: 0.45;
    }
  }
  /* Without motion, flicker is drawn as a camera sees it: in dark bands. */
  @media (prefers-reduced-motion: reduce) {
    .flicker :global(canvas) {
      animation: none;
    }
    .flicker::after {
      position: absolute;
      inset: 0;
      background: repeating-linear-gradient(transparent 0 20%, #0008 20% 40%);
      content: '';
    }
  }
</style>
