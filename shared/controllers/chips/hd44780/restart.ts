// The chip has no reset pin. An init sequence does the same work, whatever came before it.
import type { Transfers } from '../../../bus/transfers.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { OP } from './ops.ts';
import type { Variant } from './variants.ts';

/** Three pulses with 0x3 on D4-D7 select 8 bits, from any bus width and nibble phase. */
const WAKING_PULSES = 3;
/** These set every other register, and erase the text. */
const SETTINGS = [OP.functionSet, OP.displayControl, OP.clear, OP.entryMode];

/** The step at which the last whole init sequence begins. */
export function lastRestart({ flags, values }: Transfers, log: CommandLog, { isOnI2c }: Variant): number | undefined {
  const wakes = (step: number): boolean => flags[step] === 0 && values[step] >> 4 === 3;
  // On I²C there is no bus width to lose.
  const needed = isOnI2c ? 1 : WAKING_PULSES;
  const lastSettings = Math.min(...SETTINGS.map((op) => log.ops.lastIndexOf(op)));
  for (let step = lastSettings, pulses = 0; step >= 0; step--) {
    pulses = wakes(step) ? pulses + 1 : 0;
    if (pulses >= needed && !wakes(step - 1)) return step;
  }
  return undefined;
}
