<!-- What else the real display may show. The user picks one, and is led to its cause. -->
<script lang="ts">
  import { BUSY } from '../../../shared/controllers/kit/faults.ts';
  import type { OtherScreen } from '../../../shared/explain/other-screens.ts';
  import { describeOptions } from '../../../shared/report/report.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Panel from './Panel.svelte';

  const { overview, others, isBeside }: { overview: Overview; others: OtherScreen[]; isBeside: boolean } = $props();

  async function pick({ board, module }: OtherScreen): Promise<void> {
    [ui.tab, ui.seen] = ['findings', undefined];
    if (!board) return playhead.select(await engine.targetOfRule(BUSY.id, 0));
    await session.change(board);
    ui.seen = 'picture';
    const chosen = board.module ? `the ${module.name}` : describeOptions(board).join(', ');
    session.notice = { text: `To match your display, the capture is now checked with ${chosen}.`, fades: true };
  }

  function say(seen: typeof ui.seen): void {
    [ui.tab, ui.seen] = ['findings', ui.seen === seen ? undefined : seen];
  }
</script>

<section class:beside={isBeside} aria-label="Which of these is on your display?">
  <div class="words">
    <h3>{others.length ? 'Your display shows:' : 'Not what your display shows?'}</h3>
    <button aria-pressed={ui.seen === 'blank'} onclick={() => say('blank')}>Blank</button>
    <button aria-pressed={ui.seen === 'other'} onclick={() => say('other')}>None of these</button>
  </div>
  {#each others as other, index (index)}
    <button class="other" title={other.module === overview.module ? '' : other.module.name} onclick={() => pick(other)}>
      <Panel
        isInert
        screen={other.screen}
        module={other.module}
        turns={ui.turns}
        label=""
        room={isBeside ? { width: 150, height: 84 } : { width: 128, height: 40 }}
      />
      <span>{other.symptom}</span>
    </button>
  {/each}
</section>

<style>
  section,
  .words,
  .other {
    display: flex;
    align-items: center;
    gap: 4px 6px;
  }
  section {
    flex: none;
    padding: 4px 8px;
    overflow: auto;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
  .words {
    flex-wrap: wrap;
  }
  .words:not(:only-child) {
    flex: 0 0 106px;
  }
  .words button {
    min-height: 20px;
    padding: 0 6px;
  }
  .other {
    flex: 0 1 170px;
    flex-direction: column;
    align-self: stretch;
    justify-content: center;
    gap: 2px;
    min-width: 136px;
    padding: 3px;
    font-size: 11px;
    line-height: 1.15;
    white-space: normal;
  }
  .beside {
    flex-direction: column;
    align-items: stretch;
    width: 190px;
    border-top: 0;
    border-left: 1px solid var(--line);
  }
  .beside .words,
  .beside .other {
    flex: none;
  }
  .beside h3 {
    width: 100%;
  }
</style>
