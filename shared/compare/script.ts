// What a firmware said, apart from how it said it: commands and runs of data, with no polls, no times and no bus.
import type { Analysis } from '../analysis/analysis.ts';
import { lastAtMost } from '../base/arrays.ts';
import { hex } from '../base/text.ts';
import { GAP, POWER_OFF, POWER_ON } from '../bus/transfers.ts';
import type { Entry } from '../controllers/kit/command-log.ts';
import { opensWithReset } from '../controllers/kit/common.ts';
import type { OpKind } from '../controllers/kit/controller.ts';
import { showsInitSequence } from '../explain/ledger.ts';
import { LINE } from '../wiring/roles.ts';

export const ITEM = { COMMAND: 0, DATA: 1, READS: 2, EVENT: 3 } as const;
const ITEM_OF_KIND: Partial<Record<OpKind, number>> = {
  command: ITEM.COMMAND,
  data: ITEM.DATA,
  read: ITEM.READS,
  event: ITEM.EVENT,
};

const mixed = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

/** Lines and bits that only one capture has probed are left out of the comparison. */
export interface SeenInBoth {
  /** The lines whose events count, such as a reset. */
  lines: number;
  /** The bits of each byte that count. */
  bits: number;
}

/** An item is a command with its parameters, a run of data, a run of reads, or an event. */
export class Script {
  count = 0;
  readonly kinds: Uint8Array;
  /** Equal for items that say the same. */
  readonly keys: Float64Array;
  readonly firstSteps: Int32Array;
  readonly lastSteps: Int32Array;
  /** The items that follow something which the capture did not see. */
  readonly afterUnseen = new Set<number>();
  /** Whether the capture may have missed some drawing. A capture that shows the init sequence and has no gap has not. */
  readonly mayMissDrawing: boolean;
  /** For each op. Made when first needed. */
  private carriesByte: boolean[] | undefined;

  /** `passedOver` has 1 for each step to leave out, as polls are. */
  constructor(
    readonly analysis: Analysis,
    readonly inBoth: SeenInBoth,
    private readonly passedOver?: Uint8Array,
  ) {
    const { transfers, model } = analysis;
    this.kinds = new Uint8Array(transfers.count);
    this.keys = new Float64Array(transfers.count);
    this.firstSteps = new Int32Array(transfers.count);
    this.lastSteps = new Int32Array(transfers.count);
    if (!opensWithReset(transfers) && model.initialState().assumed !== 0) this.afterUnseen.add(0);
    this.gather();
    this.mayMissDrawing = this.hasBlindSpot && (analysis.capture.gaps.length > 0 || !showsInitSequence(analysis));
  }

  get startsLate(): boolean {
    return this.afterUnseen.has(0);
  }

  /** Whether it starts late or has a gap. */
  get hasBlindSpot(): boolean {
    return this.afterUnseen.size > 0;
  }

  isRun(item: number): boolean {
    return this.kinds[item] === ITEM.DATA || this.kinds[item] === ITEM.READS;
  }

  /** The last item that is complete after so many steps; -1 for none. */
  itemAfter(steps: number): number {
    return lastAtMost(this.lastSteps, steps - 1, this.count);
  }

  has(key: number): boolean {
    return this.keys.subarray(0, this.count).includes(key);
  }

  nameOf(item: number): string {
    return this.analysis.commands.nameOf(this.lastSteps[item]);
  }

  /** Those that carry its bytes. A run may have millions. */
  stepsOf(item: number): Int32Array {
    const { model, commands } = this.analysis;
    const { ops } = commands.log;
    const carries = (this.carriesByte ??= model.ops.map(
      ({ kind }) => kind !== 'poll' && kind !== 'nibble' && kind !== 'event',
    ));
    const [first, last] = [this.firstSteps[item], this.lastSteps[item]];
    const steps = new Int32Array(last - first + 1);
    let count = 0;
    for (let step = first; step <= last; step++)
      if (carries[ops[step]] && !this.passedOver?.[step]) steps[count++] = step;
    return steps.subarray(0, count);
  }

  bytesOf(item: number): Uint8Array {
    const { transfers, commands, commandLevel } = this.analysis;
    const steps = this.stepsOf(item);
    const bytes = new Uint8Array(steps.length);
    // A command that stores its parameter is logged with that byte, which has already been counted.
    const skipped = this.kinds[item] === ITEM.DATA ? commandLevel : -1;
    let count = 0;
    for (let at = 0; at < steps.length; at++)
      if (transfers.flags[steps[at]] !== skipped) bytes[count++] = commands.log.bytes[steps[at]];
    return bytes.subarray(0, count);
  }

  words(item: number): string {
    const { commands } = this.analysis;
    const [first, last] = [this.firstSteps[item], this.lastSteps[item]];
    if (this.isRun(item)) {
      const row = commands.row(commands.rowOfStep(commands.endOfCommand(first)));
      return `${commands.rowWords(row)}${row.last < last ? ', and more data' : ''}`;
    }
    const words = commands.words(last);
    const code = this.codeOf(item);
    return code === undefined || words.includes(code) ? words : `${words} (${code})`;
  }

  /** A command's code, in hexadecimal. */
  codeOf(item: number): string | undefined {
    const step = this.stepOfCode(item);
    return step === undefined ? undefined : hex(this.analysis.commands.log.bytes[step]);
  }

  /** A command's other bytes, which some controllers take before the code. */
  parametersOf(item: number): number[] {
    const codeStep = this.stepOfCode(item);
    const { bytes } = this.analysis.commands.log;
    return [...this.stepsOf(item)].filter((step) => step !== codeStep).map((step) => bytes[step]);
  }

  /** The code is the first byte that is sent with RS at the level for commands. */
  private stepOfCode(item: number): number | undefined {
    const { transfers, commandLevel } = this.analysis;
    return this.stepsOf(item).find((step) => transfers.flags[step] === commandLevel);
  }

  private gather(): void {
    const {
      transfers: { flags, chips, count },
      model: { ops },
      commands,
    } = this.analysis;
    const { log } = commands;
    const kindOfOp = ops.map(({ kind }) => kind);
    let [first, parts, hash, length] = [-1, 0, 0, 0];
    for (let step = 0; step < count; step++) {
      const op = log.ops[step];
      const kind = kindOfOp[op];
      if (kind === 'poll' || this.passedOver?.[step]) continue;
      if (flags[step] & GAP) this.afterUnseen.add(this.count);
      if (
        kind === 'event' &&
        (flags[step] & GAP || !(this.inBoth.lines & (flags[step] & (POWER_ON | POWER_OFF) ? LINE.VDD : LINE.RES)))
      )
        continue;
      if (first < 0) first = step;
      if (kind === 'nibble') continue;
      let value: number | undefined = kind === 'event' ? flags[step] : kind === 'read' ? 0 : log.bytes[step];
      if (ops[op].comparedAs) value = ops[op].comparedAs(log.at(step), this.entryAfter(step));
      if (value !== undefined && kind !== 'event') value &= this.inBoth.bits | ~0xff;
      if (value !== undefined) parts = mixed(parts, value + 1 + ((chips?.[step] ?? 0) << 9));
      if (kind === 'lead' && step < count - 1) continue;
      const itemKind = ITEM_OF_KIND[kind] ?? ITEM.COMMAND;
      if (value !== undefined) {
        const goesOn =
          this.count > 0 &&
          this.isRun(this.count - 1) &&
          this.kinds[this.count - 1] === itemKind &&
          !this.afterUnseen.has(this.count);
        if (!goesOn) {
          this.kinds[this.count] = itemKind;
          this.firstSteps[this.count++] = first;
          hash = length = 0;
        }
        hash = mixed(hash, parts);
        this.keys[this.count - 1] = (hash >>> 0) + 2 ** 32 * (4 * (++length % 2 ** 18) + itemKind);
        this.lastSteps[this.count - 1] = step;
      }
      first = -1;
      parts = 0;
    }
  }

  /** The next entry that does not depend on the bus, unlike a poll or a first nibble. */
  private entryAfter(step: number): Entry | undefined {
    const {
      commands: { log },
      model: { ops },
    } = this.analysis;
    for (let next = step + 1; next < log.count; next++) {
      const { kind, comparedAs } = ops[log.ops[next]];
      const isPassedOver =
        kind === 'poll' || kind === 'nibble' || (comparedAs && comparedAs(log.at(next), undefined) === undefined);
      if (!isPassedOver) return log.at(next);
    }
    return undefined;
  }
}
