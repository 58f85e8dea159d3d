import { range } from '../../../base/arrays.ts';
import { hex, onOff } from '../../../base/text.ts';
import type { Diagnosis } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import {
  allPixelsOn,
  darkIf,
  faultyIf,
  incidental,
  mirrored,
  oddSetting,
  registerOf,
  reportAtEnd,
} from '../../kit/common.ts';
import type { Blank, ModelContext, Op, Recorder, Register } from '../../kit/controller.ts';
import { describeLeftOff } from '../../kit/left-off.ts';
import { describeFirstColumn } from '../../kit/paged/adjustments.ts';
import { sendingAtEnd, withDirections } from '../../kit/paged/edits.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { UNKNOWN_BYTE } from '../../kit/screen.ts';
import { OFFSET, RULES } from './rules.ts';
import { ALL_POWER, COLUMNS, driveVolts, FACT, FOLLOWER, isDriven, type State } from './state.ts';
import { BOOSTS, powerWords, TABLE } from './table.ts';

/** The first of the segments that are written, if they are exactly as wide as the panel but lie elsewhere. */
function misplacedStart({ ram }: State, { width, board: { columnOffset = 0 } }: ModelContext): number | undefined {
  const written = range(COLUMNS).filter((segment) =>
    range(8).some((page) => ram[page * COLUMNS + segment] !== UNKNOWN_BYTE),
  );
  const isAsWide = written.length === width && written[width - 1] - written[0] === width - 1;
  return isAsWide && written[0] !== columnOffset ? written[0] : undefined;
}

/** Drivers for a panel with a row offset reverse the pages in software, so the registers cannot show a mirror. */
const hasMirror = ({ ADC, scansUp, assumed }: State, { board, flips }: ModelContext): boolean =>
  !board.rowOffset && !(assumed & (FACT.ADC | FACT.scan)) && (ADC !== flips.x) === (scansUp !== flips.y);

/** Whether the other column direction would remove both a mirror and a shift. */
export function isShiftedByMirror(state: State, context: ModelContext): boolean {
  const { width, flips, board } = context;
  const mirroredStart = COLUMNS - width - (board.columnOffset ?? 0);
  return hasMirror(state, context) && state.ADC !== flips.x && misplacedStart(state, context) === mirroredStart;
}

export function registers(state: State, context: ModelContext): Register[] {
  const { flips, width, transfers } = context;
  const { columnOffset = 0 } = context.board;
  const firstColumn = (isReversed: boolean): number => (isReversed ? COLUMNS - width - columnOffset : columnOffset);
  const row = registerOf(state);
  const { ADC, scansUp } = state;
  const isMirrored = hasMirror(state, context);
  const mirror: Diagnosis = {
    ...mirrored(
      `Column Direction (${ADC ? '0xA1' : '0xA0'}) with Row Direction (${scansUp ? '0xC8' : '0xC0'})`,
      `${flips.x ? '0xA1' : '0xA0'} and ${flips.y ? '0xC0' : '0xC8'}${describeFirstColumn(firstColumn(Boolean(ADC)), firstColumn(flips.x))}`,
      withDirections({ transfers, table: TABLE }, flips.x ? 0xa1 : 0xa0, flips.y ? 0xc0 : 0xc8),
    ),
    // These panels are wired in every direction, so a mirror is likely only if the picture is also shifted.
    weight: isShiftedByMirror(state, context) ? 'risks' : 'tolerated',
  };
  return [
    incidental(row('Page', state.page === NONE ? '?' : state.page, 'page counter')),
    incidental(row('Column', state.unknownColumn ? '?' : state.column, 'column counter')),
    darkIf(!state.isOn, row('Display', state.isOn, `display ${onOff(state.isOn)}`, FACT.display)),
    darkIf(!(state.power & FOLLOWER), row('Power', state.power, powerWords(state.power), FACT.power)),
    row('Start line', state.startLine, 'the RAM line on the first row', FACT.startLine),
    faultyIf(isMirrored, mirror, row('ADC', state.ADC, `columns ${state.ADC ? 'reversed' : 'normal'}`, FACT.ADC)),
    faultyIf(isMirrored, mirror, row('COM', state.scansUp, `rows from COM${state.scansUp ? 63 : 0}`, FACT.scan)),
    row('Inverse', state.isInverse, `inverse ${onOff(state.isInverse)}`, FACT.inverse),
    faultyIf(
      state.isAllOn,
      allPixelsOn('All Pixels Normal (0xA4)', sendingAtEnd(0xa4)),
      row('All on', state.isAllOn, state.isAllOn ? 'all pixels on' : 'pixels follow RAM', FACT.allOn),
    ),
    row('Bias', `1/${state.bias}`, 'bias', FACT.bias),
    row('Booster', state.booster, `booster ratio ${BOOSTS[state.booster]}`, FACT.power),
    row('Ratio', (3 + state.ratio / 2).toFixed(1), 'regulator ratio', FACT.ratio),
    faultyIf(
      state.volume === 0 && state.ratio === 0,
      oddSetting(
        'The contrast is at its lowest',
        'The regulator ratio and the electronic volume are both at their lowest setting. Most panels show nothing at that drive voltage.',
        'Raise Regulator Ratio (0x20-0x27) and Electronic Volume (0x81, then a value of 0-63).',
      ),
      row('Volume', state.volume, `electronic volume; V0 is ${driveVolts(state).toFixed(1)} V`, FACT.volume),
    ),
    row('RMW', state.savedColumn !== NONE, `read-modify-write ${onOff(state.savedColumn !== NONE)}`, FACT.modify),
  ];
}

function blankReason({ isOn, isAllOn, power }: State, log: CommandLog, ops: Op[]): Pick<Blank, 'brief' | 'cause'> {
  if (isOn)
    return {
      brief: 'the power circuits are off',
      cause: `Power Control is ${hex(0x28 | power)}. Its bit 0, the voltage follower, is 0, so the panel has no drive voltage.`,
    };
  const cause = describeLeftOff(log, ops, ['Display On', 0xaf], ['Display Off', 0xae]);
  return isAllOn
    ? { brief: 'the controller is in power save mode', cause: `${cause} All Pixels On (0xA5) is set too.` }
    : { brief: 'the display is off', cause };
}

export function whyBlank(state: State, log: CommandLog, ops: Op[]): Blank | undefined {
  if (isDriven(state)) return undefined;
  const missing = [
    ...(state.power === ALL_POWER ? [] : [{ name: 'Power Control', code: 0x2f }]),
    ...(state.isAllOn ? [{ name: 'All Pixels Normal', code: 0xa4 }] : []),
    ...(state.isOn ? [] : [{ name: 'Display On', code: 0xaf }]),
  ];
  return {
    ...blankReason(state, log, ops),
    fix: `Send ${missing.map(({ name, code }) => `${name} (${hex(code)})`).join(', then ')}.`,
    missingCommands: missing.length > 2 ? undefined : missing.map(({ code }) => code),
    edit: sendingAtEnd(...missing.map(({ code }) => code)),
    isGuess: (state.assumed & (state.isOn ? FACT.power : FACT.display)) !== 0,
  };
}

export function remarks(state: State): string[] {
  if (state.assumed & (FACT.ratio | FACT.volume) || !isDriven(state)) return [];
  return [
    `Regulator Ratio (0x20-0x27) and Electronic Volume (0x81) give a drive voltage V0 of ${driveVolts(state).toFixed(1)} V. If your display is all black, lower these settings. If your display is blank, raise these settings.`,
  ];
}

export function reviewEnd(state: State, context: ModelContext, out: Recorder): void {
  const [{ width }, { columnOffset = 0 }] = [context, context.board];
  if (state.isOn && state.power !== ALL_POWER)
    reportAtEnd(out, RULES.supplyOff, state, FACT.power, state.powerStep, state.power);
  const start = misplacedStart(state, context);
  if (start === undefined) return;
  const columnOf = (segment: number): number => (state.ADC ? COLUMNS - width - segment : segment);
  reportAtEnd(
    out,
    RULES.columnOffset,
    state,
    FACT.ADC,
    NONE,
    OFFSET.pack({ sent: columnOf(start), needed: columnOf(columnOffset) }),
  );
}
