// What each run of data is aimed at. Only the SSD1306 has a window, in which its address wraps around.
import type { CommandLog } from '../../kit/command-log.ts';
import type { Target } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { FACT, hexBytes, MODE, type State } from './state.ts';

const TARGETS = new WeakMap<CommandLog, Map<number, Target>>();

/** The targets that were recorded with a log, by the step of the run's first write. */
export function targetsOf(log: CommandLog): Map<number, Target> {
  const targets = TARGETS.get(log) ?? new Map<number, Target>();
  TARGETS.set(log, targets);
  return targets;
}

/** To be called before the run's first write. */
export function noteTarget(state: State, step: number, log: CommandLog): void {
  const { window, mode, page, column, columnCode, pageCode } = state;
  const { left, right, top, bottom } = mode === MODE.PAGE ? { ...window, top: page, bottom: page } : window;
  const isInside = column >= left && column <= right && page >= top && page <= bottom;
  if (page === NONE || state.unknownColumn || state.assumed & FACT.mode || !isInside) return;
  const [width, pages] = [right - left + 1, bottom - top + 1];
  const before = mode === MODE.VERTICAL ? (column - left) * pages + page - top : (page - top) * width + column - left;
  targetsOf(log).set(step, {
    name: mode === MODE.PAGE ? `page ${page}` : `the window of columns ${left}-${right}, pages ${top}-${bottom}`,
    size: width * pages,
    width: mode === MODE.VERTICAL ? pages : width,
    bytesToAWrite: 1,
    before,
    isChosen: mode !== MODE.PAGE && columnCode === 0x21 && pageCode === 0x22,
    isOpenEnded: (right === 127 && left > 0) || (bottom === 7 && (top > 0 || state.rows < 64)),
    isInherited: columnCode === NONE && (pageCode === NONE || mode === MODE.PAGE),
    restart:
      mode === MODE.PAGE
        ? 'Column 0 (0x00 0x10)'
        : `Column Window (${hexBytes([0x21, left, right])}) and Page Window (${hexBytes([0x22, top, bottom])})`,
    restartBytes: mode === MODE.PAGE ? [0x00, 0x10] : [0x21, left, right, 0x22, top, bottom],
    widenBytes: mode === MODE.PAGE ? [0x20, MODE.HORIZONTAL] : undefined,
    widen: mode === MODE.PAGE ? 'select horizontal addressing (0x20 0x00)' : undefined,
  });
}
