<!-- One glyph of a character generator, with each row's byte beside it. -->
<script lang="ts">
  import { range } from '../../../shared/base/arrays.ts';
  import { hex } from '../../../shared/base/text.ts';
  import { pixelOfWord } from '../../../shared/controllers/kit/screen.ts';

  const { rows, width, code, dot }: { rows: number[]; width: number; code: number; dot: number } = $props();
  const KINDS = ['off', 'on', 'unknown'];
</script>

<svg width={width * dot + 24} height={(rows.length + 1.5) * dot} role="img" aria-label="Glyph {hex(code)}">
  <text class="code" y={dot}>{hex(code)}</text>
  {#each rows as word, row (row)}
    {@const y = (row + 1.5) * dot}
    {#each range(width) as column (column)}
      <rect
        class={KINDS[pixelOfWord(word, width - 1 - column)]}
        x={column * dot + 0.5}
        y={y + 0.5}
        width={dot - 2}
        height={dot - 2}
      />
    {/each}
    <text x={width * dot + 3} y={y + dot - 2}>{word > 0xff ? '··' : hex(word).slice(2)}</text>
  {/each}
</svg>

<style>
  svg {
    display: block;
    font-size: 11px;
  }
  text {
    fill: var(--muted);
  }
  .code,
  .on {
    fill: var(--text);
  }
  .off {
    fill: var(--line);
  }
  .unknown {
    fill: none;
    stroke: var(--line);
  }
</style>
