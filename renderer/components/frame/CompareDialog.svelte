<!-- The good capture of a comparison: one of the other tabs, or a file. -->
<script lang="ts">
  import { shell } from '../../state/connection.ts';
  import { session } from '../../state/session.svelte.ts';
  import { tabs } from '../../state/tabs.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Dialog from '../common/Dialog.svelte';

  function choose(open: () => unknown): void {
    ui.dialog = undefined;
    open();
  }
</script>

<Dialog title="Choose the capture that works">
  <div>
    {#each tabs.all.filter(({ id }) => id !== tabs.activeId) as tab (tab.id)}
      <button class="clip" onclick={() => choose(() => session.compareWithTab(tab))}>{tab.name}</button>
    {/each}
    <button onclick={() => choose(() => shell.chooseCapture(true))}>Another file…</button>
  </div>
</Dialog>

<style>
  div {
    display: grid;
    gap: 6px;
  }
</style>
