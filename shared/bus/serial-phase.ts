// Where bytes begin, when a recording opens in the middle of a serial transfer.
import { maxBy } from '../base/arrays.ts';
import { LINE } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import { isListening } from './clocked.ts';

const CLOCKS_TO_COMPARE = 512;
const CHANGES_OF_RS = 7;

const TELLING_PAUSE = 0.05;

/** Nothing, if the clock runs evenly. */
function byPauses(rises: number[], bits: number): number | undefined {
  const [sums, counts] = [new Float64Array(bits), new Int32Array(bits)];
  for (let clock = 1; clock < rises.length; clock++) {
    sums[clock % bits] += Math.log(rises[clock] - rises[clock - 1]);
    counts[clock % bits]++;
  }
  const means = sums.map((sum, phase) => sum / counts[phase]);
  const longest = Math.max(...means);
  return longest - Math.min(...means) > TELLING_PAUSE ? means.indexOf(longest) : undefined;
}

/** The clocks that belong to a byte which began before the recording did. The best evidence is CS, then RS, then the pauses. */
export function clocksOfCutByte({ rows }: Trace, bits: number): number {
  if (!isListening(rows.at(0))) return 0;
  const [rises, phasesOfRs]: number[][] = [[], []];
  let clocks = 0;
  for (let row = 1; row < rows.count && phasesOfRs.length < CHANGES_OF_RS; row++) {
    const changed = rows.changesAt(row);
    if (changed & rows.at(row) & LINE.SCL && clocks++ < CLOCKS_TO_COMPARE) rises.push(rows.timeAt(row));
    if (!isListening(rows.at(row))) return clocks % bits;
    if (changed & LINE.RS && clocks > 0) phasesOfRs.push(clocks % bits);
  }
  // A host may also set RS just before a byte's last clock, in which case the pauses show the true boundary.
  const paused = byPauses(rises, bits);
  const usual = maxBy(phasesOfRs, (phase) => phasesOfRs.filter((other) => other === phase).length);
  return paused !== undefined && (usual === undefined || usual === (paused + bits - 1) % bits) ? paused : (usual ?? 0);
}
