// The ST7920's serial framing: five ones, RW, RS and 0; then each byte as two nibbles, each followed by four zeros.
import { ClockedBus } from '../../../bus/clocked.ts';
import type { Link } from '../../../bus/link.ts';
import { UNDEFINED_LEVEL, UNPOWERED_INPUT } from '../../../bus/rules.ts';
import { RS_HIGH } from '../../../bus/transfers.ts';
import { PIN, required } from '../../../wiring/pin-spec.ts';
import { LINE, UNKNOWN_SHIFT } from '../../../wiring/roles.ts';
import { RULES } from './serial-rules.ts';

const { SCL, SDA, CS, RES, VDD } = LINE;
const [SYNC_ONES, HEADER_BITS, BYTE_BITS, STRAY_CLOCKS] = [5, 3, 16, 8];
const PADDING = 0x0f0f;

class FramedBus extends ClockedBus {
  private phase: 'unsynced' | 'header' | 'bytes' | 'ignoring' = 'unsynced';
  private bits = 0;
  private value = 0;
  private unknown = 0;
  private ones = 0;
  private flags = 0;
  private byteStart = NaN;
  private sawSelect = false;
  private deselectedClocks = 0;

  protected takeBit(word: number): void {
    if (this.bits++ === 0) this.byteStart = this.now;
    this.value = (this.value << 1) | (word & SDA);
    this.unknown = (this.unknown << 1) | ((word >> UNKNOWN_SHIFT) & SDA);
    this.ones = word & SDA ? this.ones + 1 : 0;
    if (this.ones === SYNC_ONES) {
      this.abandon(this.bits - SYNC_ONES);
      this.begin('header');
    } else if (this.phase === 'header' && this.bits === HEADER_BITS) this.takeHeader();
    else if (this.phase === 'bytes' && this.bits === BYTE_BITS) this.takeByte();
  }

  protected override followSelect(word: number): void {
    super.followSelect(word);
    this.sawSelect ||= !(word & CS);
    this.deselectedClocks = 0;
  }

  protected override ignoreClock(word: number): void {
    super.ignoreClock(word);
    const isDeselectedRise = (word & (SCL | CS | RES | VDD)) === (SCL | CS | RES | VDD);
    if (isDeselectedRise && ++this.deselectedClocks === STRAY_CLOCKS)
      this.checker.findings.report(RULES.deselectedClock, this.result.transfers.count);
  }

  protected endSelection(isWhole: boolean): void {
    if (isWhole) this.abandon(this.bits);
    this.begin('unsynced');
    this.ones = 0;
  }

  private begin(phase: FramedBus['phase']): void {
    [this.phase, this.bits, this.value, this.unknown] = [phase, 0, 0, 0];
  }

  private abandon(bits: number): void {
    const { findings } = this.checker;
    if (this.phase === 'bytes' && bits > 0) findings.report(RULES.partialByte, this.step, bits);
    if (this.phase === 'unsynced' && this.sawSelect && bits >= STRAY_CLOCKS)
      findings.report(RULES.missingSync, this.step, bits);
  }

  private takeHeader(): void {
    const { value } = this;
    if (value & 4) this.checker.findings.report(RULES.serialRead, this.step);
    else if (value & 1) this.checker.findings.report(RULES.padding, this.step);
    this.flags = value & 2 ? RS_HIGH : 0;
    this.begin(value & 4 ? 'ignoring' : 'bytes');
  }

  private takeByte(): void {
    const joined = (bits: number): number => ((bits >> 8) & 0xf0) | ((bits >> 4) & 0x0f);
    if (this.value & PADDING) this.checker.findings.report(RULES.padding, this.step);
    this.result.transfers.add(this.byteStart, this.now, this.flags, joined(this.value), joined(this.unknown));
    this.begin('bytes');
  }
}

/** Boards print the parallel bus's names on these pins. */
export const SERIAL: Link = {
  bus: 'serial',
  name: 'serial bus',
  framing: 'With CS high, send three bytes for each: 0xF8 (0xFA for RS high), byte & 0xF0, and byte << 4.',
  pins: [
    ...required(
      { ...PIN.SCL, otherNames: /^(e|en|enable|clk|clock)$/ },
      { ...PIN.SDA, otherNames: /^(rw|rnw|data?)$/ },
    ),
    { ...PIN.CS, otherNames: /^(rs|di)$/, isActiveHigh: true },
    PIN.RES,
    PIN.VDD,
  ],
  rules: [...Object.values(RULES), UNPOWERED_INPUT, UNDEFINED_LEVEL],
  decode: (stretch, checker, result) => new FramedBus(stretch, checker, result).scan(),
};
