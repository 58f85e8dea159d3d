// The named actions that keys, menus, buttons and tests share.

export interface ActionInfo {
  label: string;
  /** As Electron writes accelerators. Those without a modifier are not taken from a text field. */
  keys?: string[];
  /** Whether it works with no capture open. */
  always?: boolean;
}

const TABLE = {
  open: { label: 'Open capture…', keys: ['CmdOrCtrl+O'], always: true },
  close: { label: 'Close capture' },
  export: { label: 'Export…', keys: ['CmdOrCtrl+E'] },
  setup: { label: 'Wiring and options…', keys: ['W'] },
  loadSetup: { label: 'Load setup…' },
  saveSetup: { label: 'Save setup…', keys: ['CmdOrCtrl+S'] },
  loadModule: { label: 'Load module file…', always: true },

  play: { label: 'Play or pause', keys: ['Space'] },
  start: { label: 'Go to the start', keys: ['Home'] },
  end: { label: 'Go to the end', keys: ['End'] },
  previousCommand: { label: 'Previous command', keys: ['Left'] },
  nextCommand: { label: 'Next command', keys: ['Right'] },
  previousScreen: { label: 'Previous screen change', keys: ['Shift+Left'] },
  nextScreen: { label: 'Next screen change', keys: ['Shift+Right'] },
  previousFinding: { label: 'Previous finding', keys: ['P'] },
  nextFinding: { label: 'Next finding', keys: ['N'] },
  goToTime: { label: 'Go to a time', keys: ['G'] },
  find: { label: 'Find a command', keys: ['CmdOrCtrl+F', '/'] },

  zoomIn: { label: 'Zoom in', keys: ['+', '='] },
  zoomOut: { label: 'Zoom out', keys: ['-'] },
  zoomAll: { label: 'Show the whole capture', keys: ['0'] },
  panLeft: { label: 'Pan left', keys: [','] },
  panRight: { label: 'Pan right', keys: ['.'] },
  cursorA: { label: 'Cursor A at the playhead', keys: ['A'] },
  cursorB: { label: 'Cursor B at the playhead', keys: ['B'] },
  clear: { label: 'Clear the selection and the cursors', keys: ['Escape'] },
  compare: { label: 'Meant beside received', keys: ['C'] },
  risk: { label: 'Mark what is at risk', keys: ['R'] },
  showFindings: { label: 'Findings', keys: ['1'] },
  showCommands: { label: 'Commands', keys: ['2'] },
  showTiming: { label: 'Timing', keys: ['3'] },
  showController: { label: 'Controller', keys: ['4'] },
  theme: { label: 'Switch between light and dark', always: true },
  help: { label: 'Keyboard and mouse', keys: ['?'], always: true },
} satisfies Record<string, ActionInfo>;

export type Action = keyof typeof TABLE;
export const ACTIONS: Record<Action, ActionInfo> = TABLE;
export const ACTION_NAMES = Object.keys(ACTIONS) as Action[];
