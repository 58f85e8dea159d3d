<script lang="ts">
  import { counted } from '../../../shared/base/text.ts';
  import type { OpKind } from '../../../shared/controllers/kit/controller.ts';
  import type { RowFilter } from '../../../shared/session/protocol.ts';
  import { releaseKeys } from '../../state/actions.ts';
  import ValueField from '../common/ValueField.svelte';

  interface Props {
    filter: RowFilter;
    rules: string[];
    hits?: number;
    onfind: () => void;
  }
  let { filter = $bindable(), rules, hits, onfind }: Props = $props();

  const KINDS: [OpKind, string][] = [
    ['command', 'Commands'],
    ['data', 'Data writes'],
    ['read', 'Reads'],
    ['poll', 'Polls'],
    ['event', 'Reset, power'],
  ];
  const set = (changes: RowFilter): unknown => (filter = { ...filter, ...changes });
  const parseAddress = (text: string): number | undefined =>
    /^(0x)?[\da-f]{1,4}$/i.test(text) ? parseInt(text, 16) : undefined;

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && filter.text) onfind();
    releaseKeys(event);
  }
</script>

<div class="bar">
  <input
    id="find-text"
    class="spacer"
    type="search"
    placeholder="Text, 0x36, RAMWR"
    aria-label="Find text"
    value={filter.text ?? ''}
    {onkeydown}
    oninput={(event) => set({ text: event.currentTarget.value || undefined })}
  />
  {#if hits !== undefined}<output class="muted" data-testid="hits">{counted(hits, 'hit')}</output>{/if}
  <ValueField
    label="RAM address, in hexadecimal"
    placeholder="address"
    example="0x40"
    width={76}
    value={filter.address === undefined ? '' : `0x${filter.address.toString(16)}`}
    parse={parseAddress}
    onchange={(address) => set({ address })}
  />
  <select
    aria-label="Kind"
    value={filter.kind ?? ''}
    onchange={(event) => set({ kind: KINDS.find(([kind]) => kind === event.currentTarget.value)?.[0] })}
  >
    <option value="">All kinds</option>
    {#each KINDS as [kind, label] (kind)}<option value={kind}>{label}</option>{/each}
  </select>
  <select
    aria-label="Finding"
    value={filter.rule ?? ''}
    onchange={(event) => set({ rule: event.currentTarget.value || undefined })}
  >
    <option value="">All rows</option>
    <option value="*">With a finding</option>
    {#each rules as rule (rule)}<option value={rule}>{rule}</option>{/each}
  </select>
</div>

<style>
  input {
    min-width: 60px;
  }
  output {
    white-space: nowrap;
  }
  select {
    min-width: 0;
    max-width: 24%;
  }
</style>
