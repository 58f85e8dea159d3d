<!-- Progress, problems and notices. -->
<script lang="ts">
  import { withoutFlags } from '../../../shared/report/without-flags.ts';
  import { session } from '../../state/session.svelte.ts';
  import CloseButton from '../common/CloseButton.svelte';
  import Loading from './Loading.svelte';

  const NOTICE_MS = 5000;
  const { loading, problem, notice } = $derived(session);
  /** A place that is a path already names the file. */
  const file = $derived(problem?.file && problem.place.endsWith(problem.file) ? '' : problem?.file);
  const place = $derived([file, problem?.place.startsWith('--') ? '' : problem?.place].filter(Boolean).join(', '));

  $effect(() => {
    if (!notice?.fades) return;
    const timer = setTimeout(() => (session.notice = undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  });
</script>

{#if problem}
  <div class="problem" role="alert">
    <b class="error">✕</b>
    <p class="spacer">
      {#if place}<b>{place}:</b>{/if}
      {problem.cause}
      {withoutFlags(problem.remedy)}
      {#if session.capture}<span class="muted">
          {session.capture.isUnfinished ? 'The start of ' : ''}{session.capture.name} stays open below, unchanged.
        </span>{/if}
    </p>
    <CloseButton label="Dismiss" onclick={() => (session.problem = undefined)} />
  </div>
{/if}

<div class="toasts" role="status">
  {#if loading && !session.isCompleting}
    <div class="toast">
      <span class="clip">{loading.stage === 'reading' ? 'Reading' : 'Checking'} {loading.name}</span>
      <Loading fraction={loading.fraction} />
    </div>
  {:else if session.isRerunning}
    <div class="toast late">Checking again…</div>
  {/if}
  {#if notice}
    <div class="toast">
      <span>{notice.text}</span>
      <CloseButton label="Dismiss the notice" onclick={() => (session.notice = undefined)} />
    </div>
  {/if}
</div>

<style>
  .problem {
    display: flex;
    flex: none;
    align-items: baseline;
    gap: 9px;
    max-height: 25vh;
    margin: 6px 6px 0;
    padding: 5px 6px 5px 12px;
    overflow: auto;
    overflow-wrap: anywhere;
    border: 1px solid var(--error);
    border-radius: 7px;
    background: var(--panel);
  }
  .toasts {
    position: fixed;
    z-index: 5;
    bottom: 22px;
    left: 50%;
    display: grid;
    gap: 6px;
    max-width: 70vw;
    translate: -50%;
  }
  .toast {
    display: flex;
    align-items: center;
    gap: 12px;
    padding: 8px 10px 8px 14px;
    overflow-wrap: anywhere;
    border: 1px solid var(--accent);
    border-radius: 8px;
    background: var(--raised);
    box-shadow: var(--shadow);
  }
  .late {
    animation: appear 0s 150ms backwards;
  }
  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
</style>
