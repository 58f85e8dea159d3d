<script lang="ts">
  import { grouped } from '../../../shared/base/text.ts';
  import { lanes } from '../../state/lanes.svelte.ts';
  import { roleName } from '../../state/wiring.ts';
  import Dialog from '../common/Dialog.svelte';

  const MOST_LISTED = 300;
  let filter = $state('');
  const matching = $derived(
    lanes.all.filter(({ name, bus }) => !bus && name.toLowerCase().includes(filter.toLowerCase())),
  );
</script>

<Dialog title="Lanes">
  <div class="tools">
    <input class="spacer" type="search" aria-label="Filter the lanes" placeholder="Filter" bind:value={filter} />
    <button onclick={() => lanes.choose([...matching, ...lanes.all.filter(({ bus }) => bus)], true)}>Show all</button>
    <button
      onclick={() =>
        lanes.choose(
          matching.filter(({ isSpare }) => isSpare),
          false,
        )}
    >
      Hide those with no role
    </button>
  </div>
  <ul>
    {#each matching.slice(0, MOST_LISTED) as lane (lane.id)}
      <li>
        <label title={lane.name}>
          <input
            type="checkbox"
            checked={lanes.isChosen(lane)}
            onchange={(event) => lanes.choose([lane], event.currentTarget.checked)}
          />
          <span class="clip">{lane.name}</span>
          {#if lane.role && roleName(lane.role) !== lane.name}<span class="tag muted">{roleName(lane.role)}</span>{/if}
        </label>
      </li>
    {/each}
  </ul>
  {#if matching.length > MOST_LISTED}<p class="muted">
      and {grouped(matching.length - MOST_LISTED)} more; filter to see them
    </p>{/if}
</Dialog>

<style>
  .tools,
  label {
    display: flex;
    align-items: center;
    gap: 6px;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 4px 12px;
    margin-top: 10px;
  }
</style>
