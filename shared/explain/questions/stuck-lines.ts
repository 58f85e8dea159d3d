// A line that never moves, or stops moving, although the traffic only makes sense if it does.
import type { Analysis } from '../../analysis/analysis.ts';
import { maxBy, range } from '../../base/arrays.ts';
import { counted, listed } from '../../base/text.ts';
import { isParallel, moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, RS_HIGH, Transfers } from '../../bus/transfers.ts';
import { CONVINCING, senseOf } from '../../detect/chips/score.ts';
import { type Diagnosis, GARBLED } from '../../findings/diagnosis.ts';
import { cellOf } from '../../modules/module.ts';
import { showsInitSequence } from '../ledger.ts';

const STEPS_TO_JUDGE = 400;
/** In bits: how much less like commands the bytes after a set-up must be, to be data. */
const UNLIKE_COMMANDS = 8;
const [FEWEST_STUCK_PULSES, FEWEST_STUCK_CHARACTERS, DISTINCT_FOR_ONE_LINE, DISTINCT_GRAPHIC_BYTES] = [24, 6, 10, 16];
/** Readings and bar graphs use few codes, and so leave lines still by themselves. */
const isOfAReading = (code: number): boolean =>
  code < 0x10 || code === 0xff || /[\d :.,%+/-]/.test(String.fromCharCode(code));

/** What letters turn into when D5 or D6 is lost. */
const isOddCode = (code: number): boolean =>
  (code >= 0x08 && code < 0x20) || /[!"#$&'()*;<=>?]/.test(String.fromCharCode(code));
const FEWEST_ODD_CODES = 6;

const STUCK = { id: 'stuck-line', isGuess: true, isMistake: true, explains: [GARBLED, 'wiring'] };
const isWrite = (flags: number): boolean => !(flags & (READ | EVENT));

function stuckRs(analysis: Analysis): Diagnosis[] {
  const { transfers, commandLevel, bench, findings } = analysis;
  const flags = transfers.flags.subarray(0, transfers.count);
  const first = flags.findIndex(isWrite);
  if (transfers.writes < FEWEST_STUCK_CHARACTERS || flags.includes(flags[first] ^ RS_HIGH)) return [];
  const areCommands = flags[first] === commandLevel;
  const opening = new Transfers();
  const senses = range(Math.min(transfers.count, STEPS_TO_JUDGE)).map((step) => {
    opening.addFrom(transfers, step);
    if (isWrite(flags[step])) opening.flags[step] = commandLevel;
    return senseOf(opening, bench.interpretation);
  });
  const best = maxBy(senses, (bits) => bits) ?? 0;
  const hasStrays =
    findings.some(({ rule }) => rule === 'undefined-command') ||
    (showsInitSequence(analysis) && senses[senses.length - 1] <= best - UNLIKE_COMMANDS);
  if (areCommands ? !hasStrays || best <= 0 : best < CONVINCING) return [];
  const [taken, meant] = areCommands ? ['a command', 'data'] : ['data', 'commands'];
  const { bus } = moduleLinkOf(bench.interpretation.link);
  const name = bus === 'i2c' ? 'The control byte’s RS bit' : bus === 'serial' ? 'RS (DC)' : 'RS';
  return [
    {
      ...STUCK,
      title: `${name} never moves`,
      shows: `Every byte is taken as ${taken}`,
      step: first,
      cause: `${name} is ${flags[first] ? 'high' : 'low'} for all ${counted(transfers.writes, 'write')}, so each is taken as ${taken}, though ${areCommands ? 'many' : 'the first'} look like ${meant}.`,
      fix:
        bus === 'i2c'
          ? 'Send the control byte 0x00 before commands, and 0x40 before data.'
          : 'Make that pin an output, and check that it is the one that the driver was given, and the one that the probe is on.',
    },
  ];
}

/** `isNonsense` if something else is already wrong, without which a line may just not be needed. */
function stuckData(analysis: Analysis, isNonsense: boolean): Diagnosis[] {
  const { transfers, run, model, module, wording, bench } = analysis;
  const { flags, values, unknown, count } = transfers;
  const isText = cellOf(module) !== undefined;
  const last = flags.subarray(0, count).findLastIndex(isWrite);
  if (last < 0 || !isParallel(moduleLinkOf(bench.interpretation.link)) || !(isText || isNonsense)) return [];
  const isFourBit = model.dataLinesInUse?.(run.log) === 0xf0;
  const layer = isText ? model.textLayer?.(run.finalState, run.log) : undefined;
  const codes = range(Math.min(count, STEPS_TO_JUDGE)).flatMap((step) => layer?.codeOf(run.log.at(step)) ?? []);
  const hasOddCodes = new Set(codes.filter(isOddCode)).size >= FEWEST_ODD_CODES;
  // On an 8-bit bus, text leaves D5 and D6 at either level for long stretches, and D7 low.
  const mayBeStuck = (bit: number): boolean =>
    isFourBit ? bit >= 4 : !isText || bit < (hasOddCodes ? 7 : 5) || (bit === 7 && values[last] > 0x7f);
  const stuck = range(8)
    .filter((bit) => !((unknown[last] >> bit) & 1) && mayBeStuck(bit))
    .map((bit) => {
      let [since, pulses] = [last, 0];
      for (let step = last; step >= 0 && !(isWrite(flags[step]) && ((values[step] ^ values[last]) >> bit) & 1); step--)
        if (isWrite(flags[step])) [since, pulses] = [step, pulses + 1];
      return { bit, since, pulses };
    })
    .filter(
      ({ pulses }) =>
        pulses >= FEWEST_STUCK_PULSES &&
        (pulses < transfers.writes || isNonsense || hasOddCodes || (isText && showsInitSequence(analysis))),
    );
  if (stuck.length === 0) return [];
  const since = Math.max(...stuck.map((own) => own.since));
  const [data, commands] = [new Set<number>(), new Set<number>()];
  let characters = 0;
  for (let step = since; step <= last; step++) {
    const { kind, writes } = model.ops[run.log.ops[step]];
    if (kind === 'command') commands.add(run.log.bytes[step]);
    if (kind !== 'data' || !writes) continue;
    characters++;
    if (!isText || !isOfAReading(run.log.bytes[step])) data.add(run.log.bytes[step]);
  }
  const fewest = !isText
    ? DISTINCT_GRAPHIC_BYTES
    : isFourBit && stuck.length > 1
      ? 1
      : DISTINCT_FOR_ONE_LINE * (isFourBit ? 1 : 1.5);
  const isFromStart = stuck.every(({ pulses }) => pulses === transfers.writes);
  const isPastChance = isFromStart
    ? data.size + commands.size >= (isText ? DISTINCT_FOR_ONE_LINE : 2 * DISTINCT_GRAPHIC_BYTES)
    : characters >= FEWEST_STUCK_CHARACTERS && data.size >= fewest;
  if (commands.size === 0 || !isPastChance) return [];
  const levels = listed(stuck.map(({ bit }) => `D${bit} ${(values[last] >> bit) & 1 ? 'high' : 'low'}`));
  const [lines, they, pins] = stuck.length > 1 ? ['Data lines', 'they', 'pins'] : ['A data line', 'it', 'pin'];
  const verb = (word: string): string => (stuck.length > 1 ? word : `${word}s`);
  const words = isFromStart
    ? {
        title: `${lines} never ${verb('move')}`,
        cause: `Every write has ${levels}, whatever it carries.`,
        fix: `Make the ${pins} an output, and check the driver’s pin numbers, the wires and the probes.`,
      }
    : {
        title: `${lines} ${verb('stop')} following the driver`,
        cause: `From ${wording.when(since)} on, every write has ${levels}, though ${they} moved before. Another peripheral, such as SPI, Ethernet or the serial port, may have taken the ${pins}.`,
        fix: 'Find what the firmware starts at that moment, and move the display to pins that it does not use.',
      };
  return [{ ...STUCK, ...words, step: since }];
}

export function stuckLines(analysis: Analysis, isNonsense: boolean): Diagnosis[] {
  const ofRs = stuckRs(analysis);
  return ofRs.length ? ofRs : stuckData(analysis, isNonsense);
}
