<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { tabs } from '../../state/tabs.svelte.ts';
  import { told } from '../../state/told.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Halves from '../common/Halves.svelte';
  import DisplayPane from '../display/DisplayPane.svelte';
  import Inspector from '../results/Inspector.svelte';

  const { overview }: { overview: Overview } = $props();

  const answer = latest(() => {
    const { screenTime: time, isPlaying, selection } = playhead;
    const of = session.viewKey;
    const query = {
      time,
      blinks: isPlaying,
      compares: ui.compares,
      marksRisk: ui.marksRisk,
      lit: selection && { first: selection.first, last: selection.last },
      cells: selection?.cells,
    };
    return async () => ({ of, frame: await engine.frame(query) });
  });
  /** Do not show the screen of an earlier capture or setup under the name of the new one. */
  const frame = $derived(answer.value?.of === session.viewKey ? answer.value.frame : undefined);

  const reply = latest(() => {
    const [of, question] = [overview, told.all];
    if (of.isUnfinished || (question.symptoms.length === 0 && !question.expected)) return undefined;
    return async () => ({ of, observed: await engine.observe(question) });
  });
  const observed = $derived(reply.value?.of === overview ? reply.value.observed : undefined);

  // The file's tab has the mark of the same answer.
  $effect(() => {
    const { picture } = observed ?? overview;
    const { active } = tabs;
    if (active && !overview.isUnfinished && active.picture !== picture && session.pair?.shown === session.pair?.home)
      tabs.put({ ...active, picture });
  });
</script>

<Halves name="glass">
  {#snippet left()}{#key session.viewKey}<DisplayPane {overview} {frame} unexpected={observed?.marks} />{/key}{/snippet}
  {#snippet right()}<Inspector {overview} {observed} steps={frame?.steps ?? 0} />{/snippet}
</Halves>
