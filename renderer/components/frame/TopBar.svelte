<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import { inBounds } from '../../../shared/analysis/setup.ts';
  import logo from '../../../main/assets/icon.svg';
  import { formatRate, parseRate, SECOND } from '../../../shared/base/units.ts';
  import { MODULES } from '../../../shared/modules/registry.ts';
  import { run } from '../../state/actions.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import { labelOf } from '../common/module-label.ts';
  import ValueField from '../common/ValueField.svelte';

  const isNarrow = new MediaQuery('max-width: 1050px');
  /** Entries of the list that do something, and are no module. */
  const ENTRIES = ['editModule', 'loadModule'] as const;
  const { overview: results, capture, setup } = $derived(session);
  const standings = $derived([capture?.rememberedModule, capture?.rememberedWiring]);
  const fromFile = $derived(typeof setup.module === 'object' ? setup.module : undefined);
  const userModules = $derived([
    ...(fromFile ? [fromFile] : []),
    ...session.settings.modules.filter(({ id }) => id !== fromFile?.id),
  ]);
  const chosen = $derived(fromFile ? `file:${fromFile.id}` : (setup.module ?? ''));

  function chooseModule(select: HTMLSelectElement): void {
    const { value } = select;
    const action = ENTRIES.find((entry) => entry === value);
    if (!action) {
      const module = userModules.find(({ id }) => `file:${id}` === value) ?? (value || undefined);
      return void session.change({ module, vdd: undefined });
    }
    select.value = String(chosen);
    run(action);
  }

  function parseVolts(text: string): number | undefined {
    return inBounds('vdd', Number(text.replace(/\s*v$/i, '') || NaN));
  }

  function parseSampleRate(text: string): number | undefined {
    const rate = parseRate(text);
    // A bare 50 surely means more than 50 Hz, and would make every limit pass.
    return /^[\d.]{1,3}$/.test(text) ? undefined : inBounds('sampleRateHz', rate);
  }
</script>

<header>
  <button
    class="quiet home"
    title="Recent files and samples"
    aria-label="Recent files and samples"
    disabled={!capture}
    onclick={() => run('home')}
  >
    <img src={logo} alt="" />
  </button>
  <ActionButton action="open" icon="open" text={isNarrow.current && capture ? undefined : 'Open'} />
  <h1 class="clip" title={capture?.name}>{capture?.name ?? 'lcd-replay'}</h1>
  <span class="spacer"></span>
  {#if capture}
    <label>
      <span class="muted">Module</span>
      <select aria-label="Module" value={chosen} onchange={(event) => chooseModule(event.currentTarget)}>
        <option value="">
          {results?.isModuleGuessed ? results.module.name : 'Detect automatically'}
        </option>
        <option value="editModule">{editor.invitation}</option>
        {#each MODULES as module (module.id)}
          <option value={module.id}>
            {labelOf(module)}
          </option>
        {/each}
        {#if typeof setup.module === 'string' && !MODULES.some(({ id }) => id === setup.module)}
          <option value={setup.module}>{setup.module}</option>
        {/if}
        {#each userModules as module (module.id)}<option value="file:{module.id}">
            {module.name} (your file)
          </option>{/each}
        <option value="loadModule">Load a module file…</option>
      </select>
      {#if results?.isModuleGuessed}<span class="tag warning" data-testid="module-guessed">guessed</span>{/if}
    </label>
    {#if capture.isSetupRemembered || standings.some(Boolean)}
      <button
        class="tag warning"
        data-testid="remembered"
        title="The setup comes from an earlier capture with these channel names. Findings has the details."
        onclick={() => run('showFindings')}
      >
        remembered{standings.includes('doubtful') ? '?' : ''}
      </button>
    {/if}
    <label>
      <span class="muted">Supply</span>
      <ValueField
        label="Supply"
        width={66}
        example="3.3 V"
        value={setup.vdd === undefined ? '' : `${setup.vdd} V`}
        placeholder={results ? `${results.vdd} V` : 'Supply'}
        parse={parseVolts}
        onchange={(vdd) => session.change({ vdd })}
      />
    </label>
    <label>
      <span class="muted">Rate</span>
      <ValueField
        label="Sample rate"
        width={86}
        example="24 MHz"
        value={setup.sampleRateHz ? formatRate(setup.sampleRateHz) : ''}
        placeholder={!results ? 'Rate' : results.resolution ? formatRate(SECOND / results.resolution) : 'exact'}
        parse={parseSampleRate}
        onchange={(sampleRateHz) => session.change({ sampleRateHz })}
      />
    </label>
    <ActionButton action="compareWith" icon="compare" text={isNarrow.current ? undefined : 'Compare with…'} />
    <ActionButton action="export" icon="export" text={isNarrow.current ? undefined : 'Export'} />
  {/if}
  <ActionButton action="theme" icon="theme" />
  <ActionButton action="manual" icon="help" />
</header>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    height: 42px;
    padding: 0 8px 0 4px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .home:disabled {
    opacity: 1;
  }
  img {
    display: block;
    width: 26px;
  }
  h1 {
    font-size: 13px;
  }
  label {
    display: flex;
    align-items: center;
    gap: 5px;
  }
  select {
    width: 240px;
  }
  @media (max-width: 1380px) {
    label span.muted {
      display: none;
    }
    select {
      width: 170px;
    }
  }
</style>
