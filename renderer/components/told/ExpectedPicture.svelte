<!-- Takes what the display should show: a file, or on a character display typed text. -->
<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { releaseKeys } from '../../state/actions.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { told } from '../../state/told.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';

  const { overview }: { overview: Overview } = $props();

  const end = latest(() => {
    const query = { time: overview.duration, blinks: false, compares: false, marksRisk: false };
    return () => engine.frame(query);
  });
  const rows = $derived(end.value?.screen.text);
  const typed = $derived(ui.expected && 'text' in ui.expected ? ui.expected.text : '');
  let chooser: HTMLInputElement;

  async function take(): Promise<void> {
    const file = chooser.files?.[0];
    if (file) await told.expectFile(file);
    // The same file may be chosen again after an edit.
    chooser.value = '';
  }
</script>

<div class="expected">
  {#if rows}
    <textarea
      class="mono"
      aria-label="The text that the display should show, a line for each row"
      placeholder="Type the text"
      spellcheck="false"
      rows={rows.length}
      cols={Math.max(...rows.map((row) => row.length)) + 1}
      value={typed}
      oninput={(event) => told.expectText(event.currentTarget.value)}
      onkeydown={(event) => event.key === 'Escape' && releaseKeys(event)}></textarea>
  {/if}
  <div class="choices">
    {#if rows}
      <button onclick={() => told.expectText(rows.map((row) => row.trimEnd()).join('\n'))}>
        Start from the replayed text
      </button>
    {/if}
    <button onclick={() => chooser.click()}>Choose a {rows ? 'file' : 'picture'}…</button>
    <p class="muted">Or drop it on the display: PNG, PBM{rows ? ', PPM or text' : ' or PPM'}.</p>
  </div>
  <input bind:this={chooser} type="file" hidden onchange={take} />
</div>

<style>
  .expected {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 6px 9px;
    margin-top: 6px;
  }
  .choices {
    display: grid;
    flex: 1 1 200px;
    justify-items: start;
    gap: 4px;
  }
  p {
    font-size: 12px;
  }
  textarea {
    max-width: 100%;
    padding: 4px 7px;
    border: 1px solid var(--muted);
    border-radius: 5px;
    background: var(--raised);
    color: inherit;
    font-size: 14px;
    white-space: pre;
    resize: none;
  }
  textarea::placeholder {
    color: var(--muted);
  }
</style>
