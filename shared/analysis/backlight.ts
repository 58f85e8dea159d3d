// A backpack also switches the backlight, and a dark display is easily taken for a blank one.
import { isWiredAs } from '../wiring/pins.ts';
import type { Bench } from './bench.ts';

/** Its pin and its last level. Nothing, unless the port is wired in the common way. */
export function backlightOf({
  interpretation,
  signals: { port },
}: Bench): { pin: string; isOn: boolean; wasOn: boolean } | undefined {
  const { backlight, wirings } = interpretation.link.backpack ?? {};
  if (backlight === undefined || !port?.writes) return undefined;
  if (!isWiredAs(interpretation.backpack ?? {}, wirings?.[0] ?? {})) return undefined;
  const [rows] = port.capture.banks;
  return {
    pin: `P${backlight}`,
    isOn: ((rows.at(rows.count - 1) >> backlight) & 1) === 1,
    wasOn: rows.some((levels) => (levels >> backlight) & 1),
  };
}

export function describeBacklight(bench: Bench): string[] {
  const light = backlightOf(bench);
  return light?.wasOn && !light.isOn
    ? [`The backpack’s ${light.pin} is low at the end of the capture, which on most boards turns the backlight off.`]
    : [];
}
