<!-- The answer to a user whose display is blank, or shows none of the pictures. -->
<script lang="ts">
  import { continuing, listed } from '../../../shared/base/text.ts';
  import { idsIn } from '../../../shared/explain/causes.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import CloseButton from '../common/CloseButton.svelte';
  import { BLANK } from '../../../shared/controllers/kit/faults.ts';

  const { overview, seen }: { overview: Overview; seen: 'blank' | 'other' } = $props();
  const { causes, picture, unseen, limitations } = $derived(overview);
  const title = $derived(seen === 'blank' ? 'Your display is blank' : 'Your display shows something else');
  const darkening = $derived(causes.find((cause) => cause.weight !== 'tolerated' && idsIn(cause).includes(BLANK.id)));
  const harmful = $derived(causes.find(({ weight }) => weight !== 'tolerated'));
  const tolerated = $derived(
    causes.filter(({ weight }) => weight === 'tolerated').map((cause) => continuing(cause.title)),
  );

  let card: HTMLElement;
  $effect(() => void (seen && card.scrollIntoView({ block: 'start' })));
</script>

<article bind:this={card} aria-label={title}>
  <header><b>{title}</b><CloseButton label="Close this advice" onclick={() => (ui.seen = undefined)} /></header>
  {#if seen === 'blank' && darkening}
    <p>The capture shows why: {continuing(darkening.title)}. The fix is below.</p>
  {:else}
    <p>
      {#if harmful}
        Fix “{harmful.title}” first: its effect on a real controller may be worse than in the replay.
      {:else if picture === 'unknown'}
        This capture cannot show the cause{limitations.length ? ', for the reason below' : ''}.
      {:else}
        No fault was found on the bus.
      {/if}
      Check what a logic analyzer cannot see:
    </p>
    <ol>
      {#if seen === 'blank'}
        {#each unseen as words (words)}<li>{words}</li>{/each}
      {:else}
        <li>
          The controller and the panel: compare their part numbers with Module, above. Sellers often name the wrong one.
        </li>
        <li>
          Ringing on the clock or the strobe, which the module may count twice. Shorten the wires, or slow the bus.
        </li>
        <li>A dip in the supply, as from a relay or a motor, which resets or upsets the chip.</li>
        <li>What happened before or after this capture. Record from power-on until the fault shows.</li>
      {/if}
      {#if tolerated.length}<li>
          Last, the tolerated violations below: {listed(tolerated)}. Your module may tolerate less than most.
        </li>{/if}
    </ol>
    <p>
      If another driver works on this board, capture that too. <ActionButton
        action="compareWith"
        text="Compare with it…"
      />
    </p>
  {/if}
</article>

<style>
  article {
    display: grid;
    gap: 4px;
    padding: 2px 2px 8px 10px;
    border: 1px solid var(--accent);
    border-radius: 6px;
    scroll-margin: 7px;
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }
  ol {
    padding-inline: 20px 8px;
    list-style: decimal;
  }
</style>
