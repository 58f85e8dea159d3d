<script lang="ts">
  import { MARKS, TONES } from '../../../shared/report/timing-cells.ts';
  import type { Observed } from '../../../shared/session/observed.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { dividers } from '../../state/dividers.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { type Tab, ui } from '../../state/ui.svelte.ts';
  import Divider from '../common/Divider.svelte';
  import SetupPanel from '../setup/SetupPanel.svelte';
  import CommandsPanel from './CommandsPanel.svelte';
  import ControllerPanel from './ControllerPanel.svelte';
  import PixelHistory from '../display/PixelHistory.svelte';
  import FindingsPanel from './FindingsPanel.svelte';
  import TimingPanel from './TimingPanel.svelte';
  import Unfinished from './Unfinished.svelte';

  const { overview, observed, steps }: { overview: Overview; observed?: Observed; steps: number } = $props();

  const TABS: [Tab, string][] = [
    ['findings', 'Findings'],
    ['commands', 'Commands'],
    ['timing', 'Timing'],
    ['controller', 'Controller'],
    ['setup', 'Wiring'],
  ];
  const { verdict } = $derived(overview);
  const { picture, answer } = $derived(observed ?? overview);
  const soFar = $derived(overview.isUnfinished ? ' so far' : '');
  let height = $state(1);

  const timingStatus = $derived.by(() => {
    const counts = (rule: string): boolean =>
      !overview.findings.some((finding) => finding.rule === rule && finding.waived);
    const has = (status: string): boolean => overview.timing.some((row) => row.status === status && counts(row.symbol));
    const waits = overview.waits.filter(({ rule, violations }) => violations > 0 && counts(rule));
    if (has('violation') || waits.some(({ severity }) => severity === 'error')) return 'violation';
    const isWaitUnresolved = overview.waits.some(
      ({ status, severity }) => status === 'unresolved' && severity === 'error',
    );
    return waits.length ? 'warning' : has('unresolved') || isWaitUnresolved ? 'unresolved' : undefined;
  });
  const marks = $derived<Partial<Record<Tab, keyof typeof MARKS>>>({
    timing: timingStatus,
  });
</script>

<section class="panel" aria-label="Results" bind:clientHeight={height}>
  {#if overview.isUnfinished}<Unfinished {overview} />{/if}
  <div class="answers">
    <span class="muted">Picture{soFar}:</span>
    <b class={TONES[picture]} aria-hidden="true">{MARKS[TONES[picture]]}</b>
    <h2 class={TONES[picture]} data-testid="picture">{answer}</h2>
    <span class="muted">Datasheet{soFar}:</span>
    <b class={verdict.tone} aria-hidden="true">{MARKS[verdict.tone]}</b>
    <p data-testid="verdict">{verdict.answer}</p>
  </div>
  {#if ui.dot}
    <div class="history" style:height="{100 * dividers.at('history')}%"><PixelHistory {overview} dot={ui.dot} /></div>
    <Divider name="history" room={height} />
  {/if}
  <div class="bar" role="tablist">
    {#each TABS as [tab, label], index (tab)}
      {@const mark = marks[tab]}
      <button
        id="tab-{tab}"
        role="tab"
        aria-selected={ui.tab === tab}
        title="{label} ({tab === 'setup' ? 'W' : index + 1})"
        onclick={() => (ui.tab = tab)}
      >
        {label}
        {#if mark}<b class={mark} aria-hidden="true">{MARKS[mark]}</b>{/if}
      </button>
    {/each}
  </div>
  <div class="page" role="tabpanel" aria-labelledby="tab-{ui.tab}">
    {#if ui.tab === 'setup'}<SetupPanel capture={overview} />{/if}
    {#key session.viewKey}{#if ui.tab === 'findings'}
        {#key overview}<FindingsPanel {overview} {observed} />{/key}
      {:else if ui.tab === 'commands'}
        <CommandsPanel {overview} {steps} />
      {:else if ui.tab === 'timing'}
        <TimingPanel {overview} />
      {:else if ui.tab === 'controller'}
        <ControllerPanel {overview} />
      {/if}{/key}
  </div>
</section>

<style>
  .answers {
    display: grid;
    grid-template-columns: max-content 14px minmax(0, 1fr);
    align-items: baseline;
    gap: 0 6px;
    padding: 6px 10px 0;
  }
  .answers h2,
  .answers b:first-of-type {
    font-size: 15px;
  }
  .history {
    display: flex;
    flex: none;
    margin-top: 4px;
  }
  .bar {
    min-height: 30px;
    align-items: stretch;
    gap: 0;
    padding: 0 4px;
  }
  [role='tab'] {
    padding: 0 8px;
    border: 0;
    border-radius: 0;
    background: none;
    color: var(--muted);
    font-weight: 600;
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
  .page {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
</style>
