// A channel that is named as a select, moves, and has no part in the reading, says that the bus reaches something more.
import { printable } from '../base/text.ts';
import { hasPin } from '../bus/link.ts';
import { type Capture, moves } from '../capture/capture.ts';
import { roleByName } from '../detect/names/roles.ts';
import type { Limitation } from '../findings/limitation.ts';
import { isSameKind, linksOf } from '../modules/module.ts';
import { FAMILIES } from '../modules/registry.ts';
import { channelsBeside, channelsOf } from '../wiring/pins.ts';
import type { Bench } from './bench.ts';
import type { Run } from './run.ts';

const SELECT_NAME = /(^|[^a-z])n?(cs|ss)([^a-z]|[bn]?$)/i;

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
    const channel = spare.find((own) => further.some(({ role }) => roleByName(own, further) === role));
    if (!channel || !isSameKind(larger, module)) continue;
    return [
      {
        id: 'further-chip',
        title: 'The display seems to have another chip',
        isGuess: true,
        cause: `${printable(channel.name)} is in use, and the ${module.name} has no such select.`,
        fix: `Choose the ${larger.name}. If the channel is something else, leave it out with --skip-channel.`,
        module: larger.id,
        denies: 'module',
        headline: 'a module in doubt',
      },
    ];
  }
  const isOpen = !pins.CS && link.pins.some(({ role }) => role === 'CS');
  if (!isOpen || spare.length === 0 || ![...findings.byRule.keys()].some(({ needs }) => needs.everyPulse)) return [];
  return [
    {
      id: 'missing-probe',
      title: 'CS has no probe, and the bus seems to be shared',
      isGuess: true,
      cause: `${printable(spare[0].name)} looks like another device’s select. With no probe on the display’s own, that device’s bytes are taken to be for the display.`,
      fix: 'Probe the display’s CS too. If it is that channel, or tied low, say so with --map CS=CHANNEL or --map CS=low.',
      denies: { everyPulse: true },
      headline: 'no probe on CS',
    },
  ];
}
