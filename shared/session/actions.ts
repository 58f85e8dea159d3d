// The named actions that keys, menus, buttons and tests share.

export interface ActionInfo {
  label: string;
  /** As Electron writes accelerators. Those without a modifier are not taken from a text field. */
  keys?: string[];
  /** Left out: it needs a capture that was understood. */
  needs?: 'nothing' | 'capture';
  /** Whether it has to wait until all of a long file is read. */
  needsWhole?: boolean;
}

const TABLE = {
  open: { label: 'Open capture…', keys: ['CmdOrCtrl+O'], needs: 'nothing' },
  compareWith: { label: 'Compare with…', keys: ['CmdOrCtrl+D'], needs: 'capture', needsWhole: true },
  close: { label: 'Close capture', keys: ['CmdOrCtrl+W'], needs: 'capture' },
  home: { label: 'Recent files and samples', needs: 'nothing' },
  previousTab: { label: 'Previous capture', keys: ['CmdOrCtrl+PageUp'], needs: 'nothing' },
  nextTab: { label: 'Next capture', keys: ['CmdOrCtrl+PageDown'], needs: 'nothing' },
  export: { label: 'Export…', keys: ['CmdOrCtrl+E'], needsWhole: true },
  setup: { label: 'Wiring and options…', keys: ['W'], needs: 'capture' },
  loadSetup: { label: 'Load setup…', needs: 'capture' },
  saveSetup: { label: 'Save setup…', keys: ['CmdOrCtrl+S'] },
  editModule: { label: 'My module is not listed…', needs: 'nothing' },
  loadModule: { label: 'Load module file…', needs: 'nothing' },

  play: { label: 'Play or pause', keys: ['Space'] },
  start: { label: 'Go to the start', keys: ['Home'], needs: 'capture' },
  end: { label: 'Go to the end', keys: ['End'], needs: 'capture' },
  previousCommand: { label: 'Previous command', keys: ['Left'] },
  nextCommand: { label: 'Next command', keys: ['Right'] },
  previousScreen: { label: 'Previous screen change', keys: ['Shift+Left'] },
  nextScreen: { label: 'Next screen change', keys: ['Shift+Right'] },
  previousFrame: { label: 'Previous frame', keys: ['Shift+Up'] },
  nextFrame: { label: 'Next frame', keys: ['Shift+Down'] },
  previousFinding: { label: 'Previous finding', keys: ['P'] },
  nextFinding: { label: 'Next finding', keys: ['N'] },
  previousEdge: { label: 'Previous edge of the lane', keys: ['['], needs: 'capture' },
  nextEdge: { label: 'Next edge of the lane', keys: [']'], needs: 'capture' },
  goToTime: { label: 'Go to a time', keys: ['G'], needs: 'capture' },
  find: { label: 'Find a command', keys: ['CmdOrCtrl+F', '/'] },

  zoomIn: { label: 'Zoom in', keys: ['+', '='], needs: 'capture' },
  zoomOut: { label: 'Zoom out', keys: ['-'], needs: 'capture' },
  zoomAll: { label: 'Show the whole capture', keys: ['0'], needs: 'capture' },
  panLeft: { label: 'Pan left', keys: [','], needs: 'capture' },
  panRight: { label: 'Pan right', keys: ['.'], needs: 'capture' },
  cursorA: { label: 'Cursor A at the pointer, or the playhead', keys: ['A'], needs: 'capture' },
  cursorB: { label: 'Cursor B at the pointer, or the playhead', keys: ['B'], needs: 'capture' },
  clear: { label: 'Clear the selection and the cursors', keys: ['Escape'], needs: 'nothing' },
  compare: { label: 'Meant beside received', keys: ['C'] },
  risk: { label: 'Mark what is at risk', keys: ['R'] },
  turn: { label: 'Rotate the display', keys: ['T'] },
  showFindings: { label: 'Findings', keys: ['1'] },
  showCommands: { label: 'Commands', keys: ['2'] },
  showTiming: { label: 'Timing', keys: ['3'] },
  showController: { label: 'Controller', keys: ['4'] },
  theme: { label: 'Switch between light and dark', needs: 'nothing' },
  manual: { label: 'Manual', keys: ['F1'], needs: 'nothing' },
  help: { label: 'Keyboard and mouse', keys: ['?'], needs: 'nothing' },
} satisfies Record<string, ActionInfo>;

export type Action = keyof typeof TABLE;
export const ACTIONS: Record<Action, ActionInfo> = TABLE;
export const ACTION_NAMES = Object.keys(ACTIONS) as Action[];

/** How much is open. `start` is the results of a long file's start. */
export type Readiness = 'nothing' | 'capture' | 'start' | 'results';

export function isAvailable(action: Action, readiness: Readiness): boolean {
  const { needs, needsWhole } = ACTIONS[action];
  if (readiness === 'start') return !needsWhole;
  return readiness === 'results' || needs === 'nothing' || needs === readiness;
}
