// One open file: its capture, alone or in a comparison, and the capture that the file held before.
import { InputError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { isUnfinished, type Opened } from './opened.ts';
import { Pairing } from './pairing.ts';
import { harmIn, type OpenFault, openFaultsAfter, progressOf } from './progress.ts';
import type { Progress } from './protocol.ts';
import { delayOfCommand } from './same-command.ts';

function asPrevious({ loaded, ...rest }: Opened): Opened {
  return { ...rest, loaded: { ...loaded, files: { ...loaded.files, name: `${loaded.files.name} (previous)` } } };
}

export class Tab {
  pairing: Pairing | undefined;
  private previous: Opened | undefined;
  private openFaults: OpenFault[] = [];
  /** Whether the last reload brought another capture. */
  private isChanged = false;

  constructor(private alone: Opened) {}

  /** The capture in this tab's file, as opposed to the one that it is compared with. */
  get home(): Opened {
    return this.pairing?.sides[this.pairing.home] ?? this.alone;
  }

  /** The one that the views are of. */
  get current(): Opened {
    return this.pairing?.current ?? this.alone;
  }

  replaceCurrent(next: Opened): void {
    if (this.pairing) this.pairing = this.pairing.replacing(this.pairing.shown, next);
    if (this.pairing?.shown === this.pairing?.home) this.alone = next;
  }

  reload(next: Opened): void {
    const { home } = this;
    this.isChanged = !isUnfinished(home) && next.loaded.keys.captureKey !== home.loaded.keys.captureKey;
    if (this.isChanged) {
      this.previous = next.loaded.files.name === home.loaded.files.name ? asPrevious(home) : home;
      this.openFaults = openFaultsAfter(home, this.openFaults);
    }
    this.pairing = this.pairing?.replacing(this.pairing.home, next);
    this.alone = next;
  }

  get progress(): Progress | undefined {
    return this.previous && progressOf(this.previous, this.home, this.openFaults);
  }

  /** How much later the command at `time` comes since the last reload. */
  delayAt(time: number): number {
    const [before, after] = [this.previous, this.home].map((opened) => opened?.results?.analysis);
    return this.isChanged && before && after ? delayOfCommand(before, after, time) : 0;
  }

  compareWith(good: Opened): void {
    const unfinished = [good, this.home].find(isUnfinished);
    if (unfinished)
      throw new InputError(
        printable(unfinished.loaded.files.name),
        'Only the start of this capture has been read.',
        'Open its tab, choose “Read the rest”, and then compare again.',
      );
    this.pairing = Pairing.of({ good, bad: this.home }, 'bad');
  }

  /** The one with less wrong in it is taken for the good one. */
  compareWithPrevious(): void {
    const { home, previous } = this;
    if (!previous) return;
    this.pairing =
      harmIn(home) < harmIn(previous)
        ? Pairing.of({ good: home, bad: previous }, 'good')
        : Pairing.of({ good: previous, bad: home }, 'bad');
  }

  endComparison(): void {
    [this.alone, this.pairing] = [this.home, undefined];
  }
}
