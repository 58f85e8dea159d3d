import { range } from '../../../base/arrays.ts';
import { LINE } from '../../../wiring/roles.ts';
import { CHECK_NEGATIVE_SUPPLY } from '../../kit/bench-checks.ts';
import { hiddenPolls } from '../../kit/busy-polls.ts';
import { isWired, opensWithReset } from '../../kit/common.ts';
import type { Controller, Model, ModelContext, Recorder } from '../../kit/controller.ts';
import { OSCILLATOR } from '../../kit/option.ts';
import { NONE, pageMemories } from '../../kit/paged/pages.ts';
import { blankScreen, pixelOfWord, type Screen } from '../../kit/screen.ts';
import { adjustmentsFor, SYMPTOM_CHECKS } from './adjustments.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { registers, whyBlank } from './inspect.ts';
import { linkFor, missingSelects } from './links.ts';
import { describeAddress, OPS } from './ops.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { RULES } from './rules.ts';
import { diagnoseSelects } from './selects.ts';
import { BUSY_FLAG, CHIP_BYTES, chipNames, COLUMNS, FACT, FACTS, PAGES, runningState, type State } from './state.ts';
import { wipedRuns } from './wiped-runs.ts';

const lineAt = ({ chips }: State, x: number, y: number): number => (y + chips[x >> 6].startLine) & 63;
const addressAt = (state: State, x: number, y: number): number =>
  (x >> 6) * CHIP_BYTES + (lineAt(state, x, y) >> 3) * COLUMNS + (x & 63);

function render(state: State, { width, height }: ModelContext): Screen {
  const screen = blankScreen(
    width,
    height,
    state.chips.some(({ isOn }) => isOn),
  );
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height && state.chips[x >> 6].isOn; y++)
      screen.dots[y * width + x] = pixelOfWord(state.ram[addressAt(state, x, y)], lineAt(state, x, y) & 7);
  }
  return screen;
}

function reviewSwitches({ chips }: State, { findings }: Recorder): void {
  const dark = chips.filter(({ isOn, lastData }) => !isOn && lastData !== NONE);
  if (dark.length && chips.some(({ isOn, assumed }) => isOn && !(assumed & FACT.display)))
    findings.report(
      RULES.chipOff,
      dark[0].lastData,
      dark.reduce((mask, chip) => mask | (1 << chips.indexOf(chip)), 0),
    );
}

function createModel(context: ModelContext, chips: number): Model<State> {
  const commands = new Commands(context);
  const assumptions = [
    !opensWithReset(context.transfers) &&
      'The capture does not start with a reset. Each chip is assumed to be on, with start line 0, until a command sets those values.',
    !isWired(context, LINE.RW) &&
      'RW has no probe, and is assumed to be low. Check that RW is tied low: a floating RW causes random pixels.',
  ];
  return {
    ops: OPS,
    assumptions: assumptions.filter((assumption) => assumption !== false),
    initialState: () => runningState(chips),
    apply: (state, step, out) => commands.apply(state, step, out),
    review: (state, out) => {
      reviewSwitches(state, out);
      commands.checkHang(state, out);
    },
    render: (state) => render(state, context),
    addressesAt: (state, x, y) => [addressAt(state, x, y)],
    describeAddress,
    registers,
    memories: () =>
      range(chips).flatMap((chip) => pageMemories(PAGES, COLUMNS, chip * CHIP_BYTES, `${chipNames(1 << chip)} page`)),
    whyBlank: (state, log) => whyBlank(state, log, OPS),
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context),
    limitations: () => [...missingSelects(context), ...hiddenPolls(context)],
    diagnose(state, { log }, when) {
      const ofSelects = diagnoseSelects(state, log, context);
      return ofSelects.length ? ofSelects : wipedRuns(chips, log, context.transfers, when);
    },
    editFor: (violations) => editFor(violations, context.transfers),
  };
}

function controllerFor(chips: 2 | 3): Controller {
  return {
    name: `${chips} × KS0108`,
    links: [linkFor(chips)],
    commandLevel: 0,
    canDrive: ({ width, height }) => width > (chips - 1) * COLUMNS && width <= chips * COLUMNS && height <= 8 * PAGES,
    rating: { supply: 7, section: 'KS0108B, Maximum Absolute Limit' },
    options: [OSCILLATOR],
    dropsWrites: true,
    rules: Object.values(RULES),
    isPaged: true,
    benchChecks: CHECK_NEGATIVE_SUPPLY,
    symptomChecks: SYMPTOM_CHECKS,
    facts: FACTS,
    statusFlags: { fall: BUSY_FLAG },
    plausibility,
    sendsMostlyData: true,
    pinNames: PIN_NAMES,
    partNames: /ks0108/,
    createModel: (context) => createModel(context, chips),
  };
}

export const ks0108 = controllerFor(2);
export const ks0108Triple = controllerFor(3);
