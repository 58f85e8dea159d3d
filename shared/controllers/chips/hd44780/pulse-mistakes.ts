// Mistakes that show in the pulses rather than in the bytes: a host that restarts, and a line that it loses.
import { range } from '../../../base/arrays.ts';
import { listed } from '../../../base/text.ts';
import { MS } from '../../../base/units.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { type Diagnosis, GARBLED } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Recorder } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import type { Rules } from './rules.ts';

const RESTART_PAUSE = 10 * MS;
const LONGEST_INITIALISATION = 24;
const [FEWEST_STUCK_PULSES, FEWEST_STUCK_CHARACTERS, DISTINCT_FOR_ONE_LINE] = [24, 6, 10];
/** Readings and bar graphs use few codes, and so leave lines still by themselves. */
const isOfAReading = (code: number): boolean =>
  code < 0x10 || code === 0xff || /[\d :.,%+/-]/.test(String.fromCharCode(code));

export function diagnoseWarmStart(
  { opens, closes, flags, values }: Transfers,
  rules: Rules,
  { log, findings }: Recorder,
  when: (step: number) => string,
): Diagnosis[] {
  const desync = findings.byRule.get(rules.nibbleDesync)?.steps[0] ?? 0;
  const opening = (step: number): string =>
    range(3, step)
      .map((own) => (flags[own] ? '-' : (values[own] >> 4).toString(16)))
      .join('');
  const step = range(Math.min(desync, LONGEST_INITIALISATION), Math.max(1, desync - LONGEST_INITIALISATION)).find(
    (own) =>
      log.ops[own] === OP.firstNibble &&
      opens[own] - closes[own - 1] >= RESTART_PAUSE &&
      /^(22|322)/.test(opening(own)) &&
      flags.subarray(0, own).includes(RS_HIGH),
  );
  if (step === undefined) return [];
  return [
    {
      id: 'warm-start',
      title: 'The host restarts, and the display does not',
      isGuess: true,
      isMistake: true,
      explains: [GARBLED],
      step,
      cause: `At ${when(step)} the firmware initialises again, as after a reset of the host. The display kept its power and is still at 4 bits, so it takes the lone pulse for half of a byte, and all that follows is out of step. A power cycle hides this.`,
      fix: 'Open every initialisation with the single pulses 3, 3, 3, 2. They work from any state.',
    },
  ];
}

export function diagnoseStuckLine(
  { flags, values, unknown, count }: Transfers,
  log: CommandLog,
  when: (step: number) => string,
): Diagnosis[] {
  const writes = range(count).filter((step) => !(flags[step] & (READ | EVENT)));
  const last = writes[writes.length - 1];
  const isFourBit = log.ops.includes(OP.firstNibble);
  // On an 8-bit bus, text leaves D5 and D6 at either level for long stretches, and D7 low.
  const lines = range(8).filter(
    (bit) => !((unknown[last] >> bit) & 1) && (isFourBit ? bit >= 4 : bit < 5 || (bit === 7 && values[last] >> 7)),
  );
  const stuck = lines
    .map((bit) => ({ bit, since: writes.findLastIndex((step) => ((values[step] ^ values[last]) >> bit) & 1) + 1 }))
    .filter(({ since }) => since > 0 && writes.length - since >= FEWEST_STUCK_PULSES);
  if (stuck.length === 0) return [];
  const after = writes.slice(Math.max(...stuck.map(({ since }) => since)));
  const characters = after.filter((step) => log.ops[step] === OP.writeDdram).map((step) => log.bytes[step]);
  const telling = new Set(characters.filter((code) => !isOfAReading(code))).size;
  const hasInstructions = after.some((step) => flags[step] === 0);
  const isPastChance =
    isFourBit && stuck.length > 1 ? telling > 0 : telling >= DISTINCT_FOR_ONE_LINE * (isFourBit ? 1 : 1.5);
  if (characters.length < FEWEST_STUCK_CHARACTERS || !hasInstructions || !isPastChance) return [];
  const levels = stuck.map(({ bit }) => `D${bit} ${(values[last] >> bit) & 1 ? 'high' : 'low'}`);
  return [
    {
      id: 'stuck-line',
      title: stuck.length > 1 ? 'Data lines stop following the driver' : 'A data line stops following the driver',
      isGuess: true,
      isMistake: true,
      explains: [GARBLED],
      step: after[0],
      cause: `From ${when(after[0])} on, every write has ${listed(levels)}, though ${stuck.length > 1 ? 'they' : 'it'} moved before. Another peripheral, such as SPI, Ethernet or the serial port, may have taken the ${stuck.length > 1 ? 'pins' : 'pin'}.`,
      fix: 'Find what the firmware starts at that moment, and move the display to pins that it does not use.',
    },
  ];
}
