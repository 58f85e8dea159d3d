// What the fix of each rule changes.
import { range } from '../../../base/arrays.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { MISSING_PARAMETER } from '../../kit/faults.ts';
import {
  type Placed,
  placesOf,
  type Replayer,
  sendToPlaces,
  withParametersAsCommands,
  withSettings,
} from '../../kit/paged/edits.ts';
import { isShiftedByMirror } from './inspect.ts';
import { COLUMN_OFFSET, COLUMN_OVERRUN, OFFSET, SUPPLY_OFF } from './rules.ts';
import { ALL_POWER, COLUMNS, type State } from './state.ts';
import { TABLE } from './table.ts';

const POWER_CONTROL = 0x28;

/** Splits the data wherever the column goes back, which takes a command. */
function* sweepsOf(places: Iterable<Placed>): Generator<Placed[]> {
  let sweep: Placed[] = [];
  for (const placed of places) {
    if (placed.column < (sweep.at(-1)?.column ?? 0)) {
      yield sweep;
      sweep = [];
    }
    sweep.push(placed);
  }
  yield sweep;
}

/** Data of several whole pages goes to one page after another. Of any other length, the intended places are not known. */
function inPages(sweep: Placed[], width: number): Placed[] {
  const stride = [width, COLUMNS].find((length) => sweep.length > length && sweep.length % length === 0);
  if (!stride) return [];
  const [start] = sweep;
  const setsPages = sweep.some(({ page }) => page !== start.page);
  return sweep.map(({ step, page }, index) => ({
    step,
    page: setsPages ? page : (start.page + Math.floor(index / stride)) % 8,
    column: start.column + (index % stride),
  }));
}

export function editFor(
  violations: Occurrences,
  state: State,
  chip: Replayer<State>,
  context: ModelContext,
): Edit | undefined {
  const { transfers, width } = context;
  switch (violations.rule.id) {
    case COLUMN_OFFSET.id: {
      // Moving the picture would leave it mirrored, and hide the sign of that.
      if (isShiftedByMirror(state, context)) return undefined;
      const { sent, needed } = OFFSET.of(violations.at(0));
      return {
        transfers: (editor) => sendToPlaces(editor, placesOf(chip, transfers, editor.to), COLUMNS, needed - sent),
      };
    }
    case COLUMN_OVERRUN.id:
      return {
        transfers(editor) {
          for (const sweep of sweepsOf(placesOf(chip, transfers, editor.to)))
            sendToPlaces(editor, inPages(sweep, width), COLUMNS);
        },
      };
    case SUPPLY_OFF.id:
      return withSettings(
        { transfers, table: TABLE },
        { bytes: [POWER_CONTROL | ALL_POWER], codes: range(8, POWER_CONTROL) },
      );
    case MISSING_PARAMETER.id:
      return withParametersAsCommands({ transfers, table: TABLE });
    default:
      return undefined;
  }
}
