// An unused channel that is named like a chip select and changes level suggests another chip on the bus.
import { printable } from '../base/text.ts';
import { hasPin } from '../bus/link.ts';
import { type Capture, moves } from '../capture/capture.ts';
import { MISSING_PROBE } from '../controllers/kit/faults.ts';
import { roleByName } from '../detect/names/roles.ts';
import { defineLimitation, type Limitation, limitationCase } from '../findings/limitation.ts';
import { isSameKind, linksOf } from '../modules/module.ts';
import { FAMILIES } from '../modules/registry.ts';
import { channelsBeside, channelsOf } from '../wiring/pins.ts';
import type { Bench } from './bench.ts';
import type { Run } from './run.ts';

const SELECT_NAME = /(^|[^a-z])n?(cs|ss)([^a-z]|[bn]?$)/i;

export const FURTHER_CHIP = defineLimitation({
  id: 'further-chip',
  title: 'The display seems to have one more controller',
  symptoms: [],
  about: {
    meaning:
      'The capture has an active chip select that the selected module does not have. The display is probably a wider one, with one more controller.',
    seen: 'Nothing on the display. The replay lacks the part that the other controller draws.',
    method:
      'An unused channel changes level, and is named like a chip select of a larger module of the same kind, such as CS3.',
    fix: 'Select the larger module. If the channel belongs to another device, skip the channel.',
  },
  isGuess: true,
  denies: 'module',
  describe: ({ channel, module, larger }: { channel: string; module: string; larger: string }) => ({
    cause: `${printable(channel)} changes level, but the ${module} has no such chip select.`,
    fix: `Select the ${larger}. If ${printable(channel)} belongs to another device, skip that channel (--skip-channel).`,
    headline: 'the selected module may be wrong',
  }),
});

const SHARED_BUS = limitationCase(MISSING_PROBE, {
  isGuess: true,
  denies: { everyPulse: true },
  describe: ({ channel }: { channel: string }) => ({
    title: 'CS has no probe, and the bus seems to be shared',
    cause: `${printable(channel)} looks like another device’s chip select. Without the display’s CS, the replay takes the other device’s bytes as the display’s.`,
    fix: `Probe the display’s CS too, and capture again. If CS is ${printable(channel)}, or is tied low, set that in the wiring (--map CS=CHANNEL or --map CS=low).`,
    headline: 'CS has no probe',
  }),
});

export function unusedSelects(
  capture: Capture,
  { interpretation: { module, link, pins } }: Bench,
  { findings }: Run,
): Limitation[] {
  const spare = channelsBeside(capture.channels, channelsOf(pins)).filter(
    (channel) => SELECT_NAME.test(channel.name) && moves(capture, channel),
  );
  for (const { module: larger } of FAMILIES) {
    const further = linksOf(larger)[0].pins.filter(
      ({ role, picksChipAs }) => picksChipAs === 'select' && !hasPin(link, role),
    );
    const channel = spare.find((unused) => further.some(({ role }) => roleByName(unused, further) === role));
    if (!channel || !isSameKind(larger, module)) continue;
    const facts = { channel: channel.name, module: module.name, larger: larger.name };
    return [FURTHER_CHIP.of(facts, { module: larger.id })];
  }
  const isOpen = !pins.CS && link.pins.some(({ role }) => role === 'CS');
  if (!isOpen || spare.length === 0 || ![...findings.byRule.keys()].some(({ needs }) => needs.everyPulse)) return [];
  return [SHARED_BUS.of({ channel: spare[0].name })];
}
