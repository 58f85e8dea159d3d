<!-- The open files, and what changed since the shown one was last exported. -->
<script lang="ts">
  import { MARKS, TONES } from '../../../shared/report/timing-cells.ts';
  import { session } from '../../state/session.svelte.ts';
  import { tabs } from '../../state/tabs.svelte.ts';
  import CloseButton from '../common/CloseButton.svelte';

  const { progress, pair } = $derived(session);
</script>

{#if tabs.all.length > (tabs.active ? 1 : 0)}
  <nav aria-label="Open captures">
    {#each tabs.all as { id, name, picture } (id)}
      <div class:active={id === tabs.activeId}>
        <button class="quiet clip" title={name} aria-current={id === tabs.activeId} onclick={() => session.showTab(id)}>
          {#if picture}<b class={TONES[picture]}>{MARKS[TONES[picture]]}</b>{/if}
          {name}
        </button>
        <CloseButton label="Close {name}" onclick={() => session.close(id)} />
      </div>
    {/each}
  </nav>
{/if}
{#if progress && (!pair || progress.isModuleChanged)}
  <section aria-label="Since the previous capture" aria-live="polite">
    <b class={progress.tone} aria-hidden="true">{MARKS[progress.tone]}</b>
    <p class="spacer" data-testid="progress">Changes since the previous capture. <b>{progress.text}</b>.</p>
    <button onclick={() => session.compareWithPrevious()}>Compare with the previous</button>
    <CloseButton label="Dismiss what changed" onclick={() => (session.progress = undefined)} />
  </section>
{/if}

<style>
  nav,
  section {
    display: flex;
    flex: none;
    align-items: center;
    gap: 4px;
    margin: 4px 6px 0;
  }
  div {
    display: flex;
    min-width: 0;
    max-width: 280px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  .active {
    border-color: var(--accent);
    background: var(--panel);
  }
  section {
    gap: 8px;
    padding: 2px 2px 2px 10px;
    border: 1px solid var(--line);
    border-radius: 7px;
    background: var(--panel);
  }
</style>
