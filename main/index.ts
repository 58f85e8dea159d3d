// The desktop app's entry.
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { declareScheme, serveWindow } from './desktop/app-protocol.ts';
import { Desktop } from './desktop/desktop.ts';
import { SettingsStore } from './desktop/settings-store.ts';
import { createWindow, lockDown } from './desktop/window.ts';
import createWorker from './worker.ts?nodeWorker';

const SAMPLE_FLAG = '--sample=';

interface Arguments {
  paths: string[];
  sample?: string;
}

/** A file manager passes URLs. One that names no local file is left as it is, and is reported as missing. */
function pathOf(word: string): string {
  try {
    return /^file:\/\//i.test(word) ? fileURLToPath(word) : resolve(word);
  } catch {
    return word;
  }
}

/** Unpackaged, the first word that is no flag is the app's own folder. */
function launchArguments(): Arguments {
  const words = process.argv.slice(1);
  const paths = words.filter((word) => !word.startsWith('-')).slice(process.defaultApp ? 1 : 0);
  return {
    paths: paths.map(pathOf),
    sample: words.find((word) => word.startsWith(SAMPLE_FLAG))?.slice(SAMPLE_FLAG.length),
  };
}

async function start(): Promise<{ desktop: Desktop; raise(): void }> {
  await app.whenReady();
  lockDown();
  serveWindow();
  const store = new SettingsStore(join(app.getPath('userData'), 'settings.json'));
  const window = createWindow();
  window.on('closed', () => app.quit());
  const raise = (): void => {
    if (window.isMinimized()) window.restore();
    window.focus();
  };
  return { desktop: new Desktop(window, createWorker({}), store), raise };
}

// A second instance hands over its arguments itself, since Chromium reorders them and its folder may differ.
if (app.requestSingleInstanceLock(launchArguments())) {
  declareScheme();
  const started = start();
  const open = async ({ paths, sample }: Arguments): Promise<void> => {
    const { desktop, raise } = await started;
    if (sample) desktop.openSample(sample);
    else desktop.open(paths);
    raise();
  };
  app.on('second-instance', (_event, _words, _folder, handedOver) => void open(handedOver as Arguments));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open({ paths: [path] });
  });
  void open(launchArguments());
} else app.quit();
