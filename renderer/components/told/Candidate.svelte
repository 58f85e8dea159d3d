<!-- What the display shows if a cause's suspicion is right. -->
<script lang="ts">
  import type { OtherScreen } from '../../../shared/explain/other-screens.ts';
  import { describeOptions } from '../../../shared/report/report.ts';
  import { told } from '../../state/told.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Panel from '../display/Panel.svelte';

  const { candidate }: { candidate: OtherScreen } = $props();
  const { screen, module, symptom, board = {} } = $derived(candidate);
  const name = $derived([module.name, ...describeOptions(board)].join(', '));

  async function choose(): Promise<void> {
    await told.chooseVariant(candidate);
    // The cards have been made anew, this button with them.
    document.getElementById('ask-symptoms')?.focus();
  }
</script>

<figure>
  <div role="img" aria-label={screen.on && screen.text ? `${symptom}: ${screen.text.join(' / ')}` : symptom}>
    <Panel isInert {screen} {module} label={symptom} turns={ui.turns} room={{ width: 200, height: 110 }} />
  </div>
  <figcaption>
    <p><b>{symptom}</b></p>
    <p class="muted">{name}</p>
    <button aria-label="My display looks like this: {name}" onclick={choose}>My display looks like this</button>
  </figcaption>
</figure>

<style>
  figure {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 4px 9px;
  }
  figcaption {
    flex: 1 1 180px;
  }
  button {
    margin-top: 4px;
  }
</style>
