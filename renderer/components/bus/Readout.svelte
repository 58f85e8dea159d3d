<!-- What is under the pointer. -->
<script lang="ts">
  import { formatRate, SECOND } from '../../../shared/base/units.ts';
  import type { Lane, Measure } from '../../../shared/session/protocol.ts';
  import { playhead } from '../../state/playhead.svelte.ts';

  const { lane, measure, x, y }: { lane: Lane; measure: Measure; x: number; y: number } = $props();

  const LEVELS: Record<string, string> = { 0: 'low', 1: 'high', X: 'X (unknown)', Z: 'Z (floating)' };
  const OFFSET = 14;
  let [width, height] = $state([0, 0]);

  const { value, from, to, next, volts } = $derived(measure);
  const valueText = $derived.by(() => {
    const number = parseInt(value, 16);
    if (lane.kind !== 'bus' || Number.isNaN(number)) return LEVELS[value];
    return `0x${value} = ${number} = ${number.toString(2).padStart(4 * value.length, '0')}`;
  });
  const period = $derived(
    lane.kind !== 'bus' && /^[01]$/.test(value) && from !== undefined && next !== undefined ? next - from : undefined,
  );
</script>

<div
  class="mono"
  role="tooltip"
  bind:offsetWidth={width}
  bind:offsetHeight={height}
  style:left="{x + OFFSET + width < innerWidth ? x + OFFSET : x - OFFSET - width}px"
  style:top="{y + OFFSET + height < innerHeight ? y + OFFSET : y - OFFSET - height}px"
>
  <p><b>{lane.name}</b> {valueText}{volts === undefined ? '' : `, ${volts.toFixed(2)} V`}</p>
  {#if from !== undefined && to !== undefined}<p>Width {playhead.formatLength(to - from)}</p>{/if}
  {#if period}
    <p>Period {playhead.formatLength(period)}</p>
    {#if !playhead.isInSamples}<p>Frequency {formatRate(SECOND / period)}</p>{/if}
  {/if}
</div>

<style>
  div {
    position: fixed;
    z-index: 4;
    padding: 3px 8px;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: var(--raised);
    box-shadow: var(--shadow);
    white-space: nowrap;
    pointer-events: none;
  }
</style>
