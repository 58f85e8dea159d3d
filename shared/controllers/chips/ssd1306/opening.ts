// What to assume where the capture shows no reset. Boards on I²C have no RES pin at all.
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { opensWithReset } from '../../kit/common.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { forgetRam, openingCommands, STARTS_RUNNING, STARTS_WITH_INIT } from '../../kit/joins.ts';
import { awaitingNothing, loseStep, opensInSilence } from '../../kit/paged/parameters.ts';
import { loseColumn, NONE } from '../../kit/paged/pages.ts';
import { ALL_FACTS, ALTERNATE, FACT, MODE, resetState, SSD1306, type State, type Variant } from './state.ts';
import { tableOf } from './table.ts';

const DISPLAY_OFF = 0xae;
/** More settings than this are taken as an init sequence, which relies on the reset values. */
const FEWEST_SETTINGS = 6;

export const pinsOfPanel = ({ board, height }: ModelContext): number =>
  (board.rowOrder ?? (height > 32 ? 'alternate' : 'sequential')) === 'alternate' ? ALTERNATE : 0;

/** Marks every setting as assumed: the replay draws with the old values, but no violation is confirmed by them. */
export function loseTrack(state: State, variant: Variant): void {
  Object.assign(state, {
    assumed: ALL_FACTS,
    page: NONE,
    columnCode: NONE,
    pageCode: NONE,
    reach: NONE,
    savedColumn: NONE,
    resetEnd: NaN,
  });
  state.isScrolling = false;
  state.edges.fill(0);
  loseColumn(state);
  loseStep(state, tableOf(variant));
  forgetRam(state);
}

/** Recognises an init sequence by the number of settings that it makes. */
function opensWithInit(transfers: Transfers, variant: Variant): boolean {
  const steps = openingCommands(transfers, 0, 0, (isCommand) => !isCommand);
  if (steps[0] !== 0) return false;
  if (transfers.values[0] === DISPLAY_OFF && steps.length > FEWEST_SETTINGS) return true;
  const [table, shown] = [tableOf(variant), new Set<number>()];
  for (let at = 0; at < steps.length; at += 1 + table.parametersOfCode[transfers.values[steps[at]]])
    shown.add(table.of(transfers.values[steps[at]])?.shows ?? 0);
  // Without a silence before it, the capture may have missed the start of the init sequence.
  return opensInSilence(transfers) && [...shown].filter(Boolean).length > FEWEST_SETTINGS;
}

const sendsOnlyData = ({ flags, count }: Transfers): boolean =>
  flags.subarray(0, count).every((stepFlags) => stepFlags === RS_HIGH);

export function openingOf(context: ModelContext, variant: Variant): { state(): State; assumptions: string[] } {
  const { transfers, height, flips, board } = context;
  if (opensWithReset(transfers)) return { state: () => resetState(variant), assumptions: [] };
  if (opensWithInit(transfers, variant)) return { state: () => resetState(variant), assumptions: [STARTS_WITH_INIT] };
  const state = (): State => {
    const running = {
      ...resetState(variant),
      isOn: true,
      isPumpOn: true,
      isRemapped: !flips.x,
      scansUp: !flips.y,
      rows: height,
      pins: pinsOfPanel(context),
    };
    loseTrack(running, variant);
    if (opensInSilence(transfers)) Object.assign(running, awaitingNothing(), { assumed: ALL_FACTS & ~FACT.framing });
    // A driver that never sets the address must rely on it wrapping around the whole RAM.
    if (sendsOnlyData(transfers))
      Object.assign(running, {
        page: 0,
        column: board.columnOffset ?? 0,
        unknownColumn: 0,
        mode: variant === SSD1306 ? MODE.HORIZONTAL : MODE.PAGE,
      });
    return running;
  };
  return {
    state,
    assumptions: [`${STARTS_RUNNING}: on, upright, and configured for this module.`],
  };
}
