<!-- The replay without a fix and with it. -->
<script lang="ts">
  import type { AfterFix } from '../../../shared/report/after-fix.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Panel from '../display/Panel.svelte';

  const { afterFix }: { afterFix: AfterFix } = $props();

  const [GAP, MOST_WIDTH, MOST_HEIGHT] = [8, 280, 130];
  let width = $state(0);
  const room = $derived({ width: Math.min(MOST_WIDTH, (width - GAP) / 2), height: MOST_HEIGHT });
</script>

<div data-testid="after-fix" bind:offsetWidth={width}>
  {#if afterFix.pictures.length && width}
    <div class="pictures" style:gap="{GAP}px">
      {#each afterFix.pictures as { label, screen, module } (label)}
        <figure>
          <figcaption>{label}</figcaption>
          <div role="img" aria-label={screen.on && screen.text ? `${label}: ${screen.text.join(' / ')}` : label}>
            <Panel isInert {screen} {module} {label} {room} turns={ui.turns} />
          </div>
        </figure>
      {/each}
    </div>
  {/if}
  <p class="muted">{afterFix.says}</p>
</div>

<style>
  [data-testid] {
    contain: inline-size;
  }
  .pictures {
    display: flex;
    margin-bottom: 2px;
  }
  figcaption {
    font-size: 12px;
    font-weight: 600;
  }
  [role='img'] {
    display: flex;
  }
</style>
