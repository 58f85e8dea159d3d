<script lang="ts">
  import { formatRate, NS, parseTime, SECOND } from '../../../shared/base/units.ts';
  import type { CaptureInfo, Overview } from '../../../shared/session/protocol.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import ValueField from '../common/ValueField.svelte';

  const { capture, overview }: { capture: CaptureInfo; overview?: Overview } = $props();

  const SPEEDS: [number, string][] = [
    [0, 'Fit 8 s'],
    [1, 'Real time'],
    [0.1, '1/10'],
    [0.01, '1/100'],
    [0.001, '1/1000'],
  ];
  const { A, B } = $derived(playhead.cursors);
  const hasFindings = $derived(overview?.findings.some(({ waived }) => !waived));

  function goTo(moment: number | undefined): void {
    if (moment === undefined) return;
    playhead.selection = undefined;
    playhead.seek(moment - capture.origin);
  }
</script>

<div class="bar" role="toolbar" aria-label="Replay">
  <div class="group">
    <ActionButton action="start" icon="start" />
    <ActionButton action="play" icon={playhead.isPlaying ? 'pause' : 'play'} pressed={playhead.isPlaying} />
    <ActionButton action="end" icon="end" />
    <select disabled={!overview} aria-label="Speed" title="Speed of the replay" bind:value={playhead.speed}>
      {#each SPEEDS as [speed, label] (speed)}<option value={speed}>{label}</option>{/each}
    </select>
  </div>
  <ValueField
    id="playhead-time"
    label="Go to a time"
    example="12.5 ms"
    width={capture.isInSamples ? 170 : 122}
    value={playhead.format(playhead.time, NS)}
    parse={capture.isInSamples ? (text) => NS * parseInt(text.replace(/\D/g, '')) || 0 : parseTime}
    onchange={goTo}
  />
  {#if overview}<div class="group">
      <ActionButton action="previousCommand" icon="previous" /><span class="muted">Command</span><ActionButton
        action="nextCommand"
        icon="next"
      />
    </div>
    <div class="group">
      <ActionButton action="previousScreen" icon="previous" /><span class="muted">Screen</span><ActionButton
        action="nextScreen"
        icon="next"
      />
    </div>
    {#if overview.frames}<div class="group">
        <ActionButton action="previousFrame" icon="previous" /><span class="muted">Frame</span><ActionButton
          action="nextFrame"
          icon="next"
        />
      </div>{/if}
    <div class="group">
      <ActionButton action="previousFinding" icon="previous" disabled={!hasFindings} /><span class="muted">
        Finding
      </span><ActionButton action="nextFinding" icon="next" disabled={!hasFindings} />
    </div>{:else}<div class="group">
      <ActionButton action="previousEdge" icon="previous" /><span class="muted">Edge</span><ActionButton
        action="nextEdge"
        icon="next"
      />
    </div>{/if}
  <span class="clip spacer" data-testid="selection" title={playhead.selection?.words}>{playhead.selection?.words}</span>
  {#if A !== undefined && B !== undefined}
    <output class="mono">
      Δt {playhead.formatLength(B - A, 6)}{A === B || capture.isInSamples
        ? ''
        : `, 1/Δt ${formatRate(SECOND / Math.abs(B - A))}`}
    </output>
  {/if}
  <div class="group">
    <ActionButton action="cursorA" text="A" pressed={A !== undefined} />
    <ActionButton action="cursorB" text="B" pressed={B !== undefined} />
  </div>
  <div class="group">
    <ActionButton action="zoomOut" icon="zoomOut" />
    <ActionButton action="zoomIn" icon="zoomIn" />
    <ActionButton action="zoomAll" icon="fit" />
  </div>
</div>

<style>
  .bar {
    flex-wrap: wrap;
    gap: 2px 6px;
    padding-block: 3px;
  }
  .group {
    display: flex;
    flex: none;
    align-items: center;
    gap: 1px;
  }
  .group :global(button.quiet) {
    padding-inline: 4px;
  }
  @media (max-width: 1000px) {
    .bar {
      column-gap: 3px;
    }

    .group :global(button.quiet) {
      padding-inline: 0;
    }
  }

  output {
    color: var(--cursor);
    white-space: nowrap;
  }
</style>
