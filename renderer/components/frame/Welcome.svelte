<script lang="ts">
  import { previewOf, SAMPLES, SHOWN_IN_PAIRS } from '../../../samples/catalog.ts';
  import { groupBy } from '../../../shared/base/arrays.ts';
  import { MARKS, TONES } from '../../../shared/report/timing-cells.ts';
  import { run } from '../../state/actions.ts';
  import { shell } from '../../state/connection.ts';
  import { session } from '../../state/session.svelte.ts';

  const PREVIEWS = import.meta.glob<string>('../../../samples/previews/*.png', { eager: true, import: 'default' });
  const GROUPS = [...groupBy(SAMPLES, ({ display }) => display)];
  const MOST_RECENT = 8;
</script>

<main class="scroll">
  <div class="column">
    <section class="hero panel">
      <div class="spacer">
        <h2>Drop a capture of your LCD bus here</h2>
        <p class="muted">
          See what the display showed, every command, each violation of the datasheet, and what to change. Open your
          analyzer’s own file (.sal, .sr, .dsl, .kvdat), CSV or VCD. Nothing leaves this computer.
        </p>
      </div>
      <button class="primary" onclick={() => run('open')}>Open a capture…</button>
    </section>

    {#if session.settings.recent.length}
      <h2 class="eyebrow">Recent</h2>
      <ul>
        {#each session.settings.recent.slice(0, MOST_RECENT) as paths, index (paths)}
          {@const glance = session.settings.glances.find(({ path }) => path === paths[0])}
          <li class="panel">
            <button class="block" title={paths[0]} onclick={() => shell.openRecent(index)}>
              <span class="picture">
                {#if glance}<img src={glance.image} alt="" />{/if}
              </span>
              <b class="clip">{paths[0].split(/[/\\]/).at(-1)}</b>
              {#if glance}<span>
                  Picture: <b class={TONES[glance.picture]}>{MARKS[TONES[glance.picture]]}</b>
                  {glance.answer}
                </span>{/if}
              <span class="muted clip">{paths[0]}</span>
            </button>
          </li>
        {/each}
      </ul>
    {/if}

    <h2 class="eyebrow">Samples: it works with their library, and not with mine</h2>
    <ul>
      {#each SHOWN_IN_PAIRS as sample (sample.file)}
        <li class="panel pair">
          <button class="block" onclick={() => session.openSamplePair(sample)}>
            <span class="picture">
              {#each [sample.twin ?? sample.file, sample.file] as file (file)}<img
                  src={PREVIEWS[`../../../samples/${previewOf({ file })}`]}
                  alt=""
                />{/each}
            </span>
            <span><b class="error">≠</b> Compare: {sample.title.toLowerCase()}</span>
          </button>
        </li>
      {/each}
    </ul>
    {#each GROUPS as [display, samples] (display)}
      <h2 class="eyebrow">Samples: {display}</h2>
      <ul>
        {#each samples.toSorted((a, b) => Number(Boolean(a.fault)) - Number(Boolean(b.fault))) as sample (sample.file)}
          <li class="panel">
            <button class="block" title={sample.description} onclick={() => shell.openSample(sample.file)}>
              <span class="picture"><img src={PREVIEWS[`../../../samples/${previewOf(sample)}`]} alt="" /></span>
              <span><b class={sample.fault ? 'error' : 'pass'}>{sample.fault ? '✕' : '✓'}</b> {sample.title}</span>
            </button>
          </li>
        {/each}
      </ul>
    {/each}
  </div>
</main>

<style>
  .column {
    max-width: 1400px;
    margin: 0 auto;
    padding: 16px 24px 32px;
  }
  .hero {
    flex-direction: row;
    align-items: center;
    gap: 24px;
    padding: 18px 22px;
    border: 1.5px dashed var(--muted);
  }
  .hero h2 {
    font-size: 19px;
    font-weight: 600;
  }
  .hero button {
    padding: 7px 18px;
  }
  .eyebrow {
    margin: 18px 2px 7px;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(195px, 1fr));
    gap: 7px;
  }
  li button {
    display: flex;
    flex: 1;
    flex-direction: column;
    padding: 7px;
  }
  li b,
  li span {
    max-width: 100%;
    font-size: 12px;
  }
  .picture {
    display: flex;
    align-items: center;
    justify-content: center;
    width: 100%;
    aspect-ratio: 2.2;
    margin-bottom: 5px;
    overflow: hidden;
    padding: 4px;
    border-radius: 4px;
    background: #20242b;
  }
  .pair {
    grid-column: span 2;
  }

  .pair .picture {
    gap: 8px;
    aspect-ratio: 4.6;
  }

  img {
    width: 100%;
    min-width: 0;
    height: 100%;
    object-fit: contain;
  }
</style>
