import type { Span } from '../../analysis/findings.ts';
import { lastAtMost } from '../../base/arrays.ts';
import type { Thresholds } from '../../capture/analog.ts';
import type { AnalogChannel } from '../../capture/capture.ts';
import type { LaneWave } from '../protocol.ts';

const BLOCK = 256;

/** An analog channel as the lowest and the highest voltage in each pixel. */
export class Volts {
  /** The extremes of each block of samples, so that a wide view need not visit them all. */
  private blocks: { low: Float32Array; high: Float32Array } | undefined;

  constructor(
    private readonly channel: AnalogChannel,
    private readonly levels?: Thresholds,
  ) {}

  at(time: number): number {
    return this.channel.volts[Math.max(0, lastAtMost(this.channel.times, time))];
  }

  wave({ from, to }: Span, width: number): LaneWave {
    const { times, volts } = this.channel;
    const rowAt = (pixel: number): number => Math.max(0, lastAtMost(times, from + ((to - from) * pixel) / width));
    const [low, high] = [new Float32Array(width), new Float32Array(width)];
    for (let pixel = 0; pixel < width; pixel++)
      [low[pixel], high[pixel]] = this.extremes(rowAt(pixel), rowAt(pixel + 1));
    const [least, most] = this.extremes(0, volts.length - 1);
    const levels = this.levels && { low: this.levels.low, high: this.levels.high };
    return { kind: 'volts', low, high, least: Math.min(least, 0), most: Math.max(most, levels?.high ?? 1), levels };
  }

  private extremes(first: number, last: number): [number, number] {
    const { volts } = this.channel;
    const blocks = (this.blocks ??= this.summarise());
    let [low, high] = [Infinity, -Infinity];
    for (let row = first; row <= last;) {
      const isWholeBlock = row % BLOCK === 0 && row + BLOCK <= last;
      low = Math.min(low, isWholeBlock ? blocks.low[row / BLOCK] : volts[row]);
      high = Math.max(high, isWholeBlock ? blocks.high[row / BLOCK] : volts[row]);
      row += isWholeBlock ? BLOCK : 1;
    }
    return [low, high];
  }

  private summarise(): { low: Float32Array; high: Float32Array } {
    const { volts } = this.channel;
    const [low, high] = [Infinity, -Infinity].map((start) => new Float32Array(volts.length / BLOCK + 1).fill(start));
    for (let row = 0; row < volts.length; row++) {
      const block = Math.floor(row / BLOCK);
      if (volts[row] < low[block]) low[block] = volts[row];
      if (volts[row] > high[block]) high[block] = volts[row];
    }
    return { low, high };
  }
}
