<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import type { ShellEvent } from '../shared/session/shell.ts';
  import Banners from './components/frame/Banners.svelte';
  import CompareDialog from './components/frame/CompareDialog.svelte';
  import ExportDialog from './components/frame/ExportDialog.svelte';
  import HelpDialog from './components/frame/HelpDialog.svelte';
  import LaneMenu from './components/bus/LaneMenu.svelte';
  import ModuleEditor from './components/editor/ModuleEditor.svelte';
  import TabBar from './components/frame/TabBar.svelte';
  import TopBar from './components/frame/TopBar.svelte';
  import Welcome from './components/frame/Welcome.svelte';
  import Workbench from './components/frame/Workbench.svelte';
  import { handleKey, noteClick, run } from './state/actions.ts';
  import { shell } from './state/connection.ts';
  import { editor } from './state/editor.svelte.ts';
  import { drop } from './state/files.ts';
  import { session } from './state/session.svelte.ts';
  import { tabs } from './state/tabs.svelte.ts';
  import { ui } from './state/ui.svelte.ts';
  import FaultDialog from './components/frame/FaultDialog.svelte';

  const prefersDark = new MediaQuery('prefers-color-scheme: dark');
  let isDragging = $state(false);

  $effect.pre(() => {
    const { theme } = session.settings;
    const isDark = theme === 'system' ? prefersDark.current : theme === 'dark';
    document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
    ui.isDark = isDark;
  });

  shell.start((event: ShellEvent) => {
    if (event.type === 'open') void session.open(event);
    else if (event.type === 'action') run(event.action);
    else if (event.type === 'settings') session.settings = event.settings;
    else if (event.type === 'notice') session.notice = { text: event.text, fades: false };
    else session.problem = event.problem;
  });

  function ondragover(event: DragEvent): void {
    // The display takes some files itself.
    isDragging = !event.defaultPrevented && (event.dataTransfer?.types.includes('Files') ?? false);
    event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    isDragging = false;
    if (event.defaultPrevented) return;
    event.preventDefault();
    const { types = [], files = [] } = event.dataTransfer ?? {};
    if (types.includes('Files') || types.includes('text/uri-list')) void drop([...files]);
  }
</script>

<svelte:head><title>{session.capture ? `${session.capture.name} – ` : ''}lcd-replay</title></svelte:head>
<svelte:window
  onkeydown={handleKey}
  onpointerdown={noteClick}
  {ondragover}
  {ondrop}
  ondragleave={({ relatedTarget }) => (isDragging &&= relatedTarget !== null)}
/>

<TopBar />
<Banners />
<TabBar />
<div class="body">
  {#if session.capture}{#key tabs.activeId}<Workbench capture={session.capture} />{/key}{:else if !tabs.active}<Welcome
    />{/if}
</div>
{#if ui.dialog === 'export'}<ExportDialog />{:else if ui.dialog === 'help'}<HelpDialog
  />{:else if ui.dialog === 'lanes'}<LaneMenu />{:else if ui.dialog === 'fault'}<FaultDialog
  />{:else if ui.dialog === 'manual'}{#await import('./components/frame/ManualDialog.svelte') then manual}<manual.default
    />{/await}{/if}
{#if ui.dialog === 'compare'}<CompareDialog />{/if}
{#if ui.dialog === 'module' && editor.draft}<ModuleEditor draft={editor.draft} />{/if}
{#if isDragging}<div class="drop">
    <p>Drop to open{session.overview ? ', or drop the expected picture on the display' : ''}</p>
  </div>{/if}

<style>
  .body {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .drop {
    position: fixed;
    z-index: 9;
    inset: 8px;
    display: grid;
    place-content: end center;
    border: 3px dashed var(--accent);
    border-radius: 12px;
    pointer-events: none;
  }
  .drop p {
    padding: 10px 20px;
    border-radius: 12px 12px 0 0;
    background: var(--accent);
    color: var(--on-accent);
    font-size: 18px;
  }
</style>
