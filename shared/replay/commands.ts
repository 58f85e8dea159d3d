// Groups steps into commands and into the rows of the command list, and puts them in words.
import { lastAtMost, range } from '../base/arrays.ts';
import { counted, hex } from '../base/text.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
import type { Model, OpKind } from '../controllers/kit/controller.ts';

const TEXT_SHOWN = 80;
const BYTES_SHOWN = 8;

const isPart = (kind: OpKind): boolean => kind === 'lead' || kind === 'nibble';

/** Steps from `first` to `last`. `main` is the one that gives the row its kind. */
export interface Row {
  first: number;
  last: number;
  main: number;
}

export class Commands {
  private readonly kinds: OpKind[];
  /** The first step of each row, and one past the end. Made when first needed. */
  private starts: Int32Array | undefined;

  constructor(
    readonly model: Model,
    readonly log: CommandLog,
  ) {
    this.kinds = model.ops.map(({ kind }) => kind);
  }

  kindOf(step: number): OpKind {
    return this.kinds[this.log.ops[step]];
  }

  nameOf(step: number): string {
    return this.model.ops[this.log.ops[step]].name;
  }

  /** One step in words. */
  words(step: number): string {
    const op = this.model.ops[this.log.ops[step]];
    return op.words?.(this.log.at(step)) ?? op.name;
  }

  /** Whether a step is a whole command, or the part that completes one. */
  completes(step: number): boolean {
    return !isPart(this.kindOf(step)) || step === this.log.count - 1;
  }

  /** The step that completes the command which `step` is part of. */
  endOfCommand(step: number): number {
    const kind = this.kindOf(step);
    let end = step;
    while (end < this.log.count - 1 && (isPart(this.kindOf(end)) || (kind === 'lead' && this.kindOf(end) === 'poll')))
      end++;
    return end;
  }

  /** The first step of the byte that `step` completes. */
  startOfByte(step: number): number {
    return step > 0 && this.kindOf(step - 1) === 'nibble' ? step - 1 : step;
  }

  get rowCount(): number {
    return this.rowStarts().length - 1;
  }

  rowOfStep(step: number): number {
    return Math.min(lastAtMost(this.rowStarts(), step), this.rowCount - 1);
  }

  row(index: number): Row {
    const starts = this.rowStarts();
    const [first, last] = [starts[index], starts[index + 1] - 1];
    const end = this.endOfCommand(first);
    return { first, last, main: end < last && this.opensRun(end) ? this.endOfCommand(end + 1) : end };
  }

  /** The steps to list when a row is opened: all but first nibbles. */
  stepsOf({ first, last }: Row): number[] {
    return range(last - first + 1, first).filter((step) => this.kindOf(step) !== 'nibble' || step === last);
  }

  rowWords(row: Row): string {
    const { main, last } = row;
    const kind = this.kindOf(main);
    const isRun = kind !== 'command' && (main < last || this.opensRun(row.first));
    if (!isRun) return this.words(main);
    if (this.model.describeRow) return this.model.describeRow(this.log, row.first, last);
    const members: number[] = [];
    let [count, polls] = [0, 0];
    for (let step = main; step <= last; step++) {
      if (this.kindOf(step) === kind) {
        if (count++ < TEXT_SHOWN) members.push(step);
      } else if (this.kindOf(step) === 'poll') polls++;
    }
    if (kind === 'poll') return `${counted(count, 'poll')}, the last: ${this.words(last)}`;
    const entries = members.map((step) => this.log.at(step));
    const text = this.model.describeRun?.(entries);
    const bytes = entries.slice(0, BYTES_SHOWN).map(({ byte }) => hex(byte).slice(2));
    const content =
      text === undefined
        ? `${bytes.join(' ')}${count > BYTES_SHOWN ? ' …' : ''}`
        : `"${text}${count > TEXT_SHOWN ? '…' : ''}"`;
    const place = `, starting at ${this.model.describeAddress(entries[0].parameter)}`;
    const verb = text === undefined ? `${this.nameOf(last)}, ${counted(count, 'byte')}:` : 'Write';
    return `${verb} ${content}${place}${polls ? ` (${counted(polls, 'poll')} between)` : ''}`;
  }

  private opensRun(step: number): boolean {
    return this.model.ops[this.log.ops[step]].opensRun ?? false;
  }

  private rowStarts(): Int32Array {
    if (this.starts) return this.starts;
    // No list has more rows than steps, and room that is never written to costs no memory.
    const starts = new Int32Array(this.log.count + 1);
    let count = 0;
    for (let step = 0; step < this.log.count; step = this.endOfRow(step) + 1) starts[count++] = step;
    starts[count] = this.log.count;
    return (this.starts = starts.subarray(0, count + 1));
  }

  /** A run takes in more of its kind, and the polls between them. */
  private endOfRow(first: number): number {
    let last = this.endOfCommand(first);
    if (this.opensRun(last) && last + 1 < this.log.count) {
      const next = this.endOfCommand(last + 1);
      if (['data', 'read'].includes(this.kindOf(next))) last = next;
    }
    const kind = this.kindOf(last);
    if (kind === 'command' || kind === 'event') return last;
    for (let next = last + 1; next < this.log.count; next++) {
      next = this.endOfCommand(next);
      if (this.kindOf(next) === kind) last = next;
      else if (this.kindOf(next) !== 'poll') break;
    }
    return last;
  }
}
