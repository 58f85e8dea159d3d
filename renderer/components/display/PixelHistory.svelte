<script lang="ts">
  import { cellOf } from '../../../shared/modules/module.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import CloseButton from '../common/CloseButton.svelte';

  const { overview, dot }: { overview: Overview; dot: { x: number; y: number; time: number } } = $props();

  const history = latest(() => {
    const { time, x, y } = dot;
    return () => engine.history(time, x, y);
  });
  const cell = $derived(cellOf(overview.module));
  const place = $derived(
    cell
      ? `row ${Math.floor(dot.y / cell.height) + 1}, column ${Math.floor(dot.x / cell.width) + 1}`
      : `the pixel at ${dot.x}, ${dot.y}`,
  );
</script>

<section aria-label="Writes to this pixel">
  <div class="bar">
    <h2>Writes to {place}</h2>
    <span class="muted clip spacer">up to {playhead.format(dot.time)}, latest first</span>
    <CloseButton label="Close the pixel’s history" onclick={() => (ui.dot = undefined)} />
  </div>
  {#if history.value}
    {@const { writes, sources, hasMore, colours } = history.value}
    {#if colours}
      <p class="note" data-testid="colours">
        Sent as <i style:background={colours.sent}></i><span class="mono">{colours.sent}</span>,
        {#if colours.shown}shown as <i style:background={colours.shown}></i><span class="mono">
            {colours.shown}
          </span>{:else}and not shown{/if}
      </p>
    {/if}
    <ol class="scroll">
      {#each writes as { step, time, words, rules } (step)}
        <li class:selected={playhead.selection?.last === step}>
          <button class="block" title={words} onclick={async () => playhead.select(await engine.targetOfStep(step))}>
            <span class="mono muted">{playhead.format(time)}</span>
            <span class="clip">{words}</span>
            {#each rules as rule (rule)}<span class="tag error">✕ {rule}</span>{/each}
          </button>
        </li>
      {:else}
        <li class="muted note">
          {sources.length
            ? `Nothing in the capture wrote to ${sources.join(' or ')} before this time.`
            : 'This part of the panel is not driven.'}
        </li>
      {/each}
      {#if hasMore}<li class="muted note">Move the playhead back and click again for earlier writes.</li>{/if}
    </ol>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    border-block: 1px solid var(--line);
    background: var(--sunken);
  }
  h2 {
    white-space: nowrap;
  }
  ol {
    flex: auto;
  }
  li button {
    display: flex;
    align-items: center;
    gap: 10px;
    white-space: nowrap;
  }
  .selected {
    background: var(--selected);
  }
  i {
    display: inline-block;
    width: 13px;
    height: 13px;
    margin: 0 4px -2px 2px;
    border: 1px solid var(--muted);
  }

  .note {
    padding: 5px 9px;
  }
</style>
