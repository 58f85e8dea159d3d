<script lang="ts">
  import { capitalised } from '../../../shared/base/text.ts';
  import { SIDES } from '../../../shared/compare/sides.ts';
  import type { Module } from '../../../shared/modules/module.ts';
  import type { PairFrame } from '../../../shared/session/protocol.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import Panel from '../display/Panel.svelte';

  const { frame, module }: { frame: PairFrame | undefined; module: Module } = $props();
  const [GAP, CAPTION] = [8, 20];
  const MOST_MARKED_UNASKED = 0.25;
  let [width, height] = $state([0, 0]);
  let asked = $state<boolean>();
  // Marks over most of a picture hide the fault that they point at.
  const isMostlyAlike = $derived(
    !frame || frame.marks.reduce((sum, mark) => sum + Math.sign(mark), 0) <= MOST_MARKED_UNASKED * frame.marks.length,
  );
  const canMark = $derived(frame?.screens.bad.on ?? false);
  const marksDifferences = $derived(canMark && (asked ?? isMostlyAlike));
  // A frame that was asked for under another module does not fit this panel.
  const fits = $derived(
    frame?.screens.good.width === module.glass.width && frame.screens.good.height === module.glass.height,
  );
  const room = $derived({ width: (width - 3 * GAP) / 2, height: height - 2 * GAP - CAPTION });
  const differs = $derived(frame?.marks.some(Boolean) || frame?.screens.good.on !== frame?.screens.bad.on);
</script>

<!-- A display that is off gets no marks: they would look like a picture. -->
<section class="panel" aria-label="The two screens">
  <div class="bar">
    <span class="clip spacer" data-testid="glasses">
      {differs ? 'The screens differ here.' : 'The screens are the same here.'}
    </span>
    <button aria-pressed={marksDifferences} disabled={!canMark} onclick={() => (asked = !marksDifferences)}>
      Mark differences
    </button>
    <ActionButton action="turn" icon="turn" />
  </div>
  <div class="stage" style:gap="{GAP}px" bind:offsetWidth={width} bind:offsetHeight={height}>
    {#if frame && fits && width}
      {#each SIDES as side (side)}
        {@const screen = frame.screens[side]}
        <figure>
          <figcaption
            class="clip"
            style:height="{CAPTION}px"
            style:max-width="{room.width}px"
            data-testid="{side}-moment"
          >
            <b>{capitalised(side)}{screen.on ? '' : ' (off)'}</b> <span class="muted">at {frame.moments[side]}</span>
          </figcaption>
          <Panel
            {screen}
            {module}
            {room}
            turns={ui.turns}
            label="The {side} screen"
            marks={marksDifferences && side === 'bad' ? frame.marks : undefined}
          />
        </figure>
      {/each}
    {/if}
  </div>
</section>

<style>
  .stage {
    display: flex;
    flex: 1;
    align-items: center;
    justify-content: center;
    min-height: 0;
    overflow: hidden;
    background: var(--sunken);
  }

  figcaption {
    font-size: 12px;
  }
</style>
