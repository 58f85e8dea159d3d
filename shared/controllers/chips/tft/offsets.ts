// What a driver must add to its addresses so that it draws on the panel.
import { ANY_TURN, type Intent } from './boards.ts';
import { type Area, type Fitting, heightOf, isWithin, panelArea, widthOf } from './geometry.ts';

export interface Offset {
  /** The top bits of MADCTL. */
  turn: number;
  drawn: Area;
  panel: Area;
  columns: number;
  rows: number;
}

const shiftInto = (first: number, last: number, least: number, most: number): number =>
  first < least ? least - first : Math.min(0, most - last);

/** One for each rotation in which the firmware draws beside the panel. */
export function missingOffsets(fitting: Fitting, { boxes }: Intent): Offset[] {
  return [...boxes].flatMap(([turn, drawn]) => {
    const panel = panelArea(fitting, turn);
    if (turn === ANY_TURN || isWithin(drawn, panel)) return [];
    // A driver with no offset at all need not draw up to the edges.
    const hasNoOffset = drawn.right < widthOf(panel) && drawn.bottom < heightOf(panel);
    const columns = hasNoOffset ? panel.left : shiftInto(drawn.left, drawn.right, panel.left, panel.right);
    const rows = hasNoOffset ? panel.top : shiftInto(drawn.top, drawn.bottom, panel.top, panel.bottom);
    return [{ turn, drawn, panel, columns, rows }];
  });
}

export const shifted = (
  { left, right, top, bottom }: Area,
  { columns, rows }: Pick<Offset, 'columns' | 'rows'>,
): Area => ({
  left: Math.max(0, left + columns),
  right: Math.max(0, right + columns),
  top: Math.max(0, top + rows),
  bottom: Math.max(0, bottom + rows),
});
