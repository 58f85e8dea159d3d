import { tick } from 'svelte';
import { type Action, ACTION_NAMES, ACTIONS } from '../../shared/session/actions.ts';
import type { StepKind } from '../../shared/session/protocol.ts';
import { engine, shell } from './connection.ts';
import { loadJson, saveSetup } from './files.ts';
import { playhead } from './playhead.svelte.ts';
import { session } from './session.svelte.ts';
import { type Tab, ui } from './ui.svelte.ts';

const ZOOM_STEP = 2;
const PAN_STEP = 0.25;
const IS_MAC = navigator.userAgent.includes('Mac');

/** Each step starts from where the last one landed, however fast the key repeats. */
let stepping = Promise.resolve();

function step(kind: StepKind, direction: 1 | -1): void {
  const move = async (): Promise<void> => {
    const from = (time: number) => engine.neighbour(kind, time, direction, playhead.selection);
    // Findings go round, since a capture opens at its end.
    const target =
      (await from(playhead.time)) ?? (kind === 'finding' ? await from(direction > 0 ? -1 : Infinity) : undefined);
    playhead.select(target, kind === 'finding');
  };
  stepping = stepping.then(move).catch(reportError);
}

function showTab(tab: Tab): void {
  ui.tab = tab;
  ui.showsSetup = false;
}

async function focusField(id: string): Promise<void> {
  await tick();
  document.querySelector<HTMLInputElement>(`#${id}`)?.select();
  document.getElementById(id)?.focus();
}

async function placeCursor(name: 'A' | 'B'): Promise<void> {
  playhead.cursors[name] = await engine.snap(playhead.time, (playhead.view.to - playhead.view.from) / 100);
}

function clear(): void {
  if (session.loading) session.cancel();
  else if (session.problem) session.dismissProblem();
  else if (ui.showsSetup) ui.showsSetup = false;
  else if (ui.dot) ui.dot = undefined;
  else [playhead.selection, playhead.cursors] = [undefined, {}];
}

const HANDLERS: Record<Action, () => unknown> = {
  open: () => shell.chooseCapture(),
  close: () => session.close(),
  export: () => (ui.dialog = 'export'),
  setup: () => (ui.showsSetup = !ui.showsSetup),
  loadSetup: async () => loadJson(await shell.chooseJson(), 'setup'),
  saveSetup,
  loadModule: async () => loadJson(await shell.chooseJson(), 'module'),
  play: () => (playhead.isPlaying ? playhead.pause() : playhead.play()),
  start: () => playhead.seek(0),
  end: () => playhead.seek(Infinity),
  previousCommand: () => step('command', -1),
  nextCommand: () => step('command', 1),
  previousScreen: () => step('screen', -1),
  nextScreen: () => step('screen', 1),
  previousFinding: () => step('finding', -1),
  nextFinding: () => step('finding', 1),
  goToTime: () => focusField('playhead-time'),
  find: () => (showTab('commands'), focusField('find-text')),
  zoomIn: () => playhead.zoom(1 / ZOOM_STEP),
  zoomOut: () => playhead.zoom(ZOOM_STEP),
  zoomAll: () => playhead.showAll(),
  panLeft: () => playhead.pan((playhead.view.from - playhead.view.to) * PAN_STEP),
  panRight: () => playhead.pan((playhead.view.to - playhead.view.from) * PAN_STEP),
  cursorA: () => placeCursor('A'),
  cursorB: () => placeCursor('B'),
  clear,
  compare: () => (ui.compares = !ui.compares),
  risk: () => (ui.marksRisk = !ui.marksRisk),
  showFindings: () => showTab('findings'),
  showCommands: () => showTab('commands'),
  showTiming: () => showTab('timing'),
  showController: () => showTab('controller'),
  theme: () => shell.storeSettings({ theme: ui.isDark ? 'light' : 'dark' }),
  help: () => (ui.dialog = 'help'),
};

const WITHOUT_RESULTS: Action[] = ['clear', 'loadSetup'];

export function run(action: Action): void {
  if (ACTIONS[action].always || session.overview || WITHOUT_RESULTS.includes(action)) void HANDLERS[action]();
}

export function keyLabel(key: string): string {
  return key
    .replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+')
    .replace('Left', '←')
    .replace('Right', '→');
}

export function hintOf(action: Action): string {
  const { label, keys } = ACTIONS[action];
  return keys ? `${label} (${keyLabel(keys[0])})` : label;
}

function keyOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key.replace('Arrow', '');
  return `${ctrlKey || metaKey ? 'CmdOrCtrl+' : ''}${shiftKey && key.length > 1 ? 'Shift+' : ''}${name}`;
}

let lastClicked: Element | null = null;

export function noteClick({ target }: PointerEvent): void {
  lastClicked = target instanceof Element ? target.closest('button') : null;
}

export function handleKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || ui.dialog) return;
  const key = keyOf(event);
  const focused = event.target instanceof Element ? event.target : document.body;
  const isTyping =
    focused.matches('input:not([type=checkbox]), select') && !key.startsWith('CmdOrCtrl') && key !== 'Escape';
  // A button that was reached by keyboard keeps the space bar; one that was merely clicked does not.
  const isPressing = key === 'Space' && focused.matches('button, input, summary') && focused !== lastClicked;
  const action = ACTION_NAMES.find((name) => ACTIONS[name].keys?.includes(key));
  if (!action || isTyping || isPressing) return;
  event.preventDefault();
  run(action);
}
