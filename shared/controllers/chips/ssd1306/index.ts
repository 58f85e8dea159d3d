import { controlByteLink } from '../../../bus/control-byte.ts';
import { serialLink, threeWireLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import type { Controller, Model, ModelContext } from '../../kit/controller.ts';
import { isForeignToPagedChip } from '../../kit/paged/foreign.ts';
import { NONE, pageAndColumn, pageMemories } from '../../kit/paged/pages.ts';
import { adjustmentsFor, symptomLooks } from './adjustments.ts';
import { commandsAsPixels } from './commands-as-pixels.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { frameNeverShown } from './hidden.ts';
import { registers, remarks, reviewEnd, whyBlank } from './inspect.ts';
import { openingOf } from './opening.ts';
import { pixelsAsCommands } from './pixels-as-commands.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { addressAt, ramRowAt, render } from './render.ts';
import { type Rules, rulesFor } from './rules.ts';
import { FACTS, PAGES, SH1106, SSD1306, type State, type Variant } from './state.ts';
import { opsFor } from './table.ts';
import { targetsOf } from './targets.ts';

const LINKS = [
  controlByteLink(
    [0x3c, 0x3d],
    'SSD1306, §8.1.5; SH1106, p. 11-14',
    'If your display works, the board’s acknowledge pin is not connected, and you can ignore this error. Otherwise try both addresses: a board marked 0x78 is at 0x3C, and a board marked 0x7A is at 0x3D.',
  ),
  serialLink({ partialByte: partialByte('SSD1306, §8.1.3; SH1106, p. 10') }),
  threeWireLink({ partialByte: partialByte('SSD1306, §8.1.4; SH1106, p. 10') }),
];

const BENCH_CHECKS = [
  'The panel’s drive voltage: measure across the board’s capacitors. One capacitor should have 7 V or more. Never connect that voltage to a logic pin.',
];
const CHIPPED_CORNER = 'The panel: look for a chipped corner, which can cut the panel’s tracks.';

function createModel(context: ModelContext, variant: Variant, rules: Rules): Model<State> {
  const commands = new Commands(context, variant, rules);
  const opening = openingOf(context, variant);
  const ops = opsFor(variant, context.transfers);
  return {
    ops,
    assumptions: opening.assumptions,
    initialState: opening.state,
    apply: (state, step, out) => commands.apply(state, step, out),
    review: (state, out) => reviewEnd(state, context, variant, rules, out),
    render: (state) => render(state, context, variant),
    addressesAt(state, x, y) {
      const row = ramRowAt(state, context, y);
      return row === NONE ? [] : [addressAt(row, x, context, variant)];
    },
    targetOf: (log, step) => targetsOf(log).get(step),
    describeAddress: pageAndColumn(variant.columns),
    registers: (state) => registers(state, variant, context),
    memories: () => pageMemories(PAGES, variant.columns),
    whyBlank: (state, log) => whyBlank(state, variant, log, ops),
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context, variant),
    symptomLooks: (state) => symptomLooks(state, context),
    remarks,
    movesView: ({ hasMovedView }) => hasMovedView,
    diagnose: (state, { log }, when) => [
      ...(context.bus === 'i2c' ? pixelsAsCommands(context.transfers, when) : []),
      ...(context.bus === 'i2c' ? commandsAsPixels(context.transfers, variant, when) : []),
      ...frameNeverShown(state, context, variant, log, when),
    ],
    editFor: (violations, state, log) => editFor(violations, state, log, context, variant),
  };
}

function controllerFor(variant: Variant, rating: Controller['rating']): Controller {
  const rules = rulesFor(variant);
  const { addressMode, scrollWrite, resetWait, offPanel, ...ofBoth } = rules;
  return {
    name: variant.name,
    links: LINKS,
    commandLevel: 0,
    canDrive: ({ width, height }, { columnOffset = 0 } = {}) =>
      width + columnOffset <= variant.columns && height <= 8 * PAGES,
    rating,
    options: [],
    rules: [...Object.values(ofBoth), ...(variant === SSD1306 ? [addressMode, scrollWrite] : [resetWait, offPanel])],
    isPaged: true,
    benchChecks: BENCH_CHECKS,
    strapChecks: [CHIPPED_CORNER],
    symptomChecks: { 'part-missing': [CHIPPED_CORNER] },
    facts: FACTS,
    statusFlags: { fall: 0x80 },
    plausibility,
    isForeign: isForeignToPagedChip,
    pinNames: PIN_NAMES,
    partNames: /ssd1306|sh1106|oled/,
    createModel: (context) => createModel(context, variant, rules),
  };
}

export const ssd1306 = controllerFor(SSD1306, { supply: 4, section: 'SSD1306, Maximum Ratings' });
export const sh1106 = controllerFor(SH1106, { supply: 3.6, section: 'SH1106, Absolute Maximum Rating' });
