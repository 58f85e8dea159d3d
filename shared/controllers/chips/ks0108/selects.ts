// Does the data reach the chip that it is meant for?
import { lowestBit } from '../../../base/arrays.ts';
import { counted } from '../../../base/text.ts';
import { EVENT, RS_HIGH } from '../../../bus/transfers.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { LINE } from '../../../wiring/roles.ts';
import type { Trace } from '../../../wiring/trace.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { releasing, selecting } from './edits.ts';
import { chipsReached, isDecoded, selectsIn } from './links.ts';
import { OP, opOfInstruction } from './ops.ts';
import { CHIP_BYTES, chipNames, COLUMNS, type State } from './state.ts';

/** Lost data is one chip's part of the picture if its amount is within this share of what each other chip receives. */
const SHARE_TOLERANCE = 1 / 4;
/** What CS1 and CS2 carry for each chip from a driver of three active-low selects, and what a decoder needs for it. */
const FROM_THREE_SELECTS = new Map([
  [0b10, 0b00],
  [0b01, 0b10],
  [0b11, 0b01],
]);

/** Each is a mask of chips. */
interface SelectFacts {
  stuck: number;
  starved: number;
}

export const CHIP_SELECT = defineDiagnosis({
  id: 'chip-select',
  title: 'The chips are not selected in turn',
  symptoms: ['part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'Each KS0108 of a module has a chip select. The driver must activate only the select of the chip that it draws on.',
    seen: 'One part of the display is blank, or repeats another part.',
    method:
      'One select is active for every data byte while another select changes, or one chip receives no part of a whole picture. Data that is written while no chip is selected is counted too.',
    fix: 'Check which pins the driver uses as chip selects, and whether the module’s selects are active high or active low.',
  },
  isGuess: true,
  isMistake: true,
  describe({ stuck, starved }: SelectFacts) {
    const sentences = [
      stuck > 0 &&
        `${chipNames(stuck)} is stuck: it is active for every data byte, so that chip also stores the data for the other chips.`,
      starved > 0 && `The chip on ${chipNames(starved)} receives no data.`,
    ].filter((sentence) => sentence !== false);
    return {
      shows: 'One part of the display is blank, or repeats another part',
      cause: sentences.join(' '),
      fix: stuck
        ? `Make ${chipNames(stuck)} inactive while the driver draws on another chip. Check that its pin is an output, that the code which selects a chip sets this pin too, and that its wire has no short circuit.`
        : `Make ${chipNames(starved)} active while the driver draws on that chip. Check the driver’s display width and its pin for ${chipNames(starved)}, and whether the module’s selects are active high or active low.`,
    };
  },
});

interface LostFacts {
  writes: number;
  starved: number;
}

const LOST_SHOWS = 'One part of the display is not drawn';
const NO_CHIP_TITLE = 'Data is written while no chip is selected';

const NO_CHIP_SELECTED = caseOf(CHIP_SELECT, {
  isGuess: true,
  isMistake: true,
  describe: ({ writes, starved }: LostFacts) => ({
    title: NO_CHIP_TITLE,
    shows: LOST_SHOWS,
    cause: `No chip is selected for ${counted(writes, 'data write')}, and the chip on ${chipNames(starved)} receives no data.`,
    fix: `Activate ${chipNames(starved)} for those writes. Check which pin the driver uses for that select, and that the pin is an output.`,
  }),
});

const THREE_SELECTS_ON_DECODER = caseOf(CHIP_SELECT, {
  isGuess: true,
  isMistake: true,
  describe: ({ writes }: Pick<LostFacts, 'writes'>) => ({
    title: NO_CHIP_TITLE,
    shows: `${LOST_SHOWS}, and the other parts are in the wrong place`,
    cause: `CS1 and CS2 are both high for ${counted(writes, 'data write')}. A module that decodes two select lines then selects no chip. The left chip needs both lines low, and receives no data. The driver seems to drive three select lines, one low at a time.`,
    fix: 'If the module has two select pins, make the driver encode the chip on CS1 and CS2: 00 for the left chip, 01 for the middle chip and 10 for the right chip. If the module has a CS3 pin, probe CS3 too.',
  }),
});

interface Lost {
  /** The levels of the selects. */
  levels: number;
  writes: number;
}

/** The most data that is written with one setting of the selects and reaches no chip. */
function lostWrites({ rows, wired }: Trace, chipCount: number): Lost | undefined {
  const [writes, isAddressed] = [new Int32Array(8), new Uint8Array(8)];
  const running = LINE.E | LINE.RES | LINE.VDD;
  for (let row = 1, word = rows.at(0); row < rows.count; word = rows.at(row++)) {
    const endsWrite = (word & (running | LINE.RW)) === running && !(rows.at(row) & LINE.E);
    if (!endsWrite || chipsReached(chipCount, word, wired)) continue;
    const levels = selectsIn(word);
    // Data with no KS0108 page address before it is for another device on the same bus.
    if (word & LINE.RS) writes[levels] += isAddressed[levels];
    else if (opOfInstruction(word & 0xff) === OP.page) isAddressed[levels] = 1;
  }
  const most = Math.max(...writes);
  return most >= COLUMNS ? { levels: writes.indexOf(most), writes: most } : undefined;
}

function diagnoseLost({ levels, writes }: Lost, starved: number, decodes: boolean, step: number): Diagnosis {
  if (!decodes)
    return NO_CHIP_SELECTED.of({ writes, starved }, { step, edit: selecting(new Map([[levels, starved]])) });
  return THREE_SELECTS_ON_DECODER.of({ writes }, { step, edit: selecting(FROM_THREE_SELECTS) });
}

/** Finds a chip that receives every data byte or no part of a whole picture, and data that reaches no chip. */
export function diagnoseSelects({ chips: all }: State, log: CommandLog, context: ModelContext): Diagnosis[] {
  const { transfers, trace } = context;
  const { chips, flags, count } = transfers;
  let [ever, always, bytes] = [0, 7, 0];
  for (let step = 0; chips && step < count; step++)
    if (flags[step] === RS_HIGH) [ever, always, bytes] = [ever | chips[step], always & chips[step], bytes + 1];
  const starved = ((1 << all.length) - 1) & ~ever;
  const stuck = bytes > 0 && always !== ever ? always : 0;
  if (!stuck && !starved) return [];
  const step = flags.indexOf(RS_HIGH);
  // Firmware often redraws only a small area, so a chip without data is suspect only after a reset and a whole picture.
  const isOfWholeScreen = bytes >= all.length * CHIP_BYTES && flags.some((stepFlags) => stepFlags & EVENT);

  const decodes = trace !== undefined && isDecoded(all.length, trace.wired);
  // A driver of three selects never gives a decoder the code of the left chip.
  const lacksOneChip = !stuck && starved === (decodes ? 1 : 1 << lowestBit(starved));
  const lost = trace && lacksOneChip ? lostWrites(trace, all.length) : undefined;
  const share = bytes / (all.length - 1);
  if (lost && (isOfWholeScreen || Math.abs(lost.writes - share) <= SHARE_TOLERANCE * share))
    return [diagnoseLost(lost, starved, decodes, step)];
  if (!stuck && !isOfWholeScreen) return [];
  return [CHIP_SELECT.of({ stuck, starved }, { step, edit: stuck ? releasing(stuck, transfers, log) : undefined })];
}
