// Holds an expected picture against a screen: one of the screen's size, one of the turned size, or a smaller asset.
import type { Analysis } from '../../analysis/analysis.ts';
import { bestBy, range } from '../../base/arrays.ts';
import type { Size } from '../../controllers/kit/controller.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import { boxAround, compareOn, type Marked } from '../../picture/compare.ts';
import type { Bitmap } from '../../picture/pbm.ts';
import { type Point, turnedScreen, turnedSize } from '../../picture/turn.ts';
import { describeRegion } from '../regions.ts';
import type { Expectation, Outcome } from './expectation.ts';
import { NOT_AS_EXPECTED } from './faults.ts';
import { diagnosisOfFit, searchOf } from './fits.ts';
import { intactPlace } from './locate.ts';
import type { Fit } from './search.ts';
import { gridOfBitmap } from './view.ts';
import { addressesOf, diagnosisOfWrite } from './writes.ts';

const turned = (picture: Bitmap, turns: number): Screen => turnedScreen({ ...picture, on: true }, turns % 4);
const fitsIn = (inner: Size, outer: Size): boolean => inner.width <= outer.width && inner.height <= outer.height;
const hasSize = (one: Size, other: Size): boolean => fitsIn(one, other) && fitsIn(other, one);

function turnsAfter({ model, replay }: Analysis, steps: number): number {
  return model.turns?.(replay.stateAfter(steps)) ?? 0;
}

/** The first region is the first band of rows that have a wrong pixel. */
function diagnosisOfRegion(analysis: Analysis, marks: Uint8Array, width: number, steps: number): Diagnosis {
  const first = marks.indexOf(1);
  const pixel = { x: first % width, y: Math.floor(first / width) };
  let end = pixel.y * width;
  while (marks.subarray(end, end + width).includes(1)) end += width;
  const isOnlyOne = !marks.includes(1, end);
  const region = isOnlyOne
    ? ''
    : `The first wrong region is ${describeRegion([boxAround(marks.subarray(0, end), width)])}. `;
  return diagnosisOfWrite(analysis, addressesOf(analysis, pixel, steps), steps, {
    title: 'A part of the picture is wrong',
    cause: `${region}The first wrong pixel is at x ${pixel.x}, y ${pixel.y}.`,
  });
}

/** A quarter turn counts extra, since it may only lead from one orientation of the picture to the other. */
const oddnessOf = ({ steps }: Fit): number =>
  steps.length + steps.filter(({ transform }) => transform.kind === 'turn' && transform.size).length / 2;

class WholePicture implements Expectation {
  /** The picture as it may lie on the panel. */
  private readonly choices: Bitmap[];
  /** Whether it has neither the firmware's orientation nor the panel's. */
  private readonly isTurnUnknown: boolean;

  /** `turns` bring the panel to the orientation that the firmware draws in. */
  constructor(
    private readonly analysis: Analysis,
    private readonly picture: Bitmap,
    private readonly turns: number,
    panel: Size,
  ) {
    // As the firmware draws, or as the panel is mounted.
    const known = [...new Set([(4 - turns) % 4, 0])].filter((way) => hasSize(turnedSize(picture, way), panel));
    this.isTurnUnknown = known.length === 0;
    const ways = this.isTurnUnknown ? [1, 3] : known;
    this.choices = ways.map((way) => turned(picture, way));
  }

  isMetBy(screen: Screen): boolean {
    return this.nearest(screen).matches;
  }

  outcomeOf(screen: Screen, steps: number): Outcome {
    const { analysis, picture, choices, turns, isTurnUnknown } = this;
    const nearest = this.nearest(screen);
    const explain = (): Diagnosis => {
      // Firmware that never sets the rotation sends a turned picture as it is.
      const meants = [...choices.map((choice) => turned(choice, turns)), ...(isTurnUnknown ? [picture] : [])];
      const found = meants.flatMap((meant) => {
        const fit = searchOf(analysis, turned(screen, turns), meant).ofScreen(nearest.differingDots);
        return fit ? { fit, meant } : [];
      });
      const simplest = bestBy(found, ({ fit }) => -oddnessOf(fit)).at(0);
      return simplest
        ? diagnosisOfFit(analysis, simplest.fit, simplest.meant, (fixed) => this.isMetBy(fixed))
        : diagnosisOfRegion(analysis, nearest.marks, screen.width, steps);
    };
    const isTurned = !hasSize(picture, screen);
    const message = `${nearest.message}${isTurned ? ' The expected picture was rotated by 90° to fit the panel.' : ''}`;
    return { ...nearest, message, explain };
  }

  private nearest(screen: Screen): Marked {
    const compared = this.choices.map((choice) => compareOn(this.analysis.module, screen, choice));
    return bestBy(compared, ({ differingDots }) => -differingDots)[0];
  }
}

/** A copy of the screen with the asset drawn on it, as far as the screen goes. */
function withAsset(screen: Screen, asset: Bitmap, { x, y }: Point): Bitmap {
  const [dots, rgb] = [screen.dots.slice(), asset.rgb && screen.rgb?.slice()];
  const width = Math.min(asset.width, screen.width - x);
  for (const row of range(Math.min(asset.height, screen.height - y))) {
    const [from, to] = [row * asset.width, (y + row) * screen.width + x];
    dots.set(asset.dots.subarray(from, from + width), to);
    if (asset.rgb) rgb?.set(asset.rgb.subarray(3 * from, 3 * (from + width)), 3 * to);
  }
  return { ...screen, dots, rgb };
}

class Asset implements Expectation {
  constructor(
    private readonly analysis: Analysis,
    private readonly asset: Bitmap,
    private readonly turns: number,
  ) {}

  isMetBy(screen: Screen): boolean {
    return this.placeOn(screen) !== undefined;
  }

  outcomeOf(screen: Screen, steps: number): Outcome {
    const { analysis, asset, turns } = this;
    const name = `The expected picture (${asset.width}x${asset.height} pixels)`;
    const absent: Outcome = {
      matches: false,
      marks: new Uint8Array(screen.dots.length),
      differingDots: asset.dots.length,
      message: `${name} is not on the screen.`,
      explain: () =>
        NOT_AS_EXPECTED.of({
          title: 'The expected picture is not found',
          cause:
            'A picture that is smaller than the screen is searched for everywhere, also mirrored, rotated and packed in other ways.',
          fix: 'Check that the firmware draws it at this size, and before this moment (--at). A picture of the whole screen shows which pixels differ.',
        }),
    };
    const place = this.placeOn(screen);
    if (place)
      return {
        ...absent,
        matches: true,
        differingDots: 0,
        message: `${name} is on the screen, at x ${place.x}, y ${place.y}.`,
      };
    const upright = turned(screen, turns);
    const fit = searchOf(analysis, upright, asset).ofAsset();
    if (!fit) return absent;
    const marked = compareOn(analysis.module, screen, turned(withAsset(upright, asset, fit.place), 4 - turns));
    if (marked.matches) return absent;
    const explain = (): Diagnosis =>
      fit.steps.length
        ? diagnosisOfFit(analysis, fit, asset)
        : diagnosisOfRegion(analysis, marked.marks, screen.width, steps);
    return { ...marked, explain };
  }

  /** As the firmware draws; or as the panel lies, for a piece of a saved screen. */
  private placeOn(screen: Screen): Point | undefined {
    const isColour = Boolean(screen.rgb && this.asset.rgb);
    const placeAfter = (turns: number): Point | undefined =>
      intactPlace(gridOfBitmap(turned(screen, turns), isColour), gridOfBitmap(this.asset, isColour));
    return placeAfter(this.turns) ?? (this.turns ? placeAfter(0) : undefined);
  }
}

const ofOtherSize = ({ module }: Analysis, picture: Bitmap): Expectation => ({
  isMetBy: () => false,
  outcomeOf: (screen) => ({
    ...compareOn(module, screen, picture),
    explain: () =>
      NOT_AS_EXPECTED.of({
        title: 'The expected picture has another size',
        cause: `The picture has ${picture.width}x${picture.height} pixels, and the display ${screen.width}x${screen.height}. A picture must have the size of the display, or be smaller and have more than one colour.`,
        fix: 'Crop or scale the picture, or select the module that has this size (--module).',
      }),
  }),
});

/** A picture of one colour would be found in any empty area. */
const isFlat = ({ dots, rgb }: Bitmap): boolean =>
  rgb ? rgb.every((part, index) => part === rgb[index % 3]) : dots.every((dot) => dot === dots[0]);

export function expectedPicture(analysis: Analysis, picture: Bitmap, panel: Size, steps: number): Expectation {
  const turns = turnsAfter(analysis, steps);
  const sizes = [panel, turnedSize(panel, 1)];
  if (sizes.some((size) => hasSize(picture, size))) return new WholePicture(analysis, picture, turns, panel);
  const isAsset = sizes.some((size) => fitsIn(picture, size)) && !isFlat(picture);
  return isAsset ? new Asset(analysis, picture, turns) : ofOtherSize(analysis, picture);
}
