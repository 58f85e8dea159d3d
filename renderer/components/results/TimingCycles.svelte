<script lang="ts">
  import { maxBy } from '../../../shared/base/arrays.ts';
  import { linksOf, tableFor } from '../../../shared/modules/module.ts';
  import { type Arrow, type Diagram, DIAGRAM_KEY, diagramsOf } from '../../../shared/report/diagram/index.ts';
  import { MARKS } from '../../../shared/report/timing-cells.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import TimingDiagram from './TimingDiagram.svelte';

  interface Props {
    overview: Overview;
    highlighted?: string;
    onpick: (arrow: Arrow) => void;
  }

  const { overview, highlighted, onpick }: Props = $props();

  const MILDEST_FIRST = ['pass', 'unresolved', 'warning', 'violation'] as const;
  let width = $state(0);
  /** The user's choice, and what was highlighted when it was made. */
  let chosen = $state<{ id: string; highlighted?: string }>();

  const diagrams = $derived.by(() => {
    const { module, vdd, timing, findings } = overview;
    const link = linksOf(module)[overview.link];
    return diagramsOf({ table: tableFor(module, link, vdd), link, rows: timing, findings, width });
  });
  const rankOf = (arrows: Arrow[]): number =>
    MILDEST_FIRST.findLastIndex((tone) => arrows.some((arrow) => arrow.tone === tone));
  const highlightedIn = ({ arrows }: Diagram): Arrow[] => arrows.filter(({ symbol }) => symbol === highlighted);

  /** One at a time leaves room for the table: the chosen one, unless a newly highlighted symbol is only in others. */
  const shown = $derived.by(() => {
    const choice = diagrams.find(({ id }) => id === chosen?.id);
    const withSymbol = diagrams.filter((diagram) => highlightedIn(diagram).length > 0);
    if (choice && (chosen?.highlighted === highlighted || !withSymbol.length || withSymbol.includes(choice)))
      return choice;
    return (
      maxBy(withSymbol, (diagram) => rankOf(highlightedIn(diagram))) ?? maxBy(diagrams, ({ arrows }) => rankOf(arrows))
    );
  });

  function pick({ id }: Diagram, arrow: Arrow): void {
    chosen = { id, highlighted };
    onpick(arrow);
  }
</script>

{#if shown}
  <div class="cycles">
    {#if diagrams.length > 1}
      <div class="choices" role="group" aria-label="Cycle">
        {#each diagrams as { id, name, arrows } (id)}
          {@const tone = MILDEST_FIRST[rankOf(arrows)]}
          <button aria-pressed={id === shown.id} onclick={() => (chosen = { id, highlighted })}>
            {name}
            {#if tone}<b class={tone}>{MARKS[tone]}</b>{/if}
          </button>
        {/each}
      </div>
    {/if}
    <div bind:clientWidth={width}>
      <TimingDiagram
        diagram={shown}
        {highlighted}
        onpick={(arrow) => pick(shown, arrow)}
        canPick={({ worst }) => worst !== undefined}
      />
    </div>
    <p class="muted">{DIAGRAM_KEY}</p>
  </div>
{/if}

<style>
  .cycles {
    padding: 5px 9px;
    border-bottom: 1px solid var(--line);
  }
  .choices {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    margin-bottom: 3px;
    font-size: 12px;
  }
  p {
    font-size: 11px;
  }
</style>
