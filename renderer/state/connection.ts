import { createBirpc } from 'birpc';
import type { Engine } from '../../shared/session/engine.ts';
import type { EngineEvents } from '../../shared/session/protocol.ts';
import type { Shell } from '../../shared/session/shell.ts';
import { createPageShell } from '../page/page-shell.ts';

declare global {
  interface Window {
    desktopShell: Shell;
  }
}

export const shell: Shell = import.meta.env.MODE === 'page' ? createPageShell() : window.desktopShell;

export const listeners: Partial<EngineEvents> = {};

export const engine = createBirpc<Engine, EngineEvents>(
  { progress: (fraction, stage) => listeners.progress?.(fraction, stage) },
  { post: (message) => shell.post(message), on: (listener) => shell.on(listener), timeout: -1 },
);
