import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import { BankBuilder } from '../bank-builder.ts';
import type { Bank } from '../capture.ts';
import { GapLog } from '../gaps.ts';
import type { Variable, VcdHeader } from './header.ts';

const maskOf = (width: number): number => (width === 32 ? -1 : (1 << width) - 1);

/** The general reader of value changes, a token at a time. `plain-changes.ts` is its fast path. */
export class VcdBody {
  readonly banks: BankBuilder[];
  /** The levels at `time`, which are stored when time moves on. */
  readonly levels: Int32Array;
  readonly unknown: Int32Array;
  /** The file's first time stamp and its latest, in its own ticks. */
  firstStamp: number | undefined;
  stamp = 0;
  time = 0;
  readonly scale: number;
  readonly gaps = new GapLog();
  private readonly changedBanks = new Set<number>();
  private vector: string | undefined;
  private inComment = false;

  constructor(readonly header: VcdHeader) {
    this.banks = header.bankWidths.map(() => new BankBuilder());
    this.levels = new Int32Array(this.banks.length);
    this.unknown = Int32Array.from(header.bankWidths, maskOf);
    this.banks.forEach((_, bank) => this.changedBanks.add(bank));
    this.scale = header.tick ?? 1;
  }

  /** Whether nothing is pending but known levels of the first bank. */
  get isPlain(): boolean {
    const settled = this.vector === undefined && !this.inComment && this.changedBanks.size === 0;
    const { count, unknown } = this.banks[0];
    return settled && !this.gaps.isPaused && count > 0 && this.unknown[0] === 0 && !unknown?.[count - 1];
  }

  read(token: string, line: number): void {
    if (this.inComment) this.inComment = token !== '$end';
    else if (this.vector !== undefined) {
      this.change(token, this.vector, line);
      this.vector = undefined;
    } else if (token[0] === '#') this.advance(token, line);
    else if (token === '$dumpoff') this.gaps.pause(this.time);
    else if (token === '$dumpon') this.gaps.resume(this.time);
    else if (token[0] === '$') this.inComment = !/^\$(dump|end$)/.test(token);
    // PyMTL3 leaves Python's 0b on the digits.
    else if ('bB'.includes(token[0])) this.vector = token.slice(token.startsWith('0b', 1) ? 3 : 1);
    else if ('rRsS'.includes(token[0])) this.vector = 'x';
    else if (token.length === 1) this.vector = token;
    else this.change(token.slice(1), token[0], line, token);
  }

  finish(): Bank[] {
    this.store();
    return this.banks.map((bank) => bank.finish());
  }

  private advance(token: string, line: number): void {
    const stamp = Number(token.slice(1));
    if (!/^#\d+(\.\d*)?(e\+?\d+)?$/i.test(token) || stamp > 1e24) {
      throw new InputError(
        `line ${line}`,
        `${quoted(token)} is not a time.`,
        'Fix that line, or export the capture again.',
      );
    }
    if (stamp < this.stamp) {
      const cause = `Time runs backwards, from #${this.stamp} to ${token}.`;
      throw new InputError(`line ${line}`, cause, 'Export one capture to one file, in time order.');
    }
    this.firstStamp ??= stamp;
    const time = Math.round((stamp - this.firstStamp) * this.scale);
    if (time !== this.time) this.store();
    [this.stamp, this.time] = [stamp, time];
  }

  private store(): void {
    for (const bank of this.changedBanks.add(0)) this.banks[bank].put(this.time, this.levels[bank], this.unknown[bank]);
    this.changedBanks.clear();
  }

  private change(id: string, value: string, line: number, token = `${value} ${id}`): void {
    const variable = this.header.variables.get(id);
    if (variable?.width === 0) return;
    if (!variable || !/^[01xzuwlh-]+$/i.test(value)) {
      const cause = `${quoted(token)} is not a change of any declared signal.`;
      throw new InputError(`line ${line}`, cause, 'Fix that line, or export the capture again.');
    }
    // Values given before the first time stamp are those at time 0.
    this.firstStamp ??= 0;
    // The x that $dumpoff gives every variable is no level of the line.
    if (!this.gaps.isPaused) this.assign(variable, value.toLowerCase());
  }

  private assign({ bank, shift, width }: Variable, value: string): void {
    const extension = '1h'.includes(value[0]) ? '0' : value[0];
    let [levels, unknown] = [0, 0];
    for (const digit of value.padStart(width, extension).slice(-width)) {
      levels = (levels << 1) | Number(digit === '1' || digit === 'h' || digit === 'z');
      unknown = (unknown << 1) | Number(!'01lh'.includes(digit));
    }
    const kept = ~(maskOf(width) << shift);
    this.levels[bank] = (this.levels[bank] & kept) | (levels << shift);
    this.unknown[bank] = (this.unknown[bank] & kept) | (unknown << shift);
    if (bank > 0) this.changedBanks.add(bank);
  }
}
