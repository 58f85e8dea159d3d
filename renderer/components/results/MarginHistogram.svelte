<script lang="ts">
  import { counted, grouped } from '../../../shared/base/text.ts';
  import { formatDuration, NS } from '../../../shared/base/units.ts';
  import type { Histogram } from '../../../shared/session/protocol.ts';

  const { histogram, isLarge = false }: { histogram: Histogram; isLarge?: boolean } = $props();

  const VERDICTS = ['passed', 'unresolved', 'violated'];
  const [SMALL_WIDTH, LETTER, LINE, INSET] = [64, 7, 15, 26];
  let room = $state(0);

  const { counts, edges } = $derived(histogram);
  const [width, height, top, inset] = $derived(isLarge ? [room, 50, LINE, INSET] : [SMALL_WIDTH, 16, 0, 0]);
  const bin = $derived(Math.max(0, width - 2 * inset) / counts.length);
  const x = (index: number): number => inset + index * bin;
  const zero = $derived(edges.indexOf(0));
  const sumOf = (some: number[]): number => some.reduce((sum, count) => sum + count, 0);
  const totals = $derived(counts.map(sumOf));
  const barOf = (total: number): number =>
    Math.max(3, (height * Math.log(1 + total)) / Math.log(1 + Math.max(...totals)));

  /** Keeps each label that clears those before it. */
  function spaced<Label extends { x: number; text: string }>(labels: Label[]): Label[] {
    const clears = (a: Label, b: Label): boolean =>
      Math.abs(a.x - b.x) > (LETTER * (a.text.length + b.text.length)) / 2 + 6;
    return labels.reduce(
      (kept: Label[], label) => (kept.every((other) => clears(label, other)) ? [...kept, label] : kept),
      [],
    );
  }

  const ticks = $derived.by(() => {
    const margins = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((decade) => [-1, 1].map((sign) => sign * 10 ** decade * NS));
    const inRange = margins.filter((margin) => margin >= edges[0] - NS && margin <= edges[counts.length] + NS);
    const labelled = inRange.map((margin) => ({
      x: x(edges.findIndex((edge) => edge >= margin - 1.01 * NS)),
      text: `${margin > 0 ? '+' : '−'}${formatDuration(Math.abs(margin))}`,
    }));
    return spaced([{ x: x(zero), text: 'limit' }, ...labelled]);
  });
  const figures = $derived(
    spaced(
      totals
        .map((total, index) => ({ x: x(index + 0.5), text: grouped(total), total }))
        .filter(({ total }) => total)
        .sort((a, b) => b.total - a.total),
    ),
  );
</script>

<div bind:clientWidth={room}>
  <svg {width} height={isLarge ? height + 2 * LINE + 4 : height} role="img" aria-label="Margins against the limit">
    <rect class="beyond" x={inset} y={top} width={zero * bin} {height} />
    {#each counts as byVerdict, index (index)}
      {@const bar = barOf(totals[index])}
      {#each byVerdict as count, verdict (verdict)}
        {#if count}
          <rect
            class={VERDICTS[verdict]}
            x={x(index)}
            y={top + height - (bar * sumOf(byVerdict.slice(0, verdict + 1))) / totals[index]}
            width={Math.max(1.2, bin - 1)}
            height={(bar * count) / totals[index]}
          >
            <title>
              {counted(count, 'measurement')}
              {VERDICTS[verdict]}, with a margin of {formatDuration(edges[index], 2)} to {formatDuration(
                edges[index + 1],
                2,
              )}
            </title>
          </rect>
        {/if}
      {/each}
    {/each}
    <path d="M{inset} {top + height - 0.5}H{width - inset}M{x(zero)} {top}v{height}" />
    {#if isLarge}
      {#each figures as { x: at, text, total } (at)}<text class="count" x={at} y={top + height - barOf(total) - 3}>
          {text}
        </text>{/each}
      {#each ticks as { x: at, text } (text)}
        <path d="M{at} {top + height}v4" /><text x={at} y={top + height + LINE}>{text}</text>
      {/each}
    {/if}
  </svg>
  {#if isLarge}
    <p class="muted">
      {#each VERDICTS as name, verdict (name)}
        <span><i class={name}></i>{grouped(sumOf(counts.map((byVerdict) => byVerdict[verdict])))} {name}</span>
      {/each}
    </p>
  {/if}
</div>

<style>
  div {
    contain: inline-size;
    min-width: 64px;
  }
  svg {
    display: block;
  }
  .beyond {
    fill: var(--error);
    opacity: 0.1;
  }
  .violated {
    color: var(--error);
  }
  .passed {
    color: var(--pass);
  }
  rect:not(.beyond) {
    fill: currentColor;
  }
  path {
    stroke: var(--muted);
  }
  text {
    fill: var(--muted);
    font-size: 11px;
    text-anchor: middle;
  }
  .count {
    fill: var(--text);
  }
  p {
    display: flex;
    justify-content: center;
    gap: 14px;
  }
  i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: 4px;
    background: currentColor;
  }
</style>
