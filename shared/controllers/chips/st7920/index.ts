import { MS } from '../../../base/units.ts';
import { parallelLink } from '../../../bus/links.ts';
import { PIN } from '../../../wiring/pin-spec.ts';
import { CHECK_BACKLIGHT } from '../../kit/bench-checks.ts';
import { hiddenPolls } from '../../kit/busy-polls.ts';
import { opensWithReset } from '../../kit/common.ts';
import type { Controller, Model, ModelContext } from '../../kit/controller.ts';
import { usesUpperLinesOnly } from '../../kit/nibbles/bus-width.ts';
import { OSCILLATOR } from '../../kit/option.ts';
import { adjustmentsFor, SYMPTOM_CHECKS, SYMPTOM_LOOKS } from './adjustments.ts';
import { bytesOf } from './bytes.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { characterOf } from './font.ts';
import { neverShown, unwrittenLayer } from './graphics-layer.ts';
import { MEMORIES, registers, textLayerOf, whyBlank } from './inspect.ts';
import { describeAddress, OP, OPS } from './ops.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { addressesAt, CELL, HEIGHT, render, WIDTH } from './render.ts';
import { RULES } from './rules.ts';
import { SERIAL } from './serial.ts';
import { BUSY_FLAG, FACTS, type State } from './state.ts';

/** The datasheet gives no blink rate. */
const BLINK_TIME = 400 * MS;

function createModel(context: ModelContext): Model<State> {
  const { transfers, bus } = context;
  const bytes = bytesOf(transfers, bus === 'serial');
  const commands = new Commands(context, bytes, bus === 'serial');
  return {
    ops: OPS,
    assumptions: opensWithReset(transfers)
      ? []
      : [
          'The capture does not start with a reset, so the display is assumed to be on. The instruction set (basic or extended) is inferred from the address commands.',
        ],
    cell: CELL,
    clearedWord: 0x20,
    blinkTime: BLINK_TIME,
    initialState: () => commands.initialState(),
    apply: (state, step, out) => commands.apply(state, step, out),
    review: (state, out) => commands.checkHang(state, out),
    render,
    addressesAt,
    describeAddress,
    describeRun: (entries) =>
      entries[0].op === OP.writeText ? entries.map(({ byte }) => characterOf(byte)).join('') : undefined,
    textLayer: textLayerOf,
    registers,
    memories: () => MEMORIES,
    whyBlank,
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, state, log, context),
    symptomLooks: () => SYMPTOM_LOOKS,
    diagnose: (state, { log }) => neverShown(state, log),
    whyUnwritten: unwrittenLayer,
    editFor: (violations, _, log) => editFor(violations, log, bytes.isNarrow),
    limitations: () => (bus === 'serial' ? [] : hiddenPolls(context, bytes.isNarrow ? 2 : 1)),
    dataLinesInUse: () => (bytes.isNarrow ? 0xf0 : 0xff),
    dataLinesOfStep: (log) => (bytes.isNarrow ? new Uint8Array(log.count).fill(0xf0) : undefined),
  };
}

export const st7920: Controller = {
  name: 'ST7920',
  links: [parallelLink('68', { beside: [PIN.RES], allowsFourBits: true }), SERIAL],
  commandLevel: 0,
  canDrive: ({ width, height }) => width === WIDTH && height === HEIGHT,
  rating: { supply: 6, section: 'ST7920, Absolute Maximum Ratings' },
  options: [OSCILLATOR],
  dropsWrites: true,
  usesUpperLinesOnly,
  rules: Object.values(RULES),
  benchChecks: ['The contrast: turn the trimmer on the back, or V0, from end to end.', CHECK_BACKLIGHT],
  strapChecks: ['The PSB pin: it must be low for the serial bus, and high for the parallel bus.'],
  symptomChecks: SYMPTOM_CHECKS,
  facts: FACTS,
  statusFlags: { fall: BUSY_FLAG },
  plausibility,
  sendsMostlyData: true,
  isSlow: true,
  pinNames: PIN_NAMES,
  partNames: /st7920/,
  createModel,
};
