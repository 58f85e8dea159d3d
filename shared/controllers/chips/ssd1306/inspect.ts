import { counted, hex, onOff } from '../../../base/text.ts';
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
import { hiddenLitPages, litBeforePanel } from './hidden.ts';
import { pinsOfPanel } from './opening.ts';
import { GEOMETRY, type Rules, SIGN } from './rules.ts';
import {
  ALTERNATE,
  FACT,
  hexBytes,
  isDriven,
  MODE_NAMES,
  pumpOnText,
  SH1106,
  SSD1306,
  type State,
  type Variant,
} from './state.ts';
import { tableOf } from './table.ts';

export function registers(
  state: State,
  variant: Variant,
  { flips, width, height, board, transfers }: ModelContext,
): Register[] {
  const row = registerOf(state);
  const { isRemapped, scansUp, assumed } = state;
  const isMirrored = !(assumed & (FACT.remap | FACT.scan)) && (isRemapped !== flips.x) !== (scansUp !== flips.y);
  const { columnOffset = 0 } = board;
  const firstColumn = (remaps: boolean): number => (remaps ? columnOffset : variant.columns - width - columnOffset);
  const mirror = mirrored(
    `Column Direction (${isRemapped ? '0xA1' : '0xA0'}) with Row Direction (${scansUp ? '0xC8' : '0xC0'})`,
    `${flips.x ? '0xA0' : '0xA1'} and ${flips.y ? '0xC0' : '0xC8'}${describeFirstColumn(firstColumn(isRemapped), firstColumn(!flips.x))}`,
    withDirections({ transfers, table: tableOf(variant) }, flips.x ? 0xa0 : 0xa1, flips.y ? 0xc0 : 0xc8),
  );
  const isShifted = height === 64 && (state.offset + state.startLine) % 64 !== 0;
  const shifted = (setting: string, rows: number, command: string, bytes: number[]): Diagnosis =>
    oddSetting(
      'The picture is shifted up or down, and wraps around',
      `At the end of the capture, the ${setting} is ${counted(rows, 'row')} instead of 0.`,
      `Send ${command} (${hexBytes(bytes)}).`,
      sendingAtEnd(...bytes),
    );
  const { left, right, top, bottom } = state.window;
  const ofSsd1306 = [
    row('Mode', state.mode, `${MODE_NAMES[state.mode]} addressing`, FACT.mode),
    row('Window', `${left}-${right}, ${top}-${bottom}`, 'address window: columns, pages', FACT.mode),
    row('Scroll', state.isScrolling, `scrolling ${onOff(state.isScrolling)}`, FACT.scrolling),
    row('Zoom', state.isZoomed, `zoom ${onOff(state.isZoomed)}`, FACT.mode),
  ];
  return [
    incidental(row('Page', state.page === NONE ? '?' : state.page, 'page counter')),
    incidental(row('Column', state.unknownColumn ? '?' : state.column, 'column counter')),
    darkIf(!state.isOn, row('Display', state.isOn, `display ${onOff(state.isOn)}`, FACT.display)),
    darkIf(!state.isPumpOn, row('Pump', state.isPumpOn, `charge pump ${onOff(state.isPumpOn)}`, FACT.pump)),
    row('Rows', state.rows, 'rows that are driven', FACT.rows),
    row('COM pins', hex(state.pins | 2), state.pins & ALTERNATE ? 'alternate' : 'sequential', FACT.pins),
    faultyIf(
      isMirrored,
      mirror,
      row('Remap', state.isRemapped, `columns ${state.isRemapped ? 'reversed' : 'normal'}`, FACT.remap),
    ),
    faultyIf(
      isMirrored,
      mirror,
      row('Scan', state.scansUp, `rows ${state.scansUp ? 'reversed' : 'normal'}`, FACT.scan),
    ),
    // A text console scrolls by whole pages on purpose, so a multiple of 8 is not reported.
    faultyIf(
      state.startLine % 8 !== 0 && isShifted,
      shifted('start line', state.startLine, 'Start Line 0', [0x40]),
      row('Start line', state.startLine, 'the RAM row on the first line', FACT.startLine),
    ),
    faultyIf(
      state.offset !== 0 && isShifted,
      shifted('vertical offset', state.offset, 'Vertical Offset 0', [0xd3, 0x00]),
      row('Offset', state.offset, 'vertical offset', FACT.offset),
    ),
    row('Inverse', state.isInverse, `inverse ${onOff(state.isInverse)}`, FACT.inverse),
    faultyIf(
      state.isAllOn,
      allPixelsOn('All Pixels Normal (0xA4)', sendingAtEnd(0xa4)),
      row('All on', state.isAllOn, state.isAllOn ? 'all pixels on' : 'pixels follow RAM', FACT.allOn),
    ),
    row('Contrast', state.contrast, 'contrast, 0-255', FACT.contrast),
    ...(variant === SSD1306 ? ofSsd1306 : []),
  ];
}

export function whyBlank(state: State, variant: Variant, log: CommandLog, ops: Op[]): Blank | undefined {
  if (isDriven(state)) return undefined;
  const missing = [...(state.isPumpOn ? [] : variant.pumpOn), ...(state.isOn ? [] : [0xaf])];
  return {
    cause: state.isOn
      ? `The display is on, but ${pumpOnText(variant)} is not in force, so the panel has no drive voltage.`
      : describeLeftOff(log, ops, ['Display On', 0xaf], ['Display Off', 0xae]),
    fix: `Send ${[!state.isPumpOn && pumpOnText(variant), !state.isOn && 'Display On (0xAF)'].filter(Boolean).join(', then ')}.`,
    brief: state.isOn ? 'the charge pump is off' : 'the display is off',
    missingCommands: missing.length > 2 ? undefined : missing,
    edit: sendingAtEnd(...missing),
    isGuess: (state.assumed & (state.isOn ? FACT.pump : FACT.display)) !== 0,
  };
}

export const remarks = ({ isScrolling }: State): string[] =>
  isScrolling
    ? [
        'Hardware scrolling is on. The scroll position depends on the chip’s internal clock, so the replay shows the picture unscrolled.',
      ]
    : [];

export function reviewEnd(state: State, context: ModelContext, variant: Variant, rules: Rules, out: Recorder): void {
  const { rows, pins, isOn, isPumpOn, edges } = state;
  const [neededRows, neededPins] = [context.height, pinsOfPanel(context)];
  // Rows that are driven beyond the panel do no harm, as long as nothing is drawn on them.
  const hasSpareRows = rows > neededRows && pins === neededPins && hiddenLitPages(state, context, variant).length === 0;
  const wrong = (rows === neededRows || hasSpareRows ? 0 : FACT.rows) | (pins === neededPins ? 0 : FACT.pins);
  if (isOn && wrong)
    reportAtEnd(
      out,
      rules.geometry,
      state,
      wrong,
      state.geometryStep,
      GEOMETRY.pack({ rows, pins, neededRows, neededPins }),
    );
  if (isOn && !isPumpOn) reportAtEnd(out, rules.pumpOff, state, FACT.pump, state.switchStep);
  // A capture may stop inside a page, just before column 129. So report only if no page has that column written too.
  const isShifted =
    variant === SH1106 && context.board.columnOffset === 2 && edges.includes(0b011) && !edges.includes(0b111);
  if (isShifted) out.findings.report(rules.wrongController, out.log.count, SIGN.EDGES);
  // A driver for the other chip already explains what lies left of the panel.
  const isForOtherChip = [...out.findings.byRule.values()].some(({ rule }) => rule === rules.wrongController);
  const offPanel = variant === SH1106 && !isForOtherChip ? litBeforePanel(state, context, variant, out.log) : NONE;
  if (offPanel !== NONE) out.findings.report(rules.offPanel, offPanel, context.board.columnOffset);
}
