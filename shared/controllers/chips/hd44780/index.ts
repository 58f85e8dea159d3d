import { SECOND } from '../../../base/units.ts';
import type { Edit } from '../../../findings/edit.ts';
import { LINE } from '../../../wiring/roles.ts';
import { CHECK_BOOSTER, CHECK_TRIMMER } from '../../kit/bench-checks.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { isWired } from '../../kit/common.ts';
import type { Controller, Model, ModelContext, Recorder } from '../../kit/controller.ts';
import { usesUpperLinesOnly } from '../../kit/nibbles/bus-width.ts';
import { OSCILLATOR } from '../../kit/option.ts';
import { advance, quietRecorder } from '../../kit/run.ts';
import { stacked } from '../../kit/stacked.ts';
import { plausibility, plausibilityOnI2c } from '../../kit/text/plausibility.ts';
import { characterOf, ROM } from '../../kit/text/rom.ts';
import { adjustmentsFor, SYMPTOM_CHECKS, symptomLooks } from './adjustments.ts';
import { BusInterface } from './bus-interface.ts';
import { asReads, countingUp, editFor } from './edits.ts';
import { findPolling, type Polling, POLLS_AS_WRITES, UNPROBED_RW } from './hidden-polls.ts';
import { memories, registers, whyBlank } from './inspect.ts';
import { AIP_LINKS, DUAL_LINKS, E2, I2C_LINKS, LINKS } from './links.ts';
import { diagnoseLostWrites } from './lost-writes.ts';
import { diagnoseAddressing, textLayerOf } from './mistakes.ts';
import { assumptionsOf, openingsOf, stateAt } from './opening.ts';
import { describeAddress, OP, opsFor } from './ops.ts';
import { addressesAt, CELL, render } from './render.ts';
import { lastRestart } from './restart.ts';
import { ROW_WIDTHS, type Rules, rulesFor } from './rules.ts';
import { secondEnable, UNPROBED_SECOND_ENABLE } from './second-enable.ts';
import { diagnoseBooster, diagnoseSecondSet, secondSetRegisters } from './second-set.ts';
import { diagnoseLuckySlip, diagnoseSlip } from './slip.ts';
import {
  BUSY_FLAG,
  FACTS,
  type Geometry,
  isGeometry,
  NOMINAL_HZ,
  NONE,
  powerOnState,
  SECOND_LINE,
  SLOWEST_HZ,
  type State,
  UPPER_LINES,
} from './state.ts';
import { AIP31068, HD44780U, KS0070B, ST7032, type Variant } from './variants.ts';
import { diagnosePairedOpening, diagnoseWarmStart } from './warm-start.ts';

const NO_CHANGE: Edit = {};
const PIN_NAMES = /(^|[^a-z])(e|en|rs)$/i;
const BLINK_CLOCKS = 102_400;
const UNKNOWN_CHARACTER = '⍰';
const FOUR_ROW_WIDTHS = [16, 20];

function reviewRowAddresses({ columns, rows }: Geometry, rules: Rules, { log, findings }: Recorder): void {
  const firstSetAt = new Int32Array(0x80).fill(NONE);
  for (let step = log.count - 1; step >= 0; step--)
    if (log.ops[step] === OP.setDdram && !log.unknown[step]) firstSetAt[log.bytes[step] & 0x7f] = step;
  const stepsFor = (width: number): number[] =>
    [firstSetAt[width], firstSetAt[SECOND_LINE + width]].filter((step) => step !== NONE);
  const other = FOUR_ROW_WIDTHS.find((width) => width !== columns && stepsFor(width).length === 2);
  // On a 20x4, 0x10 and 0x50 are column 17, so that case also needs text that runs on from there past the row's end.
  const overruns = (step: number): boolean => {
    const following = log.ops.subarray(step + 1, step + 64).filter((op) => op !== OP.firstNibble && op !== OP.readBusy);
    return following.length > 4 && following.subarray(0, 5).every((op) => op === OP.writeDdram);
  };
  if (rows !== 4 || !other || stepsFor(columns).length > 0 || (other < columns && !stepsFor(other).some(overruns)))
    return;
  findings.report(rules.rowOffset, Math.min(...stepsFor(other)), ROW_WIDTHS.pack({ columns, suited: other }));
}

/** Once the host has gone to 4 bits, D0-D3 are not in use, nor were they for the pulses that led there. */
function dataLinesOfStep(log: CommandLog): Uint8Array | undefined {
  if (!log.ops.includes(OP.firstNibble)) return undefined;
  const isNarrow = (op: number, step: number): boolean =>
    op === OP.firstNibble ||
    op === OP.functionSet ||
    op === OP.partial ||
    log.ops[step - 1] === OP.firstNibble ||
    op === OP.cutNibble ||
    op === OP.missedNibble ||
    step === 0;
  return log.ops.map((op, step) => (isNarrow(op, step) ? 0xf0 : 0xff));
}

function createModel(context: ModelContext, variant: Variant, rules: Rules, firstRow = 0): Model<State> {
  const geometry = { columns: context.width / CELL.width, rows: context.height / CELL.height, firstRow };
  const { rom = 'A00', foscHz = NOMINAL_HZ } = context.options;
  const { transfers, probed, wired = probed } = context;
  const openings = openingsOf(transfers, variant);
  const stateFrom = (step: number, earlier?: State): State => {
    const opening = openings.get(step);
    return opening ? stateAt(opening, geometry, earlier) : powerOnState();
  };
  const polling = wired & LINE.RW || variant.isOnI2c ? undefined : findPolling(transfers, openings);
  // The log's cells are named by the line mode that the capture ends in.
  const naming = { ...geometry, twoLines: true };
  const bus = new BusInterface(context, variant, rules, {
    stateAfterGap: (step, earlier) => stateFrom(step + 1, earlier),
    polling,
  });
  /** For an edit that is made where no log is at hand, or that needs the log of another wiring. */
  const afterReplay = (editOf: (log: CommandLog) => Edit, changes?: Partial<ModelContext>): Edit => ({
    transfers(editor) {
      const model = createModel({ ...context, ...changes }, variant, rules);
      const out = quietRecorder(0, editor.to);
      advance(model, model.initialState(), 0, editor.to, out);
      editOf(out.log).transfers?.(editor);
    },
  });
  const pollingWithRwLow = (): Polling | undefined =>
    transfers.reads === 0 && !variant.isOnI2c ? findPolling(transfers, openings) : undefined;
  const leftToRight = afterReplay(countingUp);
  return {
    ops: opsFor(naming, (code) => characterOf(rom, code)),
    assumptions: assumptionsOf(openings, geometry),
    cell: CELL,
    clearedWord: 0x20,
    blinkTime: (BLINK_CLOCKS / foscHz) * SECOND,
    initialState: () => stateFrom(0),
    apply: (state, step, out) => bus.apply(state, step, out),
    review: (state, out) => {
      naming.twoLines = state.N;
      bus.review(state, out);
      reviewRowAddresses(geometry, rules, out);
    },
    render: (state, blinkVisible) => render(state, geometry, rom, blinkVisible),
    addressesAt: (state, x, y) => addressesAt(state, geometry, x, y),
    describeAddress: (address) => describeAddress(naming, address),
    describeRun: (entries) =>
      entries[0].op === OP.writeDdram || entries.some(({ unknown }) => unknown)
        ? entries.map(({ byte, unknown }) => (unknown ? UNKNOWN_CHARACTER : characterOf(rom, byte))).join('')
        : undefined,
    registers: (state) => [
      ...registers(state, geometry, leftToRight),
      ...(variant.hasSecondSet ? secondSetRegisters(state) : []),
    ],
    textLayer: (state, log) => textLayerOf(state, { ...naming, twoLines: state.N }, rom, log),
    memories,
    whyBlank,
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, geometry, variant),
    symptomLooks: (state) => symptomLooks(state, geometry),
    // Longer waits are no fix while the polls are taken as instructions.
    editFor: (violations, state, log) =>
      violations.rule === rules.busy && pollingWithRwLow() ? NO_CHANGE : editFor(violations, state, log, variant),
    lastRestart: (log) => lastRestart(transfers, log, variant),
    limitations: () => (polling ? [UNPROBED_RW.of(undefined, { step: polling.step })] : []),
    diagnose: (state, out, when) => {
      const strictContext = { ...context, options: { ...context.options, strict: true } };
      const pollsWithRwLow = out.findings.byRule.has(rules.busy) ? pollingWithRwLow() : undefined;
      const withRw = afterReplay(asReads, { wired: wired & ~LINE.RW });
      const restart = diagnoseWarmStart(transfers, rules, out, when);
      return [
        ...(pollsWithRwLow ? [POLLS_AS_WRITES.of(undefined, { step: pollsWithRwLow.step, edit: withRw })] : []),
        ...(restart.length ? restart : diagnoseSlip(transfers, rom, rules, out, when)),
        ...diagnoseLuckySlip(transfers, rules, out, when),
        ...(variant.isOnI2c
          ? diagnoseBooster(state, context.vdd, out.log)
          : diagnosePairedOpening(transfers, variant.clearTime)),
        ...(variant.hasSecondSet ? diagnoseSecondSet(state, out.log) : []),
        ...diagnoseAddressing(state, geometry, out.log),
        ...diagnoseLostWrites(() => createModel(strictContext, variant, rules), geometry, rom, rules, out),
      ];
    },
    dataLinesInUse: () => ([...openings.values()].every(({ isNarrow }) => isNarrow) ? UPPER_LINES : 0xff),
    dataLinesOfStep,
    slowestOscillator: ({ tightestWait, tightestStep }) =>
      !variant.isOscillatorUnknown && tightestWait > 0 && tightestStep !== NONE
        ? { hz: NOMINAL_HZ / tightestWait, allowedHz: SLOWEST_HZ, step: tightestStep }
        : undefined,
  };
}

function controllerFor(variant: Variant): Controller {
  const rules = rulesFor(variant);
  return {
    name: variant.name,
    links: variant === AIP31068 ? AIP_LINKS : variant.isOnI2c ? I2C_LINKS : LINKS,
    cell: CELL,
    commandLevel: 0,
    canDrive: ({ width, height }) => isGeometry(width / CELL.width, height / CELL.height),
    rating: variant.rating,
    options: [...(variant.isOscillatorUnknown ? [] : [OSCILLATOR]), ...(variant.isOnI2c ? [] : [ROM])],
    dropsWrites: true,
    usesUpperLinesOnly,
    rules: Object.values(rules),
    benchChecks: variant === ST7032 ? CHECK_BOOSTER : CHECK_TRIMMER,
    symptomChecks: SYMPTOM_CHECKS,
    facts: FACTS,
    statusFlags: { fall: BUSY_FLAG },
    plausibility: variant.isOnI2c ? plausibilityOnI2c : plausibility,
    pinNames: PIN_NAMES,
    partNames: /hd44780/,
    createModel: (context) => createModel(context, variant, rules),
  };
}

export const ks0070b = controllerFor(KS0070B);
export const hd44780u = controllerFor(HD44780U);
export const aip31068 = controllerFor(AIP31068);
export const st7032 = controllerFor(ST7032);

const DUAL_RULES = rulesFor(HD44780U);
const HALF_HEIGHT = 2 * CELL.height;

/** A 40x4 is two 40x2 displays, one above the other, that share every line but E. */
export const hd44780Dual: Controller = {
  ...hd44780u,
  name: '2 × HD44780U',
  links: DUAL_LINKS,
  canDrive: ({ width, height }) => isGeometry(width / CELL.width, 2) && height === 2 * HALF_HEIGHT,
  rules: Object.values(DUAL_RULES),
  createModel(context) {
    const half = { width: context.width, height: HALF_HEIGHT };
    const model: Model = stacked({ ...context, ...half }, ['E1', 'E2'], (chipContext, chip) =>
      createModel(chipContext, HD44780U, DUAL_RULES, 2 * chip),
    );
    const hasSecondEnable = isWired(context, E2.line);
    return {
      ...model,
      limitations: (state, log) => [
        ...(hasSecondEnable ? [] : [UNPROBED_SECOND_ENABLE.of()]),
        ...(model.limitations?.(state, log) ?? []),
      ],
      diagnose: (state, out, when) => [
        ...(hasSecondEnable ? secondEnable(context.transfers) : []),
        ...(model.diagnose?.(state, out, when) ?? []),
      ],
    };
  },
};
