// The main process's side of the shell: it alone knows paths, and relays between the window and the engine.
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { app, type BrowserWindow, dialog, ipcMain, type IpcMainEvent, nativeTheme } from 'electron';
import { SAMPLES } from '../../samples/catalog.ts';
import { toProblem } from '../../shared/base/errors.ts';
import type { Readiness } from '../../shared/session/actions.ts';
import type { Handle } from '../../shared/session/protocol.ts';
import { DROP_FAILED, type SaveRequest, type Shell, type ShellEvent, type Shown } from '../../shared/session/shell.ts';
import { filesOf } from '../files/capture-files.ts';
import { readUpToLimit } from '../files/small-file.ts';
import { writeWhole } from '../files/write-whole.ts';
import { APP_URL } from './app-protocol.ts';
import { CHANNEL, type WorkerMessage } from './channels.ts';
import { installMenu } from './menu.ts';
import type { SettingsStore } from './settings-store.ts';
import { isLaterSave, type Seen, watchSaves } from './watch.ts';
import { printToPdf } from './window.ts';

const MOST_RECENT = 10;
const CAPTURE_FILTERS = [
  { name: 'Captures', extensions: ['sal', 'sr', 'dsl', 'kvdat', 'csv', 'vcd', 'bin', 'zip', 'gz', 'txt', 'tsv'] },
  { name: 'All files', extensions: ['*'] },
];

interface Grant {
  paths: string[];
  sample?: string;
  /** For a later save: what the watch that found it had seen. */
  seen?: Seen;
}

export class Desktop {
  private readonly grants: Grant[] = [];
  private shown: Grant | undefined;
  private inUse: Grant[] = [];
  private readiness: Readiness = 'nothing';
  private readonly watches = new Map<Grant, () => void>();
  /** Events that wait for the window to listen. */
  private queued: ShellEvent[] | undefined = [];

  constructor(
    private readonly window: BrowserWindow,
    private readonly worker: Worker,
    private readonly store: SettingsStore,
  ) {
    worker.on('message', (message: unknown) => this.send(CHANNEL.engine, message));
    worker.on('error', (error) => dialog.showErrorBox('lcd-replay must be restarted', toProblem(error).cause));
    this.listen(CHANNEL.engine, (call: unknown) => worker.postMessage({ call } satisfies WorkerMessage));
    this.listen(CHANNEL.start, () => this.start());
    this.listen(CHANNEL.chooseCapture, (isSecond: boolean | undefined) => this.chooseCapture(isSecond));
    this.listen(CHANNEL.openDropped, (paths: string[]) =>
      paths.length ? this.open(paths) : this.emit({ type: 'problem', problem: DROP_FAILED }),
    );
    this.listen(CHANNEL.openRecent, (index: number) => this.openRecent(index));
    this.listen(CHANNEL.openSample, ({ file, isSecond }: { file: string; isSecond?: boolean }) =>
      this.openSample(file, isSecond),
    );
    this.listen(CHANNEL.shown, (captures: Shown) => this.show(captures));
    this.listen(CHANNEL.storeSettings, (changes: Parameters<Shell['storeSettings']>[0]) => {
      // The recent files are paths, which the window may not name.
      store.update({ ...changes, recent: store.settings.recent, glances: store.settings.glances });
      this.applySettings();
    });
    this.answer(CHANNEL.save, (request: SaveRequest) => this.save(request));
    this.answer(CHANNEL.chooseJson, () => this.chooseJson());
    this.applySettings();
    if (store.notice) this.emit({ type: 'notice', text: store.notice });
  }

  open(paths: string[], sample?: string, isSecond?: boolean): void {
    if (paths.length) this.emit({ ...this.opening(this.grant(paths, sample)), sample, isSecond });
  }

  private grant(paths: string[], sample?: string): number {
    const known = this.grants.findIndex(
      (granted) => granted.paths.join() === paths.join() && granted.sample === sample,
    );
    const grant = known < 0 ? this.grants.push({ paths, sample }) - 1 : known;
    this.worker.postMessage({ grant, paths } satisfies WorkerMessage);
    return grant;
  }

  private opening(grant: number): { type: 'open'; handle: { grant: number }; key: string; name: string } {
    return { type: 'open', handle: { grant }, key: String(grant), name: basename(this.grants[grant].paths[0]) };
  }

  openSample(file: string, isSecond?: boolean): void {
    if (SAMPLES.some((sample) => sample.file === file))
      this.open([join(app.getAppPath(), 'samples', file)], file, isSecond);
  }

  private openRecent(index: number): void {
    this.open(this.store.settings.recent[index] ?? []);
  }

  private listen<Argument>(channel: string, handle: (argument: Argument) => unknown): void {
    ipcMain.on(channel, (event, argument: Argument) => {
      if (this.isFromWindow(event)) void this.reporting(() => handle(argument));
    });
  }

  private answer<Argument>(channel: string, handle: (argument: Argument) => unknown): void {
    ipcMain.handle(channel, (event, argument: Argument) =>
      this.isFromWindow(event) ? this.reporting(() => handle(argument)) : undefined,
    );
  }

  private isFromWindow({ sender, senderFrame }: Pick<IpcMainEvent, 'sender' | 'senderFrame'>): boolean {
    return sender === this.window.webContents && senderFrame?.url === APP_URL;
  }

  /** Dialogs start where the last capture was. */
  private get folder(): string {
    const path = this.shown && !this.shown.sample ? this.shown.paths[0] : this.store.settings.recent[0]?.[0];
    return path ? dirname(path) : app.getPath('documents');
  }

  private async reporting<T>(action: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await action();
    } catch (error) {
      this.emit({ type: 'problem', problem: toProblem(error) });
      return undefined;
    }
  }

  private send(channel: string, message: unknown): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(channel, message);
  }

  private emit(event: ShellEvent): void {
    if (this.queued) this.queued.push(event);
    else this.send(CHANNEL.event, event);
  }

  private start(): void {
    const waiting = this.queued ?? [{ type: 'settings', settings: this.store.settings }];
    this.queued = undefined;
    for (const event of waiting) this.emit(event);
  }

  private applySettings(): void {
    const { settings } = this.store;
    nativeTheme.themeSource = settings.theme;
    installMenu(settings.recent, this.readiness, {
      run: (action) => this.emit({ type: 'action', action }),
      openRecent: (index) => this.openRecent(index),
      openSample: (file) => this.openSample(file),
    });
    this.emit({ type: 'settings', settings });
  }

  private async chooseCapture(isSecond?: boolean): Promise<void> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: isSecond ? 'Choose the capture that works' : undefined,
      properties: ['openFile', 'multiSelections'],
      defaultPath: this.folder,
      filters: CAPTURE_FILTERS,
    });
    this.open(filePaths, undefined, isSecond);
  }

  private async chooseJson(): ReturnType<Shell['chooseJson']> {
    const {
      filePaths: [path],
    } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.folder,
      properties: ['openFile'],
      filters: [{ name: 'JSON', extensions: ['json'] }],
    });
    return path ? { name: basename(path), bytes: readUpToLimit(path) } : undefined;
  }

  private show({ readiness, open, others, current, glance }: Shown): void {
    const grantsOf = (handles: Handle[]): Grant[] =>
      handles.flatMap((handle) => ('grant' in handle && this.grants[handle.grant]) || []);
    const [shown] = grantsOf(current ? [current] : []);
    const isNews = shown !== this.shown || glance !== undefined || readiness === 'capture';
    [this.readiness, this.shown, this.inUse] = [readiness, shown, grantsOf([...open, ...others])];
    try {
      if (shown && !shown.sample && isNews) this.keepAsRecent(shown.paths, glance);
      this.watch(grantsOf(open).filter(({ sample }) => !sample));
    } finally {
      this.applySettings();
    }
  }

  private keepAsRecent(paths: string[], glance: Shown['glance']): void {
    const { settings } = this.store;
    const recent = [paths, ...settings.recent.filter((earlier) => earlier.join() !== paths.join())].slice(
      0,
      MOST_RECENT,
    );
    // An old glance must not stand for what the file holds now.
    const others = settings.glances.filter(({ path }) => recent.slice(1).some(([first]) => first === path));
    this.store.update({ recent, glances: glance ? [{ ...glance, path: paths[0] }, ...others] : others });
  }

  private watch(grants: Grant[]): void {
    for (const [watched, stop] of this.watches) {
      if (grants.includes(watched)) continue;
      stop();
      this.watches.delete(watched);
    }
    for (const watched of grants.filter((other) => !this.watches.has(other))) {
      const files = filesOf(watched.paths);
      const onSave = (saved: string[], seen: Seen): void => {
        if (saved === files) this.emit({ ...this.opening(this.grants.indexOf(watched)), isReload: true });
        else this.follow(watched, saved[0], seen);
      };
      this.watches.set(watched, watchSaves(files, onSave, watched.seen));
      watched.seen = undefined;
    }
  }

  /** Of several tabs of one series, only the latest moves on: the others are kept to compare with. */
  private follow(watched: Grant, path: string, seen: Seen): void {
    const isOpen = this.inUse.some(({ paths }) => paths.includes(path));
    const hasLaterTab = [...this.watches.keys()].some(({ paths }) => isLaterSave(paths[0], watched.paths[0]));
    if (isOpen || hasLaterTab) return;
    const grant = this.grant([path]);
    this.grants[grant].seen = seen;
    this.emit({ ...this.opening(grant), isReload: true, follows: this.opening(this.grants.indexOf(watched)).key });
  }

  private async save({ name, bytes, asPdf }: SaveRequest): Promise<string | undefined> {
    const extension = extname(name).slice(1);
    const { filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder, basename(name)),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    });
    if (!filePath) return undefined;
    writeWhole(
      filePath,
      [asPdf ? await printToPdf(bytes) : bytes],
      this.inUse.flatMap(({ paths }) => (paths.every(existsSync) ? filesOf(paths) : paths)),
    );
    return filePath;
  }
}
