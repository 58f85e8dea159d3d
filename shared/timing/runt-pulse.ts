// The bus decoder finds runt pulses. They are declared here because the pulse-width limits name them as a cause.
import { counted } from '../base/text.ts';
import { formatDuration, NS } from '../base/units.ts';
import { defineRule } from '../findings/rule.ts';

/** The detail is the width in nanoseconds; or, for a bounce before the initialisation, its pulses as a negative number. */
export const RUNT_PULSE = defineRule({
  id: 'runt-pulse',
  severity: 'warning',
  title: 'Runt pulse on the strobe',
  symptoms: ['noise', 'shifted'],
  about: {
    meaning: 'E or WR has a pulse that is much shorter than the others. The controller may take it as an extra write.',
    seen: 'A character or a pixel is doubled. On a 4-bit bus, all later text may be garbled.',
    method:
      'A write pulse is shorter than a quarter of the usual width, and does not clearly meet the datasheet’s minimum. A burst of stray pulses before the first transfer is reported as tolerated.',
    fix: 'Shorten the wire, keep it away from switching loads, and pull the line to its idle level with 10 kΩ.',
  },
  needs: {},
  section: 'AC characteristics: pulse width',
  effect:
    'If the controller sees it, it is one transfer too many; on a 4-bit bus every later byte is then split wrongly.',
  corrupts: true,
  what: ({ step, detail }, { when }) =>
    detail < 0
      ? `The lines bounced before the first transfer, which is at ${when(step)}: the strobe made ${counted(-detail, 'stray pulse')}. The replay leaves that out, and a full initialisation undoes whatever the controller took from it.`
      : `The strobe at ${when(step)} lasted ${formatDuration(detail * NS)}, far less than the others. It looks like a glitch, which is a guess.`,
  fix: (_, wording) =>
    wording.worstOfEachDetail().every(({ detail }) => detail < 0)
      ? 'Pull the strobe to its idle level with 10 kΩ, so that it stays there until the firmware drives it.'
      : 'Shorten the strobe’s wire, keep it away from switching loads, and pull it to its idle level with 10 kΩ.',
  weight: ({ detail }) => (detail < 0 ? 'tolerated' : 'risks'),
});
