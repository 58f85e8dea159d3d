import { tick } from 'svelte';
import { clamp } from '../../shared/base/arrays.ts';
import { type Action, ACTION_NAMES, ACTIONS, isAvailable } from '../../shared/session/actions.ts';
import type { StepKind } from '../../shared/session/protocol.ts';
import { engine, shell } from './connection.ts';
import { editor } from './editor.svelte.ts';
import { loadJson, saveSetup } from './files.ts';
import { lanes } from './lanes.svelte.ts';
import { playhead } from './playhead.svelte.ts';
import { session } from './session.svelte.ts';
import { tabs } from './tabs.svelte.ts';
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

function stepToEdge(direction: 1 | -1): void {
  const move = async (): Promise<void> => {
    const { time, view } = playhead;
    const start = time >= view.from && time <= view.to ? time : direction > 0 ? view.from : view.to;
    const edge = await engine.edge(lanes.followed, start, direction);
    if (edge === undefined) return;
    playhead.pause();
    if (!playhead.selection?.dimension || edge > playhead.selection.view.to || edge < playhead.selection.view.from)
      playhead.selection = undefined;
    playhead.seek(edge);
  };
  stepping = stepping.then(move).catch(reportError);
}

function showTab(tab: Tab): void {
  ui.tab = tab;
  ui.showsPair = false;
}

async function focusField(id: string): Promise<void> {
  await tick();
  document.querySelector<HTMLInputElement>(`#${id}`)?.select();
  document.getElementById(id)?.focus();
}

function placeCursor(name: 'A' | 'B'): void {
  const place = async (): Promise<void> => {
    const { view, pointer, time, duration } = playhead;
    const length = view.to - view.from;
    const at = pointer === undefined ? time : clamp(view.from + pointer * length, 0, duration);
    playhead.cursors[name] = await engine.snap(lanes.snapped, at, length / 100);
  };
  stepping = stepping.then(place).catch(reportError);
}

function clear(): void {
  if (session.loading) session.cancel();
  else if (session.problem) session.problem = undefined;
  else if (ui.dot) ui.dot = undefined;
  else [playhead.selection, playhead.cursors] = [undefined, {}];
}

const HANDLERS: Record<Action, () => unknown> = {
  open: () => shell.chooseCapture(),
  compareWith: () => (tabs.all.length > 1 ? (ui.dialog = 'compare') : shell.chooseCapture(true)),
  close: () => session.close(),
  home: () => session.showTab(undefined),
  previousTab: () => session.showTab(tabs.neighbour(-1)?.id),
  nextTab: () => session.showTab(tabs.neighbour(1)?.id),
  export: () => (ui.dialog = 'export'),
  setup: () => showTab(ui.tab === 'setup' && !ui.showsPair ? 'findings' : 'setup'),
  loadSetup: async () => loadJson(await shell.chooseJson(), 'setup'),
  saveSetup,
  editModule: () => editor.open(),
  loadModule: async () => loadJson(await shell.chooseJson(), 'module'),
  play: () => (playhead.isPlaying ? playhead.pause() : playhead.play()),
  start: () => playhead.seek(0),
  end: () => playhead.seek(Infinity),
  previousCommand: () => step('command', -1),
  nextCommand: () => step('command', 1),
  previousScreen: () => step('screen', -1),
  nextScreen: () => step('screen', 1),
  previousFrame: () => step('frame', -1),
  nextFrame: () => step('frame', 1),
  previousFinding: () => step('finding', -1),
  nextFinding: () => step('finding', 1),
  previousEdge: () => stepToEdge(-1),
  nextEdge: () => stepToEdge(1),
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
  turn: () => (ui.turns = (ui.turns + 1) % 4),
  showFindings: () => showTab('findings'),
  showCommands: () => showTab('commands'),
  showTiming: () => showTab('timing'),
  showController: () => showTab('controller'),
  theme: () => shell.storeSettings({ theme: ui.isDark ? 'light' : 'dark' }),
  manual: () => (ui.dialog = 'manual'),
  help: () => (ui.dialog = 'help'),
};

export function run(action: Action): void {
  if (isAvailable(action, session.readiness)) void HANDLERS[action]();
}

export function keyLabel(key: string): string {
  return key
    .replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+')
    .replace('Left', '←')
    .replace('Right', '→')
    .replace(/\bUp/, '↑')
    .replace(/\bDown/, '↓');
}

export function hintOf(action: Action): string {
  const { label, keys } = ACTIONS[action];
  return keys ? `${label} (${keyLabel(keys[0])})` : label;
}

function keyOf(event: KeyboardEvent): string {
  const { key, ctrlKey, metaKey, shiftKey } = event;
  // Many keyboards make [ and ] with AltGr, which Windows reports as Ctrl too.
  if (event.getModifierState('AltGraph')) return key;
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key.replace('Arrow', '');
  return `${ctrlKey || metaKey ? 'CmdOrCtrl+' : ''}${shiftKey && key.length > 1 ? 'Shift+' : ''}${name}`;
}

let lastClicked: Element | null = null;

export function noteClick({ target }: PointerEvent): void {
  lastClicked = target instanceof Element ? target.closest('button') : null;
}

/** For a text field: Enter and Escape give the keys back to the window. */
export function releaseKeys(event: KeyboardEvent): void {
  if (event.key !== 'Enter' && event.key !== 'Escape') return;
  event.preventDefault();
  if (event.currentTarget instanceof HTMLElement) event.currentTarget.blur();
}

export function handleKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || (event.altKey && !'[]'.includes(event.key)) || ui.dialog) return;
  const key = keyOf(event);
  const focused = event.target instanceof Element ? event.target : document.body;
  const isTyping =
    focused.matches('input:not([type=checkbox]), select, textarea') && !key.startsWith('CmdOrCtrl') && key !== 'Escape';
  // A button that was reached by keyboard keeps the space bar; one that was merely clicked does not.
  const isPressing = key === 'Space' && focused.matches('button, input, summary') && focused !== lastClicked;
  const action = ACTION_NAMES.find((name) => ACTIONS[name].keys?.includes(key));
  if (!action || isTyping || isPressing) return;
  event.preventDefault();
  run(action);
}
