<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { clamp } from '../../../shared/base/arrays.ts';
  import { MARKS } from '../../../shared/report/timing-cells.ts';
  import type { Overview, RowFilter, RowView } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import CommandFilter from './CommandFilter.svelte';
  import VirtualList from '../common/VirtualList.svelte';

  const { overview, steps }: { overview: Overview; steps: number } = $props();

  const LINE_HEIGHT = 23;
  let filter = $state.raw<RowFilter>({});
  let expanded = $state.raw<number[]>([]);
  let [first, count] = $state([0, 0]);
  let list: VirtualList;

  const query = $derived({ filter, expanded });
  const page = latest(() => {
    const question = [query, first, count] as const;
    return () => engine.rows(...question);
  });
  const total = $derived(page.value?.total ?? 0);
  /** The selected command, or else the last that the playhead has passed. */
  const currentStep = $derived(playhead.selection?.last ?? steps - 1);
  const currentLine = latest(() => {
    const question = [query, currentStep] as const;
    return currentStep < 0 ? undefined : () => engine.lineOf(...question);
  });

  // Opening a row moves the current line too, and must not scroll the list from under the pointer.
  let revealedFor = '';
  $effect(() => {
    const line = currentLine.value;
    const reason = untrack(() => `${currentStep} ${JSON.stringify(filter)}`);
    if (line === undefined || total === 0 || reason === revealedFor) return;
    revealedFor = reason;
    void tick().then(() => list?.reveal(line));
  });

  async function select({ first: from, last }: RowView): Promise<void> {
    playhead.select(await engine.targetOfSteps(from, last));
  }

  /** The first hit; or, for the same search again, the next. */
  let found = { search: '', line: 0 };
  async function goToHit(): Promise<void> {
    const search = JSON.stringify(filter);
    const hits = { filter, expanded: [] };
    const { total: lines } = await engine.rows(hits, 0, 0);
    if (lines === 0) return;
    found = { search, line: search === found.search ? (found.line + 1) % lines : 0 };
    await select((await engine.rows(hits, found.line, 1)).rows[0]);
  }

  function toggle(row: RowView): void {
    if (row.fold === 'open') expanded = expanded.filter((step) => step !== row.first);
    else if (row.fold === 'closed') expanded = [...expanded, row.first];
  }

  function isCurrent(row: RowView): boolean {
    const { selection } = playhead;
    const isWholeRow = selection?.first === row.first && selection.last === row.last;
    if (row.fold === 'open') return isWholeRow;
    const isParentSelected = row.fold === 'child' && selection !== undefined && selection.first < row.first;
    return !isParentSelected && currentStep >= row.first && currentStep <= row.last;
  }

  async function onkeydown(event: KeyboardEvent): Promise<void> {
    const by = { ArrowDown: 1, ArrowUp: -1, PageDown: count - 2, PageUp: 2 - count, Enter: 0 }[event.key];
    if (by === undefined || !page.value) return;
    event.preventDefault();
    const shown = page.value.rows.findIndex(isCurrent);
    const line = clamp((shown < 0 ? (currentLine.value ?? -1) : page.value.start + shown) + by, 0, total - 1);
    const [row] = (await engine.rows(query, line, 1)).rows;
    if (row && by) await select(row);
    else if (row) toggle(row);
  }
</script>

<CommandFilter bind:filter onfind={goToHit} hits={page.value?.hits} rules={overview.findings.map(({ rule }) => rule)} />
<div class="row heads muted" aria-hidden="true">
  <span class="time">Time</span><span class="delta">Gap</span><span class="fold"></span><span class="byte">
    Bytes
  </span><span>Command</span>
</div>
<VirtualList
  bind:this={list}
  bind:first
  bind:count
  {total}
  lineHeight={LINE_HEIGHT}
  role="listbox"
  tabindex={0}
  aria-label="Commands. Up and Down select; Enter opens a run."
  {onkeydown}
>
  {#each page.value?.rows ?? [] as row, index (index)}
    <!-- svelte-ignore a11y_click_events_have_key_events (the list takes the keys) -->
    <div
      class="row {row.kind}"
      class:child={row.fold === 'child'}
      role="option"
      tabindex="-1"
      aria-selected={isCurrent(row)}
      aria-setsize={total}
      aria-posinset={(page.value?.start ?? 0) + index + 1}
      title={[row.bytes, row.words].filter(Boolean).join(': ')}
      style:height="{LINE_HEIGHT}px"
      onclick={({ target }) =>
        target instanceof Element && target.matches('.fold') && ['open', 'closed'].includes(row.fold)
          ? toggle(row)
          : select(row)}
      ondblclick={() => toggle(row)}
    >
      <span class="mono muted time">{playhead.format(row.time)}</span>
      <span class="mono muted delta" title="How long the bus was idle before it">
        {row.gap === undefined ? '' : playhead.formatLength(row.gap, 3)}
      </span>
      <span class="fold" aria-hidden="true">
        {#if row.fold === 'open'}▾{:else if row.fold === 'closed'}▸{/if}
      </span>
      <span class="mono clip byte">{row.bytes}</span>
      <span class="clip words">{row.words}{row.mnemonic ? ` (${row.mnemonic})` : ''}</span>
      {#each row.findings.slice(0, 2) as { rule, severity } (rule + severity)}<span class="tag {severity}">
          {MARKS[severity]}
          {rule}
        </span>{/each}
      {#if row.findings.length > 2}<span class="muted">+{row.findings.length - 2}</span>{/if}
    </div>
  {:else}
    {#if page.value}<p class="muted empty">
        {overview.steps ? 'No command matches.' : 'The capture holds no commands.'}
      </p>{/if}
  {/each}
</VirtualList>

<style>
  .row {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 0 8px;
    cursor: default;
    outline: none;
    user-select: none;
  }
  .row:hover {
    background: var(--hover);
  }
  .row[aria-selected='true'] {
    background: var(--selected);
    box-shadow: inset 3px 0 var(--accent);
  }
  .time {
    flex: none;
    min-width: 82px;
    text-align: right;
  }
  .heads {
    border-bottom: 1px solid var(--line);
    font-size: 11px;
    pointer-events: none;
  }
  .delta {
    flex: none;
    width: 54px;
    text-align: right;
  }
  .byte {
    flex: none;
    width: clamp(38px, 16%, 126px);
  }
  .fold {
    flex: none;
    width: 18px;
    margin-inline: -5px;
    text-align: center;
    cursor: pointer;
  }
  .words {
    flex: 1;
    white-space: pre;
  }
  .command .byte {
    color: var(--command);
  }
  .data .byte,
  .data .fold {
    color: var(--data);
  }
  .poll,
  .lead {
    color: var(--muted);
  }
  .child .words {
    padding-left: 10px;
    border-left: 2px solid var(--line);
  }
  .empty {
    padding: 12px;
  }
</style>
