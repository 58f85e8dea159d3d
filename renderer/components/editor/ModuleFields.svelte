<!-- What the module is: its name, the module that it is like, its size and its supply. -->
<script lang="ts">
  import type { Built, Field } from '../../../shared/editor/build.ts';
  import { type Draft, tableBusesOf, withSupply } from '../../../shared/editor/draft.ts';
  import { busNameOf, cellOf } from '../../../shared/modules/module.ts';
  import { MODULES } from '../../../shared/modules/registry.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { labelOf } from '../common/module-label.ts';
  import TextCell from './TextCell.svelte';

  const { draft, built }: { draft: Draft; built: Built } = $props();
  const LABELS: Record<Field, string> = {
    name: 'Name',
    width: 'Width',
    height: 'Height',
    vdd: 'Supply in volts',
    vddMin: 'Lowest supply',
    vddMax: 'Highest supply',
    section: 'Source, for the report',
  };
  const FIELDS = Object.keys(LABELS) as Field[];
  const { base, isBaseTheirs } = $derived(draft);
  const { problems } = $derived(built);
  const buses = $derived(tableBusesOf(base));
  const others = $derived(
    [
      ...session.settings.modules.map((module) => ({ module, isTheirs: true })),
      ...MODULES.map((module) => ({ module, isTheirs: false })),
    ].filter(({ module, isTheirs }) => module.id !== base.id || isTheirs !== isBaseTheirs),
  );
  const replaced = $derived(
    session.settings.modules.find(({ id }) => id === built.module.id && !(isBaseTheirs && id === base.id)),
  );

  function startFrom(select: HTMLSelectElement): void {
    const { module, isTheirs } = others[select.selectedIndex - 1] ?? { module: base, isTheirs: isBaseTheirs };
    select.selectedIndex = 0;
    editor.startFrom(module, isTheirs);
  }

  function type(field: Field, text: string): void {
    if (field === 'vdd') editor.change(withSupply(draft, text));
    else if (field === 'vddMin' || field === 'vddMax') editor.change({ [field]: text, isRangeTyped: true });
    else editor.change({ [field]: text });
  }
</script>

{#snippet input(field: Field, placeholder?: string)}
  <TextCell
    cell={field}
    {problems}
    label={LABELS[field]}
    {placeholder}
    value={draft[field]}
    ontext={(text) => type(field, text)}
  />
{/snippet}

<div class="fields">
  <div class="wide">
    <label for="cell-name">Name</label>
    <span>{@render input('name')}</span>
  </div>
  <div class="wide">
    <label for="module-base">Start from</label>
    <span>
      <select id="module-base" onchange={(event) => startFrom(event.currentTarget)}>
        <option>{labelOf(base)}</option>
        {#each others as { module, isTheirs } (`${isTheirs} ${module.id}`)}
          <option>{labelOf(module)}{isTheirs ? ' (your file)' : ''}</option>
        {/each}
      </select>
    </span>
  </div>
  <div class="short">
    <label for="module-bus">Bus</label>
    <span>
      <select
        id="module-bus"
        value={draft.table.bus}
        disabled={buses.length === 1}
        onchange={(event) => editor.startFrom(base, isBaseTheirs, buses[event.currentTarget.selectedIndex])}
      >
        {#each buses as bus (bus)}<option value={bus}>{busNameOf(base, bus)}</option>{/each}
      </select>
    </span>
  </div>
  <div class="pair">
    <label for="cell-width">Size in {cellOf(base) ? 'characters' : 'pixels'}</label>
    <span>{@render input('width')} x {@render input('height')}</span>
  </div>
  <div class="single">
    <label for="cell-vdd">Supply</label>
    <span>{@render input('vdd')} V</span>
  </div>
  <div class="pair">
    <label for="cell-vddMin">Table is for</label>
    <span>{@render input('vddMin')} to {@render input('vddMax')} V</span>
  </div>
  <div class="wide">
    <label for="cell-section">Source, for the report</label>
    <span>{@render input('section', 'Datasheet, p. 12')}</span>
  </div>
</div>
<div class="messages">
  {#each FIELDS.filter((field) => problems[field]) as field (field)}
    <p id="problem-{field}" class="error">✕ <b>{LABELS[field]}:</b> {problems[field]}</p>
  {/each}
  {#if replaced}<p class="warning">
      ▲ Saving replaces your module “{replaced.name}”. To keep both, change the name.
    </p>{/if}
</div>

<style>
  .fields {
    display: flex;
    flex: none;
    gap: 10px;
    padding: 6px 12px 2px;
  }
  .messages {
    padding: 0 12px 6px;
    border-bottom: 1px solid var(--line);
  }
  .wide {
    flex: 1;
    min-width: 0;
  }
  .short {
    width: 102px;
  }
  .pair {
    width: 112px;
  }
  .single {
    width: 64px;
  }
  label {
    display: block;
    color: var(--muted);
    font-size: 11px;
    white-space: nowrap;
  }
  span {
    display: flex;
    align-items: center;
    gap: 4px;
  }
  span :global(input),
  select {
    width: 100%;
    min-width: 0;
    padding-inline: 5px;
    text-overflow: ellipsis;
  }
  p {
    margin-top: 2px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
