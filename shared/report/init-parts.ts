// The traffic as an init sequence sees it: whole commands, and writes to RAM.
import type { Analysis } from '../analysis/analysis.ts';
import { EVENT, READ, RS_HIGH } from '../bus/transfers.ts';

/** More data than this after one command is a picture. */
const MOST_PARAMETERS = 255;
/** So is a series of runs that have one length, if each may be a page or a row of it. */
const [SHORTEST_PAGE, LEAST_PAGES, MOST_BETWEEN_PAGES] = [64, 3, 16];

export interface Command {
  op: number;
  code: number;
  parameters: number[];
  /** Its first step, and its last. */
  first: number;
  step: number;
  words: string;
  /** A bit for each chip that it reaches. */
  chips: number;
  isOnePulse: boolean;
  /** Whether the code follows its parameters. */
  comesLast: boolean;
}

interface Write {
  step: number;
  chips: number;
  /** False while the firmware only clears the screen or loads characters of its own. */
  isPicture: boolean;
  /** Whether it is a frame that a command takes as its data, on a chip with no model. */
  isDataOfCommand: boolean;
}

export const isWrite = (part: Command | Write): part is Write => 'isPicture' in part;

/** The step after the data that begins at `from`, polls included. */
function endOfData({ commands, transfers }: Analysis, from: number): number {
  let step = from;
  while (step < transfers.count && (commands.kindOf(step) === 'data' || commands.kindOf(step) === 'poll')) step++;
  return step;
}

function isPage(analysis: Analysis, from: number, end: number): boolean {
  const { commands, transfers } = analysis;
  let pages = 1;
  for (
    let step = end, last = end;
    pages < LEAST_PAGES && step < Math.min(transfers.count, last + MOST_BETWEEN_PAGES);
  ) {
    const after = commands.kindOf(step) === 'data' ? endOfData(analysis, step) : step + 1;
    if (after - step === end - from) [pages, last] = [pages + 1, after];
    step = after;
  }
  return end - from >= SHORTEST_PAGE && pages === LEAST_PAGES;
}

/** Of a stretch of writes, only the first and the first of a picture are given. */
export function* partsFrom(analysis: Analysis, from: number): Generator<Command | Write> {
  const { commands, model, transfers, commandLevel, run } = analysis;
  const { log } = commands;
  const isFourBit = model.ops.some(({ kind }, op) => kind === 'nibble' && log.ops.includes(op));
  const glyphs = model.memories(run.finalState).filter(({ glyph }) => glyph);
  const isGlyph = (address: number): boolean =>
    glyphs.some(({ start, length }) => address >= start && address < start + length);
  const isCode = (step: number): boolean => (transfers.flags[step] & RS_HIGH) === commandLevel;
  const leads: number[] = [];
  let open: Command | undefined;
  let given: Write | undefined;
  let [filling, pageLength, drawnUntil, hasParameters] = [-1, 0, 0, false];

  function writeAt(step: number): Write | undefined {
    const [byte, chips] = [log.bytes[step], transfers.chips?.[step] ?? 1];
    const isKnown = given?.chips === chips;
    if (isKnown && given?.isPicture) return undefined;
    const isPicture = filling >= 0 && byte !== filling && !isGlyph(log.parameters[step]);
    if (filling < 0 && !isGlyph(log.parameters[step])) filling = byte;
    return isKnown && !isPicture
      ? undefined
      : (given = { step, chips, isPicture, isDataOfCommand: hasParameters && step < drawnUntil });
  }

  for (let step = from; step < log.count; step++) {
    const { kind, writes, isOfDrawing, opensRun } = model.ops[log.ops[step]];
    if (transfers.flags[step] & (READ | EVENT) || kind === 'nibble') continue;
    if (kind === 'lead') leads.push(step);
    else if (step < drawnUntil || (writes && !model.guessedLayout && (kind === 'data' || isOfDrawing))) {
      if (open) yield open;
      open = undefined;
      if (leads.length) leads.length = 0;
      const write = writeAt(step);
      if (write) yield write;
    } else if (kind === 'data') {
      // The model does not know what this data is.
      const end = endOfData(analysis, step);
      const isPaged = end - step === pageLength || isPage(analysis, step, end);
      if (isPaged) pageLength = end - step;
      if (open && !isPaged && end - step + open.parameters.length <= MOST_PARAMETERS) {
        for (; step < end; step++)
          if (commands.kindOf(step) === 'data') open.parameters.push(log.bytes[(open.step = step)]);
        hasParameters = true;
      } else {
        // Where commands take data, the picture is the data of the command before it.
        if (hasParameters) open = undefined;
        drawnUntil = end;
      }
      step--;
    } else if (kind === 'command') {
      if (open) yield open;
      const steps = [...leads.splice(0), step];
      const code = steps.find(isCode);
      given = open = undefined;
      if (code === undefined || opensRun) continue;
      open = {
        op: log.ops[step],
        code: log.bytes[code],
        parameters: steps.filter((part) => part !== code).map((part) => log.bytes[part]),
        first: Math.max(from, commands.startOfByte(steps[0])),
        step,
        words: commands.words(step),
        chips: transfers.chips?.[step] ?? 1,
        isOnePulse: isFourBit && commands.kindOf(step - 1) !== 'nibble',
        comesLast: code === step && steps.length > 1,
      };
    }
  }
  if (open) yield open;
}

/** The first step of the most commands that have no write to RAM between them. */
export function longestRunOfCommands(analysis: Analysis, from: number): number {
  let [best, most, first, count] = [from, 0, from, 0];
  for (const part of partsFrom(analysis, from)) {
    if (isWrite(part)) count = 0;
    else if (count++ === 0) first = part.first;
    if (count > most) [best, most] = [first, count];
  }
  return best;
}
