<!-- "My module is not listed": a datasheet's limits, beside the diagram that shows which edges each one means. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { counted } from '../../../shared/base/text.ts';
  import { build } from '../../../shared/editor/build.ts';
  import { addableParameters, type Draft, isBorrowed, withNewRow } from '../../../shared/editor/draft.ts';
  import { MARKS } from '../../../shared/report/timing-cells.ts';
  import { infoOf, withPins } from '../../../shared/timing/intervals.ts';
  import { engine } from '../../state/connection.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import { saveModule, useModule } from '../../state/files.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import { withoutFlags } from '../../../shared/report/without-flags.ts';
  import CloseButton from '../common/CloseButton.svelte';
  import DraftDiagram from './DraftDiagram.svelte';
  import LimitsTable from './LimitsTable.svelte';
  import ModuleFields from './ModuleFields.svelte';
  import PastedRows from './PastedRows.svelte';

  const { draft }: { draft: Draft } = $props();
  const built = $derived(build(draft));
  const problemCount = $derived(Object.keys(built.problems).length);
  const addable = $derived(addableParameters(draft));
  const borrowed = $derived(draft.rows.filter(isBorrowed));

  const answer = latest(() => {
    const of = built;
    return session.capture && (async () => ({ of, trial: await engine.tryModule(of.module, of.rows) }));
  });
  const trial = $derived(answer.value?.trial);
  /** A row whose limit has changed since the last check has no result yet. */
  const results = $derived.by(() => {
    if (!trial || !('rows' in trial)) return undefined;
    const checked = answer.value?.of.rows ?? [];
    const unchanged = built.rows.filter(({ key, limit: { ns, on, interval } }) =>
      checked.some(
        ({ key: was, limit }) => was === key && limit.ns === ns && limit.on === on && limit.interval === interval,
      ),
    );
    return Object.fromEntries(unchanged.map(({ key }) => [key, trial.rows[key]]));
  });
  const isChecking = $derived(session.capture !== undefined && answer.value?.of !== built);

  let dialog: HTMLDialogElement;
  let focused = $state<number>();
  let saveProblem = $state('');
  $effect(() => {
    dialog.showModal();
    dialog.querySelector('input')?.focus();
    dialog.querySelector('input')?.select();
  });

  const focusLimit = (key: number | undefined): void => document.getElementById(`cell-value-${key}`)?.focus();
  const focusProblem = (): void => dialog.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();

  async function addRow(select: HTMLSelectElement): Promise<void> {
    const { interval } = addable[select.selectedIndex - 1];
    select.selectedIndex = 0;
    editor.change(withNewRow(draft, interval));
    await tick();
    focusLimit(draft.rows.at(-1)?.key);
  }

  /** Whole rows that are pasted into a cell are placed, as those in the box are. */
  function onpaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain').trim() ?? '';
    const isRows = /[\t\n]/.test(text) || /[a-z].*\s\d.*\s([nµμum]s|[km]hz)$/i.test(text);
    if (!isRows) return;
    event.preventDefault();
    editor.paste(text);
  }

  async function finish(isSaved: boolean): Promise<void> {
    if (problemCount) return focusProblem();
    const result = built;
    [session.problem, saveProblem] = [undefined, ''];
    const file = isSaved ? await saveModule(result.module) : undefined;
    if (isSaved && !file) return void (saveProblem = 'The file was not saved.');
    editor.markUsed(result);
    dialog.close();
    await useModule(result.module);
    if (file)
      session.notice = { text: `Saved ${file}. ${result.module.name} is now in the list of modules.`, fades: true };
  }
</script>

<dialog bind:this={dialog} class="panel" aria-label="Your module" onclose={() => (ui.dialog = undefined)}>
  <div class="bar">
    <h2>Your module</h2>
    <p class="spacer muted clip">Type the limits from its datasheet, or paste the rows of its AC table.</p>
    <CloseButton label="Close, and keep what was typed" onclick={() => dialog.close()} />
  </div>
  <ModuleFields {draft} {built} />
  <div class="halves">
    <div class="half">
      <div class="scroll" class:stale={isChecking} {onpaste}>
        <LimitsTable
          {draft}
          {built}
          results={results ?? {}}
          {isChecking}
          {focused}
          onfocus={(key) => (focused = key)}
        />
      </div>
      <div class="tools">
        <select
          aria-label="Add a row"
          disabled={addable.length === 0}
          onchange={(event) => addRow(event.currentTarget)}
        >
          <option>Add a row…</option>
          {#each addable as { interval, name } (interval)}
            <option value={interval}>{name} ({withPins(infoOf(interval).span, draft.table.bus)})</option>
          {/each}
        </select>
        {#if borrowed.length}
          <button
            title="These limits are still from {borrowed[0].section}, and the report says so."
            onclick={() => editor.removeRows(isBorrowed)}
          >
            Remove {counted(borrowed.length, 'borrowed row')}
          </button>
        {/if}
        {#if editor.canUndo}<button onclick={() => editor.undo()}>Undo</button>{/if}
      </div>
    </div>
    <div class="half side">
      <DraftDiagram {built} {results} {focused} onpick={focusLimit} />
      <div class="scroll pasted" class:open={editor.pasted}><PastedRows {draft} /></div>
    </div>
  </div>
  <footer>
    <div class="spacer" role="status" aria-busy={isChecking} data-testid="trial">
      <p>
        {#if !session.capture}<span class="muted">Open a capture to check it against these limits.</span>
        {:else if !trial || isChecking}Checking…
        {:else if 'problem' in trial}<b class="inconclusive">?</b>
          {trial.problem.cause}
          {withoutFlags(trial.problem.remedy)}
        {:else}<b>Datasheet:</b> <b class={trial.verdict.tone}>{MARKS[trial.verdict.tone]}</b>
          {trial.verdict.answer}{/if}
      </p>
      {#if problemCount}
        <button class="link error" onclick={focusProblem}>Correct {counted(problemCount, 'cell')} before saving</button>
      {:else if saveProblem}<p class="error">{saveProblem} {session.problem?.cause} {session.problem?.remedy}</p>{/if}
    </div>
    <button onclick={() => finish(false)}>Use without a file</button>
    <button class="primary" onclick={() => finish(true)}>Save module file…</button>
  </footer>
</dialog>

<style>
  dialog {
    width: 1320px;
    max-width: calc(100vw - 16px);
    height: 860px;
    max-height: calc(100vh - 16px);
    padding: 0;
    box-shadow: var(--shadow);
    color: inherit;
  }
  dialog::backdrop {
    background: #0007;
  }
  .bar {
    gap: 12px;
    padding-left: 12px;
  }
  .halves {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(480px, 1fr) minmax(0, 1.1fr);
    min-height: 0;
  }
  .half {
    display: flex;
    flex-direction: column;
  }
  .side {
    border-left: 1px solid var(--line);
  }
  .pasted {
    min-height: 92px;
  }
  .pasted.open {
    min-height: 36%;
  }
  .tools,
  footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: 6px;
    padding: 6px 8px;
    border-top: 1px solid var(--line);
  }
  .tools select {
    width: 110px;
  }
  footer {
    min-height: 50px;
    padding-inline: 12px;
    overflow-wrap: anywhere;
  }
  button.error {
    color: var(--error);
  }
  /* Only a slow check shows that the results are those of the earlier text. */
  .stale :global([data-testid]) {
    opacity: 0.4;
    transition: opacity 0s 300ms;
  }
</style>
