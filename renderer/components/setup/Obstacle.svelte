<!-- In place of the results: why the capture has none, and how to wire it by hand. -->
<script lang="ts">
  import type { Problem } from '../../../shared/base/errors.ts';
  import { withoutFlags } from '../../../shared/report/without-flags.ts';
  import type { CaptureInfo } from '../../../shared/session/protocol.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Halves from '../common/Halves.svelte';
  import SetupPanel from './SetupPanel.svelte';

  const { capture, obstacle }: { capture: CaptureInfo; obstacle: Problem } = $props();
  const isAboutWiring = $derived(!capture.isInSamples && obstacle.place === '');

  async function listBytes(): Promise<void> {
    await session.change({ module: obstacle.offeredModule });
    ui.tab = 'commands';
  }

  /** The bus is found first, so that the table has that bus's rows. */
  async function enterModule(): Promise<void> {
    await session.change({ module: obstacle.offeredModule });
    editor.open();
  }
</script>

<Halves name="glass">
  {#snippet left()}
    <section class="panel">
      <div class="scroll words">
        <h2>
          <span class="inconclusive">?</span>
          {isAboutWiring ? 'No display found yet' : 'This capture cannot be checked yet'}
        </h2>
        <p role="alert">{obstacle.cause} {withoutFlags(obstacle.remedy)}</p>
        {#if obstacle.offeredModule}<p>
            <button class="primary" onclick={listBytes}> List the bytes without decoding them </button>
            <button onclick={enterModule}>My module is not listed…</button>
          </p>{/if}
        {#if isAboutWiring}
          <p class="muted">
            The waveform below shows every channel. Beside each name, choose the display pin that the channel is
            connected to. The screen appears as soon as enough pins are known. Start with the strobe (E or WR), which
            pulses once for each transfer. Then find RS, which changes only between commands and data.
          </p>
        {/if}
      </div>
    </section>
  {/snippet}
  {#snippet right()}<section class="panel"><SetupPanel {capture} seenBus={obstacle.seenBus} /></section>{/snippet}
</Halves>

<style>
  .words {
    display: grid;
    align-content: start;
    gap: 9px;
    padding: 14px 16px;
    overflow-wrap: anywhere;
  }
  h2 {
    font-size: 16px;
  }
</style>
