// What differs in the end: the screens, and the registers with the commands that set them.
import type { Analysis } from '../analysis/analysis.ts';
import { bothPictures } from '../analysis/received.ts';
import { counted } from '../base/text.ts';
import type { Register } from '../controllers/kit/controller.ts';
import { differsAt, PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';

export interface ScreenDifference {
  screens: Both<Screen>;
  /** 1 for each pixel that differs. */
  marks: Uint8Array;
  dots: number;
  isSame: boolean;
  /** The capture that never writes most of those pixels, if one does not. */
  undrawn?: Side;
  /** The capture in which nothing reaches the display, if that is so in only one. */
  unreached?: Side;
  words: string;
}

export interface RegisterDifference extends Both<{ value: string; meaning: string; setBy?: number }> {
  name: string;
}

/** A register is sampled at this many points, back from the end, before a binary search finds the step that set it. */
const LOOKS = 32;

/** A comparison is of what was recorded, so a setup that asks for the fixes has no effect on it. */
export const choosesReplay = ({ setup }: Analysis): boolean => setup.replay !== undefined && setup.replay !== 'fixed';

/** What the owner sees: without the writes that a busy chip drops, unless the setup asks for them. */
export const seenAt = (analysis: Analysis, time = Infinity): Screen =>
  (choosesReplay(analysis) ? undefined : bothPictures(analysis, time)?.received) ?? analysis.screenAt(time);

/** An unknown pixel is not a difference if its capture may have missed the write. */
export function screenDifference(screens: Both<Screen>, scripts: Both<Script>): ScreenDifference {
  const hasBlindSpot = onBoth((side) => scripts[side].mayMissDrawing);
  const { good, bad } = screens;
  const marks = new Uint8Array(good.dots.length);
  let dots = 0;
  for (let at = 0; at < marks.length; at++) {
    const isUnknown =
      (hasBlindSpot.good && good.dots[at] === PIXEL_UNKNOWN) || (hasBlindSpot.bad && bad.dots[at] === PIXEL_UNKNOWN);
    if (!isUnknown && differsAt(good, bad, at)) [marks[at], dots] = [1, dots + 1];
  }
  const undrawn = SIDES.find(
    (side) =>
      dots > 0 && 2 * marks.filter((mark, at) => mark && screens[side].dots[at] === PIXEL_UNKNOWN).length > dots,
  );
  const off = good.on !== bad.on && `The ${good.on ? 'bad' : 'good'} capture leaves the display off.`;
  const differing =
    dots > 0 &&
    `The screens differ in ${counted(dots, 'pixel')}${undrawn ? `: the ${undrawn} capture never draws there` : ''}.`;
  const isPartial = SIDES.some((side) => hasBlindSpot[side] && screens[side].dots.includes(PIXEL_UNKNOWN));
  const words =
    [off, differing].filter(Boolean).join(' ') ||
    `The screens are the same${isPartial ? ', as far as both captures show them' : ''}.`;
  return { screens, marks, dots, isSame: !off && !differing, undrawn, words };
}

class RegisterHistory {
  private readonly snapshots = new Map<number, Register[]>();

  constructor(private readonly analysis: Analysis) {}

  after(steps = this.analysis.transfers.count): Register[] {
    const { model, replay } = this.analysis;
    const registers = this.snapshots.get(steps) ?? model.registers(replay.stateAfter(steps));
    this.snapshots.set(steps, registers);
    return registers;
  }

  /** The step that gave a register its last value; nothing, if it has had that from the start. */
  stepThatSet(index: number): number | undefined {
    const last = this.after()[index];
    const holds = (steps: number): boolean =>
      this.after(steps)[index].value === last.value && !this.after(steps)[index].isAssumed;
    let high = this.analysis.transfers.count;
    const stride = Math.ceil(high / LOOKS);
    while (high > 0 && holds(Math.max(0, high - stride))) high -= stride;
    if (high <= 0) return undefined;
    let low = Math.max(0, high - stride);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (holds(middle)) high = middle;
      else low = middle;
    }
    return low;
  }
}

/** The last command of a kind, if the other capture never sends just that. */
function lastUnsharedCommand(script: Script, other: Script, name: string): number | undefined {
  for (let item = script.count - 1; item >= 0; item--)
    if (script.kinds[item] === ITEM.COMMAND && script.nameOf(item) === name)
      return other.has(script.keys[item]) ? undefined : item;
  return undefined;
}

/** `setBy` is an item of that side's script. */
export function registerDifferences(scripts: Both<Script>): RegisterDifference[] {
  const histories = onBoth((side) => new RegisterHistory(scripts[side].analysis));
  return histories.good.after().flatMap(({ name, isIncidental }, index) => {
    const last = onBoth((side) => histories[side].after()[index]);
    if (isIncidental || last.good.value === last.bad.value || last.good.isAssumed || last.bad.isAssumed) return [];
    const items = onBoth((side) => {
      const step = histories[side].stepThatSet(index);
      const item = step === undefined ? -1 : scripts[side].itemAfter(step) + 1;
      return item >= 0 && item < scripts[side].count && step !== undefined && scripts[side].firstSteps[item] <= step
        ? item
        : undefined;
    });
    // A register that data writes change is an address counter, not a setting.
    if (SIDES.some((side) => items[side] !== undefined && scripts[side].isRun(items[side]))) return [];
    const setters = onBoth((side) =>
      items[side] !== undefined && scripts[side].kinds[items[side]] === ITEM.COMMAND ? items[side] : undefined,
    );
    const sides = onBoth((side) => {
      const theirs = setters[otherThan(side)];
      // This capture may have sent the same command with a value that left the register unchanged.
      const setBy =
        setters[side] ??
        (theirs === undefined
          ? undefined
          : lastUnsharedCommand(scripts[side], scripts[otherThan(side)], scripts[otherThan(side)].nameOf(theirs)));
      return { value: last[side].value, meaning: last[side].meaning, setBy };
    });
    return [{ name, ...sides }];
  });
}
