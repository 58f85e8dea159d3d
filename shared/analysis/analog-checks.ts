import { lastAtMost } from '../base/arrays.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { Crossings, Thresholds } from '../capture/analog.ts';
import { ROLES } from '../controllers/registry.ts';
import { fields } from '../findings/fields.ts';
import { defineRule } from '../findings/rule.ts';
import type { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import { pinEntries, type Pins } from '../wiring/pins.ts';
import { LINE } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';

const STROBE_ROLES = /^(E\d?|WR|RD)$/;
/** Data lines drift when nothing drives them, which is no fault, so their edges are not timed. */
const CONTROL_ROLES = /^(E\d?|WR|RD|RS|RW|CS\d?|RES|SCL)$/;

const centivolts = (volts: number): number => Math.round(Math.min(Math.max(volts, 0), 40) * 100);

/** The levels are in hundredths of a volt. */
const SHORT_SWING = fields({ needed: 12, reached: 12, role: 6 });

export const INPUT_LEVEL = defineRule({
  id: 'input-level',
  traits: ['lasts-throughout'],
  severity: 'warning',
  title: 'A line does not reach a valid logic level',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'A line does not rise to the input high voltage (VIH), or does not fall to the input low voltage (VIL). A 3.3 V host on a 5 V module is a common cause.',
    seen: 'The display is blank or garbled, or works only on some modules.',
    method: 'The swing of each analog channel is compared with the datasheet’s input levels at the supply in use.',
    fix: 'Check the probe’s attenuation and the supply voltage that you gave. If both are right, add a level shifter.',
  },
  needs: {},
  section: 'DC characteristics: input voltage',
  effect: 'The module may not see the line change. The replay assumes that the module sees every change.',
  what: (_, wording) =>
    wording
      .worstOfEachDetail()
      .map(SHORT_SWING.of)
      .map(({ role, reached, needed }) =>
        reached < needed
          ? `${ROLES[role]} rises only to ${reached / 100} V, and the input needs at least ${needed / 100} V (VIH).`
          : `${ROLES[role]} falls only to ${reached / 100} V, and the input needs at most ${needed / 100} V (VIL).`,
      )
      .join(' '),
  fix: () =>
    'Check the probe’s attenuation and the supply voltage that you gave. If both are right, add a level shifter.',
});

/** Checks the levels of the analog lines, and their rise and fall times where the sample rate allows. */
export function checkAnalogLines(
  pins: Pins,
  crossings: Map<string, Crossings>,
  levels: Thresholds,
  trace: Trace,
  transfers: Transfers,
  checker: TimingChecker,
): void {
  const { resolution } = checker.findings;
  const edges: { slot: number; from: number; to: number; spacing: number }[] = [];
  for (const [role, { channel }] of pinEntries(pins)) {
    const crossed = channel && crossings.get(channel.name);
    if (!crossed || role === 'VDD') continue;
    if (crossed.shortSwing) {
      const side = crossed.shortSwing.high < levels.high ? 'high' : 'low';
      checker.findings.report(
        INPUT_LEVEL,
        0,
        SHORT_SWING.pack({
          role: ROLES.indexOf(role),
          reached: centivolts(crossed.shortSwing[side]),
          needed: centivolts(levels[side]),
        }),
      );
    } else if (CONTROL_ROLES.test(role)) {
      const slots = [
        SLOT.controlEdge,
        ...(STROBE_ROLES.test(role) ? [SLOT.strobeEdge] : role === 'RES' ? [SLOT.resetEdge] : []),
      ];
      // A file may list only changes, so the time since the row before is no part of the edge.
      for (const slot of slots)
        crossed.left.forEach((left, index) =>
          edges.push({
            slot,
            from: crossed.entered[index],
            to: crossed.arrived[index],
            spacing: crossed.entered[index] - left,
          }),
        );
    }
  }
  // Lines that sink or rise with the supply make no edges.
  const isPowered = (time: number): boolean => (trace.rows.at(trace.rows.rowAt(time)) & LINE.VDD) !== 0;
  edges
    .filter(({ from, to }) => isPowered(from - resolution) && isPowered(to))
    .sort((a, b) => a.to - b.to)
    .forEach(({ slot, from, to, spacing }, index) => {
      const limit = checker.limitOf(slot);
      const canTell = Math.max(resolution, spacing) <= limit || to - from - resolution >= limit;
      if (canTell)
        checker.measure(slot, from, to, Math.max(0, lastAtMost(transfers.opens, to, transfers.count)), index);
    });
}
