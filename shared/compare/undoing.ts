// The edit that makes the bad capture send what the good capture sends.
import { range } from '../base/arrays.ts';
import { RS_HIGH } from '../bus/transfers.ts';
import type { Edit, TransferEditor, Write } from '../findings/edit.ts';
import { lengthOn, type Row } from './row.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, type Side } from './sides.ts';

/** The first step of an item; past the last item, the end. */
export const firstStepOf = ({ firstSteps, count, analysis }: Script, item: number): number =>
  item < count ? firstSteps[item] : analysis.transfers.count;

/** The steps that complete the bytes which a capture writes in a row. An edit can send no read and no reset. */
function stepsWritten(script: Script, row: Row, side: Side): number[] {
  return range(lengthOn(row, side), row.from[side])
    .filter((item) => script.kinds[item] === ITEM.COMMAND || script.kinds[item] === ITEM.DATA)
    .flatMap((item) => [...script.stepsOf(item)]);
}

function writeAt({ analysis: { transfers, commands, commandLevel } }: Script, step: number): Write {
  const { values, flags, chips } = transfers;
  const first = commands.startOfByte(step);
  return {
    byte: first === step ? values[step] : (values[first] & 0xf0) | (values[step] >> 4),
    isData: (flags[step] & RS_HIGH) !== commandLevel,
    chips: chips?.[step],
  };
}

/** A command that has moved belongs after the last items before it that both captures share. */
const placeOf = (row: Row, rows: Row[]): number =>
  row.kind === 'moved'
    ? (rows.findLast(({ kind, to }) => kind === 'same' && to.good <= row.from.good)?.to.bad ?? 0)
    : row.from.bad;

function undo(editor: TransferEditor, scripts: Both<Script>, row: Row, place: number): void {
  const { good, bad } = scripts;
  const steps = onBoth((side) => stepsWritten(scripts[side], row, side));
  const wanted = steps.good.map((step) => writeAt(good, step));
  const takesPlaceOf = (write: Write, index: number): boolean => {
    const { isData, chips } = writeAt(bad, steps.bad[index]);
    return write.isData === isData && write.chips === chips;
  };
  // Bytes that are replaced keep their times, so the trial changes nothing else.
  if (row.kind === 'changed' && wanted.length === steps.bad.length && wanted.every(takesPlaceOf))
    return wanted.forEach(({ byte }, index) => editor.replace(steps.bad[index], byte));
  if (lengthOn(row, 'bad') > 0) editor.drop(bad.firstSteps[row.from.bad], bad.lastSteps[row.to.bad - 1]);
  if (wanted.length > 0) editor.insert(firstStepOf(bad, place), wanted);
}

/** Undoes the `differences`, which are some of the `rows`. */
export function undoing(scripts: Both<Script>, differences: Row[], rows: Row[]): Edit {
  return {
    transfers(editor) {
      for (const row of differences) {
        const isTried =
          firstStepOf(scripts.bad, row.from.bad) <= editor.to && firstStepOf(scripts.bad, row.to.bad) >= editor.from;
        if (isTried) undo(editor, scripts, row, placeOf(row, rows));
      }
    },
  };
}
