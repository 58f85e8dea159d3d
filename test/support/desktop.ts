import { once } from 'node:events';
import { resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { ELECTRON, SINGLE_THREADED } from './browsers.ts';

export const electronArguments = (args) => [
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  '--disable-gpu',
  SINGLE_THREADED,
  resolve('.'),
  ...args,
];
export const electronEnvironment = (home) => ({ ...process.env, XDG_CONFIG_HOME: home, APPDATA: home });

/** Starts the real app with `home` for its settings. */
export async function launchDesktop(home, args = []) {
  const app = await _electron.launch({
    executablePath: ELECTRON,
    args: electronArguments(args),
    env: electronEnvironment(home),
  });
  const page = await app.firstWindow();
  /** Runs a function in the main process with the `electron` module, which Playwright cannot fetch from older runtimes. */
  const inMain = (work, argument) =>
    app.evaluate(`(${work})(process.mainModule.require('electron'), ${JSON.stringify(argument)})`);
  const close = async () => {
    const exited = once(app.process(), 'exit');
    // The whole group, or its helpers would go on writing to `home`.
    process.kill(process.platform === 'win32' ? app.process().pid : -app.process().pid, 'SIGKILL');
    await exited;
  };
  return { page, inMain, close };
}
