// What the fixes of the ST7920's rules change.
import { asCommands, asData, type Edit } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import { LINE } from '../../../wiring/roles.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { atEachViolation } from '../../kit/violation-edits.ts';
import { OP, OPS } from './ops.ts';
import { ADDRESS, RULES, SET_ORDER, withOldGraphicsBit } from './rules.ts';
import { DESELECTED_CLOCK } from './serial-rules.ts';
import { FIRST_WIDE_CODE } from './state.ts';

const [SPACE, CGRAM_SELECT] = [0x20, 0x02];
/** The second row's address on an HD44780, and on an ST7920. */
const [FOREIGN_SECOND_ROW, SECOND_ROW] = [0xc0, 0x90];
/** Text addresses end here, counted as GDRAM rows. */
const TEXT_ADDRESSES = 32;

/** Gives the Function Sets that select each instruction set at a step, and change nothing else. */
type Sets = (step: number) => { basic: number; extended: number };

function setsOf({ ops, bytes }: CommandLog, isNarrow: boolean): Sets {
  let [next, graphics] = [0, 0];
  const basic = isNarrow ? 0x20 : 0x30;
  return (step) => {
    if (step < next) [next, graphics] = [0, 0];
    for (; next < step; next++) if (ops[next] === OP.functionSet && bytes[next] & 4) graphics = bytes[next] & 2;
    return { basic, extended: basic | 4 | graphics };
  };
}

const everyDetail = (violations: Occurrences, test: (detail: number) => boolean): boolean =>
  violations.worstOfEachDetail().every(({ detail }) => test(detail));

/** The steps that complete the data bytes from `first` up to the next instruction. */
function dataFrom({ ops, count }: CommandLog, first: number): number[] {
  const steps: number[] = [];
  for (let step = first; step < count; step++) {
    const { kind } = OPS[ops[step]];
    if (kind === 'data') steps.push(step);
    else if (kind !== 'nibble' && kind !== 'poll') break;
  }
  return steps;
}

/** A change of the bus width has no edit, because the pulses after it would pair up in another way. */
function oneSettingAtATime(violations: Occurrences): Edit | undefined {
  if (!everyDetail(violations, (detail) => !SET_ORDER.read(detail, 'changesWidth'))) return undefined;
  return atEachViolation(violations, (editor, step, detail) =>
    editor.insert(step, asCommands(withOldGraphicsBit(SET_ORDER.read(detail, 'code')))),
  );
}

function inTheRightSet(violations: Occurrences, setsAt: Sets): Edit {
  return atEachViolation(violations, (editor, step, code) => {
    const { basic, extended } = setsAt(step);
    if (code & 0x40) return editor.insert(step, asCommands(extended, CGRAM_SELECT, basic));
    editor.insert(step, asCommands(basic));
    editor.insert(step + 1, asCommands(extended));
  });
}

/** A lone address before text was meant for the basic set. Before graphics, the missing word address is not known. */
function textInTheBasicSet(violations: Occurrences, log: CommandLog, setsAt: Sets): Edit | undefined {
  const textAt = (step: number, row: number): number[] => {
    const steps = row < TEXT_ADDRESSES ? dataFrom(log, step) : [];
    return steps.every((written) => log.bytes[written] >= SPACE && log.bytes[written] < 0x7f) ? steps : [];
  };
  if (textAt(violations.steps[0], violations.detailAt(0)).length === 0) return undefined;
  return atEachViolation(violations, (editor, step, row) => {
    const last = textAt(step, row).at(-1);
    if (last === undefined) return;
    const { basic, extended } = setsAt(step);
    editor.insert(log.ops.lastIndexOf(OP.loneRow, step), asCommands(basic));
    editor.insert(last + 1, asCommands(extended));
  });
}

/** Only the second row's address tells which row was meant. */
function secondRowAddress(violations: Occurrences): Edit | undefined {
  if (!everyDetail(violations, (detail) => detail === ADDRESS.pack({ code: FOREIGN_SECOND_ROW }))) return undefined;
  return atEachViolation(violations, (editor, step) => editor.replace(step, SECOND_ROW));
}

/** A space moves the rest of its run, so each later full-width character of that run is checked again. */
function aligningWideCharacters(violations: Occurrences, log: CommandLog): Edit {
  return {
    transfers(editor) {
      let done = -1;
      atEachViolation(violations, (_, first) => {
        if (first <= done) return;
        let [isLowByte, isInsideCharacter] = [true, false];
        for (const step of dataFrom(log, first)) {
          const opensCharacter: boolean = !isInsideCharacter && log.bytes[step] >= FIRST_WIDE_CODE;
          if (opensCharacter && isLowByte) editor.insert(step, asData(SPACE));
          [isLowByte, isInsideCharacter, done] = [opensCharacter || !isLowByte, opensCharacter, step];
        }
      }).transfers?.(editor);
    },
  };
}

/** While the display is not selected, its clock stays at the level that it has when a selection begins. */
const OWN_CLOCK: Edit = {
  lines(trace) {
    const { rows } = trace;
    let selected = 0;
    while (selected < rows.count - 1 && rows.at(selected) & LINE.CS) selected++;
    const idle = rows.at(selected) & LINE.SCL;
    const held = (word: number): number => (word & LINE.CS ? (word & ~LINE.SCL) | idle : word);
    return { ...trace, rows: rows.mapped(({ levels }) => levels.map(held)) };
  },
};

export function editFor(violations: Occurrences, log: CommandLog, isNarrow: boolean): Edit | undefined {
  const setsAt = setsOf(log, isNarrow);
  switch (violations.rule.id) {
    case RULES.setOrder.id:
      return oneSettingAtATime(violations);
    case RULES.wrongSet.id:
      return inTheRightSet(violations, setsAt);
    case RULES.missingParameter.id:
      return textInTheBasicSet(violations, log, setsAt);
    case RULES.addressRange.id:
      return secondRowAddress(violations);
    case RULES.wideSplit.id:
      return aligningWideCharacters(violations, log);
    case DESELECTED_CLOCK.id:
      return OWN_CLOCK;
    default:
      return undefined;
  }
}
