// Tries a fix: replays the capture with its edit, and measures what changes. A counted budget keeps this quick.
import type { Analysis } from '../analysis/analysis.ts';
import { changesLines, type Edited, type Part, replayWith, SAME_LINES } from '../analysis/edited.ts';
import { bothPictures } from '../analysis/received.ts';
import { MS } from '../base/units.ts';
import { differsAt, PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import type { Edit } from '../findings/edit.ts';
import type { FaultId } from '../findings/fault.ts';
import { controllerOf } from '../modules/module.ts';
import { diagnoseCommands } from './diagnoses.ts';

/** The most steps in one trial: several frames of a colour display, or dozens of any other. */
const [MOST_STEPS_IN_COLOUR, MOST_STEPS] = [700_000, 60_000];
/** A gain that is measured against a final picture needs the whole capture. */
const MOST_STEPS_TO_A_GOAL = 1_500_000;
/** Stretching an interval changes the same neighbours in every byte, so a short part shows it. */
const STEPS_FOR_TIMING = 2000;
/** The steps of all trials together, in trials of the largest size. Every machine then finds the same. */
const BUDGET = 8;
/** In a long capture, the share of a trial that comes before the fault. */
const LEAD_IN = 1 / 2;
/** A pause this long ends a piece of drawing. */
const PAUSE = 4 * MS;
const MOST_PAUSES = 3;

/** Compares the picture without a fix and with it. The result is in pixels; more is better. */
export type Gain = (before: Screen, after: Screen) => number;

export interface Trial {
  changedPixels: number;
  /** The faults that the tried part has without the edit, and no longer has with it. */
  removes: FaultId[];
  /** Whether the edit brings a new violation that corrupts what is sent. */
  backfires: boolean;
  before: Screen;
  after: Screen;
  /** The moment of the two pictures, unless that is the end of the capture. */
  at?: number;
  firstChange: number;
}

export function differingPixels(before: Screen, after: Screen): number {
  if (before.dots.length !== after.dots.length) return before.dots.length;
  let count = 0;
  for (let pixel = 0; pixel < before.dots.length; pixel++) if (differsAt(before, after, pixel)) count++;
  return count;
}

/** The pixels that differ; none, if all of them only become unknown. */
function visibleChange(before: Screen, after: Screen): number {
  const showsAny =
    before.dots.length !== after.dots.length ||
    after.dots.some((dot, pixel) => dot !== PIXEL_UNKNOWN && differsAt(before, after, pixel));
  return showsAny ? differingPixels(before, after) : 0;
}

/** Whether a fix has an effect, but the capture does not show what the display would show after it. */
export const onlyTurnsUnknown = ({ before, after }: Pick<Trial, 'before' | 'after'>): boolean =>
  visibleChange(before, after) === 0 && differingPixels(before, after) > 0;

/** Without the writes that a busy controller drops. */
export const screenAsSeen = (analysis: Analysis, time = Infinity): Screen =>
  bothPictures(analysis, time)?.received ?? analysis.screenAt(time);

interface Faults {
  all: Set<FaultId>;
  harmful: Set<FaultId>;
}

function faultsOf({ analysis, carried }: Pick<Edited, 'analysis' | 'carried'>, countsUnconfirmed: boolean): Faults {
  const findings = [...analysis.findings, ...carried, ...(countsUnconfirmed ? analysis.unconfirmed : [])];
  const faults = [
    ...findings.map(({ rule, weight }) => ({ id: rule, weight })),
    ...diagnoseCommands(analysis).diagnoses,
  ];
  return {
    all: new Set(faults.map(({ id }) => id)),
    harmful: new Set(faults.flatMap(({ id, weight }) => (weight === 'tolerated' ? [] : id))),
  };
}

/** The first few moments after a step at which the bus pauses, before the end of the part. */
function pausesAfter({ transfers: { opens, closes } }: Analysis, step: number, { to }: Part): number[] {
  const pauses: number[] = [];
  for (let last = Math.max(0, step); last < to - 1 && pauses.length < MOST_PAUSES; last++)
    if (opens[last + 1] - closes[last] >= PAUSE) pauses.push(closes[last]);
  return pauses;
}

export class Trials {
  private readonly mostSteps: number;
  private stepsLeft: number;
  private readonly unedited = new Map<string, { analysis: Analysis; faults: Faults }>();

  constructor(
    private readonly analysis: Analysis,
    private readonly gain: Gain = visibleChange,
  ) {
    const usual = controllerOf(analysis.module).isColour ? MOST_STEPS_IN_COLOUR : MOST_STEPS;
    this.mostSteps = gain === visibleChange ? usual : MOST_STEPS_TO_A_GOAL;
    this.stepsLeft = BUDGET * this.mostSteps;
  }

  /**
   * `step` is where the fault begins. With `isProbe`, the edit only forgets transfers, and a fault that the capture
   * can then no longer confirm counts as removed. Gives nothing once the budget is spent.
   */
  run(edit: Edit, step: number, isProbe = false): Trial | undefined {
    const part = this.partAround(step, edit.retime ? STEPS_FOR_TIMING : this.mostSteps);
    if (this.stepsLeft < part.to - part.from) return undefined;
    this.stepsLeft -= part.to - part.from;
    const base = this.withoutEdit(part, changesLines(edit));
    const edited = replayWith(this.analysis, edit, part);
    const left = faultsOf(edited, !isProbe);
    const isRemoved = (id: FaultId): boolean => !(base.faults.harmful.has(id) ? left.harmful : left.all).has(id);

    const picturesAt = (time: number): Pick<Trial, 'before' | 'after' | 'changedPixels'> => {
      const [before, after] = [screenAsSeen(base.analysis, time), screenAsSeen(edited.analysis, edited.timeOf(time))];
      return { before, after, changedPixels: isProbe ? 0 : this.gain(before, after) };
    };
    const isCut = part.to < this.analysis.transfers.count;
    const atEnd = { ...picturesAt(Infinity), at: isCut ? base.analysis.capture.duration : undefined };
    // A fault that is drawn over later was still seen for a while.
    const pauses = atEnd.changedPixels === 0 && !isProbe ? pausesAfter(this.analysis, step, part) : [];
    const pause = pauses.find((time) => picturesAt(time).changedPixels > 0);
    return {
      ...(pause === undefined ? atEnd : { ...picturesAt(pause), at: pause }),
      removes: [...base.faults.all].filter(isRemoved),
      backfires: edited.analysis.findings.some(
        ({ rule, weight, occurrences }) =>
          weight === 'spoils' && occurrences.rule.corrupts && !base.faults.all.has(rule),
      ),
      firstChange: edited.firstChange,
    };
  }

  /** A fault of the final state has no step, and is tried from the start, where settings are made. */
  private partAround(step: number, steps: number): Part {
    const { count } = this.analysis.transfers;
    const isEarly = step >= count || step < (1 - LEAD_IN / 2) * steps;
    const from = isEarly || count <= steps ? 0 : this.analysis.commands.startOfByte(Math.floor(step - LEAD_IN * steps));
    return { from, to: Math.min(count, from + steps) };
  }

  private withoutEdit(part: Part, decodesLines: boolean): { analysis: Analysis; faults: Faults } {
    const isWhole = part.to - part.from === this.analysis.transfers.count;
    const key = isWhole ? '' : `${part.from} ${part.to} ${decodesLines}`;
    let known = this.unedited.get(key);
    if (!known) {
      const base = isWhole
        ? { analysis: this.analysis, carried: [] }
        : replayWith(this.analysis, decodesLines ? SAME_LINES : {}, part);
      this.unedited.set(key, (known = { analysis: base.analysis, faults: faultsOf(base, false) }));
    }
    return known;
  }
}
