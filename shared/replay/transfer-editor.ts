// Applies the changes of an edit to a copy of the transfers.
import { MS, US } from '../base/units.ts';
import { EVENT, GAP, RS_HIGH, Transfers } from '../bus/transfers.ts';
import { LOWER_LINES } from '../controllers/kit/nibbles/halves.ts';
import type { TransferEditor, Write } from '../findings/edit.ts';
import type { Commands } from './commands.ts';

/** Longer than Clear Display on the slowest character display, so that an inserted command causes no violation. */
const WAIT_AROUND_INSERTED = 5 * MS;
const INSERTED_PULSE = US;
const [KEPT, DROPPED, FORGOTTEN] = [0, 1, 2];

export interface EditedTransfers {
  transfers: Transfers;
  /** The first step that was changed; Infinity for none. */
  firstChange: number;
  /** Whether a step of the capture is left out of these transfers, or was forgotten. */
  isDropped(step: number): boolean;
  isForgotten(step: number): boolean;
  /** Where a moment of the capture is now. */
  timeOf(time: number): number;
}

export class Editor implements TransferEditor {
  private readonly values: Uint8Array;
  private readonly flags: Uint8Array;
  private readonly chips: Uint8Array | undefined;
  private readonly fates: Uint8Array;
  private readonly insertions = new Map<number, Write[]>();
  private delays: Float64Array | undefined;
  private firstChange = Infinity;

  constructor(
    private readonly sent: Transfers,
    private readonly commands: Commands,
    private readonly commandLevel: number,
    readonly from: number,
    readonly to: number,
  ) {
    [this.values, this.flags] = [sent.values.slice(from, to), sent.flags.slice(from, to)];
    this.chips = sent.chips?.slice(from, to);
    this.fates = new Uint8Array(to - from);
  }

  replace(step: number, byte: number): void {
    const first = this.commands.startOfByte(step);
    if (first === step) return this.set(step, { value: byte });
    this.set(first, { value: byte & 0xf0 });
    this.set(step, { value: (byte << 4) & 0xf0 });
  }

  insert(step: number, writes: Write[]): void {
    const before = step < this.sent.count ? this.commands.startOfByte(step) : step;
    if (before < this.from || before > this.to) return;
    this.firstChange = Math.min(this.firstChange, before);
    this.insertions.set(before, [...(this.insertions.get(before) ?? []), ...writes]);
  }

  drop(first: number, last = first): void {
    this.mark(first, last, DROPPED);
  }

  forget(first: number, last: number): void {
    this.mark(first, last, FORGOTTEN);
  }

  set(step: number, { value, flags, chips }: Parameters<TransferEditor['set']>[1]): void {
    if (!this.touches(step)) return;
    if (value !== undefined) this.values[step - this.from] = value;
    if (flags !== undefined) this.flags[step - this.from] = flags;
    if (chips !== undefined && this.chips) this.chips[step - this.from] = chips;
  }

  wait(step: number, time: number): void {
    if (!this.touches(step)) return;
    this.delays ??= new Float64Array(this.fates.length);
    this.delays[step - this.from] = Math.max(this.delays[step - this.from], time);
  }

  finish(): EditedTransfers {
    const { sent, from, to, fates, values, flags, chips, insertions, delays } = this;
    const transfers = new Transfers(to - from + 1);
    const shifts: { from: number; by: number }[] = [];
    let shift = 0;
    for (let step = from; step <= to; step++) {
      const at = step - from;
      const before = shift;
      const start = step < to ? sent.opens[step] : (sent.closes[step - 1] ?? 0);
      const writes = insertions.size > 0 && insertions.get(step);
      if (writes) shift += this.addWrites(transfers, writes, step, start + shift);
      shift += delays?.[at] ?? 0;
      if (shift !== before) shifts.push({ from: start, by: shift });
      if (step === to || fates[at] === DROPPED) continue;
      const open = start + shift;
      const close = sent.closes[step] + shift;
      if (fates[at] === FORGOTTEN) {
        if (fates[at - 1] !== FORGOTTEN) transfers.addEvent(open, GAP, close);
        transfers.closes[transfers.count - 1] = close;
      } else if (flags[at] & EVENT) transfers.addEvent(open, flags[at], close);
      else transfers.add(open, close, flags[at], values[at], sent.unknown[step]);
      if (chips) transfers.setChips(transfers.count - 1, chips[at]);
    }
    const fateOf = (step: number): number => fates[Math.min(step, sent.count - 1) - from] ?? KEPT;
    return {
      transfers,
      firstChange: this.firstChange,
      isDropped: (step) => fateOf(step) === DROPPED,
      isForgotten: (step) => fateOf(step) === FORGOTTEN,
      timeOf: (time) => time + (shifts.findLast((shifted) => shifted.from <= time)?.by ?? 0),
    };
  }

  /** Returns the time that they take. */
  private addWrites(transfers: Transfers, writes: Write[], step: number, start: number): number {
    const { sent, commands, commandLevel } = this;
    const isCycle = (near: number): boolean => near < sent.count && !(sent.flags[near] & EVENT);
    const neighbour = isCycle(step) || step === 0 ? step : step - 1;
    const isFourBit = commands.kindOf(neighbour) === 'nibble' || commands.startOfByte(neighbour) < neighbour;
    const openLines = isFourBit ? sent.unknown[neighbour] & LOWER_LINES : 0;
    let time = start + WAIT_AROUND_INSERTED;
    for (const { byte, isData, chips = sent.chips?.[neighbour], wait = WAIT_AROUND_INSERTED } of writes) {
      for (const value of isFourBit ? [byte & 0xf0, (byte << 4) & 0xf0] : [byte]) {
        transfers.add(time, time + INSERTED_PULSE, isData ? commandLevel ^ RS_HIGH : commandLevel, value, openLines);
        if (chips !== undefined) transfers.setChips(transfers.count - 1, chips);
        time += 2 * INSERTED_PULSE;
      }
      time += wait;
    }
    return time - start;
  }

  private mark(first: number, last: number, fate: number): void {
    const [start, end] = [Math.max(first, this.from), Math.min(last + 1, this.to)];
    if (start < end && this.touches(start)) this.fates.fill(fate, start - this.from, end - this.from);
  }

  private touches(step: number): boolean {
    if (step < this.from || step >= this.to) return false;
    this.firstChange = Math.min(this.firstChange, step);
    return true;
  }
}
