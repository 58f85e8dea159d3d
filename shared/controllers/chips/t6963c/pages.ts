// Double buffering: the firmware draws a page in RAM that is not shown, and then moves the home address to that page.
import { hex } from '../../../base/text.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Replayed } from './edits.ts';
import { holdsDrawing, type Layer, layersOf, leavingAutoMode, settingRegister } from './layers.ts';
import { describeCommand, OP } from './ops.ts';
import { DISPLAY, FACT } from './state.ts';

const CG_RAM_BYTES = 0x800;
/** A driver may round the size of a page up, as from 3840 bytes to 4096. */
const MOST_ROUNDING = 1 / 8;

export const HIDDEN_PAGE = defineDiagnosis({
  id: 'hidden-page',
  title: 'A page is drawn but never shown',
  symptoms: ['blank', 'part-missing'],
  about: {
    meaning:
      'The firmware draws a whole page in RAM that the T6963C does not show, and never moves the home address to that page.',
    seen: 'The display stays blank, keeps an old picture, or shows only every second frame.',
    method:
      'A block of RAM with the size of the screen is written and holds a drawing. No home address in the capture shows any of it, and nothing reads it. This is a guess.',
    fix: 'After drawing a page, send Set Graphic Home (0x42) or Set Text Home (0x40) with the address of that page.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ layer: { bit, home, homeCode }, page }: { layer: Layer; page: number }) => ({
    shows: 'What is drawn on that page never appears',
    cause: `The firmware draws a whole page of ${bit === DISPLAY.TEXT ? 'text' : 'graphics'} at ${hex(page, 4)}. The display shows the page at ${hex(home, 4)}, and no command moves the home address to ${hex(page, 4)}.`,
    fix: `After drawing a page, send ${describeCommand(homeCode)} with the address of that page, here ${hex(page, 4)}. If the page is kept for later, ignore this.`,
  }),
});

const isWrite = (op: number): boolean => op === OP.autoWrite || op === OP.write;
const draws = (op: number, byte: number): boolean => (isWrite(op) && byte !== 0) || op === OP.bit;

/** Its address, and the step of its first write. */
interface Page {
  page: number;
  step: number;
}

/** The series of writes in order that begins at `first`: its length, and the step that ends it. */
function seriesFrom(
  { ops, parameters, count }: CommandLog,
  first: number,
  size: number,
): { length: number; end: number } {
  const series = { length: 1, end: first + 1 };
  for (const start = parameters[first]; series.end < count; series.end++) {
    const op = ops[series.end];
    // The next page may begin just where this one ends.
    if (isWrite(op) ? parameters[series.end] !== start + series.length : op === OP.pointer && series.length >= size)
      break;
    if (isWrite(op)) series.length++;
  }
  return series;
}

/** Each series of writes that fills `size` bytes in order. */
function pagesWritten({ log }: Replayed, size: number): Page[] {
  const firstSteps = new Map<number, number>();
  for (let step = 0; step < log.count; step++) {
    const start = log.parameters[step];
    if (!isWrite(log.ops[step]) || start < 0) continue;
    const { length, end } = seriesFrom(log, step, size);
    if (length >= size && length <= size * (1 + MOST_ROUNDING) && !firstSteps.has(start)) firstSteps.set(start, step);
    step = end - 1;
  }
  return [...firstSteps].map(([page, step]) => ({ page, step }));
}

/** 1 for each address that a layer could show at some time after drawing began, or that the firmware reads. */
function addressesShownOrRead({ state, layout, log }: Replayed): Uint8Array {
  const { ops, bytes, parameters, count } = log;
  const used = new Uint8Array(state.ram.length);
  const [text, graphic] = layersOf(state, layout);
  const homes = new Map<Layer, number>();
  const mark = (home: number, { area, rows }: Layer): void => {
    const [start, size] = [home & layout.addressMask, area * rows];
    used.fill(1, start, start + size).fill(1, 0, Math.max(0, start + size - used.length));
  };
  for (let [step, hasDrawn] = [0, false]; step < count; step++) {
    const op = ops[step];
    hasDrawn ||= draws(op, bytes[step]);
    if (op === OP.requestRead || op === OP.autoRead) used[parameters[step]] = 1;
    if (op !== text.homeOp && op !== graphic.homeOp) continue;
    const layer = op === text.homeOp ? text : graphic;
    const previous = homes.get(layer);
    if (hasDrawn && previous !== undefined) mark(previous, layer);
    homes.set(layer, parameters[step]);
  }
  homes.forEach(mark);
  return used;
}

/** Moves the home to a page whenever the firmware has drawn on that page and turns to other RAM. */
function showingEachPage({ state, log }: Replayed, { home, homeCode, area, rows }: Layer, pages: number[]): Edit {
  const starts = [home, ...pages];
  const pageOf = (address: number): number | undefined =>
    starts.find((start) => address >= start && address < start + area * rows);
  return {
    transfers(editor) {
      let [shown, drawn] = [home, home];
      for (let step = editor.from; step < editor.to; step++) {
        const [op, address] = [log.ops[step], log.parameters[step]];
        if (draws(op, log.bytes[step])) drawn = pageOf(address) ?? drawn;
        else if (op === OP.pointer && drawn !== shown && pageOf(address) !== drawn)
          editor.insert(step + 1, settingRegister(homeCode, (shown = drawn)));
      }
      if (drawn !== shown && editor.to === log.count)
        editor.insert(editor.to, [...leavingAutoMode(state), ...settingRegister(homeCode, drawn)]);
    },
  };
}

/** The pages of a layer that are written whole and hold a drawing, apart from the one that is shown at the end. */
function otherPages(replayed: Replayed, layer: Layer): Page[] {
  const { state } = replayed;
  const size = layer.area * layer.rows;
  // Without the init sequence, a page may have been shown before the capture began.
  if (!(state.display & layer.bit) || state.assumed & layer.facts || size === 0) return [];
  const generator = state.offset * CG_RAM_BYTES;
  const isFont = (page: number): boolean => page >= generator && page + size <= generator + CG_RAM_BYTES;
  return pagesWritten(replayed, size).filter(
    ({ page }) =>
      page !== layer.home && holdsDrawing(state, page, size) && !(state.everSet & FACT.offset && isFont(page)),
  );
}

/** 1 for each address that is no misplaced data, although the display may not show it at the end. */
export function addressesInUse(replayed: Replayed): Uint8Array {
  const used = addressesShownOrRead(replayed);
  for (const layer of layersOf(replayed.state, replayed.layout))
    for (const { page } of otherPages(replayed, layer)) used.fill(1, page, page + layer.area * layer.rows);
  return used;
}

export function hiddenPages(replayed: Replayed): Diagnosis[] {
  for (const layer of layersOf(replayed.state, replayed.layout)) {
    const others = otherPages(replayed, layer);
    if (others.length === 0) continue;
    const used = addressesShownOrRead(replayed);
    const hidden = others.filter(({ page }) => !used.subarray(page, page + layer.area * layer.rows).includes(1));
    if (hidden.length === 0) continue;
    const [{ page, step }] = hidden;
    const pages = hidden.map((written) => written.page);
    return [HIDDEN_PAGE.of({ layer, page }, { step, edit: showingEachPage(replayed, layer, pages) })];
  }
  return [];
}
