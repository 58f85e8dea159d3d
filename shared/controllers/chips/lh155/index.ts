import { LINE } from '../../../wiring/roles.ts';
import { CHECK_BACKLIGHT } from '../../kit/bench-checks.ts';
import { isWired, reviewResetAfterPowerOn } from '../../kit/common.ts';
import { type Controller, type Model, type ModelContext, type Recorder, upTo } from '../../kit/controller.ts';
import { Joins } from '../../kit/joins.ts';
import { OSCILLATOR } from '../../kit/option.ts';
import { adjustmentsFor, SYMPTOM_CHECKS } from './adjustments.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { MEMORIES, registers, whyBlank } from './inspect.ts';
import { LINKS } from './links.ts';
import { join, JOIN_RULES } from './opening.ts';
import { describeAddress, OPS, SET_REGISTER } from './ops.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { addressesAt, render } from './render.ts';
import { type Rules, rulesFor } from './rules.ts';
import { LH155, LH155BA, settingDetail, UNSUITED, type Variant } from './settings.ts';
import { BIT, COLUMNS, FACT, FACTS, isDriven, LINES, nLineOf, REG, resetState, type State } from './state.ts';

/** The line count and NLIN may be set in either order, so only the final state of a driven panel is checked. */
function reviewNLine(state: State, rules: Rules, { log, findings }: Recorder): void {
  if (state.assumed & (FACT.display2 | FACT.nLineLow | FACT.nLineHigh) || !isDriven(state)) return;
  if (!(state.registers[REG.DISPLAY_2] & BIT.NLIN) || nLineOf(state) > 0) return;
  findings.report(
    rules.moduleSetting,
    log.ops.lastIndexOf(SET_REGISTER + REG.DISPLAY_2),
    settingDetail(UNSUITED.nLine),
  );
}

function createModel(context: ModelContext, variant: Variant, rules: Rules): Model<State> {
  const joins = new Joins(context, JOIN_RULES);
  const commands = new Commands(context, variant, rules, joins);
  const hidesReads = isWired(context, LINE.WR) && !isWired(context, LINE.RD);
  return {
    ops: OPS,
    assumptions: [
      ...joins.assumptions,
      ...(hidesReads ? ['RD has no probe, so the replay assumes that no read moved the address.'] : []),
    ],
    initialState: () => join(resetState(), joins.first),
    apply: (state, step, out) => commands.apply(state, step, out),
    review: (state, out) => {
      reviewResetAfterPowerOn(context, rules.noReset, out);
      reviewNLine(state, rules, out);
      commands.checkHang(state, out);
    },
    render: (state) => render(state, context.width, context.height),
    addressesAt,
    describeAddress,
    registers: (state) => registers(state, variant),
    memories: () => MEMORIES,
    whyBlank: (state) => whyBlank(state, variant),
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context),
    editFor: (violations, _, log) => editFor(violations, log),
  };
}

function controllerFor(variant: Variant, ratingSection: string): Controller {
  const rules = rulesFor(variant);
  return {
    name: variant.name,
    links: LINKS,
    commandLevel: 1,
    canDrive: upTo(8 * COLUMNS, LINES),
    rating: { supply: 6, section: ratingSection },
    options: [OSCILLATOR],
    rules: Object.values(rules),
    benchChecks: ['The booster: check its capacitors, and its supply VEE if the module has that pin.', CHECK_BACKLIGHT],
    symptomChecks: SYMPTOM_CHECKS,
    facts: FACTS,
    statusFlags: { fall: BIT.ACL },
    plausibility,
    pinNames: PIN_NAMES,
    createModel: (context) => createModel(context, variant, rules),
  };
}

export const lh155 = controllerFor(LH155, 'LR0G904 §8');
export const lh155ba = controllerFor(LH155BA, 'PG12864WRF §1.3');
