<script lang="ts">
  import { range } from '../../../shared/base/arrays.ts';
  import { isPortName } from '../../../shared/bus/link.ts';
  import { LINKS } from '../../../shared/controllers/registry.ts';
  import { linksOf } from '../../../shared/modules/module.ts';
  import type { CaptureInfo } from '../../../shared/session/protocol.ts';
  import { NOT_PROBED, type PinMap } from '../../../shared/wiring/pins.ts';
  import { BUS_NAMES, BUSES, type BusKind, inPinOrder, type Role, rolesIn } from '../../../shared/wiring/roles.ts';
  import { session } from '../../state/session.svelte.ts';
  import { leaveOut, roleName } from '../../state/wiring.ts';

  const { capture, seenBus }: { capture: CaptureInfo; seenBus?: BusKind } = $props();

  const PORT = range(16).map((bit) => `P${bit}`);
  /** A long name differs from its neighbours at its end. */
  const LONGEST_NAME = 11;
  const TIES = [NOT_PROBED, 'low', 'high'];

  const results = $derived(session.overview);
  let chosenBus = $state<BusKind>();
  const bus = $derived(chosenBus ?? results?.bus ?? seenBus ?? '68');
  const link = $derived.by(() => {
    const moduleLinks = results ? linksOf(results.module) : [];
    const widestFirst = LINKS.toSorted((a, b) => b.pins.length - a.pins.length);
    return (
      [...moduleLinks.slice(results?.link), ...moduleLinks, ...widestFirst].find((other) => other.bus === bus) ??
      LINKS[0]
    );
  });
  const portRoles = $derived(rolesIn(link.backpack?.wirings[0] ?? {}));
  const roles = $derived([...inPinOrder(link.pins.map(({ role }) => role)), ...inPinOrder(portRoles)]);
  const map: PinMap = $derived({ ...(results?.bus === bus ? results.map : {}), ...capture.setup.map });
  const bare = (text = ''): string => (capture.channels.includes(text) ? text : text.replace(/^!/, ''));

  /** The rest is pinned as it stands, and a channel that another role has changes places with this role's. */
  function assign(role: Role, text: string): void {
    const next: PinMap = Object.fromEntries(
      roles.flatMap((pinned) =>
        map[pinned] && (link.backpack || !isPortName(map[pinned]) || capture.channels.includes(map[pinned]))
          ? [[pinned, map[pinned]]]
          : [],
      ),
    );
    const holder = roles.find(
      (other) => other !== role && text && !TIES.includes(text) && bare(map[other]) === bare(text),
    );
    if (holder) next[holder] = map[role];
    next[role] = text;
    void session.change({ map: Object.fromEntries(Object.entries(next).filter(([, channel]) => channel)) });
  }
</script>

<div class="head">
  <h3 class="eyebrow spacer">Wiring</h3>
  <select aria-label="Bus" value={bus} onchange={(event) => (chosenBus = BUSES[event.currentTarget.selectedIndex])}>
    {#each BUSES as kind (kind)}<option value={kind}>{BUS_NAMES[kind]}</option>{/each}
  </select>
  <button disabled={!capture.setup.map} onclick={() => session.change({ map: undefined })}>Find automatically</button>
</div>
<div class="grid">
  {#each roles as role (role)}
    {@const channel = bare(map[role])}
    {@const inverted = channel !== (map[role] ?? '')}
    {@const isPort = portRoles.includes(role)}
    {@const choices = isPort ? PORT : capture.channels}
    <div class="pin">
      <b>{roleName(role, bus)}</b>
      <select
        aria-label="Channel for {role}"
        title={channel}
        value={channel}
        onchange={(event) => assign(role, event.currentTarget.value)}
      >
        <option value="">{results?.bus === bus && !map[role] ? 'none found' : 'automatic'}</option>
        {#each choices as name (name)}<option value={name}>
            {name.length > LONGEST_NAME ? `…${name.slice(1 - LONGEST_NAME)}` : name}
          </option>{/each}
        {#if channel && !choices.includes(channel) && !TIES.includes(channel)}<option value={channel}>
            {channel}
          </option>{/if}
        <option value="low">tied low</option>
        <option value="high">tied high</option>
        {#if !isPort && !link.pins.some((pin) => pin.role === role && pin.isRequired)}<option value={NOT_PROBED}>
            no probe
          </option>{/if}
      </select>
      <label class="muted">
        <input
          type="checkbox"
          aria-label="Invert {role}"
          checked={inverted}
          disabled={!channel || TIES.includes(channel)}
          onchange={() => assign(role, inverted ? channel : `!${channel}`)}
        />
        invert
      </label>
    </div>
  {/each}
</div>
{#if capture.setup.skipChannels?.length}
  <p>
    Left out:
    {#each capture.setup.skipChannels as name (name)}<button onclick={() => leaveOut(name, false)}>
        Include {name} again
      </button>
    {/each}
  </p>
{/if}

<style>
  .head {
    display: flex;
    align-items: center;
    gap: 6px;
  }
  .grid {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    gap: 2px 16px;
  }
  .pin {
    display: grid;
    grid-template-columns: 38px minmax(0, 1fr) auto;
    align-items: center;
    gap: 2px;
  }
  .grid select {
    min-height: 23px;
    padding-block: 0;
  }
  label {
    display: flex;
    align-items: center;
    font-size: 12px;
  }
</style>
