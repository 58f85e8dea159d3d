<script lang="ts">
  import { tick } from 'svelte';
  import type { Lane } from '../../../shared/session/protocol.ts';
  import { lanes } from '../../state/lanes.svelte.ts';
  import { giveRole, leaveOut, roleName, rolesFor } from '../../state/wiring.ts';
  import Icon from '../common/Icon.svelte';

  const { lane, ongrab }: { lane: Lane; ongrab: (event: PointerEvent) => void } = $props();

  const LEAVE_OUT = 'leave out';
  const { id, kind, name, owner, role } = $derived(lane);

  async function moveByKey(event: KeyboardEvent & { currentTarget: HTMLElement }): Promise<void> {
    const button = event.currentTarget;
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const others = lanes.shown.filter(({ bus }) => bus !== id);
    const place = others.indexOf(lane) + (event.key === 'ArrowUp' ? -1 : 2);
    if (place >= 0) lanes.move(id, others[place]?.id);
    // An element loses the focus when it is moved.
    await tick();
    button.focus();
  }

  function choose(select: HTMLSelectElement): void {
    if (select.value === LEAVE_OUT) return leaveOut(name, true);
    giveRole(
      lane,
      rolesFor(lane).find((choice) => choice === select.value),
    );
    select.blur();
  }
</script>

{#if kind === 'bus'}
  <button
    class="quiet fold"
    aria-label="{lanes.isUnfolded(id) ? 'Fold' : 'Unfold'} {name}"
    onclick={() => lanes.toggleFold(id)}
  >
    {lanes.isUnfolded(id) ? '▾' : '▸'}
  </button>
{/if}
<button
  class="quiet name"
  class:member={lane.bus}
  class:muted={lane.isSpare}
  class:active={lanes.active === id}
  title="{name}{lane.isInverted ? ', read inverted' : ''}. Drag it, or press Up and Down, to move it."
  onpointerdown={ongrab}
  onfocus={() => (lanes.active = id)}
  onkeydown={moveByKey}
>
  <span class="clip"><bdi>{lane.isInverted ? '!' : ''}{name}</bdi></span>
</button>
<button class="quiet hide" aria-label="Hide {name}" title="Hide this lane" onclick={() => lanes.choose([lane], false)}>
  <Icon name="close" />
</button>
{#if owner}
  <select
    aria-label="Role of {name}"
    title="The display pin that this channel is connected to"
    class:muted={!role}
    value={role ?? ''}
    onchange={(event) => choose(event.currentTarget)}
  >
    <option value="">–</option>
    {#each rolesFor(lane) as choice (choice)}<option value={choice}>{roleName(choice)}</option>{/each}
    {#if owner === 'analyzer'}<option value={LEAVE_OUT}>Leave this channel out</option>{/if}
  </select>
{/if}

<style>
  button.quiet,
  select {
    height: 20px;
    min-height: 0;
    padding: 0 2px;
    font-size: 12px;
    line-height: 1;
  }
  button.fold {
    width: 18px;
  }
  button.name {
    display: flex;
    flex: 1;
    align-items: center;
    min-width: 0;
    padding-left: 5px;
    cursor: grab;
    touch-action: none;
  }
  /* A long name differs from its neighbours at its end. */
  .name span {
    direction: rtl;
    line-height: 18px;
  }
  button.member {
    padding-left: 24px;
  }
  .active {
    color: var(--accent);
  }
  button.hide {
    width: 0;
    padding: 0;
    overflow: hidden;
    border: 0;
  }
  :global(li:hover) > button.hide,
  button.hide:focus-visible {
    width: 19px;
  }
  select {
    width: 62px;
  }
</style>
