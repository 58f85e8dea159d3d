<script lang="ts">
  import { PICTURES } from '../../../shared/analysis/received.ts';
  import { PIXEL_UNKNOWN } from '../../../shared/controllers/kit/screen.ts';
  import { layoutOf, lookOf } from '../../../shared/picture/panel.ts';
  import { FIXED_PICTURE } from '../../../shared/explain/replayed.ts';
  import { turnedLook } from '../../../shared/picture/turn.ts';
  import { type Frame, MARK, type Overview } from '../../../shared/session/protocol.ts';
  import { MARK_STYLES } from '../../drawing/panel.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { isExpectedFile, told } from '../../state/told.svelte.ts';
  import { ui } from '../../state/ui.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import Panel from './Panel.svelte';
  import Icon from '../common/Icon.svelte';

  interface Props {
    overview: Overview;
    frame: Frame | undefined;
    /** 1 for each pixel that is not as expected at the end of the capture. */
    unexpected?: Uint8Array;
  }
  const { overview, frame, unexpected }: Props = $props();

  const [PADDING, CAPTION, MOST_ZOOM] = [8, 18, 8];
  let [width, height, zoom] = $state([0, 0, 1]);

  const isFixed = $derived(overview.fixedModule !== undefined);
  const module = $derived(overview.fixedModule ?? overview.module);
  const look = $derived(turnedLook(lookOf(module), ui.turns));
  const { screenTime } = $derived(playhead);
  const [assumption, ...assumptions] = $derived(overview.assumptions);

  const screens = $derived(
    frame?.received
      ? [
          { label: PICTURES.meant.label, heading: PICTURES.meant, screen: frame.screen },
          { label: PICTURES.received.label, heading: PICTURES.received, screen: frame.received },
        ]
      : frame
        ? [
            {
              label: 'The display',
              heading: isFixed ? FIXED_PICTURE : overview.pictureKind && PICTURES[overview.pictureKind],
              screen: frame.screen,
            },
          ]
        : [],
  );
  const isStacked = $derived.by(() => {
    const { x, y } = layoutOf(look, 100);
    return (height / 2 - CAPTION - 3 * PADDING) / y.length > (width / 2 - 3 * PADDING) / x.length;
  });
  const room = $derived.by(() => {
    const [across, down] = screens.length < 2 ? [1, 1] : isStacked ? [1, 2] : [2, 1];
    const caption = screens[0]?.heading ? CAPTION : 0;
    return {
      width: (zoom * (width - PADDING * (across + 1))) / across,
      height: zoom * ((height - PADDING * (down + 1)) / down - caption),
    };
  });
  const marks = $derived(
    unexpected?.map((differs, at) => (differs ? MARK.UNEXPECTED : 0) | (frame?.marks?.[at] ?? 0)) ?? frame?.marks,
  );
  const legend = $derived(MARK_STYLES.filter(({ mark }) => marks?.some((bits) => bits & mark)));
  const pick = (x: number, y: number): unknown => (ui.dot = { x, y, time: screenTime });

  function showAssumptions(): void {
    [ui.tab, ui.showsNotes] = ['findings', true];
  }

  let isDropTarget = $state(false);

  function ondragover(event: DragEvent): void {
    isDropTarget = event.dataTransfer?.types.includes('Files') ?? false;
    if (isDropTarget) event.preventDefault();
  }

  /** Any other file goes on to the window, which opens it as a capture. */
  function ondrop(event: DragEvent): void {
    isDropTarget = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length !== 1 || !isExpectedFile(files[0])) return;
    event.preventDefault();
    void told.expectFile(files[0]);
  }
</script>

<section
  class="panel"
  class:target={isDropTarget}
  aria-label="Display"
  {ondragover}
  {ondrop}
  ondragleave={() => (isDropTarget = false)}
>
  <div class="bar">
    <h2 class="eyebrow">Panel</h2>
    <span class="muted clip" data-testid="glass-time"> at {playhead.format(screenTime)}</span>
    {#if frame && !frame.screen.on}<span class="tag warning">off</span>{/if}
    <span class="spacer"></span>
    {#if overview.turns}
      {@const { turns } = overview}
      <button
        title="Rotate the display to the orientation that the firmware draws in"
        aria-pressed={ui.turns === turns}
        onclick={() => (ui.turns = ui.turns === turns ? 0 : turns)}
      >
        As drawn
      </button>{/if}
    {#if !isFixed}<ActionButton action="risk" text="At risk" pressed={ui.marksRisk} />{/if}
    {#if overview.canDropWrites && !isFixed}<ActionButton
        action="compare"
        text="Meant / received"
        pressed={ui.compares}
      />{/if}
    <ActionButton action="turn" icon="turn" />
    <button
      class="quiet"
      aria-label="Zoom the display out"
      title="Zoom the display out"
      disabled={zoom === 1}
      onclick={() => (zoom /= 2)}
    >
      <Icon name="zoomOut" />
    </button>
    <button
      class="quiet"
      aria-label="Zoom the display in"
      title="Zoom the display in"
      disabled={zoom === MOST_ZOOM}
      onclick={() => (zoom *= 2)}
    >
      <Icon name="zoomIn" />
    </button>
  </div>
  <div class="stage" class:zoomed={zoom > 1} bind:offsetWidth={width} bind:offsetHeight={height}>
    <div class="screens" class:stacked={isStacked} style:gap="{PADDING}px" style:padding="{PADDING}px">
      {#each width ? screens : [] as { label, heading, screen } (label)}
        <figure>
          {#if heading}<figcaption
              class="clip"
              title={heading.caption}
              style:height="{CAPTION}px"
              style:max-width="{room.width}px"
            >
              <b>{heading.label}{screen.on ? '' : ' (off)'}</b><span class="muted">
                {room.width > 330 ? heading.caption.slice(heading.label.length) : ''}
              </span>
            </figcaption>{/if}
          <Panel
            {screen}
            {label}
            {room}
            {module}
            {marks}
            picked={ui.dot}
            onpick={isFixed ? undefined : pick}
            turns={ui.turns}
          />
        </figure>
      {/each}
    </div>
  </div>
  {#if isDropTarget}<p class="invitation">Drop the picture or the text that the display should show</p>{/if}
  <footer class="muted" class:hidden={isDropTarget}>
    {#if screenTime !== playhead.time}<span data-testid="held">
        Showing when the fault is visible. <button
          class="link"
          onclick={() => (playhead.selection &&= { ...playhead.selection, showsAt: undefined })}
        >
          Go to the playhead
        </button>
      </span>{/if}
    {#if frame?.screen.dots.includes(PIXEL_UNKNOWN)}<span><i class="hatched"></i>unknown</span>{/if}
    {#each legend as { label, colour, dash } (label)}
      <span>
        <i style:border="2px {dash.length ? (dash[0] > 1 ? 'dashed' : 'dotted') : 'solid'} {colour}"></i>{label}
      </span>
    {/each}
    {#if frame?.received && !frame.differingDots}<span>The two pictures are the same here.</span>{/if}
    {#if overview.caveatOfFixes}<span>{overview.caveatOfFixes}</span>{/if}
    {#if ui.marksRisk && !isFixed && frame && !legend.some(({ mark }) => mark === MARK.AT_RISK)}<span>
        Nothing here is at risk.
      </span>{/if}
    {#if assumption}
      <p data-testid="assumed">
        <span title={assumption}><b>Assumed:</b> {assumption}</span>
        <button class="link" onclick={showAssumptions}>
          {assumptions.length ? `${assumptions.length} more` : 'More'}
        </button>
      </p>
    {:else if !legend.length && !isFixed}
      <span class="clip">
        Click a {lookOf(overview.module).cell ? 'cell' : 'pixel'} to see which write put it there.
      </span>
    {/if}
  </footer>
</section>

<style>
  .stage {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
    background: var(--sunken);
  }
  .zoomed {
    overflow: auto;
  }
  .screens {
    display: flex;
    margin: auto;
  }
  figcaption {
    font-size: 12px;
  }
  @container (max-width: 520px) {
    h2 {
      display: none;
    }
  }
  section {
    container-type: inline-size;
  }
  .bar {
    flex-wrap: wrap;
    gap: 3px;
    padding-block: 4px;
  }
  .stacked {
    flex-direction: column;
  }
  footer {
    display: flex;
    flex: none;
    align-items: center;
    flex-wrap: wrap;
    gap: 0 14px;
    padding: 3px 9px;
    border-top: 1px solid var(--line);
    font-size: 12px;
    line-height: 1.3;
  }
  @media (max-height: 700px) {
    footer p {
      display: flex;
      gap: 6px;
      min-width: 0;
    }
    footer p span {
      overflow: hidden;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
  }
  .target {
    outline: 3px dashed var(--accent);
    outline-offset: -3px;
  }
  .hidden {
    display: none;
  }
  .invitation {
    padding: 2px 9px;
    background: var(--accent);
    color: var(--on-accent);
    text-align: center;
  }
  i {
    display: inline-block;
    width: 12px;
    height: 12px;
    margin-right: 5px;
    vertical-align: -2px;
  }
  .hatched {
    background: repeating-linear-gradient(135deg, var(--muted) 0 1.5px, transparent 1.5px 4px);
  }
</style>
