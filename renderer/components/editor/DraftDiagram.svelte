<!-- The cycle that has the focused row's arrow. -->
<script lang="ts">
  import { groupBy } from '../../../shared/base/arrays.ts';
  import { moduleLinkOf } from '../../../shared/bus/link.ts';
  import type { Built } from '../../../shared/editor/build.ts';
  import { linksOf } from '../../../shared/modules/module.ts';
  import { type Arrow, type Diagram, diagramsOf } from '../../../shared/report/diagram/index.ts';
  import type { RowResult } from '../../../shared/session/module-trial.ts';
  import TimingDiagram from '../results/TimingDiagram.svelte';

  interface Props {
    built: Built;
    /** Left out with no capture. */
    results?: Partial<Record<number, RowResult>>;
    focused: number | undefined;
    onpick: (key: number) => void;
  }
  const { built, results, focused, onpick }: Props = $props();

  const CYCLE_NAMES: Record<Diagram['cycle'], string> = {
    write: 'Write',
    read: 'Read',
    memory: 'RAM read',
    otherDevice: 'Other device',
    reset: 'Reset',
  };
  const WORST_FIRST = ['violation', 'unresolved', 'pass', 'not measurable'];
  /** In a wider pane the drawing is enlarged, so that its labels are easier to read. */
  const WIDEST_LAYOUT = 520;
  let width = $state(0);
  let chosen = $state<string>();
  let frame: HTMLElement;

  /** The diagram looks for the measurements of a symbol in one row. */
  const rows = $derived.by(() => {
    if (!results) return undefined;
    const all = built.rows
      .flatMap(({ key, limit: { symbol } }) => (results[key] ? { ...results[key].timing, symbol } : []))
      .sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
    return [...groupBy(all, ({ symbol }) => symbol).values()].map((alike) => ({
      ...alike[0],
      parts: alike.flatMap(({ parts = [] }) => parts),
    }));
  });

  /** Rows may share a symbol, so each arrow is known by its row's key instead. Its label stays. */
  function keyed(arrow: Arrow, { cycle }: Diagram): Arrow {
    const alike = built.rows.filter(({ limit }) => limit.interval === arrow.interval);
    const row = alike.find(({ limit }) => limit.on === cycle) ?? alike[0];
    return { ...arrow, symbol: String(row.key) };
  }

  const diagrams = $derived(
    diagramsOf({
      table: { ...built.table, limits: built.rows.map(({ limit }) => ({ ...limit, advisory: false })) },
      link: linksOf(built.module)
        .map(moduleLinkOf)
        .find(({ bus }) => bus === built.table.bus),
      rows,
      findings: built.rows.flatMap(({ limit }) => (limit.advisory ? { rule: limit.symbol, severity: 'warning' } : [])),
      everyCycle: true,
      width: Math.min(width, WIDEST_LAYOUT),
    }).map((diagram) => ({ ...diagram, arrows: diagram.arrows.map((arrow) => keyed(arrow, diagram)) })),
  );
  const shown = $derived(diagrams.find(({ id }) => id === chosen) ?? diagrams.at(0));
  const focusedIn = $derived(
    diagrams
      .filter(({ arrows }) => arrows.some(({ symbol }) => symbol === String(focused)))
      .map(({ id }) => id)
      .at(0),
  );

  $effect(() => void (focused !== undefined && focusedIn && (chosen = focusedIn)));
  $effect(
    () => void (shown && focused && frame.querySelector('.arrow.highlighted')?.scrollIntoView({ block: 'nearest' })),
  );
</script>

<section aria-label="Timing diagram">
  {#if diagrams.length > 1}
    <div class="cycles" role="group" aria-label="Cycle">
      {#each diagrams as { id, cycle } (id)}
        <button aria-pressed={id === shown?.id} onclick={() => (chosen = id)}>{CYCLE_NAMES[cycle]}</button>
      {/each}
    </div>
  {/if}
  <div class="scroll" bind:this={frame}>
    <div bind:clientWidth={width}>
      {#if shown}
        <TimingDiagram diagram={shown} highlighted={String(focused)} onpick={({ symbol }) => onpick(Number(symbol))} />
      {:else}<p class="muted">Add a row to see its arrow.</p>{/if}
    </div>
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 0 1 auto;
    flex-direction: column;
    min-height: 0;
    border-bottom: 1px solid var(--line);
  }
  .cycles {
    display: flex;
    gap: 4px;
    padding: 5px 10px 0;
  }
  button {
    min-height: 22px;
    padding-block: 0;
    font-size: 12px;
  }
  .scroll {
    flex: auto;
    padding: 4px 4px 4px 10px;
    scrollbar-gutter: stable;
  }
</style>
