// Several whole controllers, one above the other, as one model. Each sees only the transfers that reach it.
import { joinBytes } from '../../base/arrays.ts';
import { EVENT, Transfers } from '../../bus/transfers.ts';
import { caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../findings/edit.ts';
import { FindingLog } from '../../findings/finding-log.ts';
import type { Occurrence, Rule, WaitRule } from '../../findings/rule.ts';
import type { Verdict } from '../../findings/verdict.ts';
import { adjustmentsOfChips } from './chip-adjustments.ts';
import { onModule, together } from './chip-edits.ts';
import { CommandLog, type Entry } from './command-log.ts';
import type { ControllerState, Model, ModelContext, Op, Recorder } from './controller.ts';
import { SECOND_ENABLE } from './faults.ts';
import { joinedLayers } from './text/layer.ts';

interface Chip {
  name: string;
  model: Model;
  /** `steps` maps the chip's steps to the module's. `chipSteps` is the reverse, with -1 for a step that the chip does not see. */
  steps: number[];
  chipSteps: Int32Array;
  firstOp: number;
  firstAddress: number;
}

interface StackedState extends ControllerState {
  chips: ControllerState[];
}

/** Keeps a chip's findings under the chip's step numbers, and passes them on under the module's. */
class Relay extends FindingLog {
  constructor(
    private readonly outer: FindingLog,
    private readonly steps: number[],
    recording: boolean,
  ) {
    super(outer.resolution, recording);
  }

  override report(rule: Rule, step: number, detail = 0): void {
    super.report(rule, step, detail);
    this.outer.report(rule, this.steps[step] ?? 0, detail);
  }

  override countWait(rule: WaitRule, wait: Occurrence, reporter: Rule): void {
    this.outer.countWait(rule, { ...wait, step: this.steps[wait.step] }, reporter);
  }

  override wait(rule: WaitRule, step: number, from: number, to: number, limit: number, detail = 0): Verdict {
    super.wait(rule, step, from, to, limit, detail);
    return this.outer.wait(rule, this.steps[step], from, to, limit, detail);
  }
}

function transfersOfChip(all: Transfers, chip: number): Pick<Chip, 'steps' | 'chipSteps'> & { transfers: Transfers } {
  const [transfers, steps, chipSteps] = [new Transfers(), [] as number[], new Int32Array(all.count).fill(-1)];
  for (let step = 0; step < all.count; step++) {
    if (all.flags[step] & EVENT) transfers.addEvent(all.opens[step], all.flags[step], all.closes[step]);
    else if ((all.chips?.[step] ?? 1) & (1 << chip))
      transfers.add(all.opens[step], all.closes[step], all.flags[step], all.values[step], all.unknown[step]);
    else continue;
    chipSteps[step] = steps.push(step) - 1;
  }
  return { transfers, steps, chipSteps };
}

const isAddressed = ({ kind, writes }: Op): boolean => writes !== undefined || kind === 'read';

const CONTROLLER_LEFT_OFF = caseOf(SECOND_ENABLE, {
  describe: ({ name }: { name: string }) => ({
    title: 'One controller is left off',
    shows: 'Some rows are blank',
    cause: `At the end of the capture, the controller on ${name} has its display off, while another controller has its display on.`,
    fix: 'Send the whole init sequence to each controller.',
  }),
});

/** `context` has the size of one chip's part of the screen. */
export function stacked(
  context: ModelContext,
  names: string[],
  create: (context: ModelContext, chip: number) => Model,
): Model<StackedState> {
  const chips = names.map((name, index): Chip => {
    const { transfers, ...steps } = transfersOfChip(context.transfers, index);
    const model = create({ ...context, transfers }, index);
    return {
      name,
      model,
      ...steps,
      firstOp: index * model.ops.length,
      firstAddress: index * model.initialState().ram.length,
    };
  });
  const size = chips[1].firstAddress;
  const chipAt = (address: number): Chip => chips[Math.max(0, Math.floor(address / size))];
  const inChip = ({ model, firstOp, firstAddress }: Chip, entry: Entry): Entry => {
    const op = entry.op - firstOp;
    return {
      ...entry,
      op,
      parameter: isAddressed(model.ops[op]) && entry.parameter >= 0 ? entry.parameter - firstAddress : entry.parameter,
    };
  };
  const chipOfOp = (op: number): Chip => chips[Math.floor(op / chips[1].firstOp)];

  const recorders = new WeakMap<CommandLog, Recorder[]>();
  const recordersOf = ({ log, findings }: Recorder): Recorder[] => {
    const known =
      recorders.get(log) ??
      chips.map(({ steps }) => ({
        log: new CommandLog(log.count && steps.length),
        findings: new Relay(findings, steps, log.count > 0),
      }));
    recorders.set(log, known);
    return known;
  };
  const logsOf = (log: CommandLog): CommandLog[] =>
    recorders.get(log)?.map((recorder) => recorder.log) ?? chips.map(() => new CommandLog(0));

  /** Joins the edits of the chips that the firmware uses. */
  const editOfAll = (editOf: (chip: Chip, index: number) => Edit | undefined): Edit | undefined =>
    together(chips.map((chip, index) => (isUsed(chip) ? onModule(editOf(chip, index), chip.steps, index) : undefined)));
  const isUsed = ({ steps }: Chip): boolean => steps.some((step) => !(context.transfers.flags[step] & EVENT));
  const inModule = (diagnosis: Diagnosis, index: number): Diagnosis => ({
    ...diagnosis,
    step: chips[index].steps[diagnosis.step ?? -1],
    edit: onModule(diagnosis.edit, chips[index].steps, index),
  });

  /** Makes each chip's RAM a view of the module's RAM again, because a reset gives a chip a new array. */
  const share = (state: StackedState, step: number): StackedState => {
    state.chips.forEach((chipState, index) => {
      if (chipState.ram.buffer === state.ram.buffer) return;
      state.ram.set(chipState.ram, index * size);
      chipState.ram = state.ram.subarray(index * size, (index + 1) * size);
    });
    // A driver may draw on one chip before it initialises the next. A chip's assumptions count only from its first transfer.
    state.assumed = state.chips.reduce(
      (all, chipState, index) => all | (chips[index].steps[0] <= step ? chipState.assumed : 0),
      0,
    );
    return state;
  };

  return {
    ...chips[0].model,
    ops: chips.flatMap((chip) =>
      chip.model.ops.map((op) => ({
        ...op,
        words: (entry: Entry) =>
          `${op.kind === 'event' ? '' : `${chip.name}: `}${op.words?.(inChip(chip, entry)) ?? op.name}`,
      })),
    ),
    assumptions: [...new Set(chips.flatMap(({ model }) => model.assumptions))],
    initialState: () =>
      share(
        {
          ram: new Uint16Array(size * chips.length),
          assumed: 0,
          chips: chips.map(({ model }) => model.initialState()),
        },
        0,
      ),
    apply(state, step, out) {
      const chipRecorders = recordersOf(out);
      // A transfer to several chips is listed under the first chip.
      for (let index = chips.length - 1; index >= 0; index--) {
        const { model, chipSteps, firstOp, firstAddress } = chips[index];
        if (chipSteps[step] < 0) continue;
        model.apply(state.chips[index], chipSteps[step], chipRecorders[index]);
        if (out.log.count === 0) continue;
        const { op, byte, parameter, unknown } = chipRecorders[index].log.at(chipSteps[step]);
        out.log.record(
          step,
          firstOp + op,
          byte,
          isAddressed(model.ops[op]) && parameter >= 0 ? firstAddress + parameter : parameter,
          unknown,
        );
      }
      share(state, step);
    },
    review: (state, out) =>
      chips.forEach(({ model }, index) => model.review(state.chips[index], recordersOf(out)[index])),
    render(state, blinkVisible) {
      const parts = chips.map(({ model }, index) => model.render(state.chips[index], blinkVisible));
      return {
        width: context.width,
        height: context.height * chips.length,
        on: parts.some(({ on }) => on),
        dots: joinBytes(parts.map(({ dots }) => dots)),
        text: parts.flatMap(({ text = [] }) => text),
        codes: parts.flatMap(({ codes = [] }) => codes),
      };
    },
    addressesAt(state, x, y) {
      const index = Math.floor(y / context.height);
      return chips[index].model
        .addressesAt(state.chips[index], x, y % context.height)
        .map((address) => address + chips[index].firstAddress);
    },
    describeAddress: (address) => chipAt(address).model.describeAddress(address < 0 ? address : address % size),
    describeRun: (entries) =>
      chipOfOp(entries[0].op).model.describeRun?.(entries.map((entry) => inChip(chipOfOp(entry.op), entry))),
    textLayer(state, log) {
      const layers = chips.flatMap(
        ({ model }, index) => model.textLayer?.(state.chips[index], logsOf(log)[index]) ?? [],
      );
      return joinedLayers(layers, size, (entry) => ({
        index: chips.indexOf(chipOfOp(entry.op)),
        entry: inChip(chipOfOp(entry.op), entry),
      }));
    },
    registers(state) {
      const all = chips.map(({ model }, index) => model.registers(state.chips[index]));
      const isAnyLit = all.some((registers) => registers.every(({ fault }) => fault !== 'dark'));
      return chips.flatMap(({ name, steps }, index) =>
        all[index].map((register) => ({
          ...register,
          name: `${name} ${register.name}`,
          fault:
            register.fault === 'dark' && isAnyLit
              ? steps.length > 1
                ? CONTROLLER_LEFT_OFF.of({ name })
                : undefined
              : typeof register.fault === 'object'
                ? inModule(register.fault, index)
                : register.fault,
        })),
      );
    },
    memories: (state) =>
      chips.flatMap(({ name, model, firstAddress }, index) =>
        model
          .memories(state.chips[index])
          .map((memory) => ({ ...memory, name: `${name} ${memory.name}`, start: memory.start + firstAddress })),
      ),
    whyBlank(state, log) {
      const reasons = chips.map(({ model }, index) => model.whyBlank(state.chips[index], logsOf(log)[index]));
      const editOf = (_: Chip, index: number): Edit | undefined => {
        const { edit, missingCommands } = reasons[index] ?? {};
        return (
          edit ??
          (missingCommands && { transfers: (editor) => editor.insert(editor.to, asCommands(...missingCommands)) })
        );
      };
      return reasons[0] && { ...reasons[0], edit: editOfAll(editOf) };
    },
    editFor: ({ rule }, state, log) =>
      editOfAll(({ model }, index) => {
        const violations = recorders.get(log)?.[index].findings.byRule.get(rule);
        return violations && model.editFor?.(violations, state.chips[index], logsOf(log)[index]);
      }),
    adjustmentsFor: (symptoms, state, log) =>
      adjustmentsOfChips(
        chips.flatMap((chip, index) => {
          const adjustments = chip.model.adjustmentsFor?.(symptoms, state.chips[index], logsOf(log)[index]) ?? [];
          return isUsed(chip) ? { name: chip.name, steps: chip.steps, index, adjustments } : [];
        }),
      ),
    symptomLooks: (state) => chips[0].model.symptomLooks?.(state.chips[0]) ?? {},
    lastRestart(log) {
      const restarts = chips.flatMap((chip, index) =>
        isUsed(chip) ? (chip.steps[chip.model.lastRestart?.(logsOf(log)[index]) ?? -1] ?? -1) : [],
      );
      return restarts.length && !restarts.includes(-1) ? Math.min(...restarts) : undefined;
    },
    limitations: (state, log) =>
      chips
        .flatMap(({ model, steps }, index) =>
          (model.limitations?.(state.chips[index], logsOf(log)[index]) ?? []).map((limitation) => ({
            ...limitation,
            step: steps[limitation.step ?? -1],
          })),
        )
        .slice(0, 1),
    diagnose: (state, out, when) =>
      chips.flatMap(({ model, steps }, index) => {
        const { log, findings } = recordersOf(out)[index];
        const proved = findings.narrowedTo(
          [...findings.byRule.values()].filter(({ rule }) => out.findings.byRule.has(rule)),
        );
        return (model.diagnose?.(state.chips[index], { log, findings: proved }, (step) => when(steps[step])) ?? []).map(
          (diagnosis) => inModule(diagnosis, index),
        );
      }),
    dataLinesInUse: (log) => chips[0].model.dataLinesInUse?.(logsOf(log)[0]) ?? 0xff,
    dataLinesOfStep(log) {
      const lines = chips.map(({ model }, index) => model.dataLinesOfStep?.(logsOf(log)[index]));
      const ofStep = (step: number): number =>
        chips.map(({ chipSteps }, index) => lines[index]?.[chipSteps[step]]).find(Boolean) ?? 0xff;
      return lines.some(Boolean) ? log.ops.map((_, step) => ofStep(step)) : undefined;
    },
    slowestOscillator: (state) =>
      chips
        .flatMap(({ model, steps }, index) =>
          [model.slowestOscillator?.(state.chips[index])].flatMap((slowest) =>
            slowest ? { ...slowest, step: steps[slowest.step] } : [],
          ),
        )
        .sort((a, b) => b.hz - a.hz)
        .at(0),
  };
}
