import type { Capture } from '../capture/capture.ts';
import type { Reading } from '../detect/reading.ts';
import { supplyRange, tableFor } from '../modules/module.ts';

const SAMPLES_TO_JUDGE = 10_000;

/** The usual level of an analog probe on VDD while the supply is on, to a tenth of a volt. */
function measuredSupply({ analog }: Capture, { pins }: Reading): number | undefined {
  const volts = analog.find(({ name }) => name === pins.VDD?.channel?.name)?.volts;
  if (!volts) return undefined;
  const stride = Math.ceil(volts.length / SAMPLES_TO_JUDGE);
  const sorted = volts.filter((_, sample) => sample % stride === 0).sort();
  const whileOn = sorted.filter((value) => value >= 0.8 * sorted[sorted.length - 1]);
  return Math.round(whileOn[whileOn.length >> 1] * 10) / 10;
}

/** The supply that picks the timing table: the user's, else the capture's, else the module's usual one. */
export function supplyOf(
  capture: Capture,
  reading: Reading,
  given: number | undefined,
): { vdd: number; notes: string[] } {
  const { module, bus } = reading;
  const measured = measuredSupply(capture, reading);
  const vdd = given ?? module.defaultVdd;
  if (measured === undefined) return { vdd, notes: [] };
  const covers = ({ vddMin, vddMax }: { vddMin: number; vddMax: number }): boolean =>
    measured >= vddMin && measured <= vddMax;
  if (given === undefined && module.tables.some(covers))
    return { vdd: measured, notes: [`The supply, ${measured} V, is that of the probe on VDD.`] };
  const table = tableFor(module, bus, vdd);
  return {
    vdd,
    notes: covers(table)
      ? []
      : [`The probe on VDD shows ${measured} V, which is outside the table in use (${supplyRange(table)}).`],
  };
}
