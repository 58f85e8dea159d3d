<script lang="ts">
  import { FAIL_ON, inBounds, REPLAY_MODES, valueOf } from '../../../shared/analysis/setup.ts';
  import { hex } from '../../../shared/base/text.ts';
  import { formatDuration, NS, parseTime } from '../../../shared/base/units.ts';
  import { MIRRORS } from '../../../shared/controllers/kit/screen.ts';
  import { controllerOf } from '../../../shared/modules/module.ts';
  import type { CaptureInfo } from '../../../shared/session/protocol.ts';
  import type { BusKind } from '../../../shared/wiring/roles.ts';
  import { editor } from '../../state/editor.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import ActionButton from '../common/ActionButton.svelte';
  import ValueField from '../common/ValueField.svelte';
  import WiringEditor from './WiringEditor.svelte';

  const { capture, seenBus }: { capture: CaptureInfo; seenBus?: BusKind } = $props();
  const { setup } = $derived(capture);
  const results = $derived(session.overview);

  interface Choice {
    key: string;
    label: string;
    choices: readonly (string | number)[];
    usual: string;
    names?: string[];
  }
  const controller = $derived(results && controllerOf(results.module));
  const options = $derived(controller?.options ?? []);
  const REPLAY_NAMES = { intended: 'meant', strict: 'received', fixed: 'fixed' };
  const replays = $derived(
    REPLAY_MODES.slice(1).filter((mode) => mode !== 'strict' || controller?.dropsWrites || setup.replay === mode),
  );
  const selects = $derived<Choice[]>([
    { key: 'mirror', label: 'Mirror', choices: MIRRORS.slice(1), usual: 'none' },
    {
      key: 'replay',
      label: 'Replay as',
      choices: replays,
      names: replays.map((mode) => REPLAY_NAMES[mode]),
      usual: REPLAY_NAMES.intended,
    },
    ...options.filter((option) => 'choices' in option),
    { key: 'failOn', label: 'Fail on', choices: FAIL_ON.slice(1), usual: 'error' },
  ]);
  const parseNs = (text: string): number => (parseTime(text) ?? NaN) / NS;
  const nsText = (ns: number | undefined): string => (ns === undefined ? '' : formatDuration(ns * NS));
</script>

<div class="scroll body" role="region" aria-label="Wiring and options">
  {#each results?.guesses.slice(0, 1) ?? [] as guess (guess)}<p class="muted">{guess}</p>{/each}
  <WiringEditor {capture} {seenBus} />
  <h3 class="eyebrow">Options</h3>
  <div class="options">
    <label>
      Glitch filter <ValueField
        label="Glitch filter"
        width={96}
        example="50 ns"
        placeholder="off"
        value={nsText(setup.glitchNs)}
        parse={(text) => inBounds('glitchNs', parseNs(text))}
        onchange={(glitchNs) => session.change({ glitchNs })}
      />
    </label>
    <label>
      Resolution
      <ValueField
        label="Resolution"
        width={96}
        example="20 ns, or 0"
        placeholder={results && formatDuration(results.resolution)}
        value={nsText(setup.resolutionNs)}
        parse={(text) => inBounds('resolutionNs', parseNs(text))}
        onchange={(resolutionNs) => session.change({ resolutionNs })}
      />
    </label>
    {#each options.filter((option) => 'least' in option) as option (option.key)}
      {@const given = valueOf(setup, option)}
      <label>
        {option.label}
        <ValueField
          label={option.label}
          width={96}
          example={option.example}
          placeholder={option.usual}
          value={given ? option.format(Number(given)) : ''}
          parse={(text) => [option.parse(text)].find((value = 0) => value >= option.least && value <= option.most)}
          onchange={(value) => session.change({ [option.key]: value })}
        />
      </label>
    {/each}
    {#if !results || results.bus === 'i2c'}
      <label>
        I²C address
        <ValueField
          label="I²C address"
          width={96}
          example="0x27"
          placeholder={results?.pinnedSetup.i2cAddress ? hex(results.pinnedSetup.i2cAddress) : 'automatic'}
          value={setup.i2cAddress === undefined ? '' : hex(setup.i2cAddress)}
          parse={(text) => (/^(0x)?[\da-f]+$/i.test(text) ? inBounds('i2cAddress', parseInt(text, 16)) : undefined)}
          onchange={(i2cAddress) => session.change({ i2cAddress })}
        />
      </label>
    {/if}
    {#each selects as { key, label, choices, usual, names } (key)}
      {@const values = choices.filter((choice) => String(choice) !== usual)}
      <label>
        {label}
        <select
          aria-label={label}
          value={values.find((value) => value === Reflect.get(setup, key)) ?? ''}
          onchange={(event) => session.change({ [key]: values[event.currentTarget.selectedIndex - 1] })}
        >
          <option value="">{usual}</option>
          {#each values as value, index (value)}<option {value}>{names?.[index] ?? value}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
  {#if results && setup.glitchNs}<p>{results.inputNotes.join(' ')}</p>{/if}
  <div class="files">
    <ActionButton action="loadSetup" text="Load a setup…" />
    <ActionButton action="saveSetup" text="Save this setup…" />
    <ActionButton action="editModule" text={editor.invitation} />
  </div>
</div>

<style>
  .files {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 9px;
    padding: 9px;
  }
  .options {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    gap: 4px 16px;
  }
  label {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }
  select {
    width: 96px;
  }
</style>
