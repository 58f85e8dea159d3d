import { range } from '../../../base/arrays.ts';
import { counted } from '../../../base/text.ts';
import { parallelLink, serialLink, threeWireLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import { CHECK_BACKLIGHT } from '../../kit/bench-checks.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { bytesText } from '../../kit/command-table.ts';
import type { Controller, Model, ModelContext, Op } from '../../kit/controller.ts';
import { adjustmentsFor, SYMPTOM_CHECKS, SYMPTOM_LOOKS } from './adjustments.ts';
import { ANY_CHIP, type Chip, cite, ILI9341, ST7735S, ST7789 } from './chips.ts';
import { Commands } from './commands.ts';
import { editFor } from './edits.ts';
import { garbledPixels } from './garbled.ts';
import { addressWords, fitted, type Fitting, ramAddress } from './geometry.ts';
import { registers, remarks, whyBlank } from './inspect.ts';
import { openingOf } from './opening.ts';
import { PIN_NAMES, plausibility } from './plausibility.ts';
import { addressing, render, turnsOf } from './render.ts';
import { reviewEnd } from './review.ts';
import { type Rules, rulesFor } from './rules.ts';
import { CODE, FACTS, type State } from './state.ts';
import { OP, opsFor, serialReadsOf } from './table.ts';
import { describeWrite, targetOf, writesOf } from './writes.ts';

/** The largest RAM size that an ST7735S can be strapped to. */
const MOST_RAM = new Map([[ST7735S, [132, 162]]]);
const BYTES_READ_OUT = 17;

function describeRow(ops: Op[], log: CommandLog, first: number, last: number): string {
  const write = writesOf(log).get(first);
  if (write) return describeWrite(write);
  const { name, opensRun } = ops[log.ops[first]];
  const start = first + Number(Boolean(opensRun)) + Number(log.ops[first + 1] === OP.dummyRead);
  return `${name}, ${counted(last - start + 1, 'byte')}: ${bytesText([...log.bytes.subarray(start, Math.min(last + 1, start + BYTES_READ_OUT))])}`;
}

function windowAt(log: CommandLog, step: number, { ram }: Fitting): number[] {
  const { window, access = 0, isPlaced } = writesOf(log).get(step) ?? {};
  if (!window || !isPlaced) return [];
  const within = (first: number, last: number): number[] => range(Math.min(last, Math.max(...ram)) - first + 1, first);
  const columns = within(window.left, window.right);
  return within(window.top, window.bottom).flatMap((row) =>
    columns.map((column) => ramAddress(ram, access, column, row)),
  );
}

function createModel(context: ModelContext, chip: Chip, rules: Rules): Model<State> {
  const { transfers, flips } = context;
  const fitting = fitted(chip, context, context.board);
  const commands = new Commands(context, chip, fitting, rules);
  const opening = openingOf(context, chip, fitting);
  const describeAddress = addressWords(fitting);
  const ops = opsFor(chip, transfers, describeAddress);
  return {
    ops,
    assumptions: opening.assumptions,
    initialState: opening.state,
    apply: (state, step, out) => commands.apply(state, step, out),
    review: (state, out) => reviewEnd(state, chip, fitting, rules, out),
    render: (state) => render(state, chip, fitting),
    addressesAt: (state, x, y) => [addressing(state, chip, fitting)(x, y)].filter((address) => address >= 0),
    addressing: (state) => addressing(state, chip, fitting),
    describeAddress,
    describeRow: (log, first, last) => describeRow(ops, log, first, last),
    windowAt: (log, step) => windowAt(log, step, fitting),
    targetOf: (log, step) => targetOf(log, step, fitting),
    turns: (state) => turnsOf(state, chip, flips),
    registers: (state) => registers(state, chip, fitting, context),
    memories: ({ ram }) => [
      { name: 'RAM', start: 0, shownStart: 0, length: ram.length, perRow: 3 * fitting.ram[0], holdsPixels: true },
    ],
    whyBlank: (state, log) => whyBlank(state, log, ops),
    adjustmentsFor: (symptoms, state, log) => adjustmentsFor(symptoms, { state, log, chip, fitting, transfers }),
    symptomLooks: () => SYMPTOM_LOOKS,
    remarks: (state) => remarks(state, context, chip),
    diagnose: (_, out) => garbledPixels(transfers, writesOf(out.log)),
    editFor: (violations, state, log) => editFor({ violations, transfers, writes: writesOf(log), state, fitting }),
  };
}

function controllerFor(chip: Chip, supply: number, partNames: RegExp): Controller {
  const rules = rulesFor(chip);
  const [widest, tallest] = MOST_RAM.get(chip) ?? chip.ram;
  return {
    name: chip.name,
    links: [
      serialLink({ partialByte: partialByte(cite(chip, 'serial')) }, serialReadsOf(chip)),
      threeWireLink({ partialByte: partialByte(cite(chip, 'serial')) }, serialReadsOf(chip)),
      parallelLink('80', { memoryReads: [CODE.RAMRD, CODE.RDMEMC] }),
    ],
    isColour: true,
    commandLevel: 0,
    canDrive(panel, board) {
      const { ram, columnOffset, rowOffset } = fitted(chip, panel, board ?? { ram: [widest, tallest] });
      return (
        ram[0] <= widest &&
        ram[1] <= tallest &&
        panel.width + columnOffset <= ram[0] &&
        panel.height + rowOffset <= ram[1]
      );
    },
    rating: {
      supply,
      inputAbove: chip === ST7789 ? 0.5 : undefined,
      section: `${chip.name}, Absolute Maximum Ratings`,
    },
    options: [],
    rules: Object.values(rules),
    benchChecks: [CHECK_BACKLIGHT],
    strapChecks: ['The interface mode: check that the pins or solder jumpers IM0-IM3 select the bus that you use.'],
    symptomChecks: SYMPTOM_CHECKS,
    facts: FACTS,
    statusFlags: {},
    plausibility,
    sendsMostlyData: true,
    pinNames: PIN_NAMES,
    partNames,
    createModel: (context) => createModel(context, chip, rules),
  };
}

export const st7735 = controllerFor(ST7735S, 4.6, /st7735|tft/);
export const st7789 = controllerFor(ST7789, 4.6, /st7789/);
export const ili9341 = controllerFor(ILI9341, 4.6, /ili9341/);
export const anyTft: Controller = {
  ...controllerFor(ANY_CHIP, Infinity, /st7796|ili948[168]|gc9a01/),
  standsIn: 'picture',
  rules: [],
};
