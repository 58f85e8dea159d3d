<!-- One entry of the catalog of faults, as `lcd-replay explain` prints it. -->
<script lang="ts">
  import { catalog } from '../../../shared/explain/catalog.ts';
  import { describeKind, findEntry, labelledParts } from '../../../shared/report/catalog-text.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Dialog from '../common/Dialog.svelte';

  const entry = $derived(findEntry(catalog(session.overview?.module), ui.explained));
</script>

<Dialog title={entry.title}>
  <p class="muted"><span class="mono">{entry.id}</span> · {describeKind(entry)}</p>
  <dl>
    {#each labelledParts(entry) as [label, text] (label)}
      <dt class="muted">{label}</dt>
      <dd>{text}</dd>
    {/each}
  </dl>
</Dialog>

<style>
  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 7px 14px;
    margin-top: 9px;
    font-size: 14px;
  }
</style>
