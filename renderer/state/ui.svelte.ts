import type { Setup } from '../../shared/analysis/setup.ts';
import type { Symptom } from '../../shared/findings/fault.ts';
import type { ExpectedSource } from '../../shared/session/observed.ts';

/** What the user says that the real display does under one capture. */
interface Seen {
  captureKey: string;
  symptoms: Symptom[];
  /** The variant that was picked by its picture, with the setup and the symptoms to go back to. */
  variant?: { name: string; board: Setup; before: Setup; symptoms: Symptom[] };
}

export type Tab = 'findings' | 'commands' | 'timing' | 'controller' | 'setup';

/** What is showing, as opposed to what is loaded. */
class Ui {
  tab = $state<Tab>('findings');
  dialog = $state<'compare' | 'export' | 'help' | 'lanes' | 'manual' | 'fault' | 'module'>();
  /** The id of the fault that its dialog explains. */
  explained = $state('');
  /** The author's remark for a report of the capture that shows. */
  reportNote = $state('');
  showsNotes = $state(false);
  compares = $state(false);
  /** Whether the comparison of two captures stands in place of the shown one's results. */
  showsPair = $state(false);
  marksRisk = $state(false);
  /** Quarter turns of the display, clockwise. */
  turns = $state(0);
  /** Which question about the real display is unfolded. */
  asks = $state<'symptoms' | 'expected'>();
  seen = $state.raw<Seen>();
  expected = $state.raw<ExpectedSource>();
  /** The pixel whose history is showing, and the moment at which it was asked for. */
  dot = $state.raw<{ x: number; y: number; time: number }>();
  isDark = $state(false);

  explain(id: string): void {
    [this.explained, this.dialog] = [id, 'fault'];
  }

  reset(): void {
    [this.tab, this.showsPair, this.turns, this.reportNote] = ['findings', false, 0, ''];
    this.asks = this.seen = this.expected = undefined;
  }

  /** Returns the function that brings it back. */
  keep(): () => void {
    const { tab, showsPair, turns, reportNote, asks, seen, expected } = this;
    return () => Object.assign(this, { tab, showsPair, turns, reportNote, asks, seen, expected });
  }
}

export const ui = new Ui();
