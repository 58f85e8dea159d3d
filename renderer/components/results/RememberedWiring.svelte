<!-- A wiring from an earlier capture that this traffic does not bear out. All else rests on it, so it stands first. -->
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
    cause="The traffic makes sense under another wiring than the one that you gave for these channel names, so it is read under that one."
    fix="If you have moved the probes, nothing. If not, the wires or the firmware’s pin numbers are crossed."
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
    cause="It was given for an earlier capture, and this traffic does not bear it out. Until you confirm it, no violation counts."
    fix="Check the roles on the lanes against your probes."
  >
    <p>
      <button class="primary" onclick={() => session.replaceSetup(setup, true)}>The wiring is right</button>
      <button onclick={() => session.change({ map: undefined, i2cAddress: undefined })}>Work it out again</button>
    </p>
  </Card>
{/if}
