// One open file: its capture, alone or in a comparison, and the capture that the file held before.
import type { Opened } from './opened.ts';
import { Pairing } from './pairing.ts';
import { harmIn } from './progress.ts';

function asPrevious({ loaded, ...rest }: Opened): Opened {
  return { ...rest, loaded: { ...loaded, files: { ...loaded.files, name: `${loaded.files.name} (previous)` } } };
}

export class Tab {
  pairing: Pairing | undefined;
  previous: Opened | undefined;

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
    if (next.loaded.keys.captureKey !== this.home.loaded.keys.captureKey) this.previous = asPrevious(this.home);
    this.pairing = this.pairing?.replacing(this.pairing.home, next);
    this.alone = next;
  }

  compareWith(good: Opened): void {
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
