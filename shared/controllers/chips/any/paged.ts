// What the paged controllers share: a page and a column, and then bytes of eight pixels. The picture is drawn upright.
import { range } from '../../../base/arrays.ts';
import { onOff } from '../../../base/text.ts';
import { EVENT, GAP, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import { CHECK_BOOSTER } from '../../kit/bench-checks.ts';
import { CommandTable } from '../../kit/command-table.ts';
import { darkIf, EVENT_OP, incidental, opensWithReset, registerOf } from '../../kit/common.ts';
import {
  type Controller,
  factBits,
  type Model,
  type ModelContext,
  numbered,
  type Recorder,
  upTo,
} from '../../kit/controller.ts';
import { flag, type PerformedCommand } from '../../kit/paged/commands.ts';
import {
  COLUMN_HALVES,
  loseColumn,
  NONE,
  pageAndColumn,
  pageMemories,
  ramOps,
  setColumnHalf,
} from '../../kit/paged/pages.ts';
import { awaitingNothing, takeByte } from '../../kit/paged/parameters.ts';
import { blankScreen, inverted, pixelOfWord, UNKNOWN_BYTE, unknownRam } from '../../kit/screen.ts';
import { adjustmentsFor, SYMPTOM_CHECKS } from './adjustments.ts';
import { anyBus } from './bus.ts';

export const [PAGES, COLUMNS] = [16, 256];
const FACTS = { display: 'whether the display was on', inverse: 'whether the display was inverted' };
const FACT = factBits(FACTS);
/** The commands that take one parameter on every chip of the family that has them. */
const WITH_PARAMETER = [0x8d, 0xa8, 0xad, 0xd3, 0xd5, 0xd9, 0xda, 0xdb, 0xdc, 0xf8, 0xfd];

const registersAt = (isReset: boolean) => ({
  ...awaitingNothing(),
  assumed: isReset ? 0 : FACT.display | FACT.inverse,
  isOn: !isReset,
  isInverse: false,
  page: isReset ? 0 : NONE,
  column: 0,
  unknownColumn: isReset ? 0 : 0xff,
});
type State = ReturnType<typeof registersAt> & { ram: Uint16Array };

const describeAddress = pageAndColumn(COLUMNS);
const { write, read } = ramOps(describeAddress);
const OP = numbered(['event', 'write', 'read']);
const TABLE = new CommandTable<PerformedCommand<State>>(
  [
    { name: 'Command', codes: range(256), isUnlisted: true },
    { name: 'Command', codes: WITH_PARAMETER, parameters: 1, isUnlisted: true },
    ...COLUMN_HALVES.map((command) => ({
      ...command,
      perform: (state: State, [code]: number[]) => setColumnHalf(state, code),
    })),
    {
      name: 'Page',
      codes: range(PAGES, 0xb0),
      words: ([code]) => `${code & 15}`,
      perform: (state, [code]) => (state.page = code & 15),
    },
    { name: 'Contrast', codes: [0x81], parameters: 1 },
    flag('Inverse', 0xa6, 'isInverse', FACT.inverse, ['off', 'on']),
    flag('Display', 0xae, 'isOn', FACT.display, ['off', 'on']),
  ],
  Object.keys(OP).length,
  0,
);

function apply({ transfers }: ModelContext, state: State, step: number, { log }: Recorder): void {
  const [flags, byte] = [transfers.flags[step], transfers.values[step]];
  if (flags & EVENT) {
    if (flags & GAP) state.ram.fill(UNKNOWN_BYTE);
    if (!(flags & RESET_ENDS)) Object.assign(state, registersAt(!(flags & GAP)));
    return log.record(step, OP.event, 0, flags);
  }
  if (flags & READ) return log.record(step, OP.read, byte, NONE);
  if (flags & RS_HIGH) {
    const address = state.page === NONE || state.unknownColumn ? NONE : state.page * COLUMNS + state.column;
    if (address === NONE) loseColumn(state);
    else [state.ram[address], state.column] = [byte | (transfers.unknown[step] << 8), (state.column + 1) % COLUMNS];
    if (state.pending.length) state.pending = [];
    return log.record(step, OP.write, byte, address);
  }
  const bytes = takeByte(state, TABLE, step, byte, log);
  const command = bytes && TABLE.of(bytes[0]);
  if (!command) return;
  command.perform?.(state, bytes, step);
  state.assumed &= ~(command.shows ?? 0);
}

function createModel(context: ModelContext): Model<State> {
  const { width, height, board, transfers } = context;
  const addressAt = (x: number, y: number): number => (y >> 3) * COLUMNS + (board.columnOffset ?? 0) + x;
  return {
    ops: [EVENT_OP, write, read, ...TABLE.ops(transfers)],
    assumptions: [
      'The replay shows the picture as it is stored in RAM. Commands that mirror or shift the picture are not applied.',
    ],
    initialState: () => ({ ram: unknownRam(PAGES * COLUMNS), ...registersAt(opensWithReset(transfers)) }),
    apply: (state, step, out) => apply(context, state, step, out),
    review: () => undefined,
    render({ ram, isOn, isInverse }) {
      const screen = blankScreen(width, height, isOn);
      for (let at = 0; isOn && at < screen.dots.length; at++) {
        const y = Math.floor(at / width);
        const word = ram[addressAt(at % width, y)];
        screen.dots[at] = pixelOfWord(isInverse ? inverted(word) : word, y & 7);
      }
      return screen;
    },
    addressesAt: (_, x, y) => [addressAt(x, y)],
    describeAddress,
    registers(state) {
      const row = registerOf(state);
      return [
        incidental(row('Page', state.page === NONE ? '?' : state.page, 'page counter')),
        incidental(row('Column', state.unknownColumn ? '?' : state.column, 'column counter')),
        darkIf(!state.isOn, row('Display', state.isOn, `display ${onOff(state.isOn)}`, FACT.display)),
        row('Inverse', state.isInverse, `inverse ${onOff(state.isInverse)}`, FACT.inverse),
      ];
    },
    memories: () => pageMemories(Math.ceil(height / 8), COLUMNS),
    adjustmentsFor: (symptoms, { assumed }, log) =>
      adjustmentsFor(symptoms, log, TABLE, (assumed & FACT.inverse) !== 0),
    whyBlank: ({ isOn }) =>
      isOn
        ? undefined
        : {
            cause: 'No Display On (0xAF) follows the last Display Off (0xAE) or reset.',
            fix: 'Send Display On (0xAF).',
            brief: 'the display is off',
            missingCommands: [0xaf],
            isGuess: true,
          },
  };
}

/** `relatives` are the paged chips that have a model. Its traffic looks like that of one of them. */
export const anyPaged = (relatives: Controller[]): Controller => ({
  ...anyBus,
  standsIn: 'picture',
  options: [],
  canDrive: upTo(COLUMNS, 8 * PAGES),
  isPaged: true,
  benchChecks: CHECK_BOOSTER,
  symptomChecks: SYMPTOM_CHECKS,
  facts: FACTS,
  plausibility: (traffic) => Math.max(...relatives.map(({ plausibility }) => plausibility(traffic))),
  sendsMostlyData: true,
  createModel,
});
