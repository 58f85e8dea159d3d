<script lang="ts">
  import { grouped } from '../../../shared/base/text.ts';
  import { MARKS } from '../../../shared/report/timing-cells.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { engine } from '../../state/connection.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import Card from '../common/Card.svelte';
  import ExplainLink from './ExplainLink.svelte';

  const { finding }: { finding: Overview['unconfirmed'][number] } = $props();
  const { rule, title, count, first, message, reason, remedy } = $derived(finding);
</script>

<Card
  tone="muted"
  mark={MARKS.unresolved}
  {title}
  tag="unconfirmed"
  aside={count > 1 ? `${grouped(count)}×` : playhead.format(first)}
  cause="{message} {reason}"
  fix={remedy}
  isSelected={playhead.selection?.rule === rule}
  onclick={async () => playhead.select(await engine.targetOfRule(rule))}
>
  <ExplainLink id={rule} />
</Card>
