// The bus decoder finds runt pulses. They are declared here because the pulse-width limits name them as a cause.
import { counted } from '../base/text.ts';
import { formatDuration, NS } from '../base/units.ts';
import { defineRule } from '../findings/rule.ts';

/** The detail is the width in nanoseconds; or, for a bounce before the initialisation, its pulses as a negative number. */
export const RUNT_PULSE = defineRule({
  id: 'runt-pulse',
  severity: 'warning',
  title: 'Glitch (runt pulse) on E or WR',
  symptoms: ['noise', 'shifted'],
  about: {
    meaning: 'E or WR has a pulse that is much shorter than the others. The controller may take it as an extra write.',
    seen: 'A character or a pixel is doubled. On a 4-bit bus, all later text may be garbled.',
    method:
      'A write pulse is shorter than a quarter of the usual width, and does not clearly meet the datasheet’s minimum. It also carries no byte of its own: it is out of the rhythm of the other pulses, and repeats a byte or crowds a real pulse. A burst of stray pulses before the first transfer is reported as tolerated.',
    fix: 'Shorten the wire, keep it away from switching loads, and pull the line to its idle level with 10 kΩ.',
  },
  needs: {},
  section: 'AC characteristics: pulse width',
  effect: 'The controller may take a stray pulse as an extra write. On a 4-bit bus, every later byte is then garbled.',
  corrupts: true,
  what: ({ step, detail }, { when }) =>
    detail < 0
      ? `E or WR made ${counted(-detail, 'stray pulse')} at start-up, before the first transfer at ${when(step)}. The replay leaves stray pulses out, because a full init sequence undoes their effect.`
      : `The pulse at ${when(step)} lasted ${formatDuration(detail * NS)}, far less than the other pulses. It is probably a glitch.`,
  fix: (_, wording) =>
    wording.worstOfEachDetail().every(({ detail }) => detail < 0)
      ? 'Add a 10 kΩ pull-down to E, or a pull-up to WR, to keep the line idle until the firmware drives it.'
      : 'Shorten the wire, and keep it away from switching loads. Add a 10 kΩ pull-down to E, or a pull-up to WR.',
  weight: ({ detail }) => (detail < 0 ? 'tolerated' : 'risks'),
});
