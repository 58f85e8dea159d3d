<!-- A remembered module or wiring that this traffic does not confirm. Every result depends on it, so it comes first. -->
<script lang="ts">
  import { listed } from '../../../shared/base/text.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { session } from '../../state/session.svelte.ts';
  import Card from '../common/Card.svelte';

  const { overview }: { overview: Overview } = $props();
  const { unfitting, rememberedWiring, rememberedModule, setup, module } = $derived(overview);
  const dropped = $derived(
    unfitting?.module && !setup.module ? 'module' : (unfitting?.map ?? unfitting?.i2cAddress) ? 'wiring' : 'setup',
  );
  const doubted = $derived(
    listed([
      ...(rememberedModule === 'doubtful' ? ['module'] : []),
      ...(rememberedWiring === 'doubtful' ? ['wiring'] : []),
    ]),
  );

  function detectAgain(): void {
    void session.change({
      ...(rememberedModule === 'doubtful' && { module: undefined, vdd: undefined }),
      ...(rememberedWiring === 'doubtful' && { map: undefined, i2cAddress: undefined }),
    });
  }
</script>

{#if unfitting}
  <Card
    tone="warning"
    mark="»"
    title="The remembered {dropped} does not fit"
    cause="The traffic does not fit the {dropped} that you last chose for these channel names. {dropped === 'wiring'
      ? 'Another wiring fits, and is used here.'
      : `The capture is checked as the ${module.name} instead.`}"
    fix={dropped === 'wiring'
      ? 'If you have moved the probes, there is nothing to fix. Otherwise the wires or the firmware’s pin numbers are crossed.'
      : 'If this is another display, there is nothing to fix. Otherwise the firmware may use the driver of another controller.'}
  >
    <p>
      <button onclick={() => session.replaceSetup({ ...setup, ...unfitting }, true)}>
        Use the remembered {dropped}
      </button>
    </p>
  </Card>
{/if}
{#if doubted}
  <Card
    tone="unresolved"
    mark="?"
    title="Is the remembered setup still right?"
    cause="This traffic does not confirm the {doubted} of an earlier capture. Until you confirm the setup, no violation counts."
    fix={rememberedModule === 'doubtful'
      ? `Check that your display is the ${module.name}, and check the roles on the lanes against your probes.`
      : 'Check the roles on the lanes against your probes.'}
  >
    <p>
      <button class="primary" onclick={() => session.replaceSetup(setup, true)}>The setup is right</button>
      <button onclick={detectAgain}>Detect it again</button>
    </p>
  </Card>
{/if}
