<script lang="ts">
  import { type Snippet, tick } from 'svelte';
  import { WIRING_GUESS } from '../../../shared/explain/symptoms/beyond-the-bus.ts';
  import type { Diagnosis } from '../../../shared/findings/diagnosis.ts';
  import type { Weight } from '../../../shared/findings/rule.ts';
  import { MARKS, TONES, WEIGHT_MARKS } from '../../../shared/report/timing-cells.ts';
  import type { Target } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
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

  const isOfWiring = $derived(diagnosis.id === WIRING_GUESS.id || diagnosis.rewiring !== undefined);
  let shown = $state.raw<Target>();

  /** A cause with no command of its own goes to the wiring if it is about that, or else to its explanation. */
  async function show(): Promise<void> {
    const { id, cells } = diagnosis;
    const target = step === undefined ? undefined : await engine.targetOfCause(step);
    // Cells are marked at their own moment.
    if (target) playhead.select((shown = { ...target, cells, showsAt: cells?.length ? undefined : target.showsAt }));
    else if (isOfWiring) ui.tab = 'setup';
    else ui.explain(id);
  }

  async function showInList(): Promise<void> {
    await show();
    ui.tab = 'commands';
    await tick();
    document.querySelector<HTMLElement>('[role=listbox]')?.focus();
  }
</script>

<Card
  tone={weight ? TONES[weight] : 'unresolved'}
  mark={weight ? WEIGHT_MARKS[weight] : MARKS.unresolved}
  {title}
  tag={isGuess ? 'a guess' : undefined}
  {cause}
  {fix}
  isSelected={shown !== undefined && playhead.selection === shown}
  onclick={show}
>
  <Exhibits {diagnosis} />
  {@render children?.()}
  <div class="links">
    {#if step !== undefined}<button class="link" onclick={showInList}>Go to the command</button>{/if}
    <ExplainLink id={diagnosis.id} />
  </div>
</Card>

<style>
  .links {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    font-size: 12px;
  }
  button.link {
    min-height: 24px;
  }
</style>
