<!-- From a card to its fault's entry in the catalog. -->
<script lang="ts">
  import { ui } from '../../state/ui.svelte.ts';

  const { id }: { id: string } = $props();
</script>

<button class="link" title="What {id} means, and how it is found" onclick={() => ui.explain(id)}>
  What is this? <span class="mono">{id}</span>
</button>

<style>
  .link {
    justify-self: start;
    height: auto;
    min-height: 24px;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
    font-size: 12px;
  }
  .link:hover {
    text-decoration: underline;
  }
</style>
