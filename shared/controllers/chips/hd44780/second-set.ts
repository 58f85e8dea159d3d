// The ST7032's second instruction set, which takes the codes of Shift and Set CGRAM Address while IS is 1.
// Not modelled: the icons' RAM, which these panels do not show, and the double-height font.
import { hex, onOff } from '../../../base/text.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../../findings/edit.ts';
import { declareFault } from '../../../findings/fault.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { register } from '../../kit/common.ts';
import type { Recorder, Register } from '../../kit/controller.ts';
import { atEach, rewriting } from './edits.ts';
import { OP } from './ops.ts';
import { NONE, type State } from './state.ts';

const OP_OF_UPPER_NIBBLE: Partial<Record<number, number>> = {
  1: OP.bias,
  4: OP.setIcon,
  5: OP.power,
  6: OP.follower,
  7: OP.contrast,
};
const BOOSTER = 0x04;
/** Winstar's WO1602I, §5. */
const MOST_VOLTS_TO_BOOST = 3.5;

/** Returns the op, or nothing for a byte that means what it does on any HD44780. */
export function performSecondSet(
  state: State,
  byte: number,
  isData: boolean,
  step: number,
  { log }: Recorder,
): number | undefined {
  const op = isData
    ? state.writesIcons
      ? OP.writeIcon
      : undefined
    : state.IS
      ? OP_OF_UPPER_NIBBLE[byte >> 4]
      : undefined;
  if (op === undefined) {
    if (!isData && byte >> 5 === 1) state.IS = (byte & 1) === 1;
    if (!isData && (byte >= 0x40 || byte < 4)) state.writesIcons = false;
    return undefined;
  }
  const contrast = Math.max(0, state.contrast);
  if (op === OP.setIcon) state.writesIcons = true;
  if (op === OP.power) [state.Bon, state.contrast] = [(byte & BOOSTER) !== 0, ((byte & 3) << 4) | (contrast & 0x0f)];
  if (op === OP.follower) state.Fon = (byte & 8) !== 0;
  if (op === OP.contrast) state.contrast = (contrast & 0x30) | (byte & 0x0f);
  log.record(step, op, byte);
  return op;
}

export function secondSetRegisters({ IS, Bon, Fon, contrast }: State): Register[] {
  return [
    register('IS', IS, `${IS ? 'second' : 'normal'} instruction set`),
    register('Bon', Bon, `booster ${onOff(Bon)}`),
    register('Fon', Fon, `follower ${onOff(Fon)}`),
    register('C5-0', contrast === NONE ? '?' : contrast, 'contrast, 0-63'),
  ];
}

export const BOOSTER_SUPPLY = defineDiagnosis({
  id: 'booster-supply',
  title: 'The voltage booster is on, and the supply is too high for it',
  symptoms: ['inverted', 'faint'],
  about: {
    meaning:
      'The ST7032’s voltage booster is for a supply of up to 3.5 V. With a higher supply, the panel’s drive voltage is too high.',
    seen: 'Every character is a dark box.',
    method: 'The booster is on at the end of the capture, and the supply is above 3.5 V.',
    fix: 'Clear the Bon bit (0x04) in Power, Icons and Contrast (0x5x), and then adjust the contrast.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ byte, vdd }: { byte: number; vdd: number }) => ({
    shows: 'The display may be too dark to read',
    cause: `Power, Icons and Contrast (${hex(byte)}) switches the booster on. The booster allows a supply of up to ${MOST_VOLTS_TO_BOOST} V, and the supply is ${vdd} V.`,
    fix: `Send ${hex(byte & ~BOOSTER)} instead, and then adjust the contrast.`,
  }),
});

export function diagnoseBooster({ Bon }: State, vdd: number, log: CommandLog): Diagnosis[] {
  if (!Bon || vdd <= MOST_VOLTS_TO_BOOST) return [];
  const step = log.ops.lastIndexOf(OP.power);
  const edit = rewriting(log, OP.power, (byte) => byte & ~BOOSTER);
  return [BOOSTER_SUPPLY.of({ byte: log.bytes[step], vdd }, { step, edit })];
}

export const INSTRUCTION_SET = declareFault('diagnosis', {
  id: 'instruction-set',
  title: 'Instructions are sent in the wrong instruction set',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'The ST7032 has two instruction sets that share the codes 0x40-0x7F. The IS bit of Function Set selects the wrong set for what the driver sends.',
    seen: 'The display stays blank, or a custom character is garbled.',
    method: 'The power settings are sent while IS is 0, or a custom character is defined while IS is 1.',
    fix: 'Send Function Set 0x39 before the power settings, and 0x38 after them.',
  },
});

const LIKELY_MISTAKE = { isGuess: true, isMistake: true };

const POWER_IN_NORMAL_SET = caseOf(INSTRUCTION_SET, {
  ...LIKELY_MISTAKE,
  describe: () => ({
    title: 'The power settings are sent in the wrong instruction set',
    shows: 'The display probably stays blank',
    cause:
      'The contrast, booster and follower instructions need IS=1. IS is 0, so the controller takes each as Set CGRAM Address.',
    fix: 'Send Function Set 0x39 before the power settings, and Function Set 0x38 after them.',
  }),
});

const GLYPH_IN_SECOND_SET = caseOf(INSTRUCTION_SET, {
  ...LIKELY_MISTAKE,
  describe: () => ({
    title: 'A custom character is written to the icon RAM',
    shows: 'The custom character shows random dots',
    cause:
      'Set CGRAM Address needs IS=0. IS is 1, so the controller takes 0x40-0x4F as Set Icon Address. The custom character that is printed later is undefined.',
    fix: 'Send Function Set 0x38 before defining custom characters.',
  }),
});

const [NORMAL_SET, SECOND_SET] = [0x38, 0x39];

/** Selects the second set around each series of instructions that the normal set takes as shifts and CGRAM addresses. */
function inSecondSet(log: CommandLog): Edit {
  const isMisread = (step: number): boolean => log.ops[step] === OP.setCgram || log.ops[step] === OP.shift;
  return atEach(log, OP.setCgram, (editor, step) => {
    if (!isMisreadFollower(log, step)) return;
    let [first, last] = [step, step];
    while (isMisread(first - 1)) first--;
    while (isMisread(last + 1) && log.ops[last + 2] !== OP.writeCgram) last++;
    editor.insert(first, asCommands(SECOND_SET));
    editor.insert(last + 1, asCommands(NORMAL_SET));
  });
}

const isMisreadFollower = ({ ops, bytes }: CommandLog, step: number): boolean =>
  ops[step] === OP.setCgram && bytes[step] >> 4 === 6 && ops[step - 1] === OP.setCgram;

/** Finds instructions of the second set that are sent while the normal set is selected, and the reverse. */
function diagnoseInstructionSet(log: CommandLog): Diagnosis[] {
  const { ops, bytes } = log;
  const power = ops.findIndex((_, step) => isMisreadFollower(log, step));
  if (power >= 0 && !ops.includes(OP.follower))
    return [POWER_IN_NORMAL_SET.of(undefined, { step: power, edit: inSecondSet(log) })];
  const icons = ops.indexOf(OP.writeIcon);
  const usesGlyph = ops.some((op, step) => op === OP.writeDdram && bytes[step] < 8);
  if (icons < 0 || !usesGlyph || ops.includes(OP.writeCgram)) return [];
  const edit = atEach(log, OP.setIcon, (editor, step) => editor.insert(step, asCommands(NORMAL_SET)));
  return [GLYPH_IN_SECOND_SET.of(undefined, { step: icons, edit })];
}

export const FOLLOWER_OFF = defineDiagnosis({
  id: 'follower-off',
  title: 'The voltage follower is off',
  symptoms: ['blank'],
  about: {
    meaning:
      'The ST7032 makes the panel’s drive voltage with its voltage follower, which is off after power-on. A driver for the HD44780 does not switch the follower on.',
    seen: 'The display stays blank.',
    method: 'The display is on at the end of the capture, and no Follower Control (0x6x) has left the follower on.',
    fix: 'Add the ST7032’s power settings to the init sequence, with Follower Control 0x6C.',
  },
  isMistake: true,
  describe: ({ byte }: { byte?: number }) => ({
    shows: 'Nothing shows',
    cause: `${byte === undefined ? 'The init sequence has no Follower Control (0x6C), which an ST7032 needs and an HD44780 does not' : `Follower Control (${hex(byte)}) has Fon=0, and the panel needs Fon=1`}. The replay shows the picture as if the follower were on.`,
    fix: 'Send Function Set (0x39), Bias and Oscillator (0x14), Contrast Set (0x70-0x7F), the power setting (0x56 at 3.3 V, 0x50 at 5 V), Follower Control (0x6C), and Function Set (0x38).',
  }),
});

/** The chip's follower is the panel's only source of drive voltage. */
export function diagnoseSecondSet({ Fon, joinedLate, D }: State, log: CommandLog): Diagnosis[] {
  const [ofSet, step] = [diagnoseInstructionSet(log), log.ops.lastIndexOf(OP.follower)];
  if (Fon || !D || (joinedLate && step < 0) || ofSet.length) return ofSet;
  // With no probe on the supply, an earlier start-up may have switched it on.
  const isGuess = step < 0 && log.ops[0] !== OP.event;
  return [FOLLOWER_OFF.of(step < 0 ? {} : { byte: log.bytes[step] }, { isGuess, step: Math.max(0, step) })];
}
