// The engine as the window sees it. A worker thread hosts it on the desktop, and a Web Worker on the page.
import { createBirpc } from 'birpc';
import type { Span } from '../analysis/findings.ts';
import type { Setup } from '../analysis/setup.ts';
import { joinBytes } from '../base/arrays.ts';
import { toProblem } from '../base/errors.ts';
import type { OpenedFiles } from '../capture/capture.ts';
import type { Side } from '../compare/sides.ts';
import type { KeyedLimit } from '../editor/build.ts';
import type { Occurrence } from '../findings/rule.ts';
import type { Module } from '../modules/module.ts';
import { toGif } from '../report/animation.ts';
import { toCsv } from '../report/csv.ts';
import { type Contents, REPORT_FORMATS, SCREEN_FORMATS } from '../report/formats.ts';
import { toListing } from '../report/listing.ts';
import { reportOf, type ReportOptions } from '../report/report.ts';
import { CANCELLED, carriedOver, Loader } from './loader.ts';
import { tryModule } from './module-trial.ts';
import type { Told } from './observed.ts';
import { infoOf, type Opened, openUnder } from './opened.ts';
import type {
  EngineEvents,
  ExportKind,
  FrameQuery,
  Handle,
  OpenRequest,
  Outcome,
  RowQuery,
  StepKind,
  Target,
} from './protocol.ts';
import { Tab } from './tab.ts';

const IDLE_MS = 300;

export function createEngine(openFiles: (handle: Handle) => OpenedFiles | Promise<OpenedFiles>, events: EngineEvents) {
  const tabs = new Map<number, Tab>();
  let shown: Tab | undefined;
  const loader = new Loader(openFiles, events);

  const tab = (): Tab => {
    if (!shown) throw new Error('no capture is open');
    return shown;
  };
  const opened = (): Opened => tab().current;
  const results = (): NonNullable<Opened['results']> => {
    const found = opened().results;
    if (!found) throw new Error('the capture has no results');
    return found;
  };

  /** Makes a change, and gives what then shows. */
  function after(change: () => unknown): Outcome {
    change();
    const next = opened();
    const { replay, transfers } = next.results?.analysis ?? {};
    // While the window draws, so that the first seek finds its checkpoints made.
    setTimeout(
      () => shown?.current === next && transfers && replay?.stateAfter(Math.max(0, transfers.count - 1)),
      IDLE_MS,
    );
    return next.outcome;
  }

  function orProblem(change: () => unknown): Outcome {
    try {
      return after(change);
    } catch (error) {
      return { problem: toProblem(error) };
    }
  }

  const loading = (request: OpenRequest, into: Tab | undefined, place: (next: Opened) => Outcome): Promise<Outcome> =>
    loader
      .load(request, () => into?.home)
      .then(place)
      .catch((error: unknown) => (error === CANCELLED ? { cancelled: true } : { problem: toProblem(error) }));

  async function contentsOf(
    kind: ExportKind,
    time: number | undefined,
    span: Span,
    options: ReportOptions,
    told: Told,
  ): Promise<Contents> {
    const [{ analysis, observer }, { loaded }] = [results(), opened()];
    if (kind === 'comparison.html' || kind === 'comparison.json')
      return [(await tab().pairing?.exported(kind.endsWith('html') ? 'html' : 'json')) ?? ''];
    if (kind === 'gif') return [toGif(analysis, span)];
    if (kind === 'commands.csv') return toListing(analysis, 'csv', false, 'if needed');
    if (kind === 'init-sequence.c') return toListing(analysis, 'c');
    if (kind === 'commands.jsonl') return toListing(analysis, 'jsonl');
    const file = { name: loaded.files.name, sha256: await loaded.files.sha256() };
    const report = { ...reportOf(analysis, file, { ...(await observer.question(told)), at: time }), ...options };
    if (kind === 'csv') return toCsv(report, 'if needed');
    return { ...REPORT_FORMATS, ...SCREEN_FORMATS }[kind](report);
  }

  return {
    open(request: OpenRequest): Promise<Outcome> {
      const { tab: number = NaN } = request;
      const known = request.tab === undefined ? undefined : tabs.get(number);
      return loading(request, known, (next) =>
        after(() => {
          known?.reload(next);
          tabs.set(number, (shown = known ?? new Tab(next)));
        }),
      );
    },
    /** Reads all of a file whose start is open. Its tab need not be the one that shows. */
    readRest(request: OpenRequest): Promise<Outcome> {
      const known = tabs.get(request.tab ?? NaN);
      return loading(request, known, (next) => {
        known?.reload(next);
        return shown === known ? after(() => undefined) : next.outcome;
      });
    },
    search: (): Outcome => after(() => tab().replaceCurrent(loader.searched(opened()))),
    cancel: (): void => loader.cancel(),
    /** Analyses again from what was read. */
    configure: (setup: Setup, isConfirmed = false): Outcome =>
      after(() => {
        const { loaded, results: earlier } = opened();
        tab().replaceCurrent(openUnder(loaded, setup, carriedOver(opened(), setup, isConfirmed), earlier?.analysis));
      }),
    tryModule: (module: Module, rows: KeyedLimit[]) =>
      tryModule(opened().loaded.capture, infoOf(opened())?.setup ?? {}, module, rows),
    showTab: (number: number): Outcome => after(() => (shown = tabs.get(number))),
    closeTab(number: number): void {
      if (shown === tabs.get(number)) shown = undefined;
      tabs.delete(number);
    },
    /** What stands beside the shown capture. */
    company: () => ({
      pair: shown?.pairing?.view(),
      progress: shown?.progress,
    }),
    delaysAt: (times: number[]): number[] => times.map((time) => shown?.delayAt(time) ?? 0),

    /** Reads the capture that works. The one that is open stays, as the one that does not. */
    compareWith(request: OpenRequest): Promise<Outcome> {
      const comparing = tab();
      return loading(request, undefined, (good) => after(() => (shown = comparing).compareWith(good)));
    },
    compareWithPrevious: (): Outcome => orProblem(() => tab().compareWithPrevious()),
    compareWithTab: (number: number): Outcome =>
      orProblem(() => {
        const other = tabs.get(number);
        if (other) tab().compareWith(other.home);
      }),
    showSide: (side: Side): Outcome => after(() => Object.assign(tab().pairing ?? {}, { shown: side })),
    swapSides: (): Outcome => after(() => (tab().pairing = tab().pairing?.swapped())),
    endComparison: (): Outcome => after(() => tab().endComparison()),
    pairFrame: (time: number, otherNs?: number, keepsSymptom?: boolean) =>
      shown?.pairing?.frame(time, otherNs, keepsSymptom),
    pairTarget: (atNs: number, waitNs?: number) => shown?.pairing?.target(atNs, waitNs),

    frame: (query: FrameQuery) => results().screenView.frame(query),
    history: (time: number, x: number, y: number) => results().screenView.history(time, x, y),
    inside: (time: number) => results().screenView.inside(time),
    rows: (query: RowQuery, start: number, count: number) => results().rows.page(query, start, count),
    lineOf: (query: RowQuery, step: number) => results().rows.lineOf(query, step),
    waves: (view: Span, width: number, lanes: string[]) => opened().waves.waves(view, width, lanes),
    activity: (width: number) => opened().waves.activity(width),
    snap: (lanes: string[], time: number, radius: number) => opened().waves.snap(lanes, time, radius),
    edge: (lanes: string[], time: number, direction: 1 | -1) => opened().waves.edge(lanes, time, direction),
    measure: (lane: string, time: number) => opened().waves.measure(lane, time),
    margins: () => results().margins(),
    lastScreen: () => results().analysis.screenAt(),
    observe: (told: Told) => results().observer.observe(told),

    targetOfSteps: (first: number, last: number) => results().targets.ofSteps(first, last),
    targetOfStep: (step: number) => results().targets.ofStep(step),
    targetOfTime: (time: number) => results().targets.ofTime(time),
    targetOfRule: (rule: string, index?: number) => results().targets.ofRule(rule, index),
    targetOfMeasurement: (rule: string, worst: Occurrence) => results().targets.ofMeasurement(rule, worst),
    targetOfCause: (step: number) => results().targets.ofCause(step),
    neighbour: (kind: StepKind, time: number, direction: 1 | -1, selection?: Target) =>
      results().targets.neighbour(kind, time, direction, selection),

    async exported(
      kind: ExportKind,
      time: number | undefined,
      span: Span,
      options: ReportOptions = {},
      told: Told = { symptoms: [] },
    ): Promise<Uint8Array> {
      const encoder = new TextEncoder();
      return joinBytes(
        Array.from(await contentsOf(kind, time, span, options, told), (piece) =>
          typeof piece === 'string' ? encoder.encode(piece) : piece,
        ),
      );
    },
  };
}

export type Engine = ReturnType<typeof createEngine>;

export interface Port {
  post(message: unknown): void;
  on(listener: (message: unknown) => void): void;
}

export function serveEngine(port: Port, openFiles: Parameters<typeof createEngine>[0]): void {
  const engine = createEngine(openFiles, { progress: (fraction, stage) => void client.progress(fraction, stage) });
  const client = createBirpc<EngineEvents, Engine>(engine, { ...port, eventNames: ['progress'] });
}
