// Finds pages that are overwritten before anyone can see them, because two parts of a picture go to one chip.
import { range } from '../../../base/arrays.ts';
import { counted } from '../../../base/text.ts';
import { MS } from '../../../base/units.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { CHIP_BYTES, chipNames, COLUMNS, PAGES } from './state.ts';

/** After a pause this long, the picture may have been meant to show. */
const PAUSE = 4 * MS;
/** The parts of the widest picture. More runs than this in a row on one page are an animation. */
const MOST_PARTS = 3;
const FEWEST_PAGES = PAGES / 2;

interface WipeFacts {
  wipes: number;
  pages: number;
  when: string;
  /** The chips of the first run that is wiped, and of the run that wipes it. */
  drawn: number;
  wiping: number;
  isTooWide: boolean;
}

export const WIPED_AT_ONCE = defineDiagnosis({
  id: 'wiped-at-once',
  title: 'The picture is overwritten as soon as it is drawn',
  symptoms: ['part-missing', 'flicker'],
  about: {
    meaning:
      'Two parts of a picture go to the same KS0108, so the second part replaces the first. The driver and the module select the chips in different ways.',
    seen: 'Part of the picture is missing or flickers, and another part may show twice.',
    method:
      'On at least four pages, 64 bytes of a picture are replaced with another picture, with no pause between. Clearing, drawing on top of a background, and animation do not count.',
    fix: 'Check that the driver is for the module’s width, 128 or 192 pixels, and check which pins the driver uses as chip selects.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ wipes, pages, when, drawn, wiping, isTooWide }: WipeFacts) => ({
    shows: 'Part of the picture is missing',
    cause: `Data that was just drawn is overwritten with no pause, ${counted(wipes, 'time')} on ${counted(pages, 'page')}. The first time is at ${when}, where 64 bytes for ${chipNames(wiping)} replace 64 bytes for ${chipNames(drawn)}.${isTooWide ? ' The driver draws with three settings of the selects, as for a 192x64 module.' : ''}`,
    fix: isTooWide
      ? 'If the module is 192x64, select that module (--module ks0108-192x64), and probe every select. If the module is 128x64, configure the driver for 128x64.'
      : 'Activate only the select of the chip that each part is for. Check that the driver is for the module’s width.',
  }),
});

/** One page of one chip, written whole. */
interface PageRun {
  first: number;
  last: number;
  chips: number;
  /** Its first address within a chip. */
  start: number;
  /** The pauses, resets and reads of RAM before it. */
  breaks: number;
}

function pageRuns({ parameters }: CommandLog, { flags, chips, opens, closes, count }: Transfers): PageRun[] {
  const runs: PageRun[] = [];
  let [first, length, breaks] = [0, 0, 0];
  for (let step = 0; chips && step < count; step++) {
    // A driver that reads RAM keeps what it needs of the old picture.
    if (flags[step] & EVENT || flags[step] === (READ | RS_HIGH) || opens[step] - closes[step - 1] >= PAUSE) breaks++;
    if (flags[step] === READ) continue;
    if (flags[step] !== RS_HIGH || chips[step] !== chips[first]) length = 0;
    if (flags[step] !== RS_HIGH || parameters[step] < 0) continue;
    if (length++ === 0) first = step;
    if (length < COLUMNS) continue;
    runs.push({ first, last: step, chips: chips[step], start: parameters[first] % CHIP_BYTES, breaks });
    length = 0;
  }
  return runs;
}

const bitsIn = (byte: number): number => (byte ? (byte & 1) + bitsIn(byte >> 1) : 0);

/** Whether both runs hold a picture, and most pixels of the first are gone after the second. */
function wipes(drawn: PageRun, wiping: PageRun, { flags, values }: Transfers): boolean {
  const [before, after] = [drawn, wiping].map(({ first, last }) =>
    values.subarray(first, last + 1).filter((_, offset) => flags[first + offset] === RS_HIGH),
  );
  if ([before, after].some((bytes) => bytes.every((byte) => byte === bytes[0]))) return false;
  const lit = before.reduce((sum, byte) => sum + bitsIn(byte), 0);
  return 2 * before.reduce((lost, byte, column) => lost + bitsIn(byte & ~after[column]), 0) > lit;
}

export function wipedRuns(
  chipCount: number,
  log: CommandLog,
  transfers: Transfers,
  when: (step: number) => string,
): Diagnosis[] {
  const runs = pageRuns(log, transfers);
  const isSamePlace = (one: number, other: number): boolean =>
    runs[one].start === runs[other]?.start && runs[one].breaks === runs[other].breaks;
  // Runs for the same chips are a new frame, unless they are among a few in a row on one page.
  const areOfOneFrame = (earlier: number, later: number): boolean =>
    runs[earlier].chips !== runs[later].chips ||
    (later - earlier < MOST_PARTS &&
      range(later - earlier, earlier).every((between) => isSamePlace(later, between)) &&
      !range(MOST_PARTS + 1, later - MOST_PARTS).some((from) =>
        range(MOST_PARTS + 1, from).every((near) => isSamePlace(later, near)),
      ));

  const lastRunAt = new Map<number, number>();
  const found: [drawn: PageRun, wiping: PageRun][] = [];
  const chips = range(chipCount);
  runs.forEach((run, index) => {
    const places = chips.filter((chip) => (run.chips >> chip) & 1).map((chip) => chip * CHIP_BYTES + run.start);
    const wiped = places
      .map((place) => lastRunAt.get(place) ?? -1)
      .find((last) => isSamePlace(index, last) && areOfOneFrame(last, index) && wipes(runs[last], run, transfers));
    if (wiped !== undefined) found.push([runs[wiped], run]);
    for (const place of places) lastRunAt.set(place, index);
  });
  const pages = new Set(found.map(([{ start }]) => Math.floor(start / COLUMNS))).size;
  if (pages < FEWEST_PAGES) return [];
  const [[drawn, wiping]] = found;
  const isTooWide = chipCount < MOST_PARTS && new Set(runs.map((run) => run.chips)).size === MOST_PARTS;
  const facts = { wipes: found.length, pages, when: when(wiping.first), drawn: drawn.chips, wiping: wiping.chips };
  return [WIPED_AT_ONCE.of({ ...facts, isTooWide }, { step: wiping.first, pixels: pages * COLUMNS * 8 })];
}
