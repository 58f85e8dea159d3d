<!-- For a display that has none of the symptoms, or that no fix helps. -->
<script lang="ts">
  import ActionButton from '../common/ActionButton.svelte';
</script>

<section aria-label="If nothing here fits">
  <h3>If nothing here fits</h3>
  <ul>
    <li>
      Compare the part numbers of the controller and the panel with Module, above. Sellers often name the wrong one.
    </li>
    <li>Look for a dip in the supply, as from a relay or a motor, and for ringing on the clock or the strobe.</li>
    <li>The fault may lie before or after this capture. Record from power-on until the fault shows.</li>
    <li>
      If another driver works on this board, capture that too.
      <ActionButton action="compareWith" text="Compare with it…" />
    </li>
  </ul>
</section>

<style>
  ul {
    padding-left: 18px;
    list-style: disc;
  }
</style>
