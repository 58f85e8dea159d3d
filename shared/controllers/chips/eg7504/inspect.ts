import { hex } from '../../../base/text.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { darkIf, incidental, register } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { COMMAND_WORDS, modeWords, OP_OF_CODE } from './ops.ts';
import { CODE, COLUMNS, dutyFor, FACT, PAGES, type State, STATUS } from './state.ts';

const MODE_NAMES = ['PADIR', 'CADIR', 'INC_DIR', 'ON/OFF', 'SLEEP', 'INVERT'];
const SETTINGS = [
  ['DT', 'DTYSET'],
  ['LN', 'LINSET'],
  ['PT', 'PATSET'],
  ['DV', 'DVDSET'],
  ['CK', 'CKSET'],
  ['VC', 'VOLCTL'],
] as const;

export function registers(state: State): Register[] {
  const row = (name: string, value: number, meaning: string, fact: number): Register =>
    register(name, value < 0 ? '?' : value, meaning, (state.assumed & fact) !== 0);
  const isWriting = state.command === CODE.MWRITE;
  return [
    incidental(row('Page', state.page, 'page counter', FACT.page)),
    incidental(row('Column', state.column, 'column counter', FACT.column)),
    row('PA', state.pageRegister, 'page register', FACT.pageRegister),
    row('CA', state.columnRegister, 'column register', FACT.columnRegister),
    row('MWRITE', Number(isWriting), isWriting ? 'data goes to RAM' : 'not writing', FACT.command),
    ...modeWords(state.modes).map((meaning, index) =>
      darkIf(
        state.modes & (STATUS.DISPLAY_OFF | STATUS.ASLEEP) & (1 << (6 - index)),
        row(MODE_NAMES[index], (state.modes >> (6 - index)) & 1, meaning, 1 << (6 - index)),
      ),
    ),
    ...SETTINGS.map(([name, mnemonic]) => {
      const [title, words] = COMMAND_WORDS[mnemonic];
      return row(name, state[name], `${title.toLowerCase()}: ${words(state[name])}`, FACT[name]);
    }),
  ];
}

export const MEMORIES: Memory[] = Array.from({ length: PAGES }, (_, page) => ({
  name: `Page ${page}`,
  start: page * COLUMNS,
  shownStart: 0,
  length: COLUMNS,
  perRow: 16,
}));

function blankCause({ modes, DV }: State, log: CommandLog): [cause: string, fact: number] | undefined {
  const wasSent = (code: number): boolean => log.ops.includes(OP_OF_CODE[code]);
  if (modes & STATUS.ASLEEP) {
    const cause = [CODE.SLPON, CODE.SLPOFF, CODE.DON].some(wasSent)
      ? 'The controller is asleep.'
      : 'The controller was never initialised: it is still asleep, with the display off, as the reset left it.';
    return [cause, FACT.asleep];
  }
  if (modes & STATUS.DISPLAY_OFF) return ['The display is off.', FACT.displayOff];
  return DV ? undefined : ['Both halves of the display are switched off.', FACT.DV];
}

export function whyBlank(state: State, log: CommandLog, height: number): Blank | undefined {
  const found = blankCause(state, log);
  if (!found) return undefined;
  const [isAsleep, isOff] = [(state.modes & STATUS.ASLEEP) !== 0, (state.modes & STATUS.DISPLAY_OFF) !== 0];
  const steps = [
    !(state.assumed & FACT.DT) && state.DT !== dutyFor(height) && `Duty Set (0xA8) with ${hex(dutyFor(height))}`,
    state.DV === 0 && 'Individual Display Off (0xB4) with 0x03',
    isAsleep && !isOff && 'Display Off (0xAE)',
    isAsleep && 'Sleep Off (0x94)',
    (isAsleep || isOff) && 'Display On (0xAF), at least 40 ms after Sleep Off',
  ].filter((step) => step !== false);
  const [cause, fact] = found;
  return { cause, fix: `Send ${steps.join(', then ')}.`, isGuess: (state.assumed & fact) !== 0 };
}
