import { hex } from '../../../base/text.ts';
import { asCommands } from '../../../findings/edit.ts';
import { allPixelsOn, darkIf, faultyIf, incidental, register } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { sendingAtEnd } from '../../kit/log-edits.ts';
import { REGISTER_WORDS } from './ops.ts';
import { type Variant, withBias } from './settings.ts';
import {
  BIT,
  COLUMNS,
  FACT,
  FACT_OF_REGISTER,
  LINES,
  nLineOf,
  REG,
  SEGMENT_BYTES,
  SEGMENT_RAM,
  startLineOf,
  type State,
  Y_HALVES,
  yOf,
} from './state.ts';

const FLAG_REGISTERS: [number, string][] = [
  [REG.DISPLAY_1, 'SHIFT SEGON ALLON ON'],
  [REG.DISPLAY_2, 'REV NLIN SWAP REF'],
  [REG.INCREMENT, 'AIM AYI AXI'],
  [REG.POWER_1, 'BIAS HALT PON ACL'],
  [REG.VOLUME, 'DVOL'],
  [REG.DUTY, 'DU BS'],
  [REG.POWER_3, 'SEGPON EXA ICON'],
  [REG.SEGMENT_DRIVE, 'ER IR'],
  [REG.SEGMENT_VOLUME, 'Segment volume'],
  [REG.RE, 'RE'],
  [REG.READ_ADDRESS, 'RA'],
];

const SEGMENT_REGISTERS: number[] = [REG.POWER_3, REG.SEGMENT_DRIVE, REG.SEGMENT_VOLUME];

export function registers(state: State, { hasSegmentCommands }: Variant): Register[] {
  const row = (name: string, value: number | string, meaning: string, facts: number): Register =>
    register(name, state.unplaced & facts ? '?' : value, meaning, (state.assumed & facts) !== 0);
  return [
    incidental(row('AX', hex(state.registers[REG.X]), 'X address', FACT.x)),
    incidental(row('AY', hex(yOf(state)), 'Y address', Y_HALVES)),
    row('LA', startLineOf(state), 'start line', FACT.startLow | FACT.startHigh),
    row('N', nLineOf(state), 'n-line alternation: lines minus 1', FACT.nLineLow | FACT.nLineHigh),
    ...FLAG_REGISTERS.filter(([number]) => hasSegmentCommands || !SEGMENT_REGISTERS.includes(number)).map(
      ([number, name]) => {
        const value = state.registers[number];
        const flags = row(name, hex(value, 1), REGISTER_WORDS[number][1](value, 0), FACT_OF_REGISTER[number]);
        if (number === REG.POWER_1) return darkIf((value & (BIT.PON | BIT.HALT)) !== BIT.PON, flags);
        if (number !== REG.DISPLAY_1) return flags;
        const code = (number << 4) | (value & ~BIT.ALLON);
        const testMode = allPixelsOn(`Display Control 1 (${hex(code)})`, sendingAtEnd(asCommands(code)));
        return darkIf(!(value & BIT.ON), faultyIf(value & BIT.ALLON, testMode, flags));
      },
    ),
  ];
}

export const MEMORIES: Memory[] = [
  { name: 'Graphic RAM (one row per display line)', start: 0, shownStart: 0, length: SEGMENT_RAM, perRow: COLUMNS },
  {
    name: 'Segment RAM (not connected to this panel)',
    start: SEGMENT_RAM,
    shownStart: 2 * LINES,
    length: SEGMENT_BYTES,
    perRow: 2,
  },
];

function blankReason(isOn: boolean, power: number): Pick<Blank, 'brief' | 'cause'> {
  if (power & BIT.HALT) return { brief: 'the controller is asleep', cause: 'HALT is 1 in Power Control 1.' };
  if (power & BIT.PON) return { brief: 'the display is off', cause: 'ON/OFF is 0 in Display Control 1.' };
  if (isOn)
    return {
      brief: 'the power circuit is off',
      cause: 'PON is 0 in Power Control 1, so the panel has no drive voltage.',
    };
  return {
    brief: 'the controller was never initialised, or was switched off',
    cause: 'ON/OFF is 0 in Display Control 1, and PON is 0 in Power Control 1, as after a reset.',
  };
}

export function whyBlank({ registers: values, assumed }: State, variant: Variant): Blank | undefined {
  const [display, power] = [values[REG.DISPLAY_1], values[REG.POWER_1]];
  const [isOn, isPowered] = [(display & BIT.ON) !== 0, (power & (BIT.PON | BIT.HALT)) === BIT.PON];
  if (isOn && isPowered) return undefined;
  const commands = [
    values[REG.RE] === 1 && { code: REG.RE << 4, name: 'RE Register', purpose: 'leave extended mode' },
    !isPowered && {
      code: withBias((REG.POWER_1 << 4) | BIT.PON, variant),
      name: 'Power Control 1',
      purpose: 'set PON=1, which switches the power on',
    },
    !isOn && {
      code: (REG.DISPLAY_1 << 4) | (display & BIT.SHIFT) | BIT.ON,
      name: 'Display Control 1',
      purpose: 'switch the display on',
    },
  ].filter((command) => command !== false);
  const isSeen = (!isOn && !(assumed & FACT.display1)) || (!isPowered && !(assumed & FACT.power1));
  const { brief, cause } = blankReason(isOn, power);
  return {
    brief,
    cause: `${cause}${isSeen ? '' : ' The firmware may have switched the display on before the capture began.'}`,
    fix: `Send ${commands.map(({ code, name, purpose }) => `${name} (${hex(code)}) to ${purpose}`).join(', then ')}.`,
    missingCommands: commands.length <= 2 ? commands.map(({ code }) => code) : undefined,
    edit: sendingAtEnd(asCommands(...commands.map(({ code }) => code))),
    isGuess: !isSeen,
  };
}
