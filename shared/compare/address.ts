// A bad capture that calls the display at another I²C address, where nothing answers.
import type { Analysis } from '../analysis/analysis.ts';
import { maxBy } from '../base/arrays.ts';
import { scanI2c } from '../bus/i2c.ts';
import type { Both } from './sides.ts';

/** How often each address is called in vain, for the addresses that are never acknowledged. */
function unansweredCalls({ bench }: Analysis): Map<number, number> {
  const [calls, answered] = [new Map<number, number>(), new Set<number>()];
  scanI2c(bench.signals.front, {
    byte({ header, index, acknowledged }) {
      if (index > 0) return;
      if (acknowledged) answered.add(header >> 1);
      else calls.set(header >> 1, (calls.get(header >> 1) ?? 0) + 1);
    },
  });
  return new Map([...calls].filter(([address]) => !answered.has(address)));
}

/** The display's address in the good capture, and the address that the bad capture calls in its place. */
export function wrongAddress(analyses: Both<Analysis>): Both<number> | undefined {
  const [good, chosen] = [analyses.good.bench.interpretation.address, analyses.bad.bench.interpretation.address];
  if (good === undefined || chosen === undefined || analyses.good.transfers.writes === 0) return undefined;
  if (chosen === good && analyses.bad.transfers.writes > 0) return undefined;
  const calls = unansweredCalls(analyses.bad);
  if (chosen !== good) return calls.has(chosen) ? { good, bad: chosen } : undefined;
  // An address that the good capture also calls in vain is that of another device.
  const ofOthers = unansweredCalls(analyses.good);
  const [bad, count] = maxBy(
    [...calls].filter(([address]) => !ofOthers.has(address)),
    ([, times]) => times,
  ) ?? [good, 0];
  return count > (calls.get(good) ?? 0) ? { good, bad } : undefined;
}
