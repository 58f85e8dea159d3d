<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Diagnosis } from '../../../shared/findings/diagnosis.ts';
  import type { Weight } from '../../../shared/findings/rule.ts';
  import { MARKS, TONES, WEIGHT_MARKS } from '../../../shared/report/timing-cells.ts';
  import { engine } from '../../state/connection.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import Card from '../common/Card.svelte';
  import Exhibits from './Exhibits.svelte';
  import ExplainLink from './ExplainLink.svelte';

  interface Props {
    diagnosis: Diagnosis;
    /** Left out for a limitation. */
    weight?: Weight;
    children?: Snippet;
  }
  const { diagnosis, weight, children }: Props = $props();
  const { title, isGuess, cause, fix, step } = $derived(diagnosis);

  async function show(at: number): Promise<void> {
    const [target, { cells }] = [await engine.targetOfCause(at), diagnosis];
    // Cells are marked at their own moment.
    playhead.select(target && { ...target, cells, showsAt: cells?.length ? undefined : target.showsAt });
  }
</script>

<Card
  tone={weight ? TONES[weight] : 'unresolved'}
  mark={weight ? WEIGHT_MARKS[weight] : MARKS.unresolved}
  {title}
  tag={isGuess ? 'a guess' : undefined}
  {cause}
  {fix}
  onclick={step === undefined ? undefined : () => show(step)}
>
  <Exhibits {diagnosis} />
  {@render children?.()}
  <ExplainLink id={diagnosis.id} />
</Card>
