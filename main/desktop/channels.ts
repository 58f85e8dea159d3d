/** The IPC channels between the preload and the main process. */
export const CHANNEL = {
  engine: 'engine',
  event: 'shell-event',
  start: 'start',
  chooseCapture: 'choose-capture',
  chooseJson: 'choose-json',
  openDropped: 'open-dropped',
  openRecent: 'open-recent',
  openSample: 'open-sample',
  shown: 'shown',
  save: 'save',
  storeSettings: 'store-settings',
} as const;

/** What the main process tells the worker: a call from the window, or the paths behind a grant. */
export type WorkerMessage = { call: unknown } | { grant: number; paths: string[] };
