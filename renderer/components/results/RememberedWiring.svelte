<!-- A wiring from an earlier capture that this traffic does not confirm. Every result depends on it, so it comes first. -->
<script lang="ts">
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { session } from '../../state/session.svelte.ts';
  import Card from '../common/Card.svelte';

  const { overview }: { overview: Overview } = $props();
  const { unfitting, rememberedWiring, setup } = $derived(overview);
</script>

{#if unfitting}
  <Card
    tone="warning"
    mark="»"
    title="The remembered wiring does not fit"
    cause="The traffic does not fit the wiring that you last gave for these channel names. Another wiring fits, and is used here."
    fix="If you have moved the probes, there is nothing to fix. Otherwise the wires or the firmware’s pin numbers are crossed."
  >
    <p>
      <button onclick={() => session.replaceSetup({ ...setup, ...unfitting }, true)}>Use the remembered wiring</button>
    </p>
  </Card>
{:else if rememberedWiring === 'doubtful'}
  <Card
    tone="unresolved"
    mark="?"
    title="Is the remembered wiring still right?"
    cause="The wiring comes from an earlier capture, and this traffic does not confirm it. Until you confirm the wiring, no violation counts."
    fix="Check the roles on the lanes against your probes."
  >
    <p>
      <button class="primary" onclick={() => session.replaceSetup(setup, true)}>The wiring is right</button>
      <button onclick={() => session.change({ map: undefined, i2cAddress: undefined })}>Detect it again</button>
    </p>
  </Card>
{/if}
