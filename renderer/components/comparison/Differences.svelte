<script lang="ts" module>
  import type { Both } from '../../../shared/compare/sides.ts';
  import type { ComparisonSummary } from '../../../shared/report/comparison/summary.ts';

  /** Where a difference lies in each file's own time. A capture with no moment for it goes to its end. */
  export interface Moment {
    id: string;
    atNs: Partial<Both<number>>;
    waitNs?: Both<number>;
    finding?: ComparisonSummary['findings'][number];
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { capitalised, continuing } from '../../../shared/base/text.ts';
  import { isDifference } from '../../../shared/compare/row.ts';
  import { onBoth, SIDES } from '../../../shared/compare/sides.ts';
  import {
    describeRegister,
    describeRest,
    HEADINGS,
    causeOf,
    headlineOf,
    NOTHING_TIGHTER,
    ROW_LABELS,
    tighteningsOf,
  } from '../../../shared/report/comparison/phrases.ts';
  import { MARKS } from '../../../shared/report/timing-cells.ts';
  import { withoutFlags } from '../../../shared/report/without-flags.ts';

  const {
    summary,
    selected,
    onselect,
  }: { summary: ComparisonSummary; selected?: string; onselect: (moment: Moment) => void } = $props();
  const { cause, commands, registers, findings, waits, screen, notes } = $derived(summary);
  const headline = $derived(headlineOf(summary));
  const causeLine = $derived(causeOf(summary));
  const tightenings = $derived(tighteningsOf(summary));
  const momentOfRow = (row: number): Moment => ({ id: `row ${row}`, atNs: onBoth((side) => commands[row][side].atNs) });
  const reveal = (row: HTMLElement, isSelected: boolean) => ({
    update: (isNow = isSelected): void => void (isNow && row.scrollIntoView({ block: 'nearest' })),
  });
</script>

{#snippet entry(moment: Moment, tag: string, tone: string, body: Snippet)}
  <li use:reveal={selected === moment.id}>
    <button class="block" aria-current={selected === moment.id} onclick={() => onselect(moment)}>
      <b class="clip {tone}" title={tag}>{tag}</b><span class:muted={tone === 'muted'}>{@render body()}</span>
    </button>
  </li>
{/snippet}

<section class="panel" aria-label="Differences">
  <h2 class="headline" data-testid="comparison">
    <b class={headline.tone}>{headline.mark} {headline.text}</b>
  </h2>
  <div class="scroll">
    {#each notes as note (note)}<p class="muted note">{withoutFlags(note)}</p>{/each}
    <h3 class="eyebrow">{HEADINGS.ending}</h3>
    <ul>
      {#snippet screens()}{screen.text}{/snippet}
      {@render entry({ id: 'screen', atNs: {} }, 'Screen', screen.same ? 'muted' : 'error', screens)}
      {#each registers as register (register.name)}
        {#snippet values()}{#each SIDES as side (side)}<span class="line">
              {capitalised(side)}: {describeRegister(register[side])}
            </span>{/each}{/snippet}
        {@render entry(
          { id: `register ${register.name}`, atNs: onBoth((side) => register[side].atNs ?? undefined) },
          register.name,
          'warning',
          values,
        )}
      {/each}
    </ul>
    <h3 class="eyebrow">{HEADINGS.commands}</h3>
    <ul aria-label={HEADINGS.commands}>
      {#each commands as { kind, text }, row (row)}
        {#snippet words()}{text}{/snippet}
        {@render entry(
          momentOfRow(row),
          ROW_LABELS[kind].join(' '),
          isDifference({ kind }) ? 'warning' : 'muted',
          words,
        )}
      {/each}
    </ul>
    {#if describeRest(summary)}<p class="muted note">{describeRest(summary)}</p>{/if}
    <h3 class="eyebrow">{HEADINGS.tighter}</h3>
    <ul>
      {#each findings as finding, index (index)}
        {#snippet violation()}Only in the {finding.only} capture: {continuing(finding.title)}. {finding.message}{/snippet}
        {@render entry(
          { id: `finding ${index}`, atNs: {}, finding },
          `${MARKS[finding.severity]} ${finding.severity}`,
          finding.severity,
          violation,
        )}
      {/each}
      {#each tightenings as { name, good, bad, atNs }, index (name)}
        {#snippet lengths()}{name}: <b>{bad}</b>, where the good capture has <b>{good}</b>{/snippet}
        {@render entry(
          { id: name, atNs, waitNs: waits[index] && onBoth((side) => waits[index][side].ns) },
          'shorter',
          'unresolved',
          lengths,
        )}
      {/each}
    </ul>
    {#if findings.length + tightenings.length === 0}<p class="muted note">{NOTHING_TIGHTER}</p>{/if}
  </div>
  <footer data-testid="cause">
    <p class="spacer"><b>{causeLine.heading}:</b> {causeLine.text}</p>
    {#if typeof cause?.row === 'number'}
      {@const { row } = cause}
      <button class="primary" onclick={() => onselect(momentOfRow(row))}>Show it</button>
    {/if}
  </footer>
</section>

<style>
  .headline {
    display: flex;
    align-items: baseline;
    gap: 10px;
    padding: 5px 10px;
    border-bottom: 1px solid var(--line);
  }

  .headline b {
    font-size: 15px;
  }

  h3 {
    margin: 8px 10px 2px;
  }

  .note {
    padding: 3px 10px;
    font-size: 12px;
  }

  li button {
    display: grid;
    grid-template-columns: 92px minmax(0, 1fr);
    gap: 8px;
    min-height: 0;
    padding: 2px 10px;
    overflow-wrap: anywhere;
    border-radius: 0;
  }

  li [aria-current='true'] {
    background: var(--selected);
    box-shadow: inset 3px 0 var(--accent);
  }

  .line {
    display: block;
  }

  footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: 10px;
    max-height: 40%;
    padding: 6px 10px;
    overflow: auto;
    overflow-wrap: anywhere;
    border-top: 1px solid var(--line);
    background: var(--sunken);
  }
</style>
