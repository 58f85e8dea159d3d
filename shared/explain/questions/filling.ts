// Did the data fill its target? The ledger's numbers name the cause.
import type { Analysis } from '../../analysis/analysis.ts';
import { groupBy, lastAtMost, maxBy } from '../../base/arrays.ts';
import { capitalised, counted, grouped } from '../../base/text.ts';
import { MS } from '../../base/units.ts';
import type { Target } from '../../controllers/kit/controller.ts';
import { type Diagnosis, ODD_TEXT } from '../../findings/diagnosis.ts';
import { cellOf, controllerOf } from '../../modules/module.ts';
import { limitOf } from '../violations.ts';
import { type DataRun, hiddenAddresses, isShort, IDLE_AT_END, runsOf, silenceOf } from '../ledger.ts';
import { unwrittenScreen } from './unwritten.ts';

/** So many windows that lack the same amount are no chance. */
const FEWEST_ALIKE = 3;
/** An address that is back sooner is being stepped up and down on purpose. */
const SHORTEST_ROUND = 8;
const SMALLEST_BUFFER = 31;
const BETWEEN_FRAMES = 10 * MS;
const MOST_KEPT = 10_000;

type Account = Pick<Diagnosis, 'cause' | 'fix' | 'explains'>;

/** What the numbers of a short run say, if anything. */
function accountOfShortfall(writes: number, { size, width, bytesToAWrite }: Target): Account | undefined {
  const [sent, due] = [writes * bytesToAWrite, size * bytesToAWrite];
  for (const bits of [16, 8]) {
    const most = 2 ** bits;
    const [count, noun] =
      writes === size % most ? [size - writes, ''] : sent === due % most ? [due - sent, ' bytes'] : [0];
    if (count)
      return {
        cause: `That is ${grouped(count)}${noun} short${count > most ? `, a multiple of ${grouped(most)}` : ''}: a count of ${bits} bits has overflowed.`,
        fix: 'Keep the count in 32 bits, or send the data in pieces that the count can hold.',
      };
  }
  if ([0xffff, 0x7fff].some((most) => writes === most || Math.floor(most / bytesToAWrite) === writes))
    return {
      cause: 'That is the most that one transfer with a 16-bit length can carry.',
      fix: 'Send the data in pieces that one transfer can hold.',
    };
  if (bytesToAWrite > 1 && Math.floor(size / bytesToAWrite) === writes)
    return {
      cause: 'That is as many bytes as the window has pixels.',
      fix: `Give the length in bytes: ${bytesToAWrite} for each pixel.`,
    };
  if (size >= 256 && (size - writes) * 32 === size)
    return {
      cause: 'One byte in every 32 is missing: a buffer of 32, such as Wire’s, also has to hold the control byte.',
      fix: 'Send at most 31 bytes in a frame.',
    };
  const rows = size / width;
  return width > 2 && rows > 2 && [rows, rows - 1].some((own) => writes === (width - 1) * own)
    ? {
        cause: 'That suits a window one column narrower, so the picture slants.',
        fix: 'A window includes both its ends: give x and x + width − 1.',
        explains: ['address-range'],
      }
    : undefined;
}

class Runs {
  readonly short: DataRun[] = [];
  readonly wrapped: DataRun[] = [];
  readonly adrift: DataRun[] = [];
  last: DataRun | undefined;
  longest = 0;
  readonly unit: string;

  constructor(private readonly analysis: Analysis) {
    const { run, module } = analysis;
    this.unit = controllerOf(module).isColour ? 'pixel' : 'byte';
    const isIdle = silenceOf(analysis) >= IDLE_AT_END;
    const keep = (list: DataRun[], own: DataRun): unknown => list.length < MOST_KEPT && list.push(own);
    for (const own of cellOf(module) ? [] : runsOf(run)) {
      const { target, writes, cycle, isEnded } = (this.last = own);
      this.longest = Math.max(this.longest, writes);
      if (target && target.before > 0 && writes % target.size === 0) keep(this.adrift, own);
      else if (cycle >= SHORTEST_ROUND) keep(this.wrapped, { ...own, isEnded: isEnded || isIdle });
      else if (isShort(own) && (isEnded || isIdle) && !this.goesOn(own)) keep(this.short, own);
    }
  }

  /** Whether a finding already says what is wrong with a run. */
  isFound({ first, last }: DataRun): boolean {
    const { analysis } = this;
    return analysis.findings.some((finding) => {
      const { steps, count } = finding.occurrences;
      const nearest = steps[lastAtMost(steps, last + 1, count)];
      return finding.weight !== 'tolerated' && !limitOf(finding, analysis) && nearest >= first - 3;
    });
  }

  describe({ first, writes, target }: DataRun): string {
    const { name = 'its page', size = 0 } = target ?? {};
    return `At ${this.analysis.wording.when(first)}, ${name} gets ${grouped(writes)} of its ${counted(size, this.unit)}.`;
  }

  /** Whether the next write takes up where the run stopped, after some other command. */
  private goesOn({ last }: DataRun): boolean {
    const { model, log } = this.analysis.run;
    let next = last + 1;
    while (next < log.count && !model.ops[log.ops[next]].writes) next++;
    const target = next < log.count ? model.targetOf?.(log, next) : undefined;
    return target?.isInherited ?? false;
  }
}

function shortWrite(runs: Runs): Diagnosis[] {
  const short = runs.short.filter((own) => !runs.isFound(own));
  const diagnosis = (run: DataRun, { cause, fix, explains = [] }: Account, isGuess: boolean): Diagnosis => ({
    id: 'short-write',
    title: 'A write stops short of its window',
    shows: 'Part of the picture is never sent',
    isGuess,
    isMistake: true,
    step: run.last,
    cause: `${runs.describe(run)} ${cause}`,
    fix,
    explains: ['unwritten-area', ...explains],
  });
  // Some drivers leave the window open to the far corner, and send only what they draw.
  const closed = short.filter(({ target }) => !target?.isOpenEnded);
  for (const run of closed) {
    const account = run.target && accountOfShortfall(run.writes, run.target);
    if (account) return [diagnosis(run, account, run.writes < 0xff)];
  }
  // A buffer of 2ⁿ bytes has room for one fewer, beside the control byte.
  const most = Math.max(...short.map(({ writes }) => writes));
  const capped = short.filter(({ writes }) => writes === most);
  if (most >= SMALLEST_BUFFER && (most & (most + 1)) === 0 && capped.length >= FEWEST_ALIKE && runs.longest === most)
    return [
      diagnosis(
        capped[0],
        {
          cause: `No write is longer, and ${capped.length} stop just there: a buffer of ${most + 1} bytes, such as Wire’s, drops the rest.`,
          fix: `Send at most ${most} bytes in a frame, and then start another.`,
        },
        true,
      ),
    ];
  const lackOf = ({ target, writes }: DataRun): number => (target?.size ?? 0) - writes;
  const alike =
    maxBy(
      groupBy(
        closed.filter((own) => lackOf(own) < own.writes),
        lackOf,
      ).values(),
      ({ length }) => length,
    ) ?? [];
  if (alike.length < FEWEST_ALIKE) return [];
  const account = {
    cause: `${capitalised(counted(alike.length, 'write'))} lack the same ${counted(lackOf(alike[0]), runs.unit)}.`,
    fix: 'Check the count against the window, which includes both its ends, and let the last byte leave before the next command.',
  };
  return [diagnosis(alike[0], account, true)];
}

/** Data that would just fill its target, but begins inside it. */
function staleAddress({ adrift, last }: Runs, { wording, model, run }: Analysis): Diagnosis[] {
  const [{ first, target } = {} as Partial<DataRun>] = adrift;
  if (first === undefined || !target) return [];
  const { name, before, restart, isInherited } = target;
  const evidence = `At ${wording.when(first)} enough data comes to fill ${name}, but it begins ${grouped(before)} places in, at ${model.describeAddress(run.log.parameters[first])}.`;
  return [
    {
      id: isInherited ? 'stale-address' : 'wraps-round',
      title: isInherited ? 'A frame starts where an earlier one stopped' : 'Data begins part-way across',
      shows: 'The picture is shifted, and wraps round',
      isGuess: !isInherited,
      isMistake: true,
      weight: isInherited && adrift.at(-1) === last ? 'spoils' : 'risks',
      step: first,
      cause: isInherited ? `${evidence} No address was set since an earlier write stopped there.` : evidence,
      fix: isInherited ? `Send ${restart} before each frame.` : `Begin at its start: send ${restart} before it.`,
      follows: isInherited ? [] : ['wrong-controller', 'column-offset'],
    },
  ];
}

/** The writes of a run up to its first pause. */
function firstBurst({ first, last, writes }: DataRun, { context: { transfers } }: Analysis['run']): number {
  const { opens, closes } = transfers;
  let step = first;
  while (step < last && opens[step + 1] - closes[step] < BETWEEN_FRAMES) step++;
  return Math.round((writes * (step + 1 - first)) / (last + 1 - first));
}

/** What the numbers of a run that wraps round say. Its cause has a space before it. */
function accountOfExcess({ writes, cycle, target }: DataRun, burst: number, unit: string): Account {
  const [width, rows] = target ? [target.width, target.size / target.width] : [0, 0];
  if (rows > 1 && [rows, rows + 1].some((own) => writes === (width + 1) * own))
    return {
      cause: ` That much suits a window one column wider than ${target?.name}, so the picture slants.`,
      fix: 'Make the window as large as the picture. Check whether the driver takes a far corner, or a width and a height.',
    };
  if (burst !== cycle && 8 * Math.abs(burst - cycle) <= cycle)
    return {
      cause: ` The first frame has ${counted(Math.abs(burst - cycle), unit)} too ${burst > cycle ? 'many' : 'few'}.`,
      fix: `Send exactly ${counted(cycle, unit)} for each frame, and set the address before each.`,
    };
  return target?.isChosen && 8 * cycle <= writes
    ? {
        cause: ` That is all of ${target.name}.`,
        fix: 'Check the window. It includes both its ends, so the last column is the width less 1.',
      }
    : {
        cause: '',
        fix: `Set the address anew after every ${counted(cycle, unit)}${target?.widen ? `, or ${target.widen}` : ''}.`,
      };
}

/** A whole number of rounds is an animation, unless the rest of the glass goes without. */
function wrapping(runs: Runs, { run, wording, model }: Analysis, isStarved: boolean): Diagnosis[] {
  const { bytes, parameters } = run.log;
  const changesStart = ({ first, last, writes, cycle }: DataRun): boolean => {
    const stride = Math.round((last - first) / (writes - 1));
    const excess = stride * (writes % cycle);
    return bytes
      .subarray(last + 1 - excess, last + 1)
      .some((byte, at) => byte !== bytes[last + 1 - excess + at - stride * cycle]);
  };
  const found = runs.wrapped.find((own) => !runs.isFound(own) && (isStarved || (own.isEnded && changesStart(own))));
  if (!found) return [];
  const { first, writes, cycle } = found;
  const account = accountOfExcess(found, firstBurst(found, run), runs.unit);
  return [
    {
      id: 'wraps-round',
      title: 'Data wraps round, and covers its own start',
      shows: isStarved ? undefined : 'The end of the data covers its start',
      isGuess: !isStarved,
      isMistake: true,
      step: first,
      cause: `At ${wording.when(first)}, ${counted(writes, runs.unit)} are sent with no new address, but after ${grouped(cycle)} it is back at ${model.describeAddress(parameters[first])}.${account.cause}`,
      fix: account.fix,
      explains: ['unwritten-area'],
      follows: ['window-overrun'],
    },
  ];
}

/** What misplaced rows leave in RAM that the glass does not show. */
function hiddenText(analysis: Analysis): Diagnosis[] {
  const { run, model, findings } = analysis;
  if (!findings.some(({ rule }) => rule === 'row-offset')) return [];
  const { log } = run;
  const steps = hiddenAddresses(run).map((address) =>
    log.parameters.findLastIndex((own, step) => own === address && model.ops[log.ops[step]].writes === 1),
  );
  if (steps.length === 0) return [];
  return [
    {
      id: 'off-glass',
      title: 'Text lands off the glass',
      isGuess: false,
      step: steps[0],
      cause: `RAM that this glass does not show holds ${counted(steps.length, 'character')}: “${model.describeRun?.(steps.map((step) => log.at(step)))}”.`,
      fix: `Tell the driver that the display has ${run.context.width / (model.cell?.width ?? 1)} columns.`,
      follows: ['row-offset'],
      explains: [ODD_TEXT],
    },
  ];
}

export function didDataFill(analysis: Analysis): Diagnosis[] {
  const runs = new Runs(analysis);
  const short = shortWrite(runs);
  const unwritten = unwrittenScreen(analysis, {
    // Data that went elsewhere shows that the rest is not still to come.
    isOver: short.length > 0 || runs.wrapped.some(({ writes, cycle }) => writes >= 2 * cycle),
    shortRun: (step) => runs.short.filter(({ last }) => last === step).map((own) => runs.describe(own))[0],
  });
  return [
    ...short,
    ...staleAddress(runs, analysis),
    ...wrapping(runs, analysis, unwritten.length > 0),
    ...unwritten,
    ...hiddenText(analysis),
  ];
}
