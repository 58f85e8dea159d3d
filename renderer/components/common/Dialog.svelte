<script lang="ts">
  import type { Snippet } from 'svelte';
  import { ui } from '../../state/ui.svelte.ts';
  import CloseButton from './CloseButton.svelte';

  const { title, isLarge, children }: { title: string; isLarge?: boolean; children: Snippet } = $props();

  let dialog: HTMLDialogElement;
  $effect(() => dialog.showModal());
</script>

<dialog
  bind:this={dialog}
  class="panel"
  class:large={isLarge}
  aria-label={title}
  onclose={() => (ui.dialog = undefined)}
  onclick={({ target }) => target === dialog && dialog.close()}
>
  <div class="bar">
    <h2 class="spacer">{title}</h2>
    <CloseButton label="Close" onclick={() => dialog.close()} />
  </div>
  <div class="scroll">{@render children()}</div>
</dialog>

<style>
  dialog {
    width: 780px;
    padding: 0;
    box-shadow: var(--shadow);
    color: inherit;
  }
  .large {
    width: 1120px;
    height: 92vh;
  }
  dialog::backdrop {
    background: #0007;
  }
  .bar {
    padding-left: 14px;
  }
  .scroll {
    flex: auto;
    padding: 10px 14px 14px;
  }
</style>
