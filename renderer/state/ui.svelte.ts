export type Tab = 'findings' | 'commands' | 'timing' | 'controller' | 'setup';

/** What is showing, as opposed to what is loaded. */
class Ui {
  tab = $state<Tab>('findings');
  dialog = $state<'export' | 'help' | 'lanes' | 'manual' | 'fault' | 'module'>();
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
  /** What the user has just said of the real display. `picture` is one of the variants. */
  seen = $state<'blank' | 'other' | 'picture'>();
  /** The pixel whose history is showing, and the moment at which it was asked for. */
  dot = $state.raw<{ x: number; y: number; time: number }>();
  isDark = $state(false);

  explain(id: string): void {
    [this.explained, this.dialog] = [id, 'fault'];
  }

  reset(): void {
    [this.tab, this.showsPair, this.turns, this.reportNote] = ['findings', false, 0, ''];
  }

  /** Returns the function that brings it back. */
  keep(): () => void {
    const { tab, showsPair, turns, reportNote } = this;
    return () => Object.assign(this, { tab, showsPair, turns, reportNote });
  }
}

export const ui = new Ui();
