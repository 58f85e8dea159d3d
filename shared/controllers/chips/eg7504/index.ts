import { SECOND } from '../../../base/units.ts';
import { parallelLink } from '../../../bus/links.ts';
import { CHECK_BACKLIGHT } from '../../kit/bench-checks.ts';
import { reviewResetAfterPowerOn } from '../../kit/common.ts';
import { type Controller, type Model, type ModelContext, type Recorder, upTo } from '../../kit/controller.ts';
import { Joins } from '../../kit/joins.ts';
import { blankScreen, inverted, pixelOfWord, type Screen } from '../../kit/screen.ts';
import { adjustmentsFor, SYMPTOM_CHECKS } from './adjustments.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { MEMORIES, registers, whyBlank } from './inspect.ts';
import { join, JOIN_RULES } from './opening.ts';
import { describeAddress, OP, OP_OF_CODE, OPS } from './ops.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { RULES } from './rules.ts';
import {
  CODE,
  COLUMNS,
  FACTS,
  isDriven,
  LEFT_HALF,
  PAGES,
  resetState,
  RIGHT_HALF,
  type State,
  STATUS,
} from './state.ts';

const FRAME = SECOND / 60;

const addressAt = (x: number, y: number): number => (y >> 3) * COLUMNS + x;

function render(state: State, { width, height }: ModelContext): Screen {
  const screen = blankScreen(width, height, isDriven(state));
  for (let x = 0; screen.on && x < width; x++) {
    if (!(state.DV & (x < width / 2 ? LEFT_HALF : RIGHT_HALF))) continue;
    for (let y = 0; y < height; y++) {
      const word = state.ram[addressAt(x, y)];
      screen.dots[y * width + x] = pixelOfWord(state.modes & STATUS.NOT_INVERTED ? word : inverted(word), y & 7);
    }
  }
  return screen;
}

function reviewRewrites({ transfers }: ModelContext, { log, findings }: Recorder): void {
  const [last, beforeLast] = [0, 1].map(() => new Float64Array(PAGES * COLUMNS).fill(-Infinity));
  let isOn = false;
  for (let step = 0; step < log.count; step++) {
    const [op, address] = [log.ops[step], log.parameters[step]];
    if (op === OP_OF_CODE[CODE.DON]) isOn = true;
    else if (op === OP_OF_CODE[CODE.DOFF] || op === OP.event || op === OP.unknownCommand) isOn = false;
    if (op !== OP.write || !isOn || address < 0) continue;
    if (transfers.closes[step] - beforeLast[address] < FRAME) findings.report(RULES.rewriteInFrame, step, address);
    beforeLast[address] = last[address];
    last[address] = transfers.closes[step];
  }
}

function createModel(context: ModelContext): Model<State> {
  const joins = new Joins(context, JOIN_RULES);
  const commands = new Commands(context, joins);
  return {
    ops: OPS,
    assumptions: joins.assumptions,
    initialState: () => join(resetState(), joins.first),
    apply: (state, step, out) => commands.apply(state, step, out),
    review: (state, out) => {
      reviewResetAfterPowerOn(context, RULES.noReset, out);
      reviewRewrites(context, out);
      commands.checkHang(state, out);
    },
    render: (state) => render(state, context),
    addressesAt: (_, x, y) => [addressAt(x, y)],
    describeAddress,
    registers,
    memories: () => MEMORIES,
    whyBlank: (state, log) => whyBlank(state, log, context.height),
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context),
    editFor: (violations, _, log) => editFor(violations, log),
  };
}

export const eg7504: Controller = {
  name: 'EG7504C',
  links: [parallelLink('80')],
  commandLevel: 0,
  canDrive: upTo(512, 8 * PAGES),
  rating: { supply: 3.7, section: 'EG7504C-RS §2' },
  options: [],
  rules: Object.values(RULES),
  isPaged: true,
  benchChecks: [CHECK_BACKLIGHT],
  symptomChecks: SYMPTOM_CHECKS,
  facts: FACTS,
  statusFlags: { rise: STATUS.READY },
  plausibility,
  pinNames: PIN_NAMES,
  createModel,
};
