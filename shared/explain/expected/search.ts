// Searches for the transform, or the pair of them, that turns the expected picture into the screen.
import { bestBy, maxBy } from '../../base/arrays.ts';
import type { Point } from '../../picture/turn.ts';
import { likelyPlaces, placesWithin } from './locate.ts';
import { type Display, type Step, type Transform, transformed, TRANSFORMS } from './transforms.ts';
import { type Grid, gridOf, inkOf, isSame, NONE, samplesOf, viewOf } from './view.ts';

/** "Ink" is the pixels that are not background. A fit must account for this share of it, so a blank screen fits nothing. */
const LEAST_INK_KEPT = 0.4;
/** "Nearly": the pixels that stay wrong, as a share of the ink that is right. */
const MOST_WRONG = 0.2;
/** A transform leaves at most this share of the pixels that are wrong without it, and a second at most this of the rest. */
const [LEFT_BY_ONE, LEFT_BY_A_PAIR] = [0.25, 0.5];
const [SAMPLES, SHORTLIST] = [128, 16];
/** The pixels that one round of a search for an asset may visit. A count, so that every machine finds the same. */
const MOST_VISITS = 8_000_000;

const CORNER: Point = { x: 0, y: 0 };
type Kind = Transform['kind'];
/** The kinds that are tried one after the other. The amounts of a shift are searched for anew after each first step. */
const PAIRS: [Kind, Kind][] = [
  ['colour', 'colour'],
  ['colour', 'turn'],
  ['colour', 'order'],
  ['order', 'turn'],
  ['order', 'order'],
  ['colour', 'stride'],
];
const BEFORE_A_SHIFT: Record<'colour' | 'monochrome', Kind[]> = {
  colour: ['colour', 'turn'],
  monochrome: ['colour', 'turn', 'order'],
};

export interface Fit {
  steps: Step[];
  /** Where an asset lies. */
  place: Point;
  /** The pixels that still differ. */
  wrong: number;
}

interface Measured extends Fit {
  isNear: boolean;
  /** Of the same pixels, those that differ with no transform. */
  wrongBefore: number;
  /** Adds the ink that it does not account for, on either side. */
  cost: number;
}

export class Search {
  private readonly singles: Step[];
  private readonly background: number;
  private readonly ink: number;

  constructor(
    private readonly screen: Grid,
    private readonly meant: Grid,
    private readonly display: Display,
  ) {
    ({ background: this.background, ink: this.ink } = inkOf(meant));
    const steps = TRANSFORMS.filter(({ suits }) => suits?.(display) ?? true).flatMap((transform) =>
      (transform.amounts?.(meant, display) ?? [[]]).map((amounts) => ({ transform, amounts })),
    );
    const oddness = ({ transform, amounts }: Step): number =>
      transform.kind === 'stride' ? Math.abs(amounts[0] - meant.width) : 0;
    this.singles = bestBy(steps, (step) => -oddness(step));
  }

  /** For a picture of the whole screen. `differing` is the count of pixels that a fit must clearly improve on. */
  ofScreen(differing: number): Fit | undefined {
    const samples = samplesOf(this.screen, SAMPLES);
    const scoreOf = (steps: Step[]): number => {
      const { at } = transformed(this.meant, steps);
      let score = 0;
      for (const { x, y, value } of samples) {
        const due = at(x, y);
        if (due !== NONE) score += isSame(due, value) ? 1 : -2;
      }
      return score;
    };
    const best = (candidates: Step[][]): Measured | undefined =>
      this.bestOf(
        bestBy(candidates, scoreOf, SHORTLIST)
          .map((steps) => ({ steps, order: candidates.indexOf(steps) }))
          .sort((one, other) => one.order - other.order)
          .map(({ steps }) => this.measure(steps, CORNER, this.screen))
          .filter(({ wrong, wrongBefore }) => wrongBefore > 0 && wrong <= LEFT_BY_ONE * wrongBefore),
        differing,
      );
    const firsts = this.ofKinds(...BEFORE_A_SHIFT[this.display.isColour ? 'colour' : 'monochrome']);
    return simpler(
      best([...this.alone('colour', 'turn', 'order'), ...this.shiftsAfter([]), ...this.alone('stride')]),
      () => best([...firsts.flatMap((first) => this.shiftsAfter([first])), ...this.pairs()]),
    );
  }

  /** For a picture that is smaller than the screen. A fit with no steps is the asset itself, with some wrong pixels. */
  ofAsset(): Fit | undefined {
    const affordable = Math.ceil(MOST_VISITS / (this.screen.values.length + this.meant.values.length));
    const best = (candidates: Step[][], differing: number): Measured | undefined =>
      this.bestOf(
        candidates.slice(0, affordable).flatMap((steps) => {
          const part = gridOf(transformed(this.meant, steps));
          const places = likelyPlaces(this.screen, part, placesWithin(this.screen, part));
          return places.map((place) => this.measure(steps, place, part));
        }),
        differing,
      );
    const plain = best([[]], Infinity);
    const differing = plain?.cost ?? Infinity;
    const singles = this.alone('colour', 'turn', 'order', 'stride');
    return simpler(best(singles, differing), () => best(this.pairs(), differing)) ?? plain;
  }

  private ofKinds(...kinds: Kind[]): Step[] {
    return this.singles.filter(({ transform }) => kinds.includes(transform.kind));
  }

  private alone(...kinds: Kind[]): Step[][] {
    return this.ofKinds(...kinds).map((step) => [step]);
  }

  private pairs(): Step[][] {
    return PAIRS.flatMap(([firstKind, secondKind]) =>
      this.ofKinds(secondKind).flatMap((second) =>
        this.ofKinds(firstKind).flatMap((first) => (first.transform === second.transform ? [] : [[first, second]])),
      ),
    );
  }

  private shiftsAfter(steps: Step[]): Step[][] {
    const [right, bottom] = [this.screen.width >> 1, this.screen.height >> 1];
    const part = gridOf(transformed(this.meant, steps));
    const places = likelyPlaces(this.screen, part, { left: -right, top: -bottom, right, bottom });
    return this.ofKinds('shift').flatMap(({ transform, amounts }) =>
      places.filter(({ x, y }) => x || y).map(({ x, y }) => [...steps, { transform, amounts: [x, y, ...amounts] }]),
    );
  }

  private bestOf(measured: Measured[], differing: number): Measured | undefined {
    const fitting = measured.filter(({ isNear, wrong }) => isNear && wrong <= LEFT_BY_ONE * differing);
    return maxBy(fitting, ({ cost }) => -cost);
  }

  /** Compares every pixel of an area of the screen, whose corner is at `place`. */
  private measure(steps: Step[], place: Point, { width, height }: Grid): Measured {
    const { screen, meant, ink } = this;
    const { at } = transformed(meant, steps);
    const recolourings = steps.filter(({ transform }) => transform.kind === 'colour');
    const background = transformed(
      viewOf(meant, () => this.background),
      recolourings,
    ).at(0, 0);
    let [wrong, wrongBefore, kept, stray] = [0, 0, 0, 0];
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) {
        const shown = screen.at(place.x + x, place.y + y);
        if (shown === NONE) continue;
        const due = at(x, y);
        const isInk = !isSame(shown, background);
        if (due === NONE) stray += Number(isInk);
        else {
          if (!isSame(shown, due)) wrong++;
          else if (isInk) kept++;
          if (!isSame(shown, meant.at(x, y))) wrongBefore++;
        }
      }
    const isNear = kept >= LEAST_INK_KEPT * ink && wrong <= MOST_WRONG * kept;
    return { steps, place, wrong, wrongBefore, isNear, cost: wrong + stray + Math.max(0, ink - kept) };
  }
}

function simpler(single: Measured | undefined, findPair: () => Measured | undefined): Fit | undefined {
  if (single?.wrong === 0) return single;
  const pair = findPair();
  return !single || (pair && pair.wrong <= LEFT_BY_A_PAIR * single.wrong && pair.cost < single.cost) ? pair : single;
}
