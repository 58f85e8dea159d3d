// Each write of pixels as a whole: its window, its length, and the rules on how the two fit.
import { counted } from '../../../base/text.ts';
import { MS } from '../../../base/units.ts';
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import type { FindingLog } from '../../../findings/finding-log.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Target } from '../../kit/controller.ts';
import type { Depth } from './chips.ts';
import { type Area, type Fitting, heightOf, panelArea, pixelsIn, widthOf } from './geometry.ts';
import { OVERRUN } from './pixel-rules.ts';
import { bytesInGroup, pixelsOf } from './pixels.ts';
import type { Rules } from './rules.ts';
import { FACT } from './state.ts';

/** In a smaller window, the byte count may match the other depth by chance. */
const FEWEST_TO_TELL_DEPTH = 16;
/** A window with this share of the panel may be set once, and then be sent frame after frame. */
const SHARE_OF_A_VIDEO = 1 / 4;
const BETWEEN_FRAMES = MS;

export interface Length {
  bytes: number;
  lastStep: number;
  /** Whether a command ended it, and not a reset, a gap or the capture's end. */
  isEnded: boolean;
}

export interface Write extends Length {
  step: number;
  /** Whether it goes on from where the last one stopped. */
  continues: boolean;
  window: Area;
  isPlaced: boolean;
  /** As it was sent, and as the vendor's registers alter it. */
  madctl: number;
  access: number;
  depth: Depth;
  isLowFirst: boolean;
  /** The bits of `FACT`. */
  assumed: number;
}

const WRITES = new WeakMap<CommandLog, Map<number, Write>>();

/** The writes that were recorded with a log, by the step of their command. */
export function writesOf(log: CommandLog): Map<number, Write> {
  const writes = WRITES.get(log) ?? new Map<number, Write>();
  WRITES.set(log, writes);
  return writes;
}

export function lengthAfter({ flags, count }: Transfers, codeStep: number): Length {
  let [bytes, lastStep, step] = [0, codeStep, codeStep + 1];
  for (; step < count && flags[step] !== 0 && !(flags[step] & EVENT); step++) {
    if (flags[step] !== RS_HIGH) continue;
    bytes++;
    lastStep = step;
  }
  return { bytes, lastStep, isEnded: step < count && flags[step] === 0 };
}

export const isInOrder = ({ left, right, top, bottom }: Area): boolean => left <= right && top <= bottom;

/** The part of its window that a write reached. One that the capture cuts off is assumed to reach all. */
export function coveredBy({ window, bytes, depth, continues, isEnded }: Write): Area {
  const pixels = continues || !isEnded ? Infinity : pixelsOf(bytes, depth);
  return {
    ...window,
    right: Math.min(window.right, window.left + pixels - 1),
    bottom: Math.min(window.bottom, window.top + Math.ceil(pixels / widthOf(window)) - 1),
  };
}

/** The depth at which its bytes fill its window exactly, where that is the other of 16 and 18 bits. */
export function depthMeantBy({ window, bytes, depth, continues, isPlaced }: Write): Depth | undefined {
  const other = depth === 18 ? 16 : 18;
  const isWhole = pixelsIn(window) >= FEWEST_TO_TELL_DEPTH && bytes === bytesInGroup(other) * pixelsIn(window);
  return depth !== 12 && isPlaced && !continues && isWhole ? other : undefined;
}

export const bytesToFill = ({ window, depth }: Write): number =>
  Math.ceil(pixelsIn(window) * (depth === 12 ? 1.5 : bytesInGroup(depth)));

/** Whether a write that is still open may be an animation, whose last frame the capture cuts off. */
function mayBeFrames(write: Write, { values, opens, closes }: Transfers, panel: Area): boolean {
  if (pixelsIn(write.window) >= SHARE_OF_A_VIDEO * pixelsIn(panel)) return true;
  const [first, frame] = [write.step + 1, bytesToFill(write)];
  let [repeated, pausesAfterEach] = [0, true];
  for (let step = first + frame; step <= write.lastStep; step++) {
    if (values[step] === values[step - frame]) repeated++;
    if ((step - first) % frame === 0) pausesAfterEach &&= opens[step] - closes[step - 1] >= BETWEEN_FRAMES;
  }
  return pausesAfterEach || 2 * repeated > write.bytes - frame;
}

export function reviewWrite(write: Write, transfers: Transfers, panel: Area, rules: Rules, findings: FindingLog): void {
  const { step, lastStep, bytes, window, depth, isEnded } = write;
  if (bytes > 0 && write.isPlaced && !isInOrder(window))
    return findings.report(rules.windowOrder, step, Number(window.left <= window.right));
  // The capture may have cut an open write at any length, so only an excess is judged there.
  if (depthMeantBy(write)) return isEnded ? findings.report(rules.pixelFormat, step, depth) : undefined;
  const [pixels, rest] = [pixelsOf(bytes, depth), bytes % bytesInGroup(depth)];
  if (isEnded && (depth === 12 ? rest === 1 : rest > 0)) findings.report(rules.partialPixel, lastStep, depth);
  const excess = pixels - pixelsIn(window);
  const overruns = write.isPlaced && !write.continues && excess > 0 && excess % pixelsIn(window) !== 0;
  if (!overruns || (!isEnded && mayBeFrames(write, transfers, panel))) return;
  const rows = heightOf(window);
  const fitsWider = Number(rows > 1 && [rows, rows + 1].includes(pixels / (widthOf(window) + 1)));
  findings.report(rules.windowOverrun, step, OVERRUN.pack({ excess: Math.min(excess, 2 ** 29 - 1), fitsWider }));
}

/** `step` is that of a write's first whole pixel. */
export function targetOf(log: CommandLog, step: number, fitting: Fitting): Target | undefined {
  const writes = writesOf(log);
  const write = writes.get(step - 2) ?? writes.get(step - 3);
  if (!write?.isPlaced || !isInOrder(write.window) || write.assumed & FACT.format) return undefined;
  const { window, depth, continues, access } = write;
  const panel = panelArea(fitting, access);
  const reachesCorner = window.right >= panel.right && window.bottom >= panel.bottom;
  return {
    name: `the ${widthOf(window)}x${heightOf(window)} window at ${window.left}, ${window.top}`,
    size: pixelsIn(window),
    width: widthOf(window),
    bytesToAWrite: depth === 12 ? 1.5 : bytesInGroup(depth),
    before: 0,
    isChosen: !continues,
    isOpenEnded: reachesCorner && (window.left > panel.left || window.top > panel.top),
    isInherited: continues,
    restart: 'Memory Write (0x2C)',
  };
}

export function describeWrite({ window, bytes, depth, continues, isPlaced }: Write): string {
  const [pixels, size] = [pixelsOf(bytes, depth), `${widthOf(window)}x${heightOf(window)}`];
  if (continues) return `Write ${counted(pixels, 'more pixel')}`;
  if (!isPlaced) return `Write ${counted(pixels, 'pixel')} to an unknown window`;
  if (!isInOrder(window)) return `Write ${counted(pixels, 'pixel')} to a window that ends before it begins`;
  const place = `at ${window.left}, ${window.top}`;
  if (pixels !== pixelsIn(window)) return `Write ${counted(pixels, 'pixel')} to a ${size} window ${place}`;
  return `Write ${pixels === 1 ? '1 pixel' : `${size} pixels`} ${place}`;
}
