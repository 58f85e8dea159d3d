<script lang="ts">
  import { type Arrow, type Diagram, FONT, type Label } from '../../../shared/report/diagram/index.ts';

  interface Props {
    diagram: Diagram;
    /** The symbol whose arrows stand out. */
    highlighted?: string;
    /** Called for a click or Enter on an arrow. */
    onpick?: (arrow: Arrow) => void;
    /** Left out: every arrow can be picked. */
    canPick?: (arrow: Arrow) => boolean;
  }

  const { diagram, highlighted, onpick, canPick = () => true }: Props = $props();

  function pickByKey(event: KeyboardEvent, arrow: Arrow): void {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    event.stopPropagation();
    onpick?.(arrow);
  }
</script>

{#snippet write({ text, size, middle, baseline }: Label)}
  <!-- The space keeps the words of two lines apart when they are read as one text. -->
  <text x={middle} y={baseline} font-size={size}>{`${text} `}</text>
{/snippet}

{#snippet dimension(arrow: Arrow)}
  <rect {...arrow.box} rx="3" />
  <path class="shaft" d={arrow.shaft} />
  <path class="heads" d={arrow.heads} />
  {#each arrow.labels as label (label.y)}{@render write(label)}{/each}
{/snippet}

<figure data-testid="timing-diagram">
  <figcaption class="muted">{diagram.title}</figcaption>
  <svg viewBox="0 0 {diagram.width} {diagram.height}" role="group" aria-label={diagram.title} style:font-family={FONT}>
    <g aria-hidden="true">
      {#each diagram.lines as { name, outline, shaded, notes } (name.text)}
        <path class="shaded" d={shaded} />
        <path class="outline" d={outline} />
        {@render write(name)}
        <g class="muted">
          {#each notes as note (note.x)}{@render write(note)}{/each}
        </g>
      {/each}
      <path class="breaks" d={diagram.breaks} />
      {#each diagram.arrows as { symbol, guides }, index (index)}
        <path class="guides" class:highlighted={symbol === highlighted} d={guides} />
      {/each}
    </g>
    {#each diagram.arrows as arrow, index (index)}
      {@const shared = {
        class: ['arrow', { highlighted: arrow.symbol === highlighted }],
        'data-tone': arrow.tone,
        'aria-label': arrow.description,
      }}
      {#if onpick && canPick(arrow)}
        <g
          {...shared}
          role="button"
          tabindex="0"
          onclick={() => onpick(arrow)}
          onkeydown={(event) => pickByKey(event, arrow)}
        >
          <title>{arrow.description}</title>
          {@render dimension(arrow)}
        </g>
      {:else}
        <g {...shared} role="img">
          <title>{arrow.description}</title>
          {@render dimension(arrow)}
        </g>
      {/if}
    {/each}
  </svg>
</figure>

<style>
  figcaption {
    font-size: 12px;
  }
  svg {
    display: block;
    width: 100%;
    fill: none;
    text-anchor: middle;
  }
  text,
  .heads {
    fill: currentColor;
  }
  .shaded {
    fill: var(--line);
  }
  .outline {
    stroke: var(--text);
    stroke-width: 1.2;
  }
  .breaks {
    stroke: var(--text);
    stroke-width: 0.7;
  }
  .guides {
    stroke: var(--muted);
    stroke-width: 0.5;
  }
  .guides.highlighted {
    stroke: var(--accent);
    stroke-width: 1.4;
  }
  .shaft {
    stroke: currentColor;
  }
  rect {
    fill: transparent;
  }
  [data-tone='pass'] {
    color: var(--pass);
  }
  [data-tone='warning'] {
    color: var(--warning);
  }
  [data-tone='unresolved'] {
    color: var(--unresolved);
  }
  [data-tone='not measurable'] {
    color: var(--muted);
  }
  [data-tone='violation'] {
    color: var(--error);
    stroke-width: 1.6;
  }
  [data-tone='violation'] rect {
    fill: color-mix(in srgb, currentColor 10%, transparent);
  }
  [role='button'] {
    cursor: pointer;
  }
  [role='button']:not(:focus-visible) {
    outline: none;
  }
  [role='button']:hover rect {
    fill: var(--hover);
  }
  .arrow.highlighted rect {
    fill: var(--selected);
    stroke: var(--accent);
    stroke-width: 1;
  }
</style>
