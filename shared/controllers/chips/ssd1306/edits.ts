// What the fix of each rule changes.
import { asCommands, type Edit } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { MISSING_PARAMETER, OFF_SCREEN } from '../../kit/faults.ts';
import {
  commandsOf,
  dropCommands,
  placesOf,
  type Replayer,
  sendToPlaces,
  withParametersAsCommands,
  withSettings,
} from '../../kit/paged/edits.ts';
import { Commands, WINDOW_CODES } from './commands.ts';
import { openingOf } from './opening.ts';
import {
  ADDRESS_MODE,
  ADDRESSING,
  CHARGE_PUMP_OFF,
  FOREIGN_COMMAND,
  GEOMETRY,
  GEOMETRY_MISMATCH,
  rulesFor,
  SCROLL_WRITE,
  WRONG_CONTROLLER,
} from './rules.ts';
import { MODE, SH1106, SSD1306, type State, type Variant } from './state.ts';
import { tableOf } from './table.ts';

const [SET_MODE, COLUMN_WINDOW, STOP_SCROLLING] = [0x20, 0x21, 0x2e];
/** The usual panel is 128 columns wide, and lies in the middle of the chip's columns. */
const firstColumnOf = ({ columns }: Variant): number => (columns - SSD1306.columns) / 2;
const otherThan = (variant: Variant): Variant => (variant === SH1106 ? SSD1306 : SH1106);

function replayerFor(context: ModelContext, variant: Variant): Replayer<State> {
  const commands = new Commands(context, variant, rulesFor(variant));
  return {
    initialState: openingOf(context, variant).state,
    apply: (state, step, out) => commands.apply(state, step, out),
  };
}

/** The other chip's table knows their parameters. */
const withoutForeignCommands = ({ transfers }: ModelContext, variant: Variant): Edit => ({
  transfers: (editor) =>
    dropCommands(editor, { transfers, table: tableOf(otherThan(variant)) }, (code) =>
      Boolean(tableOf(variant).of(code)?.isForeign),
    ),
});

/** An SSD1306 as its driver means it: a window is filled page by page, and may be given in the SH1106's columns. */
function asWindowsAreMeant(context: ModelContext): Replayer<State> {
  const { initialState, apply } = replayerFor(context, SSD1306);
  const offset = firstColumnOf(SH1106);
  const { values } = context.transfers;
  const windows = [...commandsOf({ transfers: context.transfers, table: tableOf(SSD1306) }, context.transfers.count)]
    .filter(({ code, missing }) => code === COLUMN_WINDOW && !missing)
    .map(({ last }) => ({ step: last, left: values[last - 1] - offset, right: values[last] - offset }));
  const hasOffset =
    windows.every(({ left, right }) => left >= 0 && right < SSD1306.columns) &&
    windows.some(({ right }) => right + offset >= SSD1306.columns);
  const movedAt = new Map(hasOffset ? windows.map(({ step, ...columns }) => [step, columns]) : []);
  return {
    initialState,
    apply(state, step, out) {
      apply(state, step, out);
      if (state.mode === MODE.PAGE && WINDOW_CODES.includes(state.pageCode)) state.mode = MODE.HORIZONTAL;
      const moved = movedAt.get(step);
      if (moved) state.column = Object.assign(state.window, moved).left;
    },
  };
}

/** Puts each byte where the other chip would show it. */
const withOwnDriver = (context: ModelContext, variant: Variant): Edit => ({
  transfers(editor) {
    const other = otherThan(variant);
    const meant = other === SSD1306 ? asWindowsAreMeant(context) : replayerFor(context, other);
    const places = placesOf(meant, context.transfers, editor.to);
    withoutForeignCommands(context, variant).transfers?.(editor);
    sendToPlaces(editor, places, variant.columns, firstColumnOf(variant) - firstColumnOf(other));
  },
});

const withColumnOffset = (context: ModelContext, variant: Variant): Edit => ({
  transfers(editor) {
    const places = placesOf(replayerFor(context, variant), context.transfers, editor.to);
    sendToPlaces(editor, places, variant.columns, context.board.columnOffset);
  },
});

const stoppingScrollFirst = (violations: Occurrences, log: CommandLog): Edit => ({
  transfers(editor) {
    const { steps, count } = violations;
    for (let index = 0; index < count && steps[index] < editor.to; index++) {
      if (steps[index - 1] === steps[index] - 1) continue;
      // A scroll setup is reported at its last parameter.
      const first = violations.detailAt(index) ? log.parameters[steps[index]] : steps[index];
      editor.insert(first, asCommands(STOP_SCROLLING));
    }
  },
});

export function editFor(
  violations: Occurrences,
  state: State,
  log: CommandLog,
  context: ModelContext,
  variant: Variant,
): Edit | undefined {
  const sent = { transfers: context.transfers, table: tableOf(variant) };
  const worst = violations.at(violations.worstIndex);
  switch (violations.rule.id) {
    case WRONG_CONTROLLER.id:
      return withOwnDriver(context, variant);
    case FOREIGN_COMMAND.id: {
      // A driver that sets windows cannot do without them.
      const setsWindow = violations.worstOfEachDetail().some(({ detail }) => WINDOW_CODES.includes(detail));
      return setsWindow ? undefined : withoutForeignCommands(context, variant);
    }
    case OFF_SCREEN.id:
      return withColumnOffset(context, variant);
    case GEOMETRY_MISMATCH.id: {
      const { rows, pins, neededRows, neededPins } = GEOMETRY.of(worst);
      // The panel already shows the first rows. The rest is missing until the driver draws a smaller picture.
      if (pins === neededPins && rows > neededRows && !state.scansUp) return undefined;
      return withSettings(sent, { bytes: [0xa8, neededRows - 1] }, { bytes: [0xda, neededPins | 2] });
    }
    case CHARGE_PUMP_OFF.id:
      return withSettings(sent, { bytes: variant.pumpOn });
    case ADDRESS_MODE.id:
      return withSettings(sent, {
        bytes: [SET_MODE, ADDRESSING.of(worst).mode === MODE.PAGE ? MODE.HORIZONTAL : MODE.PAGE],
      });
    case SCROLL_WRITE.id:
      return stoppingScrollFirst(violations, log);
    case MISSING_PARAMETER.id:
      return withParametersAsCommands(sent);
    default:
      return undefined;
  }
}
