import { SAMPLES } from '../../samples/catalog.ts';
import type { Setup } from '../../shared/analysis/setup.ts';
import type { Problem } from '../../shared/base/errors.ts';
import type { CaptureInfo, Handle, Outcome, Overview } from '../../shared/session/protocol.ts';
import type { ShellEvent } from '../../shared/session/shell.ts';
import { DEFAULT_SETTINGS } from '../../shared/stored/settings-file.ts';
import { engine, listeners, shell } from './connection.ts';
import { playhead } from './playhead.svelte.ts';
import { ui } from './ui.svelte.ts';

const MOST_SETUPS_REMEMBERED = 50;

type OpenEvent = Extract<ShellEvent, { type: 'open' }>;
interface Source {
  handle: Handle;
  isSample: boolean;
}

/** What is loaded, and under which setup. */
class Session {
  overview = $state.raw<Overview>();
  /** A capture and a setup that did not work out, which the user may still mend. */
  attempt = $state.raw<CaptureInfo>();
  problem = $state.raw<Problem & { file?: string }>();
  notice = $state.raw<{ text: string; fades: boolean }>();
  loading = $state.raw<{ name: string; fraction: number; stage: 'reading' | 'analysing' }>();
  isRerunning = $state(false);
  settings = $state.raw(DEFAULT_SETTINGS);
  private shown: Source | undefined;
  private attempted: Source | undefined;
  private loads = 0;

  constructor() {
    listeners.progress = (fraction, stage) => (this.loading &&= { ...this.loading, fraction, stage });
  }

  /** The capture that the controls act on. */
  get capture(): CaptureInfo | undefined {
    return this.attempt ?? this.overview;
  }

  /** The results of that capture and setup, if they gave any. */
  get results(): Overview | undefined {
    return this.attempt ? undefined : this.overview;
  }

  get setup(): Setup {
    return this.capture?.setup ?? {};
  }

  async open({ handle, name, sample, isReload }: OpenEvent): Promise<void> {
    const load = ++this.loads;
    this.loading = { name, fraction: 0, stage: 'reading' };
    const setup = isReload ? this.overview?.setup : SAMPLES.find(({ file }) => file === sample)?.setup;
    const outcome = await engine.open({ handle, setup, remembered: this.settings.setups });
    if (load === this.loads) this.loading = undefined;
    if ('cancelled' in outcome) return;
    if ('overview' in outcome && !isReload)
      Object.assign(ui, { tab: 'findings', showsSetup: false, compares: false, marksRisk: false });
    if ('problem' in outcome && outcome.capture) ui.showsSetup = true;
    this.take(outcome, { handle, isSample: sample !== undefined }, name, Boolean(isReload));
    if ('overview' in outcome)
      this.notice = isReload
        ? { text: `${name} changed, and was read again.`, fades: true }
        : this.notice?.fades
          ? undefined
          : this.notice;
  }

  cancel(): void {
    this.loading = undefined;
    void engine.cancel();
  }

  /** Re-runs with some of the setup changed; `undefined` takes a value back to its default. */
  change(changes: Setup): Promise<void> {
    return this.replaceSetup({ ...this.setup, ...changes });
  }

  async replaceSetup(whole: Setup): Promise<void> {
    const source = this.attempted ?? this.shown;
    if (!source) return;
    const setup: Setup = Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== undefined));
    this.isRerunning = true;
    const outcome = await engine.configure(setup);
    this.isRerunning = false;
    this.take(outcome, source, source === this.shown ? undefined : this.attempt?.name, source === this.shown);
    if (!('overview' in outcome) || source.isSample) return;
    const { channelKey } = outcome.overview;
    const others = this.settings.setups.filter(({ channels }) => channels !== channelKey);
    const own = Object.keys(setup).length ? [{ channels: channelKey, setup }] : [];
    shell.storeSettings({ setups: [...own, ...others].slice(0, MOST_SETUPS_REMEMBERED) });
  }

  /** Goes back to what was open. */
  dismissProblem(): void {
    if (this.attempted && this.attempted !== this.shown) ui.showsSetup = false;
    this.problem = this.attempt = this.attempted = undefined;
    void engine.discardPending();
  }

  close(): void {
    this.dismissProblem();
    playhead.pause();
    this.overview = this.shown = ui.dot = undefined;
    ui.showsSetup = false;
    shell.shown(undefined);
    void engine.close();
  }

  private take(outcome: Outcome, source: Source, file: string | undefined, keepsPlace: boolean): void {
    if ('overview' in outcome) {
      playhead.adopt(outcome.overview, keepsPlace);
      this.overview = outcome.overview;
      this.problem = this.attempt = this.attempted = ui.dot = undefined;
      this.shown = source;
      shell.shown(source.handle);
    } else if ('problem' in outcome) {
      if (!outcome.capture) this.dismissProblem();
      this.problem = { ...outcome.problem, file };
      [this.attempt, this.attempted] = [outcome.capture, outcome.capture && source];
    }
  }
}

export const session = new Session();
