// What to assume where the capture shows no reset.
import { maxBy, range } from '../../../base/arrays.ts';
import { US } from '../../../base/units.ts';
import { RESET_ENDS, RESET_STARTS, type Transfers } from '../../../bus/transfers.ts';
import { opensWithReset } from '../../kit/common.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { forgetRam, STARTS_RUNNING, STARTS_WITH_INIT } from '../../kit/joins.ts';
import type { Chip } from './chips.ts';
import { type Fitting, panelArea, MADCTL, TURNS } from './geometry.ts';
import { ALL_FACTS, CODE, FACT, resetState, SKIPPED, type State, WINDOW_FACTS, wordsOf } from './state.ts';

const { MY, MX, MV, BGR } = MADCTL;
const MOST_COMMANDS = 4096;
const SHORTEST_RESET = 5 * US;

/** Whether RES falls at this step for too short a time to reset anything. */
export function isDip({ flags, closes, count }: Transfers, start: number): boolean {
  const isWhole = start + 1 < count && flags[start] === RESET_STARTS && flags[start + 1] === RESET_ENDS;
  const wasHigh = closes[start] > (closes[start - 1] ?? 0);
  return isWhole && wasHigh && closes[start + 1] - closes[start] < SHORTEST_RESET;
}

/** The replay keeps drawing with the settings, but marks them as assumed, so that no violation rests on them. */
export function loseTrack(state: State): void {
  Object.assign(state, { assumed: ALL_FACTS, unplaced: WINDOW_FACTS, isPlaced: false, code: SKIPPED, waits: {} });
  forgetRam(state);
}

function firstCommands({ flags, unknown, count }: Transfers): number[] {
  const [recorded, steps] = [flags.subarray(0, count), [] as number[]];
  for (
    let step = recorded.indexOf(0);
    step >= 0 && steps.length < MOST_COMMANDS && !unknown[step];
    step = recorded.indexOf(0, step + 1)
  )
    steps.push(step);
  return steps;
}

/** The upright setting, or the turn of it under which more of the first windows lie on the panel. */
function likeliestAccess(
  { transfers: { values, flags }, flips }: ModelContext,
  fitting: Fitting,
  commands: number[],
): number {
  const upright = (flips.x ? MX : 0) | (flips.y ? MY : 0) | (fitting.filter === 'bgr' ? BGR : 0);
  const changed = commands.findIndex((step) => values[step] === CODE.MADCTL);
  const spans = commands
    .slice(0, changed < 0 ? undefined : changed)
    .filter(
      (step) =>
        (values[step] === CODE.CASET || values[step] === CODE.RASET) && range(4, step + 1).every((next) => flags[next]),
    )
    .map((step) => ({
      isAcross: values[step] === CODE.CASET,
      ends: wordsOf([...values.subarray(step + 1, step + 5)]),
    }));
  const fitOf = (access: number): number => {
    const { left, right, top, bottom } = panelArea(fitting, access);
    return spans.filter(
      ({ isAcross, ends: [first, last] }) => first >= (isAcross ? left : top) && last <= (isAcross ? right : bottom),
    ).length;
  };
  return (
    maxBy(
      TURNS.map((turn) => upright ^ turn),
      fitOf,
    ) ?? upright
  );
}

export function openingOf(
  context: ModelContext,
  chip: Chip,
  fitting: Fitting,
): { state(): State; assumptions: string[] } {
  const { transfers } = context;
  if (opensWithReset(transfers) && !isDip(transfers, 0))
    return { state: () => resetState(chip, fitting), assumptions: [] };
  const commands = firstCommands(transfers);
  const codes = commands.map((step) => transfers.values[step]);
  const decisive = codes.findIndex((code) => [CODE.SWRESET, CODE.SLPOUT, CODE.RAMWR, CODE.WRMEMC].includes(code));
  const startsAfresh = codes[0] === CODE.SWRESET && commands[0] === 0;
  // What comes before a reset, such as a read of the ID, draws nothing that stays.
  const isResetFirst = transfers.flags
    .subarray(0, commands[decisive] ?? transfers.count)
    .some((flags, step) => flags === RESET_STARTS && !isDip(transfers, step));
  if (isResetFirst || codes[decisive] === CODE.SWRESET || codes[decisive] === CODE.SLPOUT)
    return {
      state: () => ({
        ...resetState(chip, fitting),
        code: SKIPPED,
        assumed: startsAfresh ? 0 : ALL_FACTS & ~FACT.history,
      }),
      assumptions: isResetFirst || codes[decisive] === CODE.SWRESET ? [] : [STARTS_WITH_INIT],
    };
  const madctl = likeliestAccess(context, fitting, commands);
  const state = (): State => {
    const running = {
      ...resetState(chip, fitting, undefined, { madctl, colmod: 0x55 }),
      isAsleep: false,
      isOn: true,
      isInverted: fitting.inverts,
    };
    loseTrack(running);
    return running;
  };
  return {
    state,
    assumptions: [
      `${STARTS_RUNNING}: awake, on, at 16 bits per pixel, with the right colours, and ${madctl & MV ? 'in landscape' : 'in portrait'}.`,
    ],
  };
}
