<!-- The box for rows from a PDF, and what became of them. -->
<script lang="ts">
  import { counted, listed } from '../../../shared/base/text.ts';
  import type { Draft } from '../../../shared/editor/draft.ts';
  import type { PastedRow } from '../../../shared/editor/pasted-rows.ts';
  import { placesIn } from '../../../shared/editor/placing.ts';
  import { infoOf, withPins } from '../../../shared/timing/intervals.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import CloseButton from '../common/CloseButton.svelte';

  const { draft }: { draft: Draft } = $props();
  const { pasted } = $derived(editor);
  const places = $derived(placesIn(draft));
  const namesOf = (isMeant: (row: PastedRow) => boolean): string =>
    listed([...new Set(pasted?.placed.filter(isMeant).map(({ symbols, name }) => symbols.join('/') || name))]);
  const withoutUnit = $derived(namesOf(({ isUnitAssumed }) => isUnitAssumed));
  const withMoreColumns = $derived(namesOf(({ hasMoreColumns }) => hasMoreColumns));

  function onpaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!text.trim()) return;
    event.preventDefault();
    editor.paste(text);
  }
</script>

<section aria-label="Pasted rows">
  <div class="box">
    <textarea
      class="mono"
      aria-label="Rows from the datasheet"
      placeholder="Paste rows of the datasheet’s AC table here:&#10;Address setup time  tAS  40  –  –  ns"
      rows={pasted ? 2 : 4}
      spellcheck="false"
      bind:value={editor.pasteText}
      {onpaste}></textarea>
    <button disabled={!editor.pasteText.trim()} onclick={() => editor.paste(editor.pasteText)}>Place rows</button>
  </div>
  <div role="status">
    {#if pasted && pasted.placed.length + pasted.unplaced.length === 0}
      <p class="error">✕ No row was found. A row needs a name or a symbol, and a number.</p>
    {:else if pasted}
      <p>
        <b>
          {counted(pasted.placed.length, 'row')} placed{pasted.unplaced.length
            ? `, ${pasted.unplaced.length} not placed`
            : ''}.
        </b>
        Compare each arrow with your datasheet’s diagram.
      </p>
      {#if withMoreColumns}<p class="warning">
          ▲ Only the first set of columns was read for {withMoreColumns}. Check that those columns are for your supply.
        </p>{/if}
      {#if withoutUnit}<p class="muted">No unit was given for {withoutUnit}. Check the unit in the table.</p>{/if}
    {/if}
  </div>
  <ul aria-label="Rows not placed">
    {#each pasted?.unplaced ?? [] as unplaced (unplaced)}
      <li>
        <p><span class="mono">{unplaced.row.text}</span><br /><span class="muted">{unplaced.reason}</span></p>
        <select
          aria-label="Place {unplaced.row.text}"
          onchange={(event) => editor.settle(unplaced, places[event.currentTarget.selectedIndex - 1])}
        >
          <option>Place as…</option>
          {#each places as { symbol = '', name, interval, on }, index (index)}
            <option>
              {symbol}
              {name}{on ? `, ${on}` : ''} ({withPins(infoOf(interval).span, draft.table.bus, on)})
            </option>
          {/each}
        </select>
        <CloseButton label="Leave out {unplaced.row.text}" onclick={() => editor.settle(unplaced, undefined)} />
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    padding: 8px 10px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
  .box,
  li {
    display: flex;
    align-items: start;
    gap: 6px;
  }
  textarea {
    flex: 1;
    min-width: 0;
    padding: 4px 6px;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: var(--raised);
    color: inherit;
    font-size: 11px;
    resize: vertical;
  }
  textarea::placeholder {
    color: var(--muted);
  }
  div p {
    margin-top: 4px;
  }
  li {
    margin-top: 5px;
    padding-top: 5px;
    border-top: 1px solid var(--grid);
  }
  li p {
    flex: 1;
  }
  select {
    width: 92px;
  }
</style>
