import { type Sample, SAMPLES } from '../../samples/catalog.ts';
import type { Setup } from '../../shared/analysis/setup.ts';
import type { Problem } from '../../shared/base/errors.ts';
import type { Side } from '../../shared/compare/sides.ts';
import type { Readiness } from '../../shared/session/actions.ts';
import {
  captureIn,
  type CaptureInfo,
  type OpenRequest,
  type Outcome,
  type Overview,
  type PairView,
  type Progress,
} from '../../shared/session/protocol.ts';
import { remember, rememberLanes } from '../../shared/session/remembered.ts';
import type { ShellEvent, Shown } from '../../shared/session/shell.ts';
import { DEFAULT_SETTINGS } from '../../shared/stored/settings-file.ts';
import { thumbnailOf } from '../drawing/pictures.ts';
import { engine, listeners, shell } from './connection.ts';
import { lanes } from './lanes.svelte.ts';
import { askAgain } from './latest.svelte.ts';
import { playhead } from './playhead.svelte.ts';
import { type FileTab, type Source, tabs } from './tabs.svelte.ts';
import { ui } from './ui.svelte.ts';

/** Marking goes through every step, which would hold up the first picture of a longer capture. */
const MOST_STEPS_MARKED_UNASKED = 200_000;
/** A hidden window draws no frames. */
const LONGEST_FRAME_MS = 500;

type OpenEvent = Extract<ShellEvent, { type: 'open' }>;

const nextFrame = (): Promise<unknown> =>
  new Promise((resolve) => (requestAnimationFrame(resolve), setTimeout(resolve, LONGEST_FRAME_MS)));

/** The engine answers in order, and what the window asks in order to draw must not queue behind a long task. */
async function afterDrawing(): Promise<void> {
  for (let frame = 0; frame < 3; frame++) await nextFrame();
}

/** Whether the whole of a file is decoded as its start was, so that each command stays where it is. */
function isRestOf(start: Overview | undefined, whole: Overview | undefined): boolean {
  const decodingOf = ({ module, map }: Overview): string => JSON.stringify([module.id, map]);
  return Boolean(start?.isUnfinished && whole && !whole.isUnfinished && decodingOf(start) === decodingOf(whole));
}

/** The capture that shows, and its setup. */
class Session {
  capture = $state.raw<CaptureInfo>();
  /** The results of that capture; or else, why it has none. With neither, its display is being searched for. */
  overview = $state.raw<Overview>();
  obstacle = $state.raw<Problem>();
  /** What went wrong with something else, such as a file that could not be read. */
  problem = $state.raw<Problem & { file?: string }>();
  notice = $state.raw<{ text: string; fades: boolean }>();
  loading = $state.raw<{ name: string; tab?: number; fraction: number; stage: 'reading' | 'analysing' }>();
  /** While two captures are compared. */
  pair = $state.raw<PairView>();
  /** Once the file has been exported again. */
  progress = $state.raw<Progress>();
  /** Changes with the results, except when they only grow, so that the panels keep their place then. */
  viewKey = $state(0);
  isRerunning = $state(false);
  settings = $state.raw(DEFAULT_SETTINGS);
  /** The sample that is to be compared with the one that is being opened. */
  private twin: string | undefined;
  private loads = 0;
  private reruns = 0;

  constructor() {
    listeners.progress = (fraction, stage) => (this.loading &&= { ...this.loading, fraction, stage });
    lanes.onmove = (order) => {
      if (this.capture && !this.isSample) shell.storeSettings(rememberLanes(this.settings, this.capture, order));
    };
  }

  get readiness(): Readiness {
    if (this.overview?.isUnfinished) return 'start';
    return this.overview ? 'results' : this.capture ? 'capture' : 'nothing';
  }

  /** Whether the file that is being read is the one whose start shows. */
  get isCompleting(): boolean {
    return this.readiness === 'start' && this.loading?.tab === tabs.activeId;
  }

  get setup(): Setup {
    return this.capture?.setup ?? {};
  }

  private get isSample(): boolean {
    return (this.pair?.shown === this.pair?.home ? tabs.active?.source : tabs.active?.other)?.isSample ?? false;
  }

  async open({ handle, key, name, sample, isReload, isSecond, follows }: OpenEvent): Promise<void> {
    const known = isSecond ? tabs.active : tabs.all.find((tab) => tab.key === (follows ?? key));
    if ((isReload || isSecond) && !known) return;
    const id = known?.id ?? this.loads + 1;
    const outcome = await this.load(isSecond ? engine.compareWith : engine.open, name, {
      handle,
      tab: id,
      setup: SAMPLES.find(({ file }) => file === sample)?.setup,
      isProgressive: !isSecond && !sample,
      isNextSave: follows !== undefined,
    });
    if ('cancelled' in outcome) return;
    if ('problem' in outcome && !outcome.capture) return void (this.problem = { ...outcome.problem, file: name });
    const source = { handle, isSample: sample !== undefined };
    tabs.put(known && isSecond ? { ...known, other: source } : { ...known, id, key, name, source });
    tabs.activate(id);
    if (!known) ui.reset();
    if (isSecond) ui.showsPair = true;
    if (this.notice?.fades) this.notice = undefined;
    const isSameTab = known !== undefined && !isSecond;
    if (isSameTab) await playhead.follow((times) => engine.delaysAt(times));
    await this.take(outcome, isSameTab);
    if (this.twin && sample) shell.openSample(this.twin, true);
    this.twin = undefined;
    if (!captureIn(outcome)?.isUnfinished) return;
    await afterDrawing();
    if (id === tabs.activeId && !this.loading) await this.readRest();
  }

  /** Completes a long file whose start shows. */
  async readRest(): Promise<void> {
    const tab = tabs.active;
    if (!tab) return;
    const { id, name, source } = tab;
    const outcome = await this.load(engine.readRest, name, { handle: source.handle, tab: id });
    if ('cancelled' in outcome) return;
    if ('problem' in outcome && !outcome.capture) return void (this.problem = { ...outcome.problem, file: name });
    if ('overview' in outcome && tabs.all.find((other) => other.id === id)?.isChangedEarly)
      this.keepSetup(outcome.overview);
    if (id === tabs.activeId) await this.take(outcome, true);
  }

  private async load(
    call: (request: OpenRequest) => Promise<Outcome>,
    name: string,
    request: Omit<OpenRequest, 'remembered'>,
  ): Promise<Outcome> {
    const load = ++this.loads;
    this.loading = { name, tab: request.tab, fraction: 0, stage: 'reading' };
    const { setups, captures } = this.settings;
    const outcome = await call({ ...request, remembered: { setups, captures } });
    if (load === this.loads) this.loading = undefined;
    return outcome;
  }

  openSamplePair({ file, twin }: Sample): void {
    this.twin = twin;
    shell.openSample(file);
  }

  /** With no id, the first screen shows. */
  async showTab(id: number | undefined): Promise<void> {
    if (id === tabs.activeId) return;
    // What shows is about to be another capture, so nothing more is asked about this one.
    this.capture = this.overview = this.obstacle = this.pair = this.progress = this.problem = undefined;
    tabs.activate(id);
    if (id === undefined) this.announce();
    else await this.take(await engine.showTab(id), true);
  }

  async close(id = tabs.activeId): Promise<void> {
    if (id === undefined) return;
    if (this.loading?.name === tabs.all.find((tab) => tab.id === id)?.name) this.cancel();
    const next = tabs.remove(id);
    if (id === tabs.activeId) await this.showTab(next?.id);
    void engine.closeTab(id);
    this.announce();
  }

  async showSide(side: Side): Promise<void> {
    if (!this.pair || side === this.pair.shown) return;
    this.pair = { ...this.pair, shown: side };
    await this.take(await engine.showSide(side), false, this);
  }

  async swapSides(): Promise<void> {
    await this.take(await engine.swapSides(), true);
  }

  async compareWithPrevious(): Promise<void> {
    await this.showPair(await engine.compareWithPrevious());
  }

  async compareWithTab({ id, source }: FileTab): Promise<void> {
    await this.showPair(await engine.compareWithTab(id), source);
  }

  private async showPair(outcome: Outcome, other?: Source): Promise<void> {
    if ('problem' in outcome && !outcome.capture) return void (this.problem = outcome.problem);
    if (tabs.active) tabs.put({ ...tabs.active, other });
    ui.showsPair = true;
    await this.take(outcome, true);
  }

  async endComparison(): Promise<void> {
    const isHomeShown = this.pair?.shown === this.pair?.home;
    await this.take(await engine.endComparison(), isHomeShown);
  }

  cancel(): void {
    this.loading = undefined;
    void engine.cancel();
  }

  /** Re-runs with some of the setup changed; `undefined` takes a value back to its default. */
  change(changes: Setup): Promise<void> {
    return this.replaceSetup({ ...this.setup, ...changes });
  }

  async replaceSetup(whole: Setup, isConfirmed = false): Promise<void> {
    const { activeId } = tabs;
    if (activeId === undefined) return;
    const setup: Setup = Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== undefined));
    // A second change may come before the answer to this one.
    this.capture &&= { ...this.capture, setup };
    this.isRerunning = true;
    const rerun = ++this.reruns;
    const [outcome, company] = await Promise.all([engine.configure(setup, isConfirmed), engine.company()]);
    // An older answer would put its setup back, and the next change would build on that.
    if (rerun !== this.reruns) return;
    this.isRerunning = false;
    if (activeId !== tabs.activeId) return;
    await this.take(outcome, true, company);
    const { overview } = this;
    if (!overview || !tabs.active || this.isSample) return;
    if (overview.isUnfinished) tabs.put({ ...tabs.active, isChangedEarly: true });
    else this.keepSetup(overview);
  }

  private keepSetup(overview: Overview): void {
    const confirmed = { wiring: !overview.rememberedWiring, module: !overview.rememberedModule };
    shell.storeSettings(remember(this.settings, overview, overview.setup, confirmed));
  }

  private async take(
    outcome: Outcome,
    isSameFile: boolean,
    company?: Pick<Session, 'pair' | 'progress'>,
  ): Promise<void> {
    const { activeId } = tabs;
    const { pair, progress } = company ?? (await engine.company());
    const [capture, overview] = [captureIn(outcome), 'overview' in outcome ? outcome.overview : undefined];
    if (!capture || !tabs.active || activeId !== tabs.activeId) return;
    const order = this.settings.laneOrders.find(({ channels }) => channels === capture.channelKey)?.order;
    const isExtended = isSameFile && isRestOf(this.overview, overview);
    if (isExtended) playhead.extend(capture);
    else playhead.adopt(capture, isSameFile);
    lanes.adopt(capture.lanes, overview !== undefined, isSameFile, order);
    [this.capture, this.overview, this.pair, this.progress] = [capture, overview, pair, progress];
    this.obstacle = 'problem' in outcome ? outcome.problem : undefined;
    this.problem = undefined;
    if (isExtended) this.keepView();
    else this.startView();
    if ('unsearched' in outcome) return this.search(activeId);
    if (pair?.shown !== pair?.home) return this.announce();
    const final = overview?.isUnfinished ? undefined : overview;
    tabs.put({ ...tabs.active, picture: final?.picture, other: pair && tabs.active.other });
    this.announce();
    if (final && !this.isSample) void this.keepGlance(final);
  }

  private startView(): void {
    const { overview, pair } = this;
    this.viewKey++;
    ui.showsPair &&= pair !== undefined;
    ui.dot = undefined;
    // Where the real display may show something else, one clean picture would mislead.
    ui.compares = overview?.endsDiffering ?? false;
    const isShort = overview !== undefined && !overview.isUnfinished && overview.steps <= MOST_STEPS_MARKED_UNASKED;
    ui.marksRisk = isShort && overview.pictureKind !== undefined && !ui.compares;
  }

  private keepView(): void {
    ui.compares ||= this.overview?.endsDiffering ?? false;
    askAgain();
  }

  private async search(id: number | undefined): Promise<void> {
    await afterDrawing();
    if (id !== tabs.activeId || this.overview || this.obstacle) return;
    const outcome = await engine.search();
    if (id === tabs.activeId) await this.take(outcome, !playhead.isAsOpened);
  }

  private async keepGlance(overview: Overview): Promise<void> {
    const { duration: time, endsDiffering: compares, module, picture, answer } = overview;
    const { screen, received = screen } = await engine.frame({ time, compares, blinks: false, marksRisk: false });
    if (overview === this.overview) this.announce({ picture, answer, image: thumbnailOf(received, module) });
  }

  private announce(glance?: Shown['glance']): void {
    shell.shown({
      readiness: this.readiness,
      open: tabs.all.map(({ source }) => source.handle),
      others: tabs.all.flatMap(({ other }) => other?.handle ?? []),
      current: tabs.active?.source.handle,
      glance,
    });
  }
}

export const session = new Session();
