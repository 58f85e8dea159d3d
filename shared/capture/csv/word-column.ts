import { range } from '../../base/arrays.ts';
import { quoted } from '../../base/text.ts';
import { BankBuilder } from '../bank-builder.ts';
import { type BusName, busName } from '../bus-name.ts';
import type { Bank, ChannelName } from '../capture.ts';
import type { Column } from './shape.ts';

const RADIX_WORDS: [RegExp, number][] = [
  [/hex/i, 16],
  [/bin/i, 2],
  [/oct/i, 8],
  [/dec|signed/i, 10],
];

export function statedRadix({ radix, unit }: Column): number | undefined {
  return RADIX_WORDS.find(([word]) => word.test(radix || unit))?.[1];
}

const DIGITS: Record<number, RegExp> = {
  2: /^(?:0b)?([01]+)b?$/i,
  8: /^([0-7]+)$/,
  16: /^(?:0x)?([\da-f]+)h?$/i,
};

function wordOf(cell: string, radix: number): number {
  if (radix !== 10) return parseInt(DIGITS[radix].exec(cell)?.[1] ?? '', radix);
  return /^[+-]?\d+([.,]\d+(e\+?\d+)?)?$/i.test(cell) ? Number(cell.replace(',', '.')) : NaN;
}

/** A packed bus. Where the radix is not stated, every radix that fits is kept until a cell rules it out. */
export class WordColumn {
  private candidates: { radix: number; bank: BankBuilder }[];
  private readonly bus: BusName | undefined;
  private readonly width: number;
  private lastCell: string | undefined;

  constructor(readonly column: Column) {
    this.bus = busName(column.name);
    this.width = this.bus?.indexes.length ?? 32;
    const stated = statedRadix(column);
    const digits = this.bus?.indexes.length ?? Math.max(4, column.cells[0].length);
    const binary = column.cells.every((cell) => cell.length === digits && /^[01xz]+$/i.test(cell));
    // Decimal would need more digits than hexadecimal to pad every word to one length.
    const isPaddedHex =
      column.cells.every((cell) => cell.length === Math.ceil(this.width / 4)) &&
      column.cells.some((cell) => /^0\d/.test(cell));
    const radixes = stated ? [stated] : binary ? [2, 10, 16] : isPaddedHex ? [16, 10] : [10, 16, 2];
    this.candidates = radixes.map((radix) => ({ radix, bank: new BankBuilder() }));
  }

  get total(): number {
    return this.candidates[0].bank.total;
  }

  /** Says so when the digits were read as decimal, and would mean something else as hexadecimal. */
  get note(): string | undefined {
    const [{ radix, bank }, rival] = this.candidates;
    const differs = rival?.radix === 16 && bank.finish().some((word) => word > 9);
    return radix === 10 && differs
      ? `The bus ${quoted(this.column.name)} states no radix and has no letters, so it was read as decimal. If the values are hexadecimal, add [Hex] to the column’s name.`
      : undefined;
  }

  /** Returns false for a cell that is not a value in any remaining radix. */
  put(time: number, cell: string): boolean {
    if (cell === this.lastCell) return true;
    const isUnknown = /^[\da-f]*[xzu][\da-fxzu]*h?$/i.test(cell) && !/^0x/i.test(cell);
    const fitting = this.candidates.filter(({ radix, bank }) => {
      const word = isUnknown ? 0 : wordOf(cell, radix);
      const fits = Number.isInteger(word) && Math.abs(word) < 2 ** this.width;
      if (fits) bank.put(time, word | 0, isUnknown ? -1 : 0);
      return fits;
    });
    if (fitting.length) [this.candidates, this.lastCell] = [fitting, cell];
    return fitting.length > 0;
  }

  finish(name: string): { bank: Bank; bits: (ChannelName & { bit: number })[] } {
    const bank = this.candidates[0].bank.finish();
    let used = 0;
    for (let row = 0; row < bank.count; row++) used |= bank.at(row);
    const indexes = this.bus?.indexes ?? range(Math.max(1, 32 - Math.clz32(used)));
    // Only 0 and one other value, such as 5 or 255: a single line.
    if (!this.bus && !bank.some((word) => word !== 0 && word !== used)) {
      return { bank, bits: [{ name, aliases: [`${name}[0]`], bit: indexes.length - 1 }] };
    }
    const stem = this.bus?.stem ?? name.replace(/\s*[[(](hex|bin|dec|oct)\w*[\])]$/i, '');
    const bits = indexes.map((index, bit) => ({
      name: this.bus?.isPod ? `${stem}${index}` : `${stem}[${index}]`,
      aliases: [`${name}[${index}]`],
      bit,
    }));
    return { bank, bits };
  }
}
