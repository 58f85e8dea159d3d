// What the fix of each rule changes. A rule has no edit where the bytes that were meant cannot be known.
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { asCommands, type Edit } from '../../../findings/edit.ts';
import type { FaultId } from '../../../findings/fault.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import { OFF_SCREEN, PROHIBITED_SETTING, STRAY_DATA, UNDEFINED_COMMAND } from '../../kit/faults.ts';
import { COLOUR_ORDER, INVERSION_MISMATCH } from './board-rules.ts';
import { intentOf } from './boards.ts';
import { CONTINUE_IN_NEW_WINDOW, SCROLL_AREA } from './command-rules.ts';
import {
  atEach,
  beforeFirstPixel,
  COLMOD_OF,
  replaceWords,
  withDepth,
  withMadctlToggled,
  withWindows,
} from './editing.ts';
import { type Area, type Fitting, MADCTL, pixelsIn, TURN_BITS } from './geometry.ts';
import { missingOffsets, shifted } from './offsets.ts';
import { PIXEL_FORMAT, WINDOW_ORDER, WINDOW_OVERRUN } from './pixel-rules.ts';
import { pixelsOf } from './pixels.ts';
import { CODE, type State, wordsOf } from './state.ts';
import { bytesToFill, isInOrder, lengthAfter, type Write } from './writes.ts';

interface Evidence {
  violations: Occurrences;
  transfers: Transfers;
  writes: Map<number, Write>;
  state: State;
  fitting: Fitting;
}

const stepsOf = ({ steps, count }: Occurrences): number[] => [...steps.subarray(0, count)];
const fills = ({ bytes, depth }: Write, window: Area): boolean =>
  isInOrder(window) && pixelsOf(bytes, depth) === pixelsIn(window);

function withOffsets({ transfers, writes, fitting }: Evidence): Edit | undefined {
  const offsets = missingOffsets(fitting, intentOf(writes.values(), undefined));
  if (offsets.length === 0) return undefined;
  return withWindows(transfers, writes, ({ window, access }) => {
    const offset = offsets.find(({ turn }) => turn === (access & TURN_BITS));
    return offset && shifted(window, offset);
  });
}

function withOtherInversion({ transfers, state: { isInverted, sentAt } }: Evidence): Edit {
  const [wrong, right] = isInverted ? [CODE.INVON, CODE.INVOFF] : [CODE.INVOFF, CODE.INVON];
  if (!(wrong in sentAt)) return beforeFirstPixel(transfers, [right]);
  return atEach(transfers, [wrong], (editor, step) => editor.replace(step, right));
}

/** The window that a write fills, if its second addresses are sizes or its two ends are exchanged. */
function reorderedWindow(write: Write): Area | undefined {
  const { left, right, top, bottom } = write.window;
  const meanings = (first: number, second: number): number[][] => [
    [first, second],
    [first, first + second - 1],
    [second, first],
  ];
  return meanings(left, right)
    .flatMap((columns) =>
      meanings(top, bottom).map((rows) => ({ left: columns[0], right: columns[1], top: rows[0], bottom: rows[1] })),
    )
    .find((window) => fills(write, window));
}

function withWindowsInOrder({ violations, transfers, writes }: Evidence): Edit | undefined {
  const first = writes.get(violations.steps[0]);
  return first && reorderedWindow(first) && withWindows(transfers, writes, reorderedWindow);
}

/** The window that a write fills, if its own lacks the last column, the last row or both. */
function widenedWindow(write: Write): Area | undefined {
  const { window } = write;
  const [right, bottom] = [window.right + 1, window.bottom + 1];
  const wider = [
    { ...window, right, bottom },
    { ...window, right },
    { ...window, bottom },
  ];
  return wider.find((candidate) => fills(write, candidate));
}

function withoutOverruns({ violations, transfers, writes }: Evidence): Edit | undefined {
  const overruns = new Set(stepsOf(violations).flatMap((step) => writes.get(step) ?? []));
  // A write of twice its window or more was meant for another window, which is not known.
  const isSlight = ({ bytes, depth, window }: Write): boolean => pixelsOf(bytes, depth) < 2 * pixelsIn(window);
  const tooLong = [...overruns].filter((write) => !widenedWindow(write));
  if (!tooLong.every(isSlight)) return undefined;
  // The same mistake is in writes that are not reported, such as one that is still open at the end.
  const widening = withWindows(transfers, writes, (write) => (write.continues ? undefined : widenedWindow(write)));
  return {
    transfers(editor) {
      widening.transfers?.(editor);
      for (const write of tooLong) editor.drop(write.step + bytesToFill(write) + 1, write.lastStep);
    },
  };
}

function withMemoryWriteFirst({ transfers }: Evidence): Edit {
  return {
    transfers(editor) {
      let isWindowNew = false;
      atEach(transfers, [CODE.CASET, CODE.RASET, CODE.RAMWR, CODE.WRMEMC], (_, step) => {
        const code = transfers.values[step];
        if (isWindowNew && code === CODE.WRMEMC) editor.replace(step, CODE.RAMWR);
        isWindowNew = code === CODE.CASET || code === CODE.RASET;
      }).transfers?.(editor);
    },
  };
}

/** The rows that the panel does not show go to the bottom fixed area, so that scrolling wraps where the firmware expects. */
function withWholeScrollArea({ transfers, fitting: { ram } }: Evidence): Edit {
  return atEach(transfers, [CODE.VSCRDEF], (editor, step) => {
    const [top, moving] = wordsOf([...transfers.values.subarray(step + 1, step + 5)]);
    const fitted = Math.min(moving, ram[1] - top);
    if (fitted > 0) replaceWords(editor, transfers, step, [top, fitted, ram[1] - top - fitted]);
  });
}

/** Only data that follows a window is surely pixels. A first byte of 0x2C is the command itself, sent with DC high. */
function withMemoryWrite({ violations, transfers: { flags, values } }: Evidence): Edit | undefined {
  const starts = stepsOf(violations).filter(
    (step, index) =>
      [CODE.CASET, CODE.RASET].includes(violations.detailAt(index)) &&
      flags[step + 1] === RS_HIGH &&
      values[step] !== CODE.RAMWR,
  );
  if (starts.length === 0) return undefined;
  return { transfers: (editor) => starts.forEach((step) => editor.insert(step, asCommands(CODE.RAMWR))) };
}

/** The format is the one at which the next write fills its window. */
function withSupportedFormat({ violations, writes }: Evidence): Edit | undefined {
  const next = [...writes.values()].find(({ step }) => step > violations.steps[0]);
  const meant = ([16, 18] as const).find((depth) => next && fills({ ...next, depth }, next.window));
  return (
    meant && { transfers: (editor) => stepsOf(violations).forEach((step) => editor.replace(step, COLMOD_OF[meant])) }
  );
}

const EDITS: Partial<Record<FaultId, (evidence: Evidence) => Edit | undefined>> = {
  [OFF_SCREEN.id]: withOffsets,
  [COLOUR_ORDER.id]: ({ transfers, state }) => withMadctlToggled(transfers, state, MADCTL.BGR),
  [INVERSION_MISMATCH.id]: withOtherInversion,
  [PIXEL_FORMAT.id]: ({ violations, transfers, writes }) =>
    violations.detailAt(0) === 18 ? withDepth(transfers, writes, 18, 16) : withDepth(transfers, writes, 16, 18),
  [WINDOW_ORDER.id]: withWindowsInOrder,
  [WINDOW_OVERRUN.id]: withoutOverruns,
  [CONTINUE_IN_NEW_WINDOW.id]: withMemoryWriteFirst,
  [SCROLL_AREA.id]: withWholeScrollArea,
  [STRAY_DATA.id]: withMemoryWrite,
  [PROHIBITED_SETTING.id]: withSupportedFormat,
  [UNDEFINED_COMMAND.id]: ({ violations, transfers }) => ({
    transfers: (editor) =>
      stepsOf(violations).forEach((step) => editor.drop(step, lengthAfter(transfers, step).lastStep)),
  }),
};

export const editFor = (evidence: Evidence): Edit | undefined => EDITS[evidence.violations.rule.id]?.(evidence);
