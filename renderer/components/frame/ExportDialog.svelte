<script lang="ts">
  import { grouped } from '../../../shared/base/text.ts';
  import { lookOf } from '../../../shared/picture/panel.ts';
  import { shell } from '../../state/connection.ts';
  import { type Export, exportAs } from '../../state/files.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Dialog from '../common/Dialog.svelte';

  type Choice = [kind: Export, label: string, detail: string];
  const hasCursors = playhead.cursors.A !== undefined && playhead.cursors.B !== undefined;
  const isColour = session.overview && lookOf(session.overview.module).isColour;
  const pdf: Choice[] = shell.canPrint ? [['pdf', 'PDF', 'The same page, on A4']] : [];
  const comparison: Choice[] = [
    ['comparison.html', 'Comparison as HTML', 'Both captures, on one page'],
    ['comparison.json', 'Comparison as JSON', 'For programs'],
  ];
  const GROUPS: [string, Choice[]][] = [
    ...(session.pair?.summary ? [['Both captures', comparison] satisfies [string, Choice[]]] : []),
    [
      'Report',
      [
        ['html', 'HTML page', 'Self-contained, and ready to print'],
        ...pdf,
        ['csv', 'CSV', 'A row for each occurrence'],
        ['json', 'JSON', 'The summary, for programs'],
        ['xml', 'JUnit XML', 'For a CI server'],
      ],
    ],
    [
      'Screen',
      [
        ['png', 'PNG', 'At the playhead'],
        isColour
          ? ['ppm', 'PPM', 'At the playhead, pixel for pixel']
          : ['pbm', 'PBM', 'At the playhead, pixel for pixel'],
        ['gif', 'Animated GIF', hasCursors ? 'Between cursors A and B' : 'The time range that the waveform shows'],
      ],
    ],
    [
      'Commands',
      [
        ['commands.csv', 'Commands as CSV', 'A row for each command'],
        ['commands.jsonl', 'JSON Lines', 'A line for each command'],
        ['init-sequence.c', 'Init sequence as C', 'A table for your own driver'],
      ],
    ],
  ];

  const MOST_IN_A_SPREADSHEET = 1_048_575;
  const { findings = [], unconfirmed = [] } = session.overview ?? {};
  const rowCount = [...findings, ...unconfirmed].reduce((sum, { count }) => sum + count, 0);
  const CAPPED_ROWS = 1000;
  let isCapped = $state(false);

  function choose(kind: Export): void {
    ui.dialog = undefined;
    void exportAs(kind, { note: ui.reportNote, maxRows: isCapped ? CAPPED_ROWS : undefined });
  }
</script>

<Dialog title="Export">
  <div class="groups">
    {#each GROUPS as [title, choices] (title)}
      <section>
        <h3 class="eyebrow">{title}</h3>
        {#each choices as [kind, label, detail] (kind)}
          <button onclick={() => choose(kind)}><b>{label}</b> <span class="muted">{detail}</span></button>
        {/each}
      </section>
    {/each}
  </div>
  <label class="remark">
    <span class="eyebrow">Note for the report</span>
    <textarea
      rows="3"
      bind:value={ui.reportNote}
      placeholder="Optional. For example: the board, the firmware version and your name"></textarea>
  </label>
  {#if rowCount > CAPPED_ROWS}
    <label class="cap">
      <input type="checkbox" bind:checked={isCapped} />
      At most {grouped(CAPPED_ROWS)} CSV rows for each rule, with its worst case. The whole report has {grouped(
        rowCount,
      )}
      rows{rowCount > MOST_IN_A_SPREADSHEET ? ', which is more than a spreadsheet holds' : ''}.
    </label>
  {/if}
</Dialog>

<style>
  .groups {
    display: grid;
    grid-auto-flow: column;
    grid-auto-columns: 1fr;
    gap: 10px;
  }
  section {
    display: grid;
    align-content: start;
    gap: 6px;
  }
  button {
    display: grid;
    padding: 6px 10px;
    text-align: left;
    white-space: normal;
  }
  .remark {
    display: grid;
    gap: 6px;
    margin-top: 12px;
  }
  textarea {
    padding: 6px 10px;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: var(--raised);
    color: inherit;
    font: inherit;
    resize: vertical;
  }
  textarea::placeholder {
    color: var(--muted);
  }
  .cap {
    display: block;
    margin-top: 8px;
  }
  button span {
    font-size: 12px;
  }
</style>
