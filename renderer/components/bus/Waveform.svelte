<!-- The lanes' names beside their plot. Only the lanes in view exist, since a design may have thousands. -->
<script lang="ts">
  import type { CaptureInfo, Lane } from '../../../shared/session/protocol.ts';
  import { drag } from '../../drawing/gestures.ts';
  import { FOOT } from '../../drawing/overlays.ts';
  import { NOTE_HEIGHT, NOTE_LANES, placeLanes, RULER } from '../../drawing/waveform.ts';
  import { dividers } from '../../state/dividers.svelte.ts';
  import { lanes } from '../../state/lanes.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import Divider from '../common/Divider.svelte';
  import LaneLabel from './LaneLabel.svelte';
  import Plot from './Plot.svelte';

  const { capture, hasNotes }: { capture: CaptureInfo; hasNotes: boolean } = $props();

  let [width, height, scrolled] = $state([0, 0, 0]);
  /** While a lane is dragged: the place in `all` that it would take. */
  let dropPlace = $state<number>();

  const gutter = $derived(Math.round(dividers.at('gutter')));
  const head = $derived(RULER + (hasNotes ? NOTE_LANES.length * NOTE_HEIGHT + 2 : 0));
  const all = $derived(placeLanes(lanes.shown, height - head - FOOT));
  const total = $derived(all.reduce((sum, slot) => sum + slot.height, 0));
  const placed = $derived(
    all
      .filter(({ top, height: laneHeight }) => top + laneHeight > scrolled && top < scrolled + height - head)
      .map((slot) => ({ ...slot, colour: lanes.colourOf(slot.lane), top: head + slot.top - scrolled })),
  );
  const hidden = $derived(lanes.all.filter((lane) => !lanes.isChosen(lane)).length);

  function grab(event: PointerEvent, lane: Lane): void {
    const start = all.find((slot) => slot.lane === lane);
    const aim = ({ clientY }: PointerEvent): void => {
      const travel = clientY - event.clientY;
      if (!start || (dropPlace === undefined && Math.abs(travel) < 5)) return;
      const y = start.top + start.height / 2 + travel;
      dropPlace = all.filter((slot) => slot.top + slot.height / 2 < y).length;
    };
    drag(event, aim, () => {
      if (dropPlace !== undefined) lanes.move(lane.id, all[dropPlace]?.lane.id);
      dropPlace = undefined;
    });
  }
</script>

<div
  class="scroll"
  bind:clientWidth={width}
  bind:clientHeight={height}
  onscroll={({ currentTarget }) => (scrolled = Math.round(currentTarget.scrollTop))}
>
  <div style:height="{Math.max(height, head + total + FOOT)}px">
    <div class="window" style:height="{height}px">
      <div class="gutter" style:width="{gutter - 6}px">
        <ul aria-label="Lanes">
          {#each placed as { lane, colour, top, height: laneHeight } (lane.id)}
            <li
              style:top="{top}px"
              style:height="{laneHeight}px"
              style:border-left-color="var(--{colour})"
              aria-label={lane.name}
            >
              <LaneLabel {lane} ongrab={(event) => grab(event, lane)} />
            </li>
          {/each}
        </ul>
        {#if dropPlace !== undefined}<hr style:top="{head + (all[dropPlace]?.top ?? total) - scrolled - 1}px" />{/if}
        <div class="head" style:height="{head}px">
          <button class="quiet" style:height="{RULER}px" onclick={() => (ui.dialog = 'lanes')}>
            Lanes…{#if hidden}&ensp;<span class="muted">{hidden} hidden</span>{/if}
          </button>
          {#each hasNotes ? NOTE_LANES : [] as name (name)}<p class="muted" style:line-height="{NOTE_HEIGHT}px">
              {name}
            </p>{/each}
        </div>
      </div>
      <Divider name="gutter" isUpright room={1} />
      <Plot {capture} {placed} {head} width={width - gutter} {height} />
    </div>
  </div>
</div>

<style>
  .scroll {
    overflow: hidden auto;
  }
  .window {
    position: sticky;
    top: 0;
    display: flex;
  }
  .gutter {
    position: relative;
    flex: none;
    overflow: clip;
    font-size: 12px;
  }
  li,
  hr,
  .head {
    position: absolute;
    inset-inline: 0;
  }
  li {
    display: flex;
    align-items: center;
    border-left: 3px solid;
  }
  hr {
    margin: 0;
    border: 1px solid var(--accent);
  }
  .head {
    top: 0;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .head button {
    display: block;
    min-height: 0;
    padding: 0 8px;
    color: var(--accent);
  }
  .head p {
    padding-left: 9px;
  }
</style>
