<!-- How far the reading of a file has come, and the way to stop it. -->
<script lang="ts">
  import { session } from '../../state/session.svelte.ts';

  /** The rest of the bar stands for the checking, which reports no progress. */
  const SHARE_OF_READING = 0.85;
  const { fraction }: { fraction: number } = $props();
</script>

<progress aria-label="Progress" value={fraction * SHARE_OF_READING}></progress>
<button onclick={() => session.cancel()}>Cancel</button>

<style>
  progress {
    flex: none;
    width: min(200px, 10vw);
    accent-color: var(--accent);
  }
</style>
