<script lang="ts">
  import type { Observed } from '../../../shared/session/observed.ts';
  import type { Overview } from '../../../shared/session/protocol.ts';
  import { formatPinMap } from '../../../shared/wiring/pins.ts';
  import { rolesIn } from '../../../shared/wiring/roles.ts';
  import { session } from '../../state/session.svelte.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import CarriedOver from './CarriedOver.svelte';
  import CauseCard from './CauseCard.svelte';
  import Notes from './Notes.svelte';
  import DiagnosisCard from './DiagnosisCard.svelte';
  import FindingCard from './FindingCard.svelte';
  import Panel from '../display/Panel.svelte';
  import { ui } from '../../state/ui.svelte.ts';
  import RememberedWiring from './RememberedWiring.svelte';
  import LastResorts from '../told/LastResorts.svelte';
  import YourDisplay from '../told/YourDisplay.svelte';
  import UnconfirmedCard from './UnconfirmedCard.svelte';
  import { UNLISTED_CHIP, UNSURE_INTERPRETATION } from '../../../shared/analysis/unsure.ts';

  const { overview, observed }: { overview: Overview; observed?: Observed } = $props();
  const { findings, limitations, interpretations } = $derived(overview);
  const { causes } = $derived(observed ?? overview);

  /** Its module; and where another interpretation has that too, the pins that set it apart. */
  function nameOf(index: number): string {
    const { module, map } = interpretations[index];
    const alike = interpretations.filter((other) => other.module.id === module.id);
    const apart = rolesIn(map).filter((role) => alike.some((other) => other.map[role] !== map[role]));
    return [module.name, ...apart.slice(0, 3).map((role) => `${role} on ${map[role]}`)].join(', ');
  }
</script>

<div class="scroll list">
  <YourDisplay {overview} {observed} />
  <RememberedWiring {overview} />
  {#each causes.filter(({ weight }) => weight !== 'tolerated') as cause (cause)}<CauseCard {cause} />{/each}
  {#each limitations.filter(({ id }) => id !== UNSURE_INTERPRETATION.id || !(overview.rememberedWiring ?? overview.rememberedModule)) as diagnosis (diagnosis)}<DiagnosisCard
      {diagnosis}
    >
      {#if diagnosis.id === UNLISTED_CHIP.id}<p><ActionButton action="editModule" text={editor.invitation} /></p>{/if}
    </DiagnosisCard>{/each}
  <CarriedOver {overview} />
  {#if interpretations.length}
    <section class="interpretations" aria-label="Interpretations">
      <p>
        <b>These interpretations of the traffic fit about equally well.</b> Pick the one that looks like your display.
      </p>
      {#each interpretations as { module, map, screen }, index (index)}
        {@const name = nameOf(index)}
        <figure title="--map {formatPinMap(map)}">
          <Panel {screen} {module} label="As the {name}" turns={ui.turns} room={{ width: 240, height: 120 }} />
          <button onclick={() => session.change({ map, module: session.setup.module ?? module.id })}>
            {name}{index ? '' : ' (showing)'}
          </button>
        </figure>
      {/each}
    </section>
  {/if}
  {#each causes.filter(({ weight }) => weight === 'tolerated') as cause (cause)}<CauseCard {cause} />{/each}
  {#each findings.filter(({ waived }) => waived) as finding (finding)}<FindingCard {finding} />{/each}
  {#each overview.unconfirmed as finding (finding)}<UnconfirmedCard {finding} />{/each}
  {#if overview.undecided}<p class="unresolved">? {overview.undecided}</p>{/if}
  {#if ui.asks === 'symptoms'}<LastResorts />{/if}
  <Notes {overview} />
</div>

<style>
  .list {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 6px;
    padding: 7px 9px 10px;
  }
  .interpretations {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
  }
  .interpretations p {
    width: 100%;
  }
  figure {
    display: grid;
    gap: 5px;
    justify-items: center;
    max-width: 240px;
  }
  figure button {
    white-space: normal;
  }
</style>
