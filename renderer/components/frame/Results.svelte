<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { latest } from '../../state/latest.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Halves from '../common/Halves.svelte';
  import DisplayPane from '../display/DisplayPane.svelte';
  import Inspector from '../results/Inspector.svelte';

  const { overview }: { overview: Overview } = $props();

  const answer = latest(() => {
    const { screenTime: time, isPlaying, selection } = playhead;
    const of = overview;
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
  const frame = $derived(answer.value?.of === overview ? answer.value.frame : undefined);
</script>

<Halves name="glass">
  {#snippet left()}{#key overview}<DisplayPane {overview} {frame} />{/key}{/snippet}
  {#snippet right()}<Inspector {overview} steps={frame?.steps ?? 0} />{/snippet}
</Halves>
