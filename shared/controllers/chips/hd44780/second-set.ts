// The ST7032's second instruction set, which takes the codes of Shift and Set CGRAM Address while IS is 1.
// Not modelled: the icons' RAM, which these glasses do not show, and the double-height font.
import { hex, onOff } from '../../../base/text.ts';
import { type Diagnosis, ODD_TEXT } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { register } from '../../kit/common.ts';
import type { Recorder, Register } from '../../kit/controller.ts';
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
const FIVE_VOLT_SUPPLY = 4.5;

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

export function diagnoseBooster({ Bon }: State, vdd: number, log: CommandLog): Diagnosis[] {
  if (!Bon || vdd < FIVE_VOLT_SUPPLY) return [];
  const step = log.ops.lastIndexOf(OP.power);
  return [
    {
      id: 'booster-supply',
      title: 'The booster is on, as for 3.3 V',
      isGuess: true,
      isMistake: true,
      step,
      cause: `${hex(log.bytes[step])} switches the voltage booster on. That suits a 3.3 V supply; at ${vdd} V the drive voltage can be so high that nothing can be read on the glass.`,
      fix: `Send ${hex(log.bytes[step] & ~BOOSTER)} instead, and then adjust the contrast.`,
    },
  ];
}

/** Set-up for the second instruction set that is sent in the first, and the reverse. */
export function diagnoseInstructionSet({ ops, bytes }: CommandLog): Diagnosis[] {
  const mistake = { id: 'instruction-set', isGuess: true, isMistake: true, explains: [ODD_TEXT] };
  const power = ops.findIndex(
    (op, step) => op === OP.setCgram && bytes[step] >> 4 === 6 && ops[step - 1] === OP.setCgram,
  );
  if (power >= 0 && !ops.includes(OP.follower))
    return [
      {
        ...mistake,
        title: 'The power set-up is sent in the wrong instruction set',
        step: power,
        cause:
          'The contrast, booster and follower instructions come while IS is 0, so they only set CGRAM addresses. The real glass probably stays blank.',
        fix: 'Send 0x39 before them, and 0x38 after.',
      },
    ];
  const icons = ops.indexOf(OP.writeIcon);
  const usesGlyph = ops.some((op, step) => op === OP.writeDdram && bytes[step] < 8);
  if (icons < 0 || !usesGlyph || ops.includes(OP.writeCgram)) return [];
  return [
    {
      ...mistake,
      title: 'A custom glyph is sent to the icons',
      step: icons,
      cause:
        'The glyph is defined while IS is 1, when 0x40-0x4F address the icon RAM. The glyph that is printed later was never defined.',
      fix: 'Send 0x38 before defining glyphs.',
    },
  ];
}
