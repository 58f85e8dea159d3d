// What the firmware tells the chips between it and the display: an expander's registers, and a multiplexer.
import type { Analysis } from '../analysis/analysis.ts';
import { hex } from '../base/text.ts';
import { isMultiplexer, scanI2c } from '../bus/i2c.ts';
import { showsInitSequence } from '../explain/ledger.ts';
import { type Both, onBoth, SIDES } from './sides.ts';

/** `time` is left out where the capture never writes it. */
export interface SideSetting extends Both<{ value: string; time?: number }> {
  name: string;
}

type Written = Map<string, { value: number; time: number; atPowerOn: number }>;

/** An expander's pins start as inputs. Its other registers start at 0, as a multiplexer does. */
const DIRECTION_REGISTERS = ['IODIR', 'IODIRA', 'IODIRB'];

/** The last value of each register; for a multiplexer, the one under which the display was last called. */
function writtenIn({ bench: { signals, interpretation } }: Analysis): Written {
  const written: Written = new Map();
  for (const { register, value, time } of signals.port?.settings ?? [])
    written.set(`The expander’s ${register}`, {
      value,
      time,
      atPowerOn: DIRECTION_REGISTERS.includes(register) ? 0xff : 0,
    });
  const pending: Written = new Map();
  if (interpretation.link.bus === 'i2c')
    scanI2c(signals.front, {
      byte({ header, index, value, time }) {
        const [address, name] = [header >> 1, `The multiplexer at ${hex(header >> 1)}`];
        if (address === interpretation.address && pending.size) {
          pending.forEach((setting, key) => written.set(key, setting));
          pending.clear();
        } else if (!(header & 1) && isMultiplexer(address)) {
          // Some sensors answer there too, and take more than one byte.
          if (index === 1) pending.set(name, { value, time, atPowerOn: 0 });
          else if (index > 1) pending.delete(name);
        }
      },
    });
  return written;
}

export function sideSettings(analyses: Both<Analysis>): SideSetting[] {
  const { good, bad } = onBoth((side) => analyses[side].bench.interpretation.link.name);
  if (good !== bad) return [];
  const written = onBoth((side) => writtenIn(analyses[side]));
  return [...new Set([...written.good.keys(), ...written.bad.keys()])].flatMap((name) => {
    const writes = onBoth((side) => written[side].get(name));
    // A capture that starts late may have missed it.
    if (
      SIDES.some((side) => !writes[side] && analyses[side].transfers.writes > 0 && !showsInitSequence(analyses[side]))
    )
      return [];
    const atPowerOn = (writes.good ?? writes.bad)?.atPowerOn ?? 0;
    const sides = onBoth((side) => ({ value: hex(writes[side]?.value ?? atPowerOn), time: writes[side]?.time }));
    return sides.good.value === sides.bad.value ? [] : [{ name, ...sides }];
  });
}
