// Hosts the engine in a thread of the main process, so that no capture ever stalls the window or the menus.
import { parentPort } from 'node:worker_threads';
import { serveEngine } from '../shared/session/engine.ts';
import type { WorkerMessage } from './desktop/channels.ts';
import { openFiles } from './files/capture-files.ts';

const granted = new Map<number, string[]>();

serveEngine(
  {
    post: (message) => parentPort?.postMessage(message),
    on: (listener) =>
      parentPort?.on('message', (message: WorkerMessage) =>
        'call' in message ? listener(message.call) : granted.set(message.grant, message.paths),
      ),
  },
  (handle) => {
    const paths = 'grant' in handle ? granted.get(handle.grant) : undefined;
    if (!paths) throw new Error('that file was not chosen by the user');
    return openFiles(paths, true);
  },
);
