// What the backpacks share: a port whose pins change together, and the link that it drives.
import { range } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import { MISSING_ACK } from '../../../bus/faults.ts';
import type { Backpack, Link, Port } from '../../../bus/link.ts';
import { CUT_BYTE, NACK } from '../../../bus/rules.ts';
import { BankBuilder } from '../../../capture/bank-builder.ts';
import type { Rule } from '../../../findings/rule.ts';
import type { Trace } from '../../../wiring/trace.ts';

export class PortBuilder {
  writes = 0;
  idleWrites = 0;
  otherBytes = 0;
  readonly nacks: Port['nacks'] = [];
  readonly settings: Port['settings'] = [];
  private readonly bank = new BankBuilder();
  private written = 0;
  private writtenAt = 0;
  private known = 0;

  constructor(
    private readonly trace: Trace,
    private readonly width = 8,
  ) {}

  /** `pins` are those that the write sets. Before its first write, and its first after a gap, a pin is unknown and makes no edge. */
  write(time: number, value: number, pins = 0xff): void {
    const { bank } = this;
    const resumed = this.trace.gaps.findLast(({ to }) => to <= time)?.to ?? 0;
    const isFirst = this.writes++ === 0 || this.writtenAt < resumed;
    if (isFirst) this.known = 0;
    const fresh = pins & ~this.known;
    if (fresh && bank.times[bank.count - 1] >= resumed)
      bank.rewrite((levels, at) => (at < resumed ? levels : (levels & ~fresh) | (value & fresh)));
    [this.writtenAt, this.written, this.known] = [isFirst ? resumed : time, value, this.known | pins];
    bank.put(this.writtenAt, value);
  }

  /** A read shows what the module drives on the `inputs`: by default, the pins that were left high. */
  read(value: number, inputs = this.written): void {
    const { bank, writtenAt } = this;
    if (this.writes > 0 && bank.times[bank.count - 1] <= writtenAt)
      bank.put(writtenAt, (this.written & ~inputs) | (value & inputs));
  }

  finish(address?: number): Port {
    const { writes, idleWrites, nacks, settings, otherBytes } = this;
    const channels = range(this.width).map((bit) => ({ name: `P${bit}`, aliases: [], bank: 0, bit }));
    const capture = { banks: [this.bank.finish()], channels, gaps: [...this.trace.gaps] };
    return { address, capture, writes, idleWrites, nacks, settings, otherBytes };
  }
}

export const isExpanderAddress = (address: number): boolean => [0x20, 0x38].includes(address & ~7);

export function missingAcknowledge(section: string, addresses: string): Rule {
  return {
    ...MISSING_ACK,
    weight: 'spoils',
    shows: 'Writes do not reach the display',
    title: 'The I²C backpack does not acknowledge',
    needs: { interpretation: 'nothing', everyPulse: true },
    section,
    effect: 'The backpack’s pins do not change, so the display does not get the write.',
    what: (worst) => {
      const { address, isData } = NACK.of(worst);
      return `${isData ? 'A data byte for address' : 'Address'} ${hex(address)} got a NACK: SDA was high at the ninth clock.`;
    },
    fix: () =>
      `Give the driver the address that the backpack’s A0-A2 jumpers select (${addresses}). If the address is right, check the supply and the pull-ups.`,
  };
}

export function backpackLink(front: Pick<Link, 'bus' | 'name' | 'pins'>, backpack: Backpack): Link {
  const { inner, missingAcknowledge: nackRule } = backpack;
  return {
    ...front,
    rules: [...inner.rules, ...(nackRule ? [nackRule, CUT_BYTE] : [])],
    decode: inner.decode,
    backpack,
  };
}
