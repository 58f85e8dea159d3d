// The engine as the window sees it. A worker thread hosts it on the desktop, and a Web Worker on the page.
import { createBirpc } from 'birpc';
import type { Span } from '../analysis/findings.ts';
import type { Setup } from '../analysis/setup.ts';
import { channelPolicyOf } from '../analysis/spare-channels.ts';
import { joinBytes } from '../base/arrays.ts';
import { toProblem } from '../base/errors.ts';
import type { OpenedFiles } from '../capture/capture.ts';
import { readCapture } from '../capture/read.ts';
import type { Side } from '../compare/sides.ts';
import { toGif } from '../picture/animation.ts';
import { toCsv } from '../report/csv.ts';
import { type Contents, REPORT_FORMATS, SCREEN_FORMATS } from '../report/formats.ts';
import { toListing } from '../report/listing.ts';
import { reportOf } from '../report/report.ts';
import { infoOf, type Opened, openUnder } from './opened.ts';
import { Pairing } from './pairing.ts';
import type {
  CaptureInfo,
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
import { keysOf, recall } from './remembered.ts';

const BREATH_MS = 30;
const IDLE_MS = 300;
const CANCELLED = new Error('cancelled');

/** What was remembered stays so until the user chooses a module, and an offer stands until it is taken. */
function stillCarried(opened: Opened, setup: Setup): Pick<CaptureInfo, 'isSetupRemembered' | 'withheld'> {
  const before = infoOf(opened);
  const isKept = Object.keys(setup).length > 0 && JSON.stringify(setup.module) === JSON.stringify(before?.setup.module);
  const isOffered = Object.keys(before?.withheld ?? {}).every((key) => !(key in setup));
  return {
    isSetupRemembered: isKept && Boolean(before?.isSetupRemembered),
    withheld: isKept && isOffered ? before?.withheld : undefined,
  };
}

/** Lets waiting messages in, a cancel among them. */
const breathe = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

export function createEngine(openFiles: (handle: Handle) => OpenedFiles | Promise<OpenedFiles>, events: EngineEvents) {
  let current: Opened | undefined;
  let pairing: Pairing | undefined;
  let loads = 0;

  const opened = (): Opened => {
    if (!current) throw new Error('no capture is open');
    return current;
  };
  const results = (): NonNullable<Opened['results']> => {
    const own = opened().results;
    if (!own) throw new Error('the capture has no results');
    return own;
  };

  function adopt(taken: Opened | Pairing): Outcome {
    pairing = taken instanceof Pairing ? taken : undefined;
    const next = (current = taken instanceof Pairing ? taken.current : taken);
    const { replay, transfers } = next.results?.analysis ?? {};
    // While the window draws, so that the first seek finds its checkpoints made.
    setTimeout(() => current === next && transfers && replay?.stateAfter(Math.max(0, transfers.count - 1)), IDLE_MS);
    return next.outcome;
  }

  async function load({ handle, setup, remembered, previous }: OpenRequest, ticket: number): Promise<Opened> {
    let breathedAt = 0;
    const checkpoint = async (fraction: number, stage: 'reading' | 'analysing'): Promise<void> => {
      events.progress(fraction, stage);
      await breathe();
      breathedAt = Date.now();
      if (ticket !== loads) throw CANCELLED;
    };
    const files = await openFiles(handle);
    const capture = await readCapture(files.sources, {
      // A skipped channel is read all the same, since the next setup may want it.
      policy: channelPolicyOf({ map: (setup ?? previous)?.map }),
      onProgress: (fraction) => (Date.now() - breathedAt > BREATH_MS ? checkpoint(fraction, 'reading') : undefined),
    });
    await checkpoint(1, 'analysing');
    const loaded = { files, capture, keys: keysOf(files.name, capture) };
    const recalled = setup || previous ? {} : recall(remembered, loaded.keys);
    const withheld = previous?.ignore ? { ignore: previous.ignore } : recalled.withheld;
    const chosen = previous ? { ...previous, ignore: undefined } : (setup ?? recalled.setup);
    let next = openUnder(loaded, chosen ?? {}, { isSetupRemembered: recalled.setup !== undefined, withheld });
    // The same channel names may be on another bench today.
    if (recalled.setup && !next.results) next = openUnder(loaded, {}, { isSetupRemembered: false });
    await checkpoint(1, 'analysing');
    return next;
  }

  const loading = (request: OpenRequest, place: (next: Opened) => Opened | Pairing): Promise<Outcome> =>
    load(request, ++loads)
      .then((next) => adopt(place(next)))
      .catch((error: unknown) => (error === CANCELLED ? { cancelled: true } : { problem: toProblem(error) }));

  const inPlace = (next: Opened): Opened | Pairing => pairing?.replacing(next) ?? next;

  async function contentsOf(kind: ExportKind, time: number | undefined, span: Span): Promise<Contents> {
    const [{ analysis }, { loaded }] = [results(), opened()];
    if (kind === 'comparison.html' || kind === 'comparison.json')
      return [(await pairing?.exported(kind.endsWith('html') ? 'html' : 'json')) ?? ''];
    if (kind === 'gif') return [toGif(analysis, span)];
    if (kind === 'commands.csv') return toListing(analysis, 'csv', false, 'if needed');
    if (kind === 'set-up.c') return toListing(analysis, 'c');
    if (kind === 'commands.jsonl') return toListing(analysis, 'jsonl');
    const report = reportOf(analysis, { name: loaded.files.name, sha256: await loaded.files.sha256() }, time);
    if (kind === 'csv') return toCsv(report, 'if needed');
    return { ...REPORT_FORMATS, ...SCREEN_FORMATS }[kind](report);
  }

  return {
    open: (request: OpenRequest): Promise<Outcome> =>
      loading(request, (next) => (request.previous ? inPlace(next) : next)),
    cancel: (): void => void loads++,
    /** Analyses again from what was read. */
    configure: (setup: Setup): Outcome =>
      adopt(inPlace(openUnder(opened().loaded, setup, stillCarried(opened(), setup), opened().results?.analysis))),
    close: (): void => (current = pairing = undefined),

    /** Reads the capture that works. The one that is open stays, as the one that does not. */
    compareWith: (request: OpenRequest): Promise<Outcome> =>
      loading(request, (good) => Pairing.of({ good, bad: pairing?.sides.bad ?? opened() })),
    showSide: (shown: Side): Outcome => adopt(pairing ? Object.assign(pairing, { shown }) : opened()),
    swapSides: (): Outcome => adopt(pairing?.swapped() ?? opened()),
    endComparison: (): Outcome => adopt(opened()),
    pair: () => pairing?.view(),
    pairFrame: (time: number, otherNs?: number) => pairing?.frame(time, otherNs),
    pairTarget: (atNs: number, waitNs?: number) => pairing?.target(atNs, waitNs),

    frame: (query: FrameQuery) => results().glass.frame(query),
    history: (time: number, x: number, y: number) => results().glass.history(time, x, y),
    inside: (time: number) => results().glass.inside(time),
    rows: (query: RowQuery, start: number, count: number) => results().rows.page(query, start, count),
    lineOf: (query: RowQuery, step: number) => results().rows.lineOf(query, step),
    waves: (view: Span, width: number, lanes: string[]) => opened().waves.waves(view, width, lanes),
    activity: (width: number) => opened().waves.activity(width),
    snap: (lanes: string[], time: number, radius: number) => opened().waves.snap(lanes, time, radius),
    edge: (lanes: string[], time: number, direction: 1 | -1) => opened().waves.edge(lanes, time, direction),
    measure: (lane: string, time: number) => opened().waves.measure(lane, time),
    histograms: () => results().histograms(),

    targetOfSteps: (first: number, last: number) => results().targets.ofSteps(first, last),
    targetOfStep: (step: number) => results().targets.ofStep(step),
    targetOfTime: (time: number) => results().targets.ofTime(time),
    targetOfRule: (rule: string, index?: number) => results().targets.ofRule(rule, index),
    neighbour: (kind: StepKind, time: number, direction: 1 | -1, selection?: Target) =>
      results().targets.neighbour(kind, time, direction, selection),

    async exported(kind: ExportKind, time: number | undefined, span: Span): Promise<Uint8Array> {
      const encoder = new TextEncoder();
      return joinBytes(
        Array.from(await contentsOf(kind, time, span), (piece) =>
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
