<script lang="ts">
  import type { TimingRow } from '../../../shared/analysis/timing-summary.ts';
  import { grouped } from '../../../shared/base/text.ts';
  import type { Arrow } from '../../../shared/report/diagram/index.ts';
  import { MARKS, timingCells } from '../../../shared/report/timing-cells.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import MarginHistogram from './MarginHistogram.svelte';
  import TimingCycles from './TimingCycles.svelte';

  const { overview }: { overview: Overview } = $props();

  const margins = latest(() => () => engine.margins());
  const isWarning = (symbol: string): boolean =>
    overview.findings.some(({ rule, severity }) => rule === symbol && severity === 'warning') ||
    overview.waits.some((wait) => wait.symbol === symbol && wait.severity === 'warning');
  const toneOf = ({ symbol, status }: TimingRow): TimingRow['status'] | 'warning' =>
    status === 'violation' && isWarning(symbol) ? 'warning' : status;
  const ORDER = ['violation', 'warning', 'unresolved', 'pass'];
  const measured = $derived(
    [...overview.timing.filter(({ checked }) => checked > 0), ...overview.waits].sort(
      (a, b) => ORDER.indexOf(toneOf(a)) - ORDER.indexOf(toneOf(b)),
    ),
  );

  const selected = $derived(playhead.selection?.row ?? playhead.selection?.rule);
  /** The symbol of an arrow that was picked. Its row must not scroll the diagram away. */
  let picked: string | undefined;

  async function showArrow({ symbol, worst }: Arrow): Promise<void> {
    picked = symbol;
    if (worst) playhead.select(await engine.targetOfMeasurement(symbol, worst));
  }

  async function showWorst(symbol: string): Promise<void> {
    picked = undefined;
    playhead.select(await engine.targetOfRule(symbol));
  }

  function reveal(row: HTMLElement): void {
    if (selected !== picked) row.scrollIntoView({ block: 'nearest' });
  }
</script>

<div class="scroll">
  <TimingCycles {overview} highlighted={selected} onpick={showArrow} />
  <table>
    <thead>
      <tr class="muted">
        <th>Parameter</th><th>Limit</th><th>Worst</th><th>Margin</th><th class="spare">Checked</th>
        <th title="Violations">✕ Viol.</th><th title="Unresolved: too close to the limit for this sample rate">
          ? Unres.
        </th><th class="spare">Margins</th>
      </tr>
    </thead>
    <tbody>
      {#each measured as row (row.symbol)}
        {@const { limit, worst, margin } = timingCells(row)}
        {@const histogram = margins.value?.histograms[row.symbol]}
        {@const tone = toneOf(row)}
        {@const isSelected = selected === row.symbol}
        <tr
          class="parameter"
          class:selected={isSelected}
          title="{row.name}: {row.status}. Click for the worst case."
          onclick={() => showWorst(row.symbol)}
        >
          <th>
            <button class="block" aria-label="{row.symbol}, {row.name}: {row.status}">
              <b class={tone}>{MARKS[tone]}</b>
              {row.symbol}
              <span class="muted name">{row.name}</span>
            </button>
          </th>
          <td>{limit}</td><td>{worst}</td><td class={tone}>{margin}</td><td class="spare">
            {grouped(row.checked)}
          </td>
          <td class={row.violations ? tone : 'muted'}>{grouped(row.violations)}</td>
          <td class={row.unresolved ? 'unresolved' : 'muted'}>{grouped(row.unresolved)}</td>
          <td class="spare">
            {#if histogram}<MarginHistogram {histogram} />{/if}
          </td>
        </tr>
        {#if isSelected}
          <tr class="selected" use:reveal onclick={() => showWorst(row.symbol)}>
            <td class="detail" colspan="8">
              <p><b>{row.name}:</b> {row.span}. <span class="muted">{row.section}</span></p>
              {#if histogram}<MarginHistogram {histogram} isLarge />{/if}
            </td>
          </tr>
        {/if}
      {/each}
    </tbody>
  </table>
  {#if overview.frames}<p class="frames" data-testid="frames">{overview.frames}.</p>{/if}
  {#if overview.notMeasurable.length}
    <h3 class="eyebrow">Not measurable</h3>
    <ul>
      {#each overview.notMeasurable as { symbol, reason } (symbol)}<li>
          <b>{symbol}</b> <span class="muted">{reason}</span>
        </li>{/each}
    </ul>
  {/if}
  {#if overview.counts.length}
    <h3 class="eyebrow">Counts of checks</h3>
    <ul class="muted" data-testid="counts">
      {#each overview.counts as sentence (sentence)}<li>{sentence}</li>{/each}
    </ul>
  {/if}
</div>

<style>
  .scroll {
    container-type: inline-size;
  }
  .frames {
    padding: 6px 9px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }

  .name {
    display: block;
    text-indent: 0;
    font-size: 11px;
    font-weight: 400;
    line-height: 1.15;
    white-space: normal;
  }
  .parameter {
    border-bottom: 1px solid var(--grid);
  }
  @container (max-width: 620px) {
    .spare {
      display: none;
    }
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    padding: 0 5px;
    text-align: right;
    white-space: nowrap;
  }
  th {
    font-weight: 500;
  }
  thead th {
    position: sticky;
    top: 0;
    height: 26px;
    background: var(--panel);
    box-shadow: inset 0 -1px var(--line);
  }
  th:first-child,
  th:last-child {
    text-align: left;
  }
  th button {
    padding: 2px 0 2px 17px;
    text-indent: -17px;
    white-space: normal;
  }
  th b {
    display: inline-block;
    width: 14px;
    text-indent: 0;
  }
  tbody tr {
    cursor: pointer;
  }
  .parameter:hover {
    background: var(--hover);
  }
  tr.selected {
    background: var(--selected);
  }
  .detail {
    padding: 0 9px 5px;
    text-align: left;
    white-space: normal;
  }
  .detail p {
    margin-bottom: 4px;
  }
  h3,
  ul {
    margin: 9px 9px 3px;
    font-size: 12px;
  }
  ul {
    margin-block: 0 9px;
  }
</style>
