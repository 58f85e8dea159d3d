// The part of the screen that is never written after the init sequence, although the firmware has finished drawing.
import type { Analysis } from '../../analysis/analysis.ts';
import { counted } from '../../base/text.ts';
import { formatDuration, SECOND } from '../../base/units.ts';
import { EVENT, READ } from '../../bus/transfers.ts';
import { opensWithReset } from '../../controllers/kit/common.ts';
import { mirrorPixels, PIXEL_UNKNOWN, UNKNOWN_BYTE } from '../../controllers/kit/screen.ts';
import { forEachSource } from '../../controllers/kit/visible-addresses.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { cellOf } from '../../modules/module.ts';
import { forEachWrite, IDLE_AT_END, showsInitSequence, silenceOf, WORDS_IN_A_PIXEL } from '../ledger.ts';
import { type Box, boxesOf, describeRegion } from '../regions.ts';
import { describeShortRun, type RunFacts } from './runs.ts';

/** If the last write is within this many pixels of the unwritten area, the firmware may not have finished drawing. */
const NEAR = 8;
const STEADY_FRAMES = 3;
/** A splash screen's wait may be this long. */
const LONG_IDLE = SECOND;
const UNKNOWN_ADDRESS = -1;

/** Below this share, a count of pixels says more than a percentage. */
const SMALL_SHARE = 0.02;

function titleFor({ pixels, allPixels }: Unwritten): string {
  const share = pixels / allPixels;
  if (share === 1) return 'The whole screen is never drawn';
  if (share < SMALL_SHARE) return `${counted(pixels, 'pixel')} of the screen ${pixels > 1 ? 'are' : 'is'} never drawn`;
  return `${Math.min(99, Math.round(100 * share))}% of the screen is never drawn`;
}

interface Hints {
  /** Whether the runs show that nothing more is to come. */
  isOver: boolean;
  /** The run that stops short at this step. */
  shortRun(step: number): RunFacts | undefined;
}

export const STALE_ADDRESS = defineDiagnosis({
  id: 'stale-address',
  traits: ['misplaces-data'],
  title: 'Data is sent before its address is set',
  symptoms: ['shifted', 'noise'],
  about: {
    meaning:
      'The firmware sends data without setting the address, so the data goes where a reset or an earlier write left the address.',
    seen: 'The picture is shifted and wraps around, or appears in an unpredictable place.',
    method: 'Data follows a reset with no address command, or a whole frame begins where an earlier write stopped.',
    fix: 'Set the whole address before the first data, and again before each frame.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ when }: { when: string }) => ({
    shows: 'Data may appear in the wrong place',
    cause: `A reset leaves the address undefined, and no command sets the whole address before the data at ${when}.`,
    fix: 'Send every address command, to each chip, before the first data.',
  }),
});

interface Unwritten {
  pixels: number;
  allPixels: number;
  boxes: Box[];
  shortRun?: RunFacts;
  /** Whether the firmware draws the rest of the screen in frame after frame. */
  isSteady: boolean;
  /** How long the bus is idle at the end. */
  silence: number;
  lastWrite?: string;
}

function describeEnding({ isSteady, silence, lastWrite }: Unwritten): string | undefined {
  if (isSteady) return 'The rest of the screen is drawn in frame after frame.';
  if (silence < IDLE_AT_END) return undefined;
  return `The bus is idle for the last ${formatDuration(silence, 2)}${lastWrite ? `, and the last write is at ${lastWrite}` : ''}.`;
}

export const UNWRITTEN_AREA = defineDiagnosis({
  id: 'unwritten-area',
  title: 'Part of the screen is never drawn',
  symptoms: ['noise', 'part-missing'],
  about: {
    meaning: 'The display shows RAM that the firmware never writes. After power-on, that RAM holds random data.',
    seen: 'Part of the screen, or a custom character, shows noise or an old picture.',
    method:
      'The capture holds the init sequence, and some pixels are unwritten when the bus has been idle for 200 ms, three frames are drawn, or the drawing has moved on.',
    fix: 'Clear the whole screen after the init sequence, and give the driver the display’s real size. Define each custom character before printing it.',
  },
  isMistake: true,
  describe(facts: Unwritten) {
    const { boxes, shortRun } = facts;
    const sentences = [
      `After the init sequence, nothing is written to ${describeRegion(boxes)}.`,
      shortRun && describeShortRun(shortRun),
      describeEnding(facts),
    ];
    return {
      title: titleFor(facts),
      shows: 'Unwritten pixels show noise after power-on',
      cause: sentences.filter(Boolean).join(' '),
      fix: 'Clear the whole screen once after the init sequence. If more should have been drawn, check the display size in the driver, and whether the firmware hangs after its last write.',
    };
  },
});

const UNDEFINED_GLYPH = caseOf(UNWRITTEN_AREA, {
  isMistake: true,
  describe: ({ address }: { address: string }) => ({
    title: 'A custom character is printed but never defined',
    shows: 'A character shows random dots',
    cause: `The character’s pattern includes ${address}, which is never written. After power-on, that RAM holds random data.`,
    fix: 'Define the character before printing it. If no custom character was intended, check whether the firmware prints a string’s terminator or a raw number.',
  }),
});

export function unwrittenScreen(analysis: Analysis, { isOver, shortRun }: Hints): Diagnosis[] {
  const { run, model, module, flips, wording, capture } = analysis;
  const { finalState: state, context } = run;
  const { dots, on, width } = analysis.lastDrawing;
  const cell = cellOf(module);
  if (!on || !dots.includes(PIXEL_UNKNOWN) || capture.gaps.length > 0 || !showsInitSequence(analysis)) return [];

  const writtenAt = new Int32Array(state.ram.length).fill(-1);
  let [lastWrite, lost] = [-1, -1];
  forEachWrite(run, 0, (address, span, step) => {
    if (address === UNKNOWN_ADDRESS && lost < 0) lost = step;
    if (address < 0) return;
    for (let word = address; word < address + span; word++) writtenAt[word] = step;
    if (span <= WORDS_IN_A_PIXEL) lastWrite = step;
  });
  // Only a reset shows that no address was set before the capture began.
  if (lost >= 0)
    return opensWithReset(analysis.transfers) ? [STALE_ADDRESS.of({ when: wording.when(lost) }, { step: lost })] : [];
  const isRandom = new Uint8Array(state.ram.length);
  for (let address = 0; address < isRandom.length; address++)
    if (state.ram[address] === UNKNOWN_BYTE && writtenAt[address] < 0) isRandom[address] = 1;
  for (const { isClearedAtPowerOn, start, length } of model.memories(state))
    if (isClearedAtPowerOn) isRandom.fill(0, start, start + length);

  const [marks, latest] = [new Uint8Array(dots.length), [] as number[]];
  let [count, hole] = [0, Infinity];
  forEachSource(model, state, context, (address, pixel) => {
    if (lastWrite >= 0 && writtenAt[address] === lastWrite) latest.push(pixel);
    // Drivers often leave out the cursor's row of a custom glyph.
    if (cell && Math.floor(pixel / width) % cell.height === cell.height - 1) return;
    if (!isRandom[address] || dots[pixel] !== PIXEL_UNKNOWN || marks[pixel]) return;
    marks[pixel] = 1;
    count++;
    hole = Math.min(hole, address);
  });
  if (count === 0) return [];

  const isNear = (a: number, b: number): boolean =>
    Math.abs((a % width) - (b % width)) <= NEAR && Math.abs(Math.floor(a / width) - Math.floor(b / width)) <= NEAR;
  const hasMovedOn =
    2 * count < dots.length && latest.length > 0 && !marks.some((mark, pixel) => mark && isNear(pixel, latest[0]));
  const silence = silenceOf(analysis);
  const isSteady = (run.frames?.firstSteps.length ?? 0) >= STEADY_FRAMES;
  if (silence < IDLE_AT_END && !isSteady && !isOver && !hasMovedOn) return [];

  // The write that stops where the hole begins, whichever way the addresses run.
  const beside = [hole - 1, isRandom.indexOf(0, hole)].map((address) => writtenAt[address] ?? -1);
  const stopped = beside.find((step) => step >= 0 && shortRun(step)) ?? beside.find((step) => step >= 0) ?? lastWrite;
  const common = {
    isGuess: !isSteady && !isOver && silence < LONG_IDLE,
    step: stopped < 0 ? undefined : stopped,
    isOutcome: true,
    pixels: count,
  };
  const ofChip = model.whyUnwritten?.(state, run.log, wording.when);
  if (ofChip) return [{ ...ofChip, ...common, step: ofChip.step }];
  if (cell) return [UNDEFINED_GLYPH.of({ address: model.describeAddress(hole) }, common)];
  mirrorPixels(marks, width, flips.x, flips.y);
  // A write counts wherever it goes, even outside RAM.
  const { flags, count: steps } = analysis.transfers;
  const lastOnBus = flags.subarray(0, steps).findLastIndex((stepFlags) => !(stepFlags & (READ | EVENT)));
  const facts = {
    pixels: count,
    allPixels: dots.length,
    boxes: boxesOf(marks, width),
    shortRun: shortRun(stopped),
    isSteady,
    silence,
    lastWrite: lastOnBus < 0 ? undefined : wording.when(lastOnBus),
  };
  return [UNWRITTEN_AREA.of(facts, common)];
}
