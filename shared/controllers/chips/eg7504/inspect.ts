import { hex } from '../../../base/text.ts';
import { asCommands, asData } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { darkIf, incidental, register } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { sendingAtEnd } from '../../kit/log-edits.ts';
import { SLEEP_OFF_AND_WAIT } from './edits.ts';
import { COMMAND_WORDS, modeWords, OP_OF_CODE } from './ops.ts';
import { CODE, COLUMNS, dutyFor, FACT, LEFT_HALF, PAGES, RIGHT_HALF, type State, STATUS } from './state.ts';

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

/** `fact` is the part of the state that the reason rests on. */
function blankReason(
  { modes, DV }: State,
  log: CommandLog,
): { brief: string; cause: string; fact: number } | undefined {
  const wasSent = (code: number): boolean => log.ops.includes(OP_OF_CODE[code]);
  if (modes & STATUS.ASLEEP) {
    if ([CODE.SLPON, CODE.SLPOFF, CODE.DON].some(wasSent))
      return {
        brief: 'the controller is asleep',
        cause: 'No Sleep Off (0x94) takes effect after the last Sleep On or reset.',
        fact: FACT.asleep,
      };
    return {
      brief: 'the controller was never initialised',
      cause:
        'The capture has no Sleep Off (0x94) and no Display On (0xAF). A reset leaves the controller asleep, with the display off.',
      fact: FACT.asleep,
    };
  }
  if (modes & STATUS.DISPLAY_OFF)
    return {
      brief: 'the display is off',
      cause: 'No Display On (0xAF) takes effect after the last Display Off (0xAE) or reset.',
      fact: FACT.displayOff,
    };
  if (DV) return undefined;
  return {
    brief: 'both halves of the display are switched off',
    cause: 'Individual Display Off (0xB4) has 0 in the bits of both halves.',
    fact: FACT.DV,
  };
}

export function whyBlank(state: State, log: CommandLog, height: number): Blank | undefined {
  const reason = blankReason(state, log);
  if (!reason) return undefined;
  const [isAsleep, isOff] = [(state.modes & STATUS.ASLEEP) !== 0, (state.modes & STATUS.DISPLAY_OFF) !== 0];
  const needsDuty = !(state.assumed & FACT.DT) && state.DT !== dutyFor(height);
  const commands = [
    needsDuty && { code: CODE.DTYSET, data: [dutyFor(height)], words: `Duty Set (0xA8) with ${hex(dutyFor(height))}` },
    state.DV === 0 && {
      code: CODE.DVDSET,
      data: [LEFT_HALF | RIGHT_HALF],
      words: 'Individual Display Off (0xB4) with 0x03',
    },
    isAsleep && !isOff && { code: CODE.DOFF, words: 'Display Off (0xAE)' },
    isAsleep && { code: CODE.SLPOFF, words: 'Sleep Off (0x94)' },
    (isAsleep || isOff) && { code: CODE.DON, words: 'Display On (0xAF), at least 40 ms after Sleep Off' },
  ].filter((command) => command !== false);
  const writes = commands.flatMap(({ code, data = [] }) =>
    code === CODE.SLPOFF ? SLEEP_OFF_AND_WAIT : [...asCommands(code), ...asData(...data)],
  );
  return {
    brief: reason.brief,
    cause: reason.cause,
    fix: `Send ${commands.map(({ words }) => words).join(', then ')}.`,
    missingCommands: commands.length <= 2 ? commands.map(({ code }) => code) : undefined,
    edit: sendingAtEnd(writes),
    isGuess: (state.assumed & reason.fact) !== 0,
  };
}
