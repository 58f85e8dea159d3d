import { MS } from '../../../base/units.ts';
import { parallelLink } from '../../../bus/links.ts';
import { CHECK_NEGATIVE_SUPPLY } from '../../kit/bench-checks.ts';
import { type Controller, type Model, type ModelContext, upTo } from '../../kit/controller.ts';
import { Joins } from '../../kit/joins.ts';
import { OSCILLATOR } from '../../kit/option.ts';
import { adjustmentsFor, SYMPTOM_CHECKS, SYMPTOM_LOOKS } from './adjustments.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { memories, registers, whyBlank } from './inspect.ts';
import { diagnoseMistakes, textLayerOf } from './mistakes.ts';
import { join, joinRules, layoutOf } from './opening.ts';
import { describeAddress, opsFor } from './ops.ts';
import { FONT, RAM } from './options.ts';
import { addressesInUse, hiddenPages } from './pages.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { addressesAt, addressing, CELL_HEIGHT, render } from './render.ts';
import { reviewLayers } from './review.ts';
import { RULES } from './rules.ts';
import { MOST_HEIGHT, MOST_WIDTH } from './size.ts';
import { ALL_READY, FACTS, powerOnState, STA, type State } from './state.ts';
import { survey } from './survey.ts';

/** The datasheet does not give the blink rate. */
const BLINK_TIME = 500 * MS;

function createModel(context: ModelContext): Model<State> {
  const { transfers } = context;
  const whole = survey(transfers);
  const layout = layoutOf(context, whole);
  const joins = new Joins(context, joinRules(transfers, whole, layout));
  const commands = new Commands(context, layout, joins);
  const isFontAssumed = !context.options.font;
  const font = `The level of the FS pin is not known. From the width of the text or graphic area, the font is assumed to be ${layout.fontWidth}x8.`;
  const ops = opsFor(layout);
  return {
    ops,
    assumptions: isFontAssumed ? [font, ...joins.assumptions] : joins.assumptions,
    cell: { width: layout.fontWidth, height: CELL_HEIGHT },
    blinkTime: BLINK_TIME,
    initialState: () => join(powerOnState(layout.addressMask + 1), joins.first),
    apply: (state, step, out) => commands.apply(state, step, out),
    applyRun: (state, from, to, out) => commands.applyRun(state, from, to, out),
    review: (state, out) => {
      reviewLayers(state, context, out);
      commands.endWork(state, out);
    },
    render: (state, blinkVisible) => render(state, layout, blinkVisible),
    addressesAt: (state, x, y) => addressesAt(state, layout, x, y),
    addressing: (state) => addressing(state, layout),
    addressesInUse: (state, log) => addressesInUse({ state, layout, log, transfers }),
    describeAddress,
    registers: (state) => registers(state, layout, isFontAssumed),
    memories: (state) => memories(state, layout),
    whyBlank: (state) => whyBlank(state, layout),
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context),
    symptomLooks: () => SYMPTOM_LOOKS,
    textLayer: (state) => textLayerOf(state, layout, ops),
    diagnose: (state, { log }) => [
      ...diagnoseMistakes(state, layout, ops, log, transfers),
      ...hiddenPages({ state, layout, log, transfers }),
    ],
    editFor: (violations, state, log) => editFor(violations, { state, layout, log, transfers }),
  };
}

export const t6963c: Controller = {
  name: 'T6963C',
  links: [parallelLink('80')],
  commandLevel: 1,
  canDrive: upTo(MOST_WIDTH, MOST_HEIGHT),
  rating: { supply: 7, section: 'LH240128D-1, Absolute Maximum Ratings' },
  options: [FONT, RAM, OSCILLATOR],
  rules: Object.values(RULES),
  benchChecks: CHECK_NEGATIVE_SUPPLY,
  symptomChecks: SYMPTOM_CHECKS,
  facts: FACTS,
  statusFlags: { rise: ALL_READY | STA.BLINK, fall: STA.BLINK },
  plausibility,
  pinNames: PIN_NAMES,
  selectName: 'CE',
  partNames: /t6963c?/,
  createModel,
};
