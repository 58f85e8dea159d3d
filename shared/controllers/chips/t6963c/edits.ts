// What the fix of each rule changes, so that the fix can be tried.
import { READ, type Transfers } from '../../../bus/transfers.ts';
import { asCommands, type Edit, type TransferEditor } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { MISSING_PARAMETER, NOT_READY, STRAY_DATA } from '../../kit/faults.ts';
import { pollingUntilReady, stepAfter, stepBefore } from '../../kit/log-edits.ts';
import { atEachViolation } from '../../kit/violation-edits.ts';
import { type Layer, layersOf, settingRegister } from './layers.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import {
  AREA,
  AREA_MISMATCH,
  ATTRIBUTE_LAYERS,
  AUTO_MODE_COMMAND,
  IGNORED_PARAMETER,
  REGISTER_NOT_SET,
  suitsWideFont,
} from './rules.ts';
import { BOTH_LAYERS, CODE, FACT, type Layout, MODE, parametersOf, type State } from './state.ts';
import { STATUS } from './status-rules.ts';

/** A capture that the model has taken to its end. */
export interface Replayed {
  state: State;
  layout: Layout;
  log: CommandLog;
  transfers: Transfers;
}

type Editing = (violations: Occurrences, replayed: Replayed) => Edit | undefined;

const isNoPoll = (op: number): boolean => op !== OP.status && op !== OP.unknownStatus;
/** In auto mode, the controller takes a parameter as one of the last two. */
const DATA_OPS: number[] = [OP.parameter, OP.autoWrite, OP.stray];

/** The steps of the parameters that the command at `step` was sent, in order. */
export function parameterSteps(log: CommandLog, step: number, count: number): number[] {
  const steps: number[] = [];
  while (steps.length < count) {
    const before = stepBefore(log, steps[0] ?? step, isNoPoll);
    if (!DATA_OPS.includes(log.ops[before])) break;
    steps.unshift(before);
  }
  return steps;
}

function replaceWord(editor: TransferEditor, log: CommandLog, step: number, word: number): void {
  parameterSteps(log, step, 2).forEach((parameter, index) => editor.replace(parameter, (word >> (8 * index)) & 0xff));
}

const endingAutoMode: Editing = (violations, { log }) =>
  atEachViolation(violations, (editor, step, code) => {
    const previous = stepBefore(log, step, (op) => isNoPoll(op) && op !== OP.autoRead && !DATA_OPS.includes(op));
    const startsAuto = log.bytes[previous] === CODE.AUTO_WRITE || log.bytes[previous] === CODE.AUTO_READ;
    // The Auto Reset before an earlier ignored command has already ended this transfer.
    if (log.ops[previous] === OP.ignoredInAuto && !startsAuto) return;
    const [first = step] = parameterSteps(log, step, OP_OF_CODE[code] === OP.undefined ? 0 : parametersOf(code));
    editor.insert(stepBefore(log, first, isNoPoll) + 1, asCommands(CODE.AUTO_RESET));
  });

/**
 * The commands from `step` on that are each followed by their parameters, as [command, ...parameters]. There are none
 * unless the last parameters are left over, since otherwise they belong to the command after them.
 */
function commandsSentFirst({ log, transfers: { values } }: Replayed, step: number): number[][] {
  const commands: number[][] = [];
  for (let next = step; next < log.count && log.ops[next] !== OP.event && parametersOf(values[next]) > 0;) {
    const steps = [next];
    while (log.ops[(next = stepAfter(log, next, isNoPoll))] === OP.parameter) steps.push(next);
    if (steps.length - 1 !== parametersOf(values[steps[0]])) return [];
    commands.push(steps);
  }
  return commands;
}

const parametersFirst: Editing = (violations, replayed) => {
  if (commandsSentFirst(replayed, violations.steps[0]).length === 0) return undefined;
  return {
    transfers(editor) {
      let done = -1;
      for (const step of violations.steps.subarray(0, violations.count)) {
        if (step <= done || step >= editor.to) continue;
        for (const [command, ...parameters] of commandsSentFirst(replayed, step)) {
          done = parameters[parameters.length - 1];
          editor.drop(command);
          editor.insert(done + 1, asCommands(replayed.transfers.values[command]));
        }
      }
    },
  };
};

/** Only the firmware's author knows where a home, the CG RAM or the cursor should be. */
const settingRegisters: Editing = (violations, { state, layout: { columns } }) => {
  const setters = [
    { fact: FACT.TA, writes: settingRegister(CODE.TEXT_AREA, state.TA || columns) },
    { fact: FACT.GA, writes: settingRegister(CODE.GRAPHIC_AREA, state.GA || columns) },
    { fact: FACT.mode, writes: asCommands(CODE.MODE | MODE.OR) },
    { fact: FACT.cursorLines, writes: asCommands(CODE.CURSOR_PATTERN) },
  ];
  const known = setters.reduce((facts, { fact }) => facts | fact, 0);
  if (violations.worstOfEachDetail().some(({ detail }) => detail & ~known)) return undefined;
  return atEachViolation(violations, (editor, step, detail) =>
    editor.insert(
      step,
      setters.flatMap(({ fact, writes }) => (detail & fact ? writes : [])),
    ),
  );
};

const valueFirst: Editing = (violations, { log }) =>
  atEachViolation(violations, (editor, step) =>
    replaceWord(editor, log, step, log.parameters[step] & 0xff || log.parameters[step] >> 8),
  );

const bothLayersOn: Editing = (_, { state: { displayStep }, log }) => ({
  transfers: (editor) => editor.replace(displayStep, log.bytes[displayStep] | BOTH_LAYERS),
});

/** Whether the firmware also computes its addresses from the narrow area, so that the register is not the only mistake. */
function isDrawnNarrow({ home, area, rows }: Layer, columns: number, { log, state }: Replayed): boolean {
  if (area === 0) return false;
  let votes = 0;
  for (let step = 0; step < log.count; step++) {
    const offset = log.parameters[step] - home;
    if (log.ops[step] === OP.pointer && offset > 0 && offset < columns * rows)
      votes += Number(offset % area === 0) - Number(offset % columns === 0);
  }
  const end = home + area * rows;
  return votes ? votes > 0 : state.ram[end - 1] <= 0xff && state.ram[end] > 0xff;
}

const widerAreas: Editing = (violations, replayed) => {
  const { state, layout, log } = replayed;
  const areas = violations.worstOfEachDetail().map((worst) => AREA.of(worst));
  if (suitsWideFont(areas)) return { options: { font: '8x8' } };
  const [{ columns }] = areas;
  const layers = layersOf(state, layout).filter(({ areaCode }) => areas.some(({ code }) => code === areaCode));
  if (layers.some((layer) => isDrawnNarrow(layer, columns, replayed))) return undefined;
  return {
    transfers(editor) {
      for (let step = editor.from; step < editor.to; step++)
        if (layers.some(({ areaOp }) => areaOp === log.ops[step]) && (log.parameters[step] & 0xff) < columns)
          replaceWord(editor, log, step, columns);
    },
  };
};

/** For writes in auto read mode. Which read command a stray read lacks is not known. */
const changingAutoMode: Editing = (violations, { log, transfers: { flags } }) => {
  if (violations.steps.subarray(0, violations.count).some((step) => flags[step] & READ)) return undefined;
  return atEachViolation(violations, (editor, step) => {
    if (log.ops[stepBefore(log, step, isNoPoll)] !== OP.stray)
      editor.insert(step, asCommands(CODE.AUTO_RESET, CODE.AUTO_WRITE));
    if (log.ops[stepAfter(log, step, isNoPoll)] === OP.autoRead)
      editor.insert(step + 1, asCommands(CODE.AUTO_RESET, CODE.AUTO_READ));
  });
};

const EDITS: Partial<Record<string, Editing>> = {
  [AUTO_MODE_COMMAND.id]: endingAutoMode,
  [MISSING_PARAMETER.id]: parametersFirst,
  [REGISTER_NOT_SET.id]: settingRegisters,
  [IGNORED_PARAMETER.id]: valueFirst,
  [ATTRIBUTE_LAYERS.id]: bothLayersOn,
  [AREA_MISMATCH.id]: widerAreas,
  [STRAY_DATA.id]: changingAutoMode,
  [NOT_READY.id]: (violations, { log }) =>
    pollingUntilReady(violations, log, OP.status, (status, detail) => status | STATUS.of({ detail }).needed),
};

export const editFor: Editing = (violations, replayed) => EDITS[violations.rule.id]?.(violations, replayed);
