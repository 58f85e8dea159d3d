// What is tighter in the bad capture: its findings, its waits and its AC margins.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { groupBy, maxBy, median, range } from '../base/arrays.ts';
import { RESET_ENDS } from '../bus/transfers.ts';
import { idsIn } from '../explain/causes.ts';
import { explain } from '../explain/explanation.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';

export interface LoneFinding {
  side: Side;
  finding: Finding;
}

/** `length` is the wait, or the margin; `step` where it was shortest. */
export interface Shrinkage extends Both<{ length: number; step: number }> {
  name: string;
}

const MOST_LISTED = 5;
/** A change of under 20% is normal between compilers. */
const NOTABLE = 0.8;
const [CYCLES_TO_SAMPLE, CYCLES_IN_A_WAIT] = [1000, 8];
const ANY_DATA = -1;

/** Those of the bad capture come first, and a cause comes before its consequences. */
export function loneFindings(analyses: Both<Analysis>): LoneFinding[] {
  return SIDES.toReversed().flatMap((side) => {
    const other = analyses[otherThan(side)];
    // What the other capture has too, but cannot prove, is no difference.
    const shared = [...other.findings, ...other.unconfirmed].map(({ rule }) => rule);
    const inOrder = explain(analyses[side]).causes.flatMap(idsIn);
    return analyses[side].findings
      .filter(({ rule, waived }) => !waived && !shared.includes(rule))
      .sort((one, next) => inOrder.indexOf(one.rule) - inOrder.indexOf(next.rule))
      .map((finding) => ({ side, finding }));
  });
}

export interface LoneDiagnosis {
  side: Side;
  diagnosis: Diagnosis;
}

/** The diagnoses that are a cause in one capture's check, and absent from the other's. */
export function loneDiagnoses(analyses: Both<Analysis>): LoneDiagnosis[] {
  return SIDES.toReversed().flatMap((side) => {
    const shared = explain(analyses[otherThan(side)]).diagnoses.map(({ id }) => id);
    return explain(analyses[side]).causes.flatMap(({ id, diagnosis, weight }) =>
      diagnosis && weight !== 'tolerated' && !shared.includes(id) ? { side, diagnosis } : [],
    );
  });
}

/** For each command, and for data: the shortest time from it to the next transfer that is no poll. */
function shortestWaits(script: Script): Map<number, { length: number; step: number }> {
  const {
    transfers: { opens, closes, flags },
    commands,
  } = script.analysis;
  const waits = new Map<number, { length: number; step: number }>();
  const note = (key: number, step: number, next: number): void => {
    const length = opens[next] - closes[step];
    const known = waits.get(key);
    if (!known) waits.set(key, { length, step });
    else if (length < known.length) [known.length, known.step] = [length, step];
  };
  for (let item = 0; item < script.count; item++) {
    const [kind, last] = [script.kinds[item], script.lastSteps[item]];
    const isData = kind === ITEM.DATA;
    if (isData && last > script.firstSteps[item]) {
      const start = commands.startOfByte(last);
      if (start > script.firstSteps[item] && commands.kindOf(start - 1) !== 'poll') note(ANY_DATA, start - 1, start);
    }
    const isWaitedFor = isData || kind === ITEM.COMMAND || flags[last] & RESET_ENDS;
    if (isWaitedFor && item + 1 < script.count && !script.afterUnseen.has(item + 1))
      note(isData ? ANY_DATA : script.keys[item], last, script.firstSteps[item + 1]);
  }
  return waits;
}

/** Shorter gaps are only the bus's speed, unless the chip needs time for each write. */
function shortestDeliberateWait({ transfers: { closes, count }, canDropWrites }: Analysis): number {
  if (canDropWrites || count < 2) return 0;
  const stride = Math.ceil(count / CYCLES_TO_SAMPLE);
  const cycles = range((count - 1) / stride).map((index) => closes[index * stride + 1] - closes[index * stride]);
  return CYCLES_IN_A_WAIT * median(cycles);
}

export function shrunkWaits(scripts: Both<Script>): Shrinkage[] {
  const waits = onBoth((side) => shortestWaits(scripts[side]));
  const { commands, resolution } = scripts.bad.analysis;
  const uncertainty = resolution.ps + scripts.good.analysis.resolution.ps;
  const shareOf = ({ good, bad }: Shrinkage): number => (bad.length + uncertainty) / good.length;
  const least = shortestDeliberateWait(scripts.good.analysis);
  const shrunk: Shrinkage[] = [];
  for (const [key, bad] of waits.bad) {
    const good = waits.good.get(key);
    const name =
      key === ANY_DATA
        ? 'a data byte'
        : commands.kindOf(bad.step) === 'event'
          ? 'the reset'
          : commands.nameOf(bad.step);
    if (good && good.length >= least && shareOf({ name, good, bad }) < NOTABLE) shrunk.push({ name, good, bad });
  }
  return [...groupBy(shrunk, ({ name }) => name).values()]
    .flatMap((namesakes) => maxBy(namesakes, (one) => -shareOf(one)) ?? [])
    .sort((a, b) => shareOf(a) - shareOf(b) || b.good.length - a.good.length)
    .slice(0, MOST_LISTED);
}

/** Those that are now nearest to their limits, or furthest past them, come first. One symbol may mean another thing on another bus. */
export function shrunkMargins({ good, bad }: Both<Analysis>): Shrinkage[] {
  if (good.bench.interpretation.link.bus !== bad.bench.interpretation.link.bus) return [];
  const uncertainty = good.resolution.ps + bad.resolution.ps;
  return bad.timing
    .flatMap(({ symbol, name, margin, worst, limit }) => {
      const before = good.timing.find((row) => row.symbol === symbol);
      if (margin === undefined || !worst || before?.margin === undefined || !before.worst) return [];
      const hasShrunk = before.margin - margin - uncertainty > (1 - NOTABLE) * Math.abs(before.margin);
      const sides = {
        good: { length: before.margin, step: before.worst.step },
        bad: { length: margin, step: worst.step },
      };
      return hasShrunk
        ? [{ shrinkage: { name: `${symbol}, ${name}`, ...sides }, share: margin / (limit || before.margin) }]
        : [];
    })
    .sort((a, b) => a.share - b.share)
    .slice(0, MOST_LISTED)
    .map(({ shrinkage }) => shrinkage);
}
