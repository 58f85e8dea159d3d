<!-- What a diagnosis has to show, and to try. -->
<script lang="ts">
  import { type Diagnosis, wiringToTry } from '../../../shared/findings/diagnosis.ts';
  import { findModule } from '../../../shared/modules/registry.ts';
  import { session } from '../../state/session.svelte.ts';
  import { told } from '../../state/told.svelte.ts';

  const { diagnosis }: { diagnosis: Diagnosis } = $props();
  const { evidence, module, suspects } = $derived(diagnosis);
  const rewiring = $derived(wiringToTry(diagnosis));
</script>

{#if evidence}<pre class="mono">{evidence.join('\n')}</pre>{/if}
{#if module && !suspects && !told.variant}<p>
    <button class="primary" onclick={() => session.change({ module })}>Use the {findModule(module).name}</button>
  </p>{/if}
{#if rewiring}
  <p>
    <button class="primary" onclick={() => session.change({ map: { ...session.setup.map, ...rewiring } })}>
      Use this wiring
    </button>
  </p>
{/if}

<style>
  pre {
    margin: 0;
    padding: 4px 7px;
    overflow: auto;
    border-radius: 4px;
    background: var(--sunken);
  }
</style>
