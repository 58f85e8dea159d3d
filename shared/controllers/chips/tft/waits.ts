// The waits after a reset, and around sleep. Each is judged once, at the first command that it holds for.
import { MS } from '../../../base/units.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import type { FindingLog } from '../../../findings/finding-log.ts';
import type { Chip } from './chips.ts';
import type { Rules } from './rules.ts';
import { CODE, FACT, type State } from './state.ts';

const [AFTER_RES, LONG_WAIT] = [5 * MS, 120 * MS];

export function startWaitsAfterReset(state: State, from: number): void {
  state.waits = { command: { from, limit: AFTER_RES, after: 0 }, waking: { from, limit: LONG_WAIT, after: 0 } };
}

export function judgeWaits(
  state: State,
  step: number,
  { values, opens }: Transfers,
  rules: Rules,
  findings: FindingLog,
): void {
  const { waits } = state;
  const code = values[step];
  for (const kind of [
    'command',
    code === CODE.SLPOUT ? 'waking' : code === CODE.SLPIN ? 'sleeping' : undefined,
  ] as const) {
    const wait = kind && waits[kind];
    if (!wait) continue;
    const rule = kind !== 'command' ? rules.sleepEarly : wait.after <= CODE.SWRESET ? rules.resetWait : rules.sleepWait;
    findings.wait(rule, step, wait.from, opens[step], wait.limit, wait.after);
    waits[kind] = undefined;
  }
  state.assumed &= ~FACT.sleepChange;
}

/** To be called before the command is performed. */
export function startWaitsAfter(state: State, code: number, from: number, chip: Chip): void {
  const isOfSleep = code === CODE.SLPIN || code === CODE.SLPOUT;
  const isUnsure = isOfSleep && (state.assumed & FACT.sleep) !== 0;
  const surelyActs = code === CODE.SWRESET || (isOfSleep && !isUnsure && state.isAsleep === (code === CODE.SLPOUT));
  if (surelyActs || isUnsure) state.waits.command = { from, limit: chip.settling, after: code };
  if (isUnsure) state.assumed |= FACT.sleepChange;
  if (surelyActs && chip.beforeWaking.includes(code)) state.waits.waking = { from, limit: LONG_WAIT, after: code };
  if (surelyActs && chip.beforeSleeping.includes(code)) state.waits.sleeping = { from, limit: LONG_WAIT, after: code };
}
