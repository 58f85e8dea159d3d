// The page and column counters. A counter becomes assumed when it uses an assumed direction or register.
import { clamp } from '../../../base/arrays.ts';
import { CODE, COLUMNS, COUNTERS, FACT, NONE, PAGES, type State, STATUS } from './state.ts';

/** A counter stops at its ends. One that is unknown, or set beyond them, stays as it is. */
function counted(value: number, by: number, size: number): number {
  return value === NONE || value >= size ? value : clamp(value + by, 0, size - 1);
}

/** The model's address that the counters select; `NONE` if there is none, or it is not known. */
export function ramAddress({ page, column, modes }: State): number {
  if (page < 0 || page >= PAGES || column < 0 || column >= COLUMNS) return NONE;
  return (modes & STATUS.PAGES_NORMAL ? page : PAGES - 1 - page) * COLUMNS + column;
}

export function countOn(state: State): void {
  const { modes } = state;
  if (state.assumed & (FACT.scan | FACT.columnDirection)) state.assumed |= COUNTERS;
  if (!(modes & STATUS.SCANS_COLUMNS)) state.page = counted(state.page, 1, PAGES);
  else state.column = counted(state.column, modes & STATUS.COLUMNS_INCREMENT ? 1 : -1, COLUMNS);
}

export function loadPage(state: State): void {
  state.page = state.pageRegister;
  state.assumed = state.assumed & FACT.pageRegister ? state.assumed | FACT.page : state.assumed & ~FACT.page;
}

export function loadColumn(state: State): void {
  state.column = state.columnRegister;
  state.assumed = state.assumed & FACT.columnRegister ? state.assumed | FACT.column : state.assumed & ~FACT.column;
}

function startNextLine(state: State): void {
  if (state.modes & STATUS.SCANS_COLUMNS) {
    loadColumn(state);
    state.page = counted(state.page, 1, PAGES);
  } else {
    loadPage(state);
    state.column = counted(state.column, 1, COLUMNS);
  }
  if (state.assumed & FACT.scan) state.assumed |= COUNTERS;
}

/** Does nothing for a command that is not about the counters. */
export function moveCounters(state: State, code: number): void {
  if (code === CODE.CNTCLR) {
    state.page = state.pageRegister = state.column = state.columnRegister = 0;
    state.assumed &= ~(COUNTERS | FACT.pageRegister | FACT.columnRegister);
  } else if (code === CODE.PCCLR) loadPage(state);
  else if (code === CODE.CCCLR) loadColumn(state);
  else if (code === CODE.RETURN) startNextLine(state);
}
