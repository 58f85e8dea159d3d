<!-- The two screens, and what differs. A selected difference holds both at its moment. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { otherThan } from '../../../shared/compare/sides.ts';
  import type { ComparisonSummary } from '../../../shared/report/comparison/summary.ts';
  import type { Overview, PairView } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import Halves from '../common/Halves.svelte';
  import Differences, { type Moment } from './Differences.svelte';
  import TwoScreens from './TwoScreens.svelte';

  const { overview, pair, summary }: { overview: Overview; pair: PairView; summary: ComparisonSummary } = $props();
  let chosen = $state.raw<Moment & { of: ComparisonSummary }>();
  /** Where the choice put the playhead. Once that moves on, the other screen follows it again. */
  let heldAt = $state<number>();
  const selected = $derived(chosen?.of === summary ? chosen : undefined);

  async function goTo({ atNs, waitNs, finding }: Moment): Promise<void> {
    const { shown } = pair;
    const at = atNs[shown];
    const target = await (finding?.only === shown
      ? engine.targetOfRule(finding.rule, 0)
      : at === undefined
        ? undefined
        : engine.pairTarget(at, waitNs?.[shown]));
    if (target) playhead.select(target);
    else {
      playhead.selection = undefined;
      playhead.seek(Infinity);
    }
    heldAt = playhead.time;
  }

  // The other capture's waveform opens at the same difference.
  $effect(() => {
    if (overview && selected) untrack(() => void goTo(selected));
  });

  const frame = latest(() => {
    const { time } = playhead;
    const otherNs = time === heldAt ? selected?.atNs[otherThan(pair.shown)] : undefined;
    const keepsSymptom = time === heldAt && selected !== undefined;
    return overview && (() => engine.pairFrame(time, otherNs, keepsSymptom));
  });
</script>

<Halves name="glass">
  {#snippet left()}<TwoScreens frame={frame.value} module={overview.module} />{/snippet}
  {#snippet right()}<Differences
      {summary}
      selected={selected?.id}
      onselect={(moment) => (chosen = { ...moment, of: summary })}
    />{/snippet}
</Halves>
