<script lang="ts">
  import type { Snippet } from 'svelte';
  import { grouped } from '../../../shared/base/text.ts';
  import { MARKS, TONES, WEIGHT_MARKS } from '../../../shared/report/timing-cells.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import Card from '../common/Card.svelte';
  import Icon from '../common/Icon.svelte';
  import ExplainLink from './ExplainLink.svelte';

  interface Props {
    finding: Overview['findings'][number];
    /** Where the finding leads a cause. */
    cause?: Overview['causes'][number];
    children?: Snippet;
  }
  const { finding, cause, children }: Props = $props();

  const { rule, severity, title, count, listed, waived } = $derived(finding);
  const selection = $derived(playhead.selection?.rule === rule ? playhead.selection : undefined);
  const index = $derived(selection?.occurrence ?? finding.worstIndex);

  async function show(occurrence?: number): Promise<void> {
    playhead.select(await engine.targetOfRule(rule, occurrence));
  }

  function toggleWaiver(): void {
    const others = (session.setup.ignore ?? []).filter((id) => id !== rule);
    const ignore = waived ? others : [...others, rule];
    void session.change({ ignore: ignore.length ? ignore : undefined });
  }
</script>

<Card
  tone={waived ? 'muted' : cause ? TONES[cause.weight] : severity}
  mark={cause ? WEIGHT_MARKS[cause.weight] : MARKS[severity]}
  title={cause?.title ?? title}
  tag={waived ? 'waived' : `${cause?.weight === 'tolerated' ? 'tolerated ' : ''}${severity}`}
  aside={count > 1 ? `${grouped(count)}×` : playhead.format(finding.first)}
  cause={selection?.message ?? cause?.says ?? finding.message}
  fix={finding.fix}
  isSelected={selection !== undefined}
  onclick={() => show()}
>
  {#if selection}
    <p><b class="muted">Effect</b> {finding.effect}</p>
    <p><b class="muted">Datasheet</b> {finding.section}</p>
    <div class="controls">
      {#if count > 1}
        <button class="quiet" aria-label="Previous occurrence" disabled={index === 0} onclick={() => show(index - 1)}>
          <Icon name="previous" />
        </button>
        <input
          class="mono"
          type="number"
          aria-label="Occurrence"
          min="1"
          max={listed}
          value={index + 1}
          onchange={(event) => show(Math.round(event.currentTarget.valueAsNumber || 1) - 1)}
        />
        <span class="muted">of {grouped(listed)}{listed < count ? ' listed' : ''}</span>
        <button
          class="quiet"
          aria-label="Next occurrence"
          disabled={index === listed - 1}
          onclick={() => show(index + 1)}
        >
          <Icon name="next" />
        </button>
      {/if}
      <span class="spacer"></span>
      <button onclick={toggleWaiver}>{waived ? 'Stop waiving' : 'Waive this rule'}</button>
    </div>
  {/if}
  {@render children?.()}
  <ExplainLink id={rule} />
</Card>

<style>
  .controls {
    display: flex;
    align-items: center;
    gap: 5px;
  }
  input {
    width: 92px;
  }
</style>
