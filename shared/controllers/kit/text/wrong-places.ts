// Text that is right as it is sent, and wrong where it lands: past its row, over a longer number, or after every clear.
import { formatDuration, MS } from '../../../base/units.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis, type Place } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import { shownTextOf, type TextLayer, textOf, type TextRun } from './layer.ts';
import { SPACE, type Typist } from './typist.ts';

const [FEWEST_CLEARS, SLOWEST_FLICKER, MOSTLY_THE_SAME] = [8, 250 * MS, 0.6];
const NUMBER = /^(.*?)(-?\d+(?:\.\d+)?)(\D*)$/s;

interface Overflow {
  /** Counted from 0. `nextRow` is where the text continues, if that place is visible. */
  row: number;
  nextRow: number | undefined;
  columns: number;
  fitting: string;
  rest: string;
  isSizeGuessed: boolean;
}

export const ROW_OVERFLOW = defineDiagnosis({
  id: 'row-overflow',
  title: 'Text runs past the end of its row',
  symptoms: ['part-missing', 'shifted'],
  about: {
    meaning:
      'The text is longer than its row. The next address in the controller’s RAM is not the start of the next row.',
    seen: 'The end of the text is missing, or appears two rows further down.',
    method: 'A run of characters passes the last column, and the firmware never shifts the display.',
    fix: 'Split the text at the display’s width, and set the cursor for each row.',
  },
  isMistake: true,
  describe: ({ row, nextRow, columns, fitting, rest, isSizeGuessed }: Overflow) => ({
    shows: nextRow === undefined ? 'The end of the text is missing' : 'The end of the text is in the wrong row',
    cause: `Row ${row + 1} ends after “${fitting}”. The rest, “${rest.trim()}”, ${nextRow === undefined ? 'goes to RAM that the display does not show' : `continues in row ${nextRow + 1}, not in row ${row + 2}`}.${isSizeGuessed ? ' The size of the display is a guess.' : ''}`,
    fix: `Split the text at ${columns} characters, and set the cursor for each row.`,
  }),
});

/** For a run that passes the end of its row: the characters that fit, and the index of the first other that is no space. */
function overflowOf(
  layer: TextLayer,
  { address, codes }: TextRun,
): { start: Place; room: number; first: number } | undefined {
  const start = layer.placeOf(address);
  if (!start) return undefined;
  const room = layer.columns - start.column;
  // A driver that writes whole rows in one go has laid them out in the controller's order.
  const isWholeRows = start.column === 0 && codes.length % layer.columns === 0;
  const next = layer.placeOf(address + room);
  const first = codes.slice(room).findIndex((code) => code > SPACE);
  const landing = layer.placeOf(address + room + first);
  const isOnNextRow = landing?.row === start.row + 1 && (next?.row === landing.row || first > 0);
  return first < 0 || isOnNextRow || (isWholeRows && next) ? undefined : { start, room, first };
}

function splitIntoRows(layer: TextLayer, runs: TextRun[], typist: Typist): Edit | undefined {
  return typist.edit(runs, (editor, run) => {
    const overflow = overflowOf(layer, run);
    if (!overflow) return;
    for (let [index, row] = [overflow.room, overflow.start.row + 1]; index < run.steps.length; index += layer.columns) {
      const commands = layer.cursorTo?.(row++, run.address);
      if (commands) editor.insert(run.steps[index], commands);
    }
  });
}

export function rowOverflow(layer: TextLayer, runs: TextRun[], typist: Typist, isSizeGuessed: boolean): Diagnosis[] {
  for (const run of layer.scrolls ? [] : runs) {
    const found = overflowOf(layer, run);
    if (!found) continue;
    const [{ steps, address, codes }, { start, room, first }] = [run, found];
    const [rest, next] = [codes.slice(room), layer.placeOf(address + room)];
    const cells = next
      ? rest.flatMap((_, index) => layer.placeOf(address + room + index) ?? [])
      : [{ row: start.row, column: layer.columns - 1 }];
    const overflow = {
      row: start.row,
      nextRow: next?.row,
      columns: layer.columns,
      fitting: shownTextOf(layer, codes.slice(0, room)),
      rest: shownTextOf(layer, rest),
      isSizeGuessed,
    };
    const edit = layer.cursorTo?.(start.row + 1, address) && splitIntoRows(layer, runs, typist);
    return [ROW_OVERFLOW.of(overflow, { isGuess: isSizeGuessed, step: steps[room + first], cells, edit })];
  }
  return [];
}

/** Whether `shorter` is the next value of the number in `longer`, and does not cover it. */
function leavesDigit(longer: string, shorter: string): boolean {
  const [before, after] = [NUMBER.exec(longer), NUMBER.exec(shorter)];
  if (!before || !after || before[1] !== after[1] || before[3] !== after[3] || longer.length <= shorter.length)
    return false;
  if (after[3]) return longer.slice(shorter.length).trim() !== '';
  // A driver may also rewrite only the first digits of a number, which then changes little.
  const shown = Number(after[2] + before[2].slice(after[2].length));
  // Such a driver would not send the label again, nor a first digit that has not changed.
  if (
    /[a-z]/i.test(after[1]) ||
    before[2].startsWith(after[2]) ||
    before[2].startsWith('-') !== after[2].startsWith('-')
  )
    return true;
  return Math.abs(Number(before[2]) - Number(after[2])) < Math.abs(Number(before[2]) - shown);
}

export const STALE_DIGIT = defineDiagnosis({
  id: 'stale-digit',
  title: 'A shorter number leaves an old digit',
  symptoms: [],
  about: {
    meaning: 'A shorter number is written over a longer one, so the end of the old number stays on the display.',
    seen: 'A value has an extra digit: 99 after 100 shows as 990.',
    method:
      'Two numbers with the same label are written to the same address, and nothing overwrites or clears the old last character.',
    fix: 'Print numbers at a fixed width, or follow them with spaces.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ longer, shorter }: { longer: string; shorter: string }) => ({
    shows: 'The display shows a wrong value',
    cause: `“${shorter}” is written over “${longer}”, and nothing erases the last ${longer.length - shorter.length > 1 ? 'characters' : 'character'}. The result is “${shorter}${longer.slice(shorter.length)}”.`,
    fix: 'Print the number at a fixed width, such as "%3d", or add spaces after the number.',
  }),
});

/** Pads each number to the width of the longest that has the same address, label and unit. */
function atFixedWidth(runs: TextRun[], typist: Typist): Edit | undefined {
  const numbers = new Map<TextRun, { field: string; index: number }>();
  const widths = new Map<string, number>();
  for (const run of runs) {
    const [, label, number, unit] = NUMBER.exec(textOf(run.codes)) ?? [];
    if (!number) continue;
    const field = JSON.stringify([run.address, label, unit]);
    numbers.set(run, { field, index: label.length });
    widths.set(field, Math.max(widths.get(field) ?? 0, run.codes.length));
  }
  return typist.edit(runs, (editor, run) => {
    const { field = '', index = 0 } = numbers.get(run) ?? {};
    const missing = (widths.get(field) ?? 0) - run.codes.length;
    if (missing > 0) typist.pad(editor, run, index, missing);
  });
}

export function staleDigit(layer: TextLayer, runs: TextRun[], typist: Typist): Diagnosis[] {
  const latest = new Map<number, TextRun>();
  for (const [index, run] of runs.entries()) {
    const earlier = latest.get(run.address);
    latest.set(run.address, run);
    if (earlier?.clears !== run.clears) continue;
    const [longer, shorter] = [textOf(earlier.codes), textOf(run.codes)];
    if (!leavesDigit(longer, shorter)) continue;
    const stale = run.address + run.codes.length;
    const covers = ({ address, codes }: TextRun): boolean =>
      address !== run.address && address <= stale && stale < address + codes.length;
    const place = layer.placeOf(stale);
    if (!place || runs.slice(Math.max(0, index - 2), index + 3).some(covers)) continue;
    const edit = atFixedWidth(runs, typist);
    return [
      STALE_DIGIT.of(
        { longer: shownTextOf(layer, earlier.codes), shorter: shownTextOf(layer, run.codes) },
        { step: run.steps[run.steps.length - 1], cells: [place], edit },
      ),
    ];
  }
  return [];
}

export const CLEAR_FLICKER = defineDiagnosis({
  id: 'clear-flicker',
  title: 'The display is cleared in a loop',
  symptoms: ['flicker', 'faint'],
  about: {
    meaning: 'The firmware clears the display and writes nearly the same text again, several times a second.',
    seen: 'The text flickers or looks dim.',
    method:
      'At least 8 clears in a row are each followed by another within 250 ms, and over 60% of the text stays the same.',
    fix: 'Clear the display once. Then overwrite only the text that changes.',
  },
  isMistake: true,
  describe: ({ period, blank }: { period: number; blank: number }) => ({
    shows: 'The text flickers or looks dim',
    cause: `The firmware clears the display every ${formatDuration(period, 2)}, and writes nearly the same text again. On average, a character is blank for ${Math.round((100 * blank) / period)}% of the time.`,
    fix: 'Clear the display once. Then set the cursor and overwrite only the text that changes, padded with spaces.',
  }),
});

export function clearFlicker(layer: TextLayer, runs: TextRun[], clears: number[], { closes }: Transfers): Diagnosis[] {
  const pages = clears.map(() => new Map<number, { code: number; step: number }>());
  for (const { clears: count, address, codes, steps } of runs)
    codes.forEach(
      (code, index) => code !== SPACE && pages[count - 1]?.set(address + index, { code, step: steps[index] }),
    );
  const cycles = [...clears.keys()].slice(0, -1).filter((index) => {
    const [page, next] = [pages[index], pages[index + 1]];
    const same = [...page].filter(([address, { code }]) => next.get(address)?.code === code).length;
    return closes[clears[index + 1]] - closes[clears[index]] < SLOWEST_FLICKER && same > MOSTLY_THE_SAME * page.size;
  });
  // Require an unbroken series of quick clears, because a menu is also cleared quickly, but with pauses between key presses.
  if (!cycles.some((cycle, index) => cycles[index + FEWEST_CLEARS - 1] === cycle + FEWEST_CLEARS - 1)) return [];
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const period = mean(cycles.map((index) => closes[clears[index + 1]] - closes[clears[index]]));
  const blank = mean(
    cycles.map((index) => mean([...pages[index].values()].map(({ step }) => closes[step] - closes[clears[index]]))),
  );
  const cells = [...pages[cycles[0]].keys()].flatMap((address) => layer.placeOf(address) ?? []);
  return [CLEAR_FLICKER.of({ period, blank }, { step: clears[cycles[0] + 1], cells })];
}
