import { dialog, Menu, type MenuItemConstructorOptions } from 'electron';
import { version } from '../../package.json';
import { SAMPLES } from '../../samples/catalog.ts';
import { groupBy } from '../../shared/base/arrays.ts';
import { capitalised } from '../../shared/base/text.ts';
import { type Action, ACTIONS, isAvailable, type Readiness } from '../../shared/session/actions.ts';

export interface MenuHandlers {
  run(action: Action): void;
  openRecent(index: number): void;
  openSample(file: string): void;
}

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };
const ABOUT: MenuItemConstructorOptions = {
  id: 'about',
  label: 'About lcd-replay',
  click: () =>
    void dialog.showMessageBox({
      title: 'About lcd-replay',
      message: `lcd-replay ${version}`,
      detail: `Electron ${process.versions.electron}`,
    }),
};
/** A single `&` would mark a mnemonic. */
const literal = (label: string): string => label.replaceAll('&', '&&');

export function installMenu(recent: string[][], readiness: Readiness, handlers: MenuHandlers): void {
  const isMac = process.platform === 'darwin';
  const item = (action: Action): MenuItemConstructorOptions => {
    const { label, keys: [key] = [] } = ACTIONS[action];
    // The window takes the keys itself. macOS cannot show one without taking it, from text fields too.
    const accelerator = isMac && !key?.startsWith('CmdOrCtrl') ? undefined : key === '+' ? 'Plus' : key;
    return {
      id: action,
      label,
      accelerator,
      registerAccelerator: false,
      enabled: isAvailable(action, readiness),
      click: () => handlers.run(action),
    };
  };
  const items = (...groups: Action[][]): MenuItemConstructorOptions[] =>
    groups.flatMap((group) => [SEPARATOR, ...group.map(item)]).slice(1);
  const file: MenuItemConstructorOptions[] = [
    item('open'),
    {
      label: 'Open recent',
      enabled: recent.length > 0,
      submenu: recent.map(([path], index) => ({ label: literal(path), click: () => handlers.openRecent(index) })),
    },
    {
      label: 'Open sample',
      submenu: [...groupBy(SAMPLES, ({ display }) => display)].map(([display, samples]) => ({
        label: capitalised(display),
        submenu: samples.map(({ title, file: name }) => ({ label: title, click: () => handlers.openSample(name) })),
      })),
    },
    ...items(['compareWith', 'close'], ['setup', 'loadSetup', 'saveSetup', 'editModule', 'loadModule'], ['export']),
    SEPARATOR,
    isMac ? { role: 'close', accelerator: 'Shift+Cmd+W' } : { role: 'quit' },
  ];
  const view = items(
    ['showFindings', 'showCommands', 'showTiming', 'showController'],
    ['compare', 'risk', 'turn'],
    ['zoomIn', 'zoomOut', 'zoomAll'],
    ['theme'],
  );
  const go = items(
    ['play', 'start', 'end'],
    [
      'previousCommand',
      'nextCommand',
      'previousScreen',
      'nextScreen',
      'previousFrame',
      'nextFrame',
      'previousFinding',
      'nextFinding',
    ],
    ['previousEdge', 'nextEdge'],
    ['goToTime', 'find'],
    ['previousTab', 'nextTab', 'home'],
  );
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' as const }] : []),
      { label: '&File', submenu: file },
      { role: 'editMenu' },
      { label: '&View', submenu: [...view, { role: 'togglefullscreen' }] },
      { label: '&Go', submenu: go },
      ...(isMac ? [{ role: 'windowMenu' as const }] : []),
      { role: 'help', submenu: [item('manual'), item('help'), ABOUT] },
    ]),
  );
}
