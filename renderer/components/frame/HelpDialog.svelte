<script lang="ts">
  import { ACTIONS } from '../../../shared/session/actions.ts';
  import { keyLabel } from '../../state/actions.ts';
  import Dialog from '../common/Dialog.svelte';

  const KEYS = Object.values(ACTIONS).flatMap(({ label, keys }) =>
    keys ? [[label.replace('…', ''), keyLabel(keys[0])]] : [],
  );
  const MOUSE = [
    ['Zoom the waveform', 'Wheel'],
    ['Pan the waveform', 'Drag'],
    ['Measure a pulse', 'Point at it'],
    ['Scroll the lanes', 'Wheel over their names'],
    ['Move a lane', 'Drag its name'],
    ['Place a cursor on an edge', 'Shift+click'],
    ['List the writes to a pixel', 'Click the pixel'],
  ];
</script>

<Dialog title="Keyboard and mouse">
  <ul>
    {#each [...KEYS, ...MOUSE] as [label, key] (label)}<li>{label} <kbd class="mono">{key}</kbd></li>{/each}
  </ul>
</Dialog>

<style>
  ul {
    columns: 2;
    column-gap: 30px;
  }
  li {
    display: flex;
    justify-content: space-between;
    padding: 2px 0;
    break-inside: avoid;
  }
  kbd {
    padding: 0 6px;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--sunken);
  }
</style>
