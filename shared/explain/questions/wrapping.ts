// A run of data that passes the end of its window, and so wraps around to the start.
import type { Analysis } from '../../analysis/analysis.ts';
import { capitalised, counted } from '../../base/text.ts';
import { MS } from '../../base/units.ts';
import type { Target } from '../../controllers/kit/controller.ts';
import { type Advice, caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../findings/edit.ts';
import type { DataRun } from '../ledger.ts';
import type { RunFacts, Runs } from './runs.ts';
import { STALE_ADDRESS } from './unwritten.ts';

const BETWEEN_FRAMES = 10 * MS;

interface Wrap extends Pick<RunFacts, 'when' | 'unit'>, Pick<DataRun, 'writes' | 'cycle' | 'target'> {
  /** The address of the first write. */
  start: string;
  /** The writes before the first pause. */
  burst: number;
  /** Whether part of the screen is never written. */
  isStarved: boolean;
}

/** What the numbers of a run that wraps around say. */
function adviceOn({ writes, cycle, target, burst, unit }: Wrap): Partial<Advice> & Pick<Advice, 'fix'> {
  const [width, rows] = target ? [target.width, target.size / target.width] : [0, 0];
  if (rows > 1 && [rows, rows + 1].some((height) => writes === (width + 1) * height))
    return {
      cause: `That amount fits a window that is one column wider than ${target?.name}, so the picture slants.`,
      fix: 'Make the window as large as the picture. Check whether the driver’s window function takes the last column and row, or a width and a height.',
    };
  if (burst !== cycle && 8 * Math.abs(burst - cycle) <= cycle)
    return {
      cause: `The first frame has ${counted(Math.abs(burst - cycle), unit)} too ${burst > cycle ? 'many' : 'few'}.`,
      fix: `Send exactly ${counted(cycle, unit)} for each frame, and set the address before each frame.`,
    };
  if (target?.isChosen && 8 * cycle <= writes)
    return {
      cause: `The data is much larger than ${target.name}.`,
      fix: 'Make the window as large as the picture. A window includes both ends, so its last column is x + width − 1.',
    };
  return {
    fix: target?.widen
      ? `${capitalised(target.widen)}. Or set the address again after every ${counted(cycle, unit)}.`
      : `Set the address again after every ${counted(cycle, unit)}.`,
  };
}

export const WRAPS_AROUND = defineDiagnosis({
  id: 'wraps-round',
  traits: ['misplaces-data'],
  title: 'Data wraps around and overwrites its own start',
  symptoms: ['shifted', 'part-missing', 'noise'],
  about: {
    meaning: 'Data runs past the end of its window or page, and the address wraps around to the start.',
    seen: 'The picture is shifted or slants, or only one strip of the display is drawn.',
    method:
      'A run of data returns to its first address with no address command, or has a whole window’s length but begins inside the window.',
    fix: 'Make the window as large as the picture, and set the address before each page or frame.',
  },
  isMistake: true,
  describe(wrap: Wrap) {
    const { when, writes, unit, cycle, start, isStarved } = wrap;
    const { cause, fix } = adviceOn(wrap);
    return {
      shows: isStarved ? 'Only part of the screen is drawn' : 'Part of the picture is in the wrong place',
      cause: `At ${when}, ${counted(writes, unit)} are sent with no new address. After ${counted(cycle, unit)}, the address is back at ${start}.${cause ? ` ${cause}` : ''}`,
      fix,
    };
  },
});

interface LateStart extends Pick<Wrap, 'when' | 'unit' | 'start'> {
  target: Target;
}

const SHIFTED = 'The picture is shifted, and wraps around';
const describeLateStart = ({ when, target, unit, start }: LateStart): string =>
  `At ${when}, enough data is sent to fill ${target.name}. The data begins ${counted(target.before, unit)} past the start, at ${start}.`;

const STARTS_AT_OLD_ADDRESS = caseOf(STALE_ADDRESS, {
  isMistake: true,
  describe: (facts: LateStart) => ({
    title: 'A frame starts where an earlier write stopped',
    shows: SHIFTED,
    cause: `${describeLateStart(facts)} No address command comes between the two writes.`,
    fix: `Send ${facts.target.restart} before each frame.`,
  }),
});

const STARTS_PART_WAY = caseOf(WRAPS_AROUND, {
  isGuess: true,
  isMistake: true,
  weight: 'risks',
  describe: (facts: LateStart) => ({
    title: 'Data begins in the middle of its page or window',
    shows: SHIFTED,
    cause: describeLateStart(facts),
    fix: `Send ${facts.target.restart} before the data.`,
  }),
});

/** Sends commands before each of these runs. */
function sendingBefore(runs: DataRun[], bytesOf: (target: Target) => number[] | undefined): Edit | undefined {
  const insertions = runs.flatMap(({ first, target }) => {
    const bytes = target && bytesOf(target);
    return bytes ? { first, bytes } : [];
  });
  if (insertions.length === 0) return undefined;
  return {
    transfers: (editor) => insertions.forEach(({ first, bytes }) => editor.insert(first, asCommands(...bytes))),
  };
}

/** Data that would just fill its target, but begins inside it. */
export function staleAddress({ adrift, last, unit }: Runs, { wording, model, run }: Analysis): Diagnosis[] {
  const [{ first, target } = {} as Partial<DataRun>] = adrift;
  if (first === undefined || !target) return [];
  const facts = { when: wording.when(first), target, unit, start: model.describeAddress(run.log.parameters[first]) };
  const edit = sendingBefore(adrift, ({ restartBytes }) => restartBytes);
  return [
    target.isInherited
      ? STARTS_AT_OLD_ADDRESS.of(facts, { step: first, edit, weight: adrift.at(-1) === last ? 'spoils' : 'risks' })
      : STARTS_PART_WAY.of(facts, { step: first, edit }),
  ];
}

/** The writes of a run up to its first pause. */
function firstBurst({ first, last, writes }: DataRun, { context: { transfers } }: Analysis['run']): number {
  const { opens, closes } = transfers;
  let step = first;
  while (step < last && opens[step + 1] - closes[step] < BETWEEN_FRAMES) step++;
  return Math.round((writes * (step + 1 - first)) / (last + 1 - first));
}

/** A whole number of rounds is an animation, unless the rest of the screen is never written. */
export function wrapping(runs: Runs, { run, wording, model }: Analysis, isStarved: boolean): Diagnosis[] {
  const { bytes, parameters } = run.log;
  const changesStart = ({ first, last, writes, cycle }: DataRun): boolean => {
    const stride = Math.round((last - first) / (writes - 1));
    const excess = stride * (writes % cycle);
    return bytes
      .subarray(last + 1 - excess, last + 1)
      .some((byte, at) => byte !== bytes[last + 1 - excess + at - stride * cycle]);
  };
  const found = runs.wrapped.find(
    (dataRun) => !runs.isFound(dataRun) && (isStarved || (dataRun.isEnded && changesStart(dataRun))),
  );
  if (!found) return [];
  const { first } = found;
  const facts = {
    ...found,
    when: wording.when(first),
    unit: runs.unit,
    start: model.describeAddress(parameters[first]),
    burst: firstBurst(found, run),
    isStarved,
  };
  const edit = sendingBefore([found], ({ widenBytes }) => widenBytes);
  return [WRAPS_AROUND.of(facts, { step: first, isGuess: !isStarved, edit })];
}
