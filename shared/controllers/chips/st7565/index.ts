import { parallelLink, serialLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import { CHECK_BOOSTER } from '../../kit/bench-checks.ts';
import { opensWithReset, reviewResetAfterPowerOn } from '../../kit/common.ts';
import type { Controller, Model, ModelContext } from '../../kit/controller.ts';
import type { Replayer } from '../../kit/paged/edits.ts';
import { isForeignToPagedChip } from '../../kit/paged/foreign.ts';
import { pageMemories } from '../../kit/paged/pages.ts';
import { awaitingNothing, opensInSilence } from '../../kit/paged/parameters.ts';
import { blankScreen, inverted, PIXEL_ON, pixelOfWord, type Screen } from '../../kit/screen.ts';
import { adjustmentsFor } from './adjustments.ts';
import { Commands, loseTrack } from './commands.ts';
import { editFor } from './edits.ts';
import { registers, remarks, reviewEnd, whyBlank } from './inspect.ts';
import { diagnoseMounting } from './mounting.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { cite, COLUMN_OVERRUN, RULES } from './rules.ts';
import { ALL_POWER, BUSY_FLAG, COLUMNS, FACT, FACTS, isDriven, PAGES, resetState, type State } from './state.ts';
import { describeAddress, opsFor } from './table.ts';

/** The RAM line on a row of the panel, whose top row is COM63 unless the board says otherwise. */
function lineAt({ scansUp, startLine }: State, { board: { rowOffset = 0 } }: ModelContext, y: number): number {
  const common = (63 + rowOffset - y) & 63;
  return ((scansUp ? 63 - common : common) + startLine) & 63;
}

const addressAt = (line: number, { board: { columnOffset = 0 } }: ModelContext, x: number): number =>
  (line >> 3) * COLUMNS + columnOffset + x;

function render(state: State, context: ModelContext): Screen {
  const { width, height } = context;
  const screen = blankScreen(width, height, isDriven(state));
  for (let y = 0; screen.on && y < height; y++) {
    const line = lineAt(state, context, y);
    for (let x = 0; x < width; x++) {
      const word = state.ram[addressAt(line, context, x)];
      screen.dots[y * width + x] = state.isAllOn
        ? PIXEL_ON
        : pixelOfWord(state.isInverse ? inverted(word) : word, line & 7);
    }
  }
  return screen;
}

function runningState({ transfers, board, flips }: ModelContext): State {
  const state = {
    ...resetState(),
    isOn: true,
    power: ALL_POWER,
    ADC: flips.x,
    scansUp: !flips.y,
    startLine: board.rowOffset ?? 0,
  };
  loseTrack(state);
  return opensInSilence(transfers) ? { ...state, ...awaitingNothing(), assumed: state.assumed & ~FACT.framing } : state;
}

function createModel(context: ModelContext): Model<State> {
  const commands = new Commands(context);
  const ops = opsFor(context.transfers);
  const chip: Replayer<State> = {
    initialState: () => runningState(context),
    apply: (state, step, out) => commands.apply(state, step, out),
  };
  return {
    ops,
    assumptions: opensWithReset(context.transfers)
      ? []
      : [
          'The capture does not start with a reset. The display is assumed to be on, powered and upright, until a command changes those settings.',
        ],
    ...chip,
    review: (state, out) => {
      reviewResetAfterPowerOn(context, RULES.noReset, out);
      commands.checkHang(state, out);
      reviewEnd(state, context, out);
    },
    render: (state) => render(state, context),
    addressesAt: (state, x, y) => [addressAt(lineAt(state, context, y), context, x)],
    describeAddress,
    registers: (state) => registers(state, context),
    memories: () => pageMemories(PAGES, COLUMNS),
    whyBlank: (state, log) => whyBlank(state, log, ops),
    remarks,
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context),
    diagnose: (state) => diagnoseMounting(state, context),
    editFor: (violations, state) => editFor(violations, state, chip, context),
  };
}

export const st7565: Controller = {
  name: 'ST7565R',
  links: [serialLink({ partialByte: partialByte(cite('24')) }), parallelLink('80'), parallelLink('68')],
  commandLevel: 0,
  canDrive: ({ width, height }, { columnOffset = 0 } = {}) => width + columnOffset <= COLUMNS && height <= 64,
  rating: { supply: 3.6, section: cite('56') },
  options: [],
  rules: Object.values(RULES),
  isPaged: true,
  benchChecks: CHECK_BOOSTER,
  facts: FACTS,
  statusFlags: { fall: BUSY_FLAG },
  plausibility,
  isForeign: (ops, replayed) => isForeignToPagedChip(ops, replayed, COLUMN_OVERRUN.id),
  sendsMostlyData: true,
  pinNames: PIN_NAMES,
  partNames: /st756[57]|uc1701/,
  createModel,
};
