import { hantekColumns } from './hantek.ts';
import type { Dialect } from './shape.ts';
import { sigrokColumns } from './sigrok.ts';

const DIALECTS: Dialect[] = [
  { name: 'DSView', signature: /libsigrok4DSL/i },
  {
    name: 'sigrok',
    signature: /libsigrok|^\W*channels \(\d|^(\w+\W+)?logic\W+logic\b/im,
    time: 'sigrok',
    relabel: sigrokColumns,
  },
  { name: 'WaveForms', signature: /digilent waveforms/i },
  {
    name: 'Vivado ILA',
    signature: /sample in buffer/i,
    time: 'samples',
    ignore: /^(sample in window|trigger|gap)$|\bT_Channel/i,
  },
  { name: 'SignalTap', signature: /^time unit:/im, time: 'samples' },
  { name: 'Rigol', signature: /start, increment/i },
  { name: 'Keysight', signature: /^x-axis/im },
  { name: 'Siglent', signature: /^source,[^]*^second,/im, names: /^source,(.+)/im },
  { name: 'Tektronix', signature: /^sample interval,/im, names: /^label,(.+)/im, time: 'rebuilt' },
  { name: 'Hantek', signature: /#timebase=[^]*#voltbase=/, relabel: hantekColumns },
  { name: 'PicoScope', signature: /^\([mµun]?s\), \(m?V\)/im },
  { name: 'ScanaStudio', signature: /^times,/im },
];

export function dialectOf(heading: string): Dialect | undefined {
  return DIALECTS.find(({ signature }) => signature.test(heading));
}

/** The headers of tables of decoded frames, which people export by mistake, and how to export the channels instead. */
export const DECODED_TABLES = [
  {
    header: /^\W*(name\W+type\W+start_time|time ?\[s\]\W+(packet id|value|analyzer name))/i,
    remedy: 'In Logic choose File > Export Raw Data, and open the exported file.',
  },
  {
    header: /^\W*id\W+time ?\[[\wµ]+\]\W+\d+:/i,
    remedy: 'In DSView save the capture, and open the .dsl file. Or choose File > Export, as CSV or VCD.',
  },
];
