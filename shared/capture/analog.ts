import { BankBuilder } from './bank-builder.ts';
import type { AnalogChannel, Capture } from './capture.ts';

/** A module's input levels, in volts: at most `low` is 0, at least `high` is 1. */
export interface Thresholds {
  low: number;
  high: number;
  /** Channels that have levels of their own, such as the supply. */
  byChannel?: Map<string, Thresholds>;
}

/** The crossings of one channel: the last sample on the old side, the one after it, and the first on the new side. */
export interface Crossings {
  left: number[];
  entered: number[];
  arrived: number[];
  /** The channel's own extremes, when it swings but never satisfies the module's levels. */
  shortSwing?: Thresholds;
}

/** Below this a channel is taken to be constant, and the swing to be noise. */
const LEAST_SWING_VOLTS = 0.9;

function extremesOf(volts: Float32Array): Thresholds {
  let [low, high] = [Infinity, -Infinity];
  for (const value of volts) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

function digitiseChannel({ times, volts }: AnalogChannel, bank: BankBuilder, wanted?: Thresholds): Crossings {
  const extremes = extremesOf(volts);
  const swing = extremes.high - extremes.low;
  const swings = swing >= LEAST_SWING_VOLTS;
  const fallsShort = swings && wanted !== undefined && (extremes.low > wanted.low || extremes.high < wanted.high);
  const bySwing = swings
    ? { low: extremes.low + 0.3 * swing, high: extremes.low + 0.7 * swing }
    : { low: 0.8, high: 2 };
  const levels = wanted && !fallsShort ? wanted : bySwing;
  // Samples are kept in single precision, and one that is exactly at a threshold has reached it.
  const [low, high] = [Math.fround(levels.low), Math.fround(levels.high)];

  const crossings: Crossings = { left: [], entered: [], arrived: [], shortSwing: fallsShort ? extremes : undefined };
  let level = volts[0] > (low + high) / 2;
  let settled = 0;
  bank.put(0, Number(level));
  for (let sample = 0; sample < volts.length; sample++) {
    const value = volts[sample];
    if (!(value <= low || value >= high)) continue;
    if (value >= high !== level) {
      level = !level;
      bank.put(times[sample], Number(level));
      crossings.left.push(times[settled]);
      crossings.entered.push(times[settled + 1]);
      crossings.arrived.push(times[sample]);
    }
    settled = sample;
  }
  return crossings;
}

/** Adds a logic channel for each analog one, with hysteresis. Without thresholds each channel's own swing decides. */
export function digitise(
  capture: Capture,
  thresholds?: Thresholds,
): { capture: Capture; crossings: Map<string, Crossings> } {
  const crossings = new Map<string, Crossings>();
  const [banks, channels] = [[...capture.banks], [...capture.channels]];
  for (const channel of capture.analog) {
    const bank = new BankBuilder();
    crossings.set(channel.name, digitiseChannel(channel, bank, thresholds?.byChannel?.get(channel.name) ?? thresholds));
    channels.push({ name: channel.name, aliases: channel.aliases, bank: banks.push(bank.finish()) - 1, bit: 0 });
  }
  return { capture: { ...capture, banks, channels }, crossings };
}
