// Accounts for every write of data: what became of it by the end of the capture.
import type { Analysis } from '../analysis/analysis.ts';
import { otherReplay } from '../analysis/received.ts';
import { grouped } from '../base/text.ts';
import { BUSY } from '../controllers/kit/faults.ts';
import { visibleAtEnd } from './ledger.ts';

/** Each write is counted once. On a colour display a write is one pixel, and on any other one byte. */
export interface WriteAccount {
  shown: number;
  overwritten: number;
  /** It is still in RAM, in a part that is not shown or that holds custom characters. */
  hidden: number;
  /** The capture does not show its address. */
  unplaced: number;
  /** The controller ignored it: it was busy, the address was outside RAM, or no command asked for data. */
  dropped: number;
  /** Pulses of the strobe or the clock that reached no chip. They may be for another device. */
  unselectedPulses: number;
}

export function accountOfWrites(analysis: Analysis): WriteAccount {
  const { model, run, findings, bench } = analysis;
  const { log, finalState } = run;
  const dropsWrites =
    !bench.options.strict && findings.some(({ rule, weight }) => rule === BUSY.id && weight !== 'tolerated');
  const received = dropsWrites && analysis.canDropWrites ? otherReplay(analysis).log : log;
  const visible = visibleAtEnd(run);
  const isTaken = new Uint8Array(finalState.ram.length);
  const spans = Int32Array.from(model.ops, ({ writes = 0 }) => writes);
  const isData = Uint8Array.from(model.ops, ({ kind }) => Number(kind === 'data'));
  const account = { shown: 0, overwritten: 0, hidden: 0, unplaced: 0, dropped: 0 };
  for (let step = log.count - 1; step >= 0; step--) {
    const [op, address] = [received.ops[step], received.parameters[step]];
    const isPlaced = spans[op] > 0 && address >= 0;
    if (isData[log.ops[step]]) {
      if (spans[op] === 0) account.dropped++;
      else if (!isPlaced) account.unplaced++;
      else if (isTaken[address]) account.overwritten++;
      else if (visible[address]) account.shown++;
      else account.hidden++;
    }
    if (isPlaced) for (let word = address; word < address + spans[op]; word++) isTaken[word] = 1;
  }
  return { ...account, unselectedPulses: run.bus.ignored.deselected };
}

export function describeWrites(analysis: Analysis): string | undefined {
  const { shown, overwritten, hidden, unplaced, dropped } = accountOfWrites(analysis);
  const parts = [
    [shown, 'shown at the end'],
    [overwritten, 'overwritten'],
    [hidden, 'in RAM that is not shown'],
    [unplaced, 'at an unknown address'],
    [dropped, 'ignored by the controller'],
  ] as const;
  return parts.flatMap(([count, fate]) => (count ? `${grouped(count)} ${fate}` : [])).join(', ') || undefined;
}
