// A line that is stuck high or low, from the start or from some moment on, although the traffic needs both levels.
import type { Analysis } from '../../analysis/analysis.ts';
import { maxBy, range } from '../../base/arrays.ts';
import { counted, listed } from '../../base/text.ts';
import { isParallel, moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, RS_HIGH, Transfers } from '../../bus/transfers.ts';
import { UNDEFINED_COMMAND } from '../../controllers/kit/faults.ts';
import { CONVINCING, senseOf } from '../../detect/chips/score.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { cellOf } from '../../modules/module.ts';
import type { BusKind } from '../../wiring/roles.ts';
import { showsInitSequence } from '../ledger.ts';

const STEPS_TO_JUDGE = 400;
/** In bits: how much less like commands the bytes after an init sequence must be, to be data. */
const UNLIKE_COMMANDS = 8;
const [FEWEST_STUCK_PULSES, FEWEST_STUCK_CHARACTERS, DISTINCT_FOR_ONE_LINE, DISTINCT_GRAPHIC_BYTES] = [24, 6, 10, 16];
/** Numbers and bar graphs use few codes, so they can keep a healthy line at one level. */
const isOfANumber = (code: number): boolean =>
  code < 0x10 || code === 0xff || /[\d :.,%+/-]/.test(String.fromCharCode(code));

/** What letters turn into when D5 or D6 is lost. */
const isOddCode = (code: number): boolean =>
  (code >= 0x08 && code < 0x20) || /[!"#$&'()*;<=>?]/.test(String.fromCharCode(code));
const FEWEST_ODD_CODES = 6;

const STUCK = { isGuess: true, isMistake: true, garbles: true };

interface StuckData {
  lines: { bit: number; isHigh: boolean }[];
  /** Left out if the lines are stuck from the first write. */
  since?: string;
}

export const STUCK_LINE = defineDiagnosis({
  id: 'stuck-line',
  title: 'A line is stuck high or low',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'RS (DC) or a data line stays at one level although the traffic needs both. The pin may be an input, miswired, or taken by another peripheral.',
    seen: 'The display stays blank, or shows wrong characters or pixels.',
    method:
      'RS never changes although the bytes look like both commands and data, or a data line keeps its level through many different bytes.',
    fix: 'Make the pin an output. Check the driver’s pin numbers, the wire and the probe, and that no other peripheral uses the pin.',
  },
  ...STUCK,
  describe({ lines, since }: StuckData) {
    const levels = listed(lines.map(({ bit, isHigh }) => `D${bit} ${isHigh ? 'high' : 'low'}`));
    const names = listed(lines.map(({ bit }) => `D${bit}`));
    const [subject, pins] = lines.length > 1 ? ['Data lines are', 'pins'] : ['A data line is', 'pin'];
    const shows = 'The controller receives wrong bytes';
    return since === undefined
      ? {
          title: `${subject} stuck`,
          shows,
          cause: `Every write has ${levels}.`,
          fix: `Configure the ${pins} for ${names} as output. Check the driver’s pin numbers, the wires and the probes.`,
        }
      : {
          title: `${subject} stuck from ${since} on`,
          shows,
          cause: `Every later write has ${levels}, although earlier writes use both levels. Another peripheral, such as SPI, Ethernet or a UART, may have taken the ${pins}.`,
          fix: `Find which peripheral the firmware starts at that moment, and move ${names} to ${lines.length > 1 ? 'free pins' : 'a free pin'}.`,
        };
  },
});

interface StuckRs {
  bus: BusKind;
  isHigh: boolean;
  areCommands: boolean;
  writes: number;
}

const STUCK_RS = caseOf(STUCK_LINE, {
  ...STUCK,
  describe({ bus, isHigh, areCommands, writes }: StuckRs) {
    const name = bus === 'i2c' ? 'The control byte’s RS bit' : bus === 'serial' ? 'RS (DC)' : 'RS';
    return {
      title: `${name} is stuck ${isHigh ? 'high' : 'low'}`,
      shows: `Every byte is taken as ${areCommands ? 'a command' : 'data'}`,
      cause: `The level never changes in ${counted(writes, 'write')}, although ${areCommands ? 'many bytes look like data' : 'the first bytes look like commands'}.`,
      fix:
        bus === 'i2c'
          ? 'Send the control byte 0x00 before commands, and 0x40 before data.'
          : `Configure the pin for ${name} as output. Check that the driver, the wire and the probe all use that pin.`,
    };
  },
});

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
    findings.some(({ rule }) => rule === UNDEFINED_COMMAND.id) ||
    (showsInitSequence(analysis) && senses[senses.length - 1] <= best - UNLIKE_COMMANDS);
  if (areCommands ? !hasStrays || best <= 0 : best < CONVINCING) return [];
  const { bus } = moduleLinkOf(bench.interpretation.link);
  return [STUCK_RS.of({ bus, isHigh: flags[first] !== 0, areCommands, writes: transfers.writes }, { step: first })];
}

/** `isNonsense` if another fault is already known. Without one, the data may simply never need the line's other level. */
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
  // Digits can keep a line low in both nibbles, but no text with its addresses keeps one high.
  const isHighInEveryNibble = (bit: number): boolean => isFourBit && ((values[last] >> bit) & 1) === 1;
  const stuck = range(8)
    .filter((bit) => !((unknown[last] >> bit) & 1) && mayBeStuck(bit))
    .map((bit) => {
      let [since, pulses] = [last, 0];
      for (let step = last; step >= 0 && !(isWrite(flags[step]) && ((values[step] ^ values[last]) >> bit) & 1); step--)
        if (isWrite(flags[step])) [since, pulses] = [step, pulses + 1];
      return { bit, since, pulses };
    })
    .filter(
      ({ bit, pulses }) =>
        pulses >= FEWEST_STUCK_PULSES &&
        (pulses < transfers.writes ||
          isHighInEveryNibble(bit) ||
          isNonsense ||
          hasOddCodes ||
          (isText && showsInitSequence(analysis))),
    );
  if (stuck.length === 0) return [];
  const since = Math.max(...stuck.map((line) => line.since));
  const [data, commands] = [new Set<number>(), new Set<number>()];
  let characters = 0;
  for (let step = since; step <= last; step++) {
    const { kind, writes } = model.ops[run.log.ops[step]];
    if (kind === 'command') commands.add(run.log.bytes[step]);
    if (kind !== 'data' || !writes) continue;
    characters++;
    if (!isText || !isOfANumber(run.log.bytes[step])) data.add(run.log.bytes[step]);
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
  const lines = stuck.map(({ bit }) => ({ bit, isHigh: ((values[last] >> bit) & 1) === 1 }));
  return [STUCK_LINE.of({ lines, since: isFromStart ? undefined : wording.when(since) }, { step: since })];
}

export function stuckLines(analysis: Analysis, isNonsense: boolean): Diagnosis[] {
  const ofRs = stuckRs(analysis);
  return ofRs.length ? ofRs : stuckData(analysis, isNonsense);
}
