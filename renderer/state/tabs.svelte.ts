import type { Picture } from '../../shared/explain/explanation.ts';
import type { Handle } from '../../shared/session/protocol.ts';
import { lanes } from './lanes.svelte.ts';
import { playhead } from './playhead.svelte.ts';
import { ui } from './ui.svelte.ts';

export interface Source {
  handle: Handle;
  isSample: boolean;
}

export interface FileTab {
  id: number;
  key: string;
  name: string;
  source: Source;
  /** The file that it is compared with. */
  other?: Source;
  picture?: Picture;
  /** Whether its setup was changed before all of its file was read. The setup is remembered once it is. */
  isChangedEarly?: boolean;
}

/** The open files, and where the user was in each. */
class Tabs {
  all = $state.raw<FileTab[]>([]);
  activeId = $state<number>();
  readonly active: FileTab | undefined = $derived(this.all.find(({ id }) => id === this.activeId));
  private readonly restorers: Partial<Record<number, (() => void)[]>> = {};

  put(tab: FileTab): void {
    const isKnown = this.all.some(({ id }) => id === tab.id);
    this.all = isKnown ? this.all.map((other) => (other.id === tab.id ? tab : other)) : [...this.all, tab];
  }

  /** With no id, none shows. */
  activate(id: number | undefined): void {
    if (id === this.activeId) return;
    playhead.pause();
    if (this.activeId !== undefined) this.restorers[this.activeId] = [playhead.keep(), lanes.keep(), ui.keep()];
    this.activeId = id;
    for (const restore of (id !== undefined && this.restorers[id]) || []) restore();
  }

  /** Returns the tab to show in its place. */
  remove(id: number): FileTab | undefined {
    const place = this.all.findIndex((other) => other.id === id);
    this.all = this.all.toSpliced(place, 1);
    this.restorers[id] = undefined;
    return this.all.at(Math.min(place, this.all.length - 1));
  }

  neighbour(direction: 1 | -1): FileTab | undefined {
    const place = this.all.findIndex(({ id }) => id === this.activeId);
    return this.all.at((place + direction) % this.all.length);
  }
}

export const tabs = new Tabs();
