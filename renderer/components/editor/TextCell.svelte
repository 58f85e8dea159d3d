<!-- A text field that keeps whatever is typed. Its message is the element whose id is `problem-` and the cell. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import type { Cell, Problems } from '../../../shared/editor/build.ts';

  interface Props extends HTMLInputAttributes {
    cell: Cell;
    problems: Problems;
    label: string;
    ontext: (text: string) => void;
  }
  const { cell, problems, label, ontext, ...rest }: Props = $props();
</script>

<input
  id="cell-{cell}"
  aria-label={label}
  aria-invalid={cell in problems}
  aria-describedby={cell in problems ? `problem-${cell}` : undefined}
  autocomplete="off"
  spellcheck="false"
  oninput={(event) => ontext(event.currentTarget.value)}
  {...rest}
/>

<style>
  input[aria-invalid='true'] {
    outline-color: var(--error);
  }
</style>
