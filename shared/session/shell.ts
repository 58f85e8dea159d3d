// What the window needs from whatever it runs in: Electron's preload, or a plain browser.
import type { Problem } from '../base/errors.ts';
import type { Glance, Settings } from '../stored/settings-file.ts';
import { LARGEST_BYTES } from '../stored/text.ts';
import type { Action, Readiness } from './actions.ts';
import type { Port } from './engine.ts';
import type { Handle } from './protocol.ts';

export type ShellEvent =
  /**
   * `key` is the same each time that one file is opened. `isReload`: a file that is open was exported again.
   * `isSecond`: it is to be compared with the one that shows. `follows`: the key of the file whose next save it is.
   */
  | {
      type: 'open';
      handle: Handle;
      key: string;
      name: string;
      sample?: string;
      isReload?: boolean;
      isSecond?: boolean;
      follows?: string;
    }
  | { type: 'action'; action: Action }
  | { type: 'settings'; settings: Settings }
  | { type: 'notice'; text: string }
  | { type: 'problem'; problem: Problem };

export const DROP_FAILED: Problem = {
  place: '',
  cause: 'What was dropped cannot be opened as a file.',
  remedy: 'Save it in a folder, if it is in an archive or on a web page. Then choose it with Open.',
};

export interface Shown {
  readiness: Readiness;
  /** The file of each tab, which is watched. */
  open: Handle[];
  /** The files that those are compared with. */
  others: Handle[];
  /** The tab that shows. */
  current?: Handle;
  /** Its screen and its Picture answer, for the list of recent files. */
  glance?: Omit<Glance, 'path'>;
}

export interface SaveRequest {
  name: string;
  bytes: Uint8Array;
  /** The bytes are a page, to be printed. */
  asPdf?: boolean;
}

/** A setup or a module file. One that is too large is cut off just past the limit. */
export interface SmallFile {
  name: string;
  bytes: Uint8Array;
}

export async function smallFileOf(file: File): Promise<SmallFile> {
  return { name: file.name, bytes: new Uint8Array(await file.slice(0, LARGEST_BYTES + 1).arrayBuffer()) };
}

export interface Shell extends Port {
  canPrint: boolean;
  /** Starts the events: the settings first, then any capture that the app was started with. */
  start(listener: (event: ShellEvent) => void): void;
  chooseCapture(isSecond?: boolean): void;
  openDropped(files: File[]): void;
  /** For a setup or a module file. */
  chooseJson(): Promise<SmallFile | undefined>;
  openRecent(index: number): void;
  openSample(file: string, isSecond?: boolean): void;
  /** Says which captures are open, so that they are remembered, watched and never written over. */
  shown(captures: Shown): void;
  /** Resolves with the name that it was saved under; with nothing if it was not, after reporting any problem. */
  save(request: SaveRequest): Promise<string | undefined>;
  storeSettings(changes: Partial<Omit<Settings, 'recent' | 'glances'>>): void;
}
