import type { Thresholds } from '../capture/analog.ts';
import type { Capture } from '../capture/capture.ts';
import type { Interpretation } from '../detect/interpretation.ts';
import { supplyRange, tableFor } from '../modules/module.ts';
import type { TimingTable } from '../timing/table.ts';
import type { Pin } from '../wiring/pins.ts';

const HIGHEST_VOLTS = 100;
/** Shares of the supply's usual level. A rail that is at the bottom of its timing table's range must not flicker with its noise. */
const [SURELY_OFF, HYSTERESIS] = [0.93, 0.02];

/** The usual level of an analog probe while it is high, to a tenth of a volt. Overshoot does not count. */
export function usualHighLevel({ analog }: Capture, pin: Pin | undefined): number | undefined {
  const volts = analog.find(({ name }) => name === pin?.channel?.name)?.volts;
  if (!volts) return undefined;
  let peak = 0;
  for (let sample = 0; sample < volts.length; sample++) if (volts[sample] > peak) peak = volts[sample];
  const tenths = new Uint32Array(Math.round(Math.min(peak, HIGHEST_VOLTS) * 10) + 1);
  for (let sample = 0; sample < volts.length; sample++)
    if (volts[sample] >= peak / 3) tenths[Math.min(Math.round(volts[sample] * 10), tenths.length - 1)]++;
  return tenths.lastIndexOf(Math.max(...tenths)) / 10;
}

/** The supply that picks the timing table: the user's, else the capture's, else the module's usual one. */
export function supplyOf(
  capture: Capture,
  interpretation: Interpretation,
  given: number | undefined,
): { vdd: number; notes: string[] } {
  const { module, link } = interpretation;
  const measured = usualHighLevel(capture, interpretation.pins.VDD);
  const vdd = given ?? module.defaultVdd;
  if (measured === undefined) return { vdd, notes: [] };
  const covers = ({ vddMin, vddMax }: { vddMin: number; vddMax: number }): boolean =>
    measured >= vddMin && measured <= vddMax;
  if (given === undefined && module.tables.some(covers))
    return { vdd: measured, notes: [`The supply is ${measured} V, as measured by the probe on VDD.`] };
  const table = tableFor(module, link, vdd);
  return {
    vdd,
    notes: covers(table)
      ? []
      : [
          `The probe on VDD shows ${measured} V, which is outside the range of the timing table in use (${supplyRange(table)}).`,
        ],
  };
}

/** An analog supply counts as on from the table's lowest voltage. If it stays below that, its usual level sets the threshold. */
export function supplyThresholds(
  capture: Capture,
  { pins }: Interpretation,
  { vddMin }: TimingTable,
): Map<string, Thresholds> {
  const usual = usualHighLevel(capture, pins.VDD);
  if (!pins.VDD?.channel || usual === undefined || usual < vddMin / 2) return new Map();
  const low = Math.min(vddMin, SURELY_OFF * usual);
  return new Map([[pins.VDD.channel.name, { low, high: low + HYSTERESIS * usual }]]);
}
