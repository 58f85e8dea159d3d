// One driver sends a picture in one run, and another sets the address again before each piece. Joined, the two can be aligned.
import { ITEM, Script } from './script.ts';
import { type Both, onBoth, SIDES } from './sides.ts';

/** Commands between two runs of data, after which the data goes on where it left off. */
interface Seam {
  from: number;
  to: number;
  names: string[];
}

export interface Joined {
  scripts: Both<Script>;
  /** How many were left out of each, and the commands that they were made of. */
  seams: Both<number>;
  names: string[];
}

const MOST_COMMANDS_IN_A_SEAM = 6;
/** A command that stands in fewer seams may be one that only happens to be sent there. */
const FEWEST_SEAMS = 4;
const STEPS_TO_LEARN_FROM = 20_000;

/** By how much the address moves from one write to the next within a run: along a row, and at its end. */
function stridesOf({ analysis: { commands, model } }: Script): Set<number> {
  const { ops, parameters, count } = commands.log;
  const strides = new Set<number>();
  for (let step = 0, last = -1; step < Math.min(count, STEPS_TO_LEARN_FROM); step++) {
    const { kind, writes = 0 } = model.ops[ops[step]];
    if (kind === 'command') last = -1;
    if (kind !== 'data') continue;
    strides.add(last < 0 ? writes : parameters[step] - last);
    last = parameters[step];
  }
  strides.delete(0);
  return strides;
}

function seamsOf(script: Script): Seam[] {
  const { commands } = script.analysis;
  const { parameters } = commands.log;
  const strides = stridesOf(script);
  const seams: Seam[] = [];
  for (let item = 0, run = -1; item < script.count; item++) {
    if (script.afterUnseen.has(item)) run = -1;
    if (script.kinds[item] === ITEM.COMMAND) continue;
    const isData = script.kinds[item] === ITEM.DATA;
    if (isData && run >= 0 && item - run - 1 <= MOST_COMMANDS_IN_A_SEAM) {
      const [from, to] = [script.lastSteps[run] + 1, script.firstSteps[item]];
      const [before, after] = [parameters[from - 1], parameters[commands.endOfCommand(to)]];
      if (before >= 0 && after >= 0 && strides.has(after - before)) {
        const names: string[] = [];
        for (let command = run + 1; command < item; command++) names.push(script.nameOf(command));
        seams.push({ from, to, names });
      }
    }
    run = isData ? item : -1;
  }
  return seams;
}

/** Nothing, unless the two cut their runs differently. */
export function withRunsJoined(scripts: Both<Script>): Joined | undefined {
  const all = onBoth((side) => seamsOf(scripts[side]));
  const uses = new Map<string, number>();
  for (const side of SIDES)
    for (const { names } of all[side]) for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = [...uses].filter(([, count]) => count >= FEWEST_SEAMS).map(([name]) => name);
  const seams = onBoth((side) => all[side].filter((seam) => seam.names.every((name) => names.includes(name))));
  if (Math.abs(seams.good.length - seams.bad.length) < FEWEST_SEAMS) return undefined;
  const joined = onBoth((side) => {
    const { analysis, inBoth } = scripts[side];
    const passedOver = new Uint8Array(analysis.transfers.count);
    for (const { from, to } of seams[side]) passedOver.fill(1, from, to);
    return new Script(analysis, inBoth, passedOver);
  });
  return { scripts: joined, seams: onBoth((side) => seams[side].length), names };
}
