<!-- The limits as the user types them, each with the worst value in the capture. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { grouped } from '../../../shared/base/text.ts';
  import { formatDuration, NS } from '../../../shared/base/units.ts';
  import type { Built, Cell } from '../../../shared/editor/build.ts';
  import { type Draft, type DraftRow, isBorrowed, withValue } from '../../../shared/editor/draft.ts';
  import { hasDirections } from '../../../shared/editor/parameters.ts';
  import { doubtAbout, isRateText } from '../../../shared/editor/quantities.ts';
  import { MARKS, timingCells } from '../../../shared/report/timing-cells.ts';
  import type { RowResult } from '../../../shared/session/module-trial.ts';
  import { infoOf, withPins } from '../../../shared/timing/intervals.ts';
  import { NO_LIMIT } from '../../../shared/timing/table.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import CloseButton from '../common/CloseButton.svelte';
  import TextCell from './TextCell.svelte';

  interface Props {
    draft: Draft;
    built: Built;
    results: Partial<Record<number, RowResult>>;
    isChecking: boolean;
    focused: number | undefined;
    onfocus: (key: number) => void;
  }
  const { draft, built, results, isChecking, focused, onfocus }: Props = $props();
  const { problems } = $derived(built);
  const { bus } = $derived(draft.table);

  const DIRECTIONS = [undefined, 'write', 'read'] as const;
  const COLUMNS = ['symbol', 'name', 'on', 'value'] as const;
  const KEY_STEPS: Partial<Record<string, number>> = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };
  const cellsOf = ({ key }: DraftRow): Cell[] => COLUMNS.map((column): Cell => `${column}-${key}`);

  function verdictOf({ advisory }: DraftRow, { timing }: RowResult): { tone: string; text: string } {
    const { status, violations } = timing;
    if (status === 'violation' && advisory) return { tone: 'warning', text: `${MARKS.warning} warning` };
    const words = {
      pass: 'OK',
      violation: `${grouped(violations)} violated`,
      unresolved: 'unresolved',
      'not measurable': 'not measurable',
    };
    return status === 'not measurable'
      ? { tone: 'muted', text: words[status] }
      : { tone: status, text: `${MARKS[status]} ${words[status]}` };
  }

  /** Down a column, as in a spreadsheet. */
  function step(event: KeyboardEvent, column: string, index: number): void {
    const by = KEY_STEPS[event.key];
    const next = by && document.querySelector<HTMLInputElement>(`#cell-${column}-${draft.rows[index + by]?.key}`);
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  }

  async function remove(row: DraftRow, index: number): Promise<void> {
    editor.removeRows(({ key }) => key === row.key);
    await tick();
    document.getElementById(`cell-value-${(draft.rows[index] ?? draft.rows.at(-1))?.key}`)?.focus();
  }
</script>

<table aria-label="Limits">
  <thead>
    <tr class="muted">
      <th class="symbol">Symbol</th><th>Parameter</th><th class="on">For</th><th class="limit">Limit</th>
      <th class="result">Worst</th><td class="remove"></td>
    </tr>
  </thead>
  {#each draft.rows as row, index (row.key)}
    {@const { key, interval, on, symbol } = row}
    {@const { span, isMaximum } = infoOf(interval)}
    {@const result = results[key]}
    {@const ns = built.rows.find((other) => other.key === key)?.limit.ns ?? NO_LIMIT}
    {@const isUpper = isMaximum || isRateText(row.value)}
    {@const doubt = row.isTyped && doubtAbout(ns, interval)}
    {@const edges = withPins(span, bus, on)}
    <tbody class:focused={key === focused} aria-label="{symbol}: {edges}" onfocusin={() => onfocus(key)}>
      <tr>
        <td>
          <TextCell
            cell="symbol-{key}"
            {problems}
            label="Symbol"
            value={symbol}
            ontext={(text) => editor.changeRow({ ...row, symbol: text })}
            onkeydown={(event) => step(event, 'symbol', index)}
          />
        </td>
        <td>
          <TextCell
            cell="name-{key}"
            {problems}
            label="Parameter"
            value={row.name}
            ontext={(name) => editor.changeRow({ ...row, name })}
            onkeydown={(event) => step(event, 'name', index)}
          />
        </td>
        <td>
          {#if hasDirections(bus, interval)}
            <select
              id="cell-on-{key}"
              aria-label="For writes or reads"
              aria-invalid={`on-${key}` in problems}
              aria-describedby={`on-${key}` in problems ? `problem-on-${key}` : undefined}
              value={on ?? ''}
              onchange={(event) => editor.changeRow({ ...row, on: DIRECTIONS[event.currentTarget.selectedIndex] })}
            >
              {#each DIRECTIONS as direction (direction)}<option value={direction ?? ''}>
                  {direction ?? 'both'}
                </option>{/each}
            </select>
          {:else}<span class="muted fixed">{on}</span>{/if}
        </td>
        <td>
          <span class="bound">
            <span class="muted">{isUpper ? 'max' : 'min'}</span>
            <TextCell
              cell="value-{key}"
              {problems}
              label="{isMaximum ? 'Maximum' : 'Minimum'} of {symbol}"
              placeholder="ns"
              class={isBorrowed(row) ? 'borrowed' : undefined}
              title={isBorrowed(row) ? `From ${row.section}` : undefined}
              value={row.value}
              ontext={(text) => editor.changeRow(withValue(row, text))}
              onkeydown={(event) => step(event, 'value', index)}
            />
          </span>
        </td>
        <td data-testid="worst">{result && timingCells(result.timing).worst}</td>
        <td><CloseButton label="Remove {symbol}" onclick={() => remove(row, index)} /></td>
      </tr>
      <tr class="second">
        <td colspan="3" class="muted">{edges}</td>
        <td class="muted read-as">
          {#if isBorrowed(row)}borrowed{:else if ns !== NO_LIMIT && formatDuration(ns * NS) !== row.value}= {formatDuration(
              ns * NS,
            )}{/if}
        </td>
        <td colspan="2" data-testid="verdict">
          {#if ns === NO_LIMIT}<span class="muted">not checked</span>{:else if result}
            {@const { tone, text } = verdictOf(row, result)}
            <span class={tone} title={result.reason}>{text}</span>
          {:else if isChecking}<span class="muted">checking…</span>
          {/if}
        </td>
      </tr>
      {#if doubt}<tr><td colspan="6" class="warning doubt right">{MARKS.warning} {doubt}</td></tr>{/if}
      {#each cellsOf(row).filter((cell) => problems[cell]) as cell (cell)}
        <tr>
          <td id="problem-{cell}" colspan="6" class="error" class:right={cell === `value-${key}`}>
            ✕ {problems[cell]}
          </td>
        </tr>
      {/each}
    </tbody>
  {/each}
</table>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    table-layout: fixed;
  }
  thead tr {
    position: sticky;
    z-index: 1;
    top: 0;
    height: 24px;
    background: var(--panel);
    box-shadow: inset 0 -1px var(--line);
  }
  th {
    padding-left: 8px;
    font-weight: 500;
    text-align: left;
  }
  .symbol {
    width: 84px;
  }
  .on {
    width: 66px;
  }
  .limit {
    width: 104px;
    padding-left: 36px;
  }
  .result {
    width: 68px;
    padding-left: 2px;
  }
  @media (min-width: 1200px) {
    .limit {
      width: 124px;
    }
    .result {
      width: 96px;
    }
  }
  .remove {
    width: 32px;
  }
  tbody {
    border-bottom: 1px solid var(--grid);
  }
  .focused {
    background: var(--selected);
  }
  td {
    padding: 3px 2px 0;
  }
  td:first-child {
    padding-left: 8px;
  }
  td :global(input:not([type='checkbox'])),
  select {
    width: 100%;
    min-width: 0;
    min-height: 24px;
    padding: 0 5px;
    scroll-margin-block: 30px 44px;
    text-overflow: ellipsis;
  }
  select {
    padding: 0 1px;
  }
  select[aria-invalid='true'] {
    border-color: var(--error);
  }
  td :global(.borrowed) {
    color: var(--muted);
    font-style: italic;
  }
  .fixed {
    padding-left: 6px;
  }
  .bound {
    display: grid;
    grid-template-columns: 29px minmax(0, 1fr);
    align-items: center;
    gap: 2px;
    padding-right: 4px;
  }
  .second td {
    padding-block: 0 2px;
    font-size: 11px;
    vertical-align: top;
  }
  .read-as {
    padding-left: 36px;
  }
  .error,
  .doubt {
    padding: 0 8px 4px;
  }
  .right {
    text-align: right;
  }
</style>
