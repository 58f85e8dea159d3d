// What any controller that shows characters has in common, for the mistakes that can happen on all of them.
import { MS } from '../../../base/units.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import type { Place } from '../../../findings/diagnosis.ts';
import type { Write } from '../../../findings/edit.ts';
import type { CommandLog, Entry } from '../command-log.ts';

export interface TextLayer {
  columns: number;
  /** For a write of a character: its code, with letters as in ASCII. Its address is the entry's parameter. */
  codeOf(entry: Entry): number | undefined;
  placeOf(address: number): Place | undefined;
  /** The commands that go to the start of a row, if the chip that holds `address` shows that row. */
  cursorTo?(row: number, address: number): Write[] | undefined;
  isClear(entry: Entry): boolean;
  /** Whether the display is ever shifted, so that text outside the visible area may come into view. */
  scrolls: boolean;
  /** Whether a code below 0x20 is a glyph that the firmware defined; undefined if the capture cannot tell. */
  isDefined(code: number): boolean | undefined;
  /** What the display shows for a code of `codeOf`. */
  characterOf(code: number): string;
  /** The byte to send for a character, if the ROM has it. */
  romCodeOf(character: string): number | undefined;
}

/** Characters that were sent one after the other, to addresses in a row. */
export interface TextRun {
  steps: number[];
  address: number;
  codes: number[];
  /** How many clears came before it. */
  clears: number;
}

/** A mistake that is anywhere in a long capture is nearly always in its first part too. */
const MOST_CHARACTERS = 100_000;
/** A longer pause starts a new run, because typed or delayed text is not part of the same string. */
const PAUSE = 50 * MS;

export function runsOf(
  layer: TextLayer,
  log: CommandLog,
  { closes }: Transfers,
  isBreak: (step: number) => boolean,
): { runs: TextRun[]; clears: number[] } {
  const [runs, clears]: [TextRun[], number[]] = [[], []];
  let open: TextRun | undefined;
  for (let step = 0, characters = 0; step < log.count && characters < MOST_CHARACTERS; step++) {
    const entry = log.at(step);
    const code = entry.unknown || entry.parameter < 0 ? undefined : layer.codeOf(entry);
    if (code === undefined) {
      if (layer.isClear(entry)) clears.push(step);
      if (open && isBreak(step)) open = undefined;
      continue;
    }
    if (
      !open ||
      entry.parameter !== open.address + open.codes.length ||
      closes[step] - closes[open.steps[open.steps.length - 1]] > PAUSE
    )
      runs.push((open = { steps: [], address: entry.parameter, codes: [], clears: clears.length }));
    open.steps.push(step);
    open.codes.push(code);
    characters++;
  }
  return { runs, clears };
}

export const textOf = (codes: number[]): string => String.fromCharCode(...codes.slice(0, 200));

/** For a quotation: the characters of the ROM, where `textOf` keeps the codes. */
export const shownTextOf = (layer: TextLayer, codes: number[]): string =>
  codes
    .slice(0, 200)
    .map((code) => layer.characterOf(code))
    .join('');

/** The layers of several chips, whose addresses lie `size` apart. */
export function joinedLayers(
  layers: TextLayer[],
  size: number,
  locate: (entry: Entry) => { index: number; entry: Entry },
): TextLayer {
  const ask = <T>(entry: Entry, question: (layer: TextLayer, chipEntry: Entry) => T): T => {
    const { index, entry: chipEntry } = locate(entry);
    return question(layers[index], chipEntry);
  };
  return {
    ...layers[0],
    codeOf: (entry) => ask(entry, (layer, chipEntry) => layer.codeOf(chipEntry)),
    isClear: (entry) => ask(entry, (layer, chipEntry) => layer === layers[0] && layer.isClear(chipEntry)),
    placeOf: (address) => layers[Math.floor(address / size)]?.placeOf(address % size),
    cursorTo: (row, address) => layers[Math.floor(address / size)]?.cursorTo?.(row, address % size),
    scrolls: layers.some(({ scrolls }) => scrolls),
    isDefined: (code) => layers.map((layer) => layer.isDefined(code)).reduce((a, b) => a || b),
  };
}
