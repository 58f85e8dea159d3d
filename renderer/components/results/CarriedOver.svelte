<!-- What came from an earlier capture with the same channel names, and what did not. -->
<script lang="ts">
  import { listed } from '../../../shared/base/text.ts';
  import { formatDuration, formatRate, NS } from '../../../shared/base/units.ts';
  import { describeOptions } from '../../../shared/report/report.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { session } from '../../state/session.svelte.ts';
  import Card from '../common/Card.svelte';
  import Panel from '../display/Panel.svelte';

  const { overview }: { overview: Overview } = $props();
  const { betterFit, withheld, module } = $derived(overview);
  const carried = $derived.by(() => {
    const { setup } = overview;
    return [
      setup.module && `the ${module.name}`,
      setup.vdd !== undefined && `${setup.vdd} V`,
      setup.map && 'the wiring',
      setup.skipChannels && `no ${listed(setup.skipChannels, 'or')}`,
      setup.mirror && 'a mirror',
      ...describeOptions(setup),
    ].filter((words) => typeof words === 'string');
  });
  const offers = $derived.by(() => {
    const { ignore, sampleRateHz, resolutionNs, glitchNs } = withheld ?? {};
    return [
      ignore && `a waiver of ${listed(ignore)}`,
      sampleRateHz && `a rate of ${formatRate(sampleRateHz)}`,
      resolutionNs !== undefined && `a resolution of ${formatDuration(resolutionNs * NS)}`,
      glitchNs && `a glitch filter of ${formatDuration(glitchNs * NS)}`,
    ].filter((offer) => typeof offer === 'string');
  });
</script>

{#if betterFit}
  <Card
    tone="warning"
    mark="»"
    title="This capture suits another module"
    cause="The {module.name} is remembered from an earlier capture, but this traffic writes to more than its panel shows."
    fix="If this is your screen, choose the {betterFit.module.name}."
  >
    <p>
      <button class="primary" onclick={() => session.change({ module: betterFit.module.id })}>
        Use the {betterFit.module.name}
      </button>
    </p>
    <div>
      <Panel
        screen={betterFit.screen}
        module={betterFit.module}
        label="As the {betterFit.module.name}"
        room={{ width: 300, height: 70 }}
      />
    </div>
  </Card>
{/if}
{#if overview.isSetupRemembered || overview.rememberedModule || overview.rememberedWiring}
  <p class="muted">
    Using the setup of an earlier capture with these channel names{carried.length ? `: ${listed(carried)}` : ''}.
    <button onclick={() => session.replaceSetup({})}>Forget it</button>
  </p>
{/if}
{#if offers.length}
  <p class="muted">
    An earlier capture had {listed(offers)}; this one does not.
    <button onclick={() => session.change(withheld ?? {})}>Use here too</button>
  </p>
{/if}
