// Slips in how a serial bus cuts its bits into bytes. Each is offered only where the lines show evidence of it.
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost } from '../../base/arrays.ts';
import { counted } from '../../base/text.ts';
import { isListening } from '../../bus/clocked.ts';
import { moduleLinkOf } from '../../bus/link.ts';
import { Rows } from '../../capture/rows.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { SLOT } from '../../timing/intervals.ts';
import { LINE } from '../../wiring/roles.ts';
import type { Trace } from '../../wiring/trace.ts';
import { EARLY_DC, EARLY_SELECT, LATE_DC, LATE_SELECT } from './line-timing.ts';
import { type Patch, patched } from './patches.ts';
import type { Slip } from './slip.ts';

const { SCL, SDA, RS, CS } = LINE;
/** A clock that comes within so many periods of the one before belongs to the same unbroken run. */
const UNBROKEN = 1.6;
const [ROWS_TO_SEE_MODE, FEWEST_CHANGES, NEARLY_ALL] = [4000, 24, 0.9];
const MOST_EXTRA_CLOCKS = 3;

const isSerial = ({ bench }: Analysis): boolean => moduleLinkOf(bench.interpretation.link).bus === 'serial';
const stepAt = ({ transfers: { closes, count } }: Analysis, time: number): number =>
  Math.min(count - 1, lastAtMost(closes, time, count) + 1);
const rises = (rows: Rows, row: number): boolean => (rows.at(row) & ~rows.at(row - 1) & SCL) !== 0;

/** A slip, and the lines as they would be without it. */
interface Repair {
  diagnosis: Diagnosis;
  trace: Trace;
}

/** Whether SDA moves with the rises of SCL, from `first` on, and is steady at the falls. */
function movesAtRises({ rows }: Trace, first: number, resolution: number): boolean {
  let [changes, atRises, rise] = [0, 0, NaN];
  for (let row = Math.max(1, first); row < Math.min(rows.count, first + ROWS_TO_SEE_MODE); row++) {
    if (rises(rows, row)) rise = rows.timeAt(row);
    if (!(rows.changesAt(row) & SDA) || !isListening(rows.at(row))) continue;
    let fall = row;
    while (fall < rows.count && rows.at(fall) & SCL) fall++;
    // The first bit of a transfer is set while the clock is idle.
    const [held, left] = [rows.timeAt(row) - rise, rows.timeAt(fall) - rows.timeAt(row)];
    if (rows.at(row) & SCL && !(held <= 4 * left + resolution)) continue;
    changes++;
    if (rows.at(row) & SCL && 4 * held <= left && left > resolution) atRises++;
  }
  return changes >= FEWEST_CHANGES && atRises >= NEARLY_ALL * changes;
}

export const SPI_MODE = defineDiagnosis({
  id: 'spi-mode',
  title: 'Wrong SPI mode: SDA changes on the sampling edge',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'The controller samples SDA on the rising edge of SCL. In SPI modes 1 and 2, SDA changes on that same edge.',
    seen: 'The display stays blank or shows noise. It may work on one board and fail on another.',
    method:
      'The data hold time is too short or unresolved, and nearly every change of SDA comes with a rising edge of SCL.',
    fix: 'Use SPI mode 0 (CPOL=0, CPHA=0) or mode 3 (CPOL=1, CPHA=1).',
  },
  isMistake: true,
  weight: 'risks',
  describe: ({ mode }: { mode: 1 | 2 }) => ({
    shows: 'The controller may read wrong bits',
    cause: `SDA changes as SCL rises, and is steady as SCL falls. That is SPI mode ${mode} (${mode === 1 ? 'CPOL=0, CPHA=1' : 'CPOL=1, CPHA=0'}). The controller samples on the rising edge, so a slower clock does not help.`,
    fix: 'Use SPI mode 0 (CPOL=0, CPHA=0) or mode 3 (CPOL=1, CPHA=1). With software SPI, set SDA before raising SCL.',
  }),
});

/** SPI modes 1 and 2. They are reported even where the bytes happen to come through. */
export function otherEdge(analysis: Analysis): Slip | undefined {
  if (!isSerial(analysis)) return undefined;
  const { bench, run, resolution } = analysis;
  const { trace } = bench.signals;
  const hold = run.checker.parameters().find(({ limits }) => limits[0].interval === 'bitHold');
  if (!hold?.worst || hold.violations + hold.unresolved === 0) return undefined;
  const first = Math.max(0, trace.rows.rowAt(hold.worst.from));
  if (hold.worst.detail !== SLOT.bitHold || !movesAtRises(trace, first, resolution.ps)) return undefined;
  // The clock's level as the transfer began.
  const opening = trace.rows.rowAt(analysis.transfers.opens[Math.min(hold.worst.step, analysis.transfers.count - 1)]);
  const idleRow = trace.rows.nextChange(opening, CS | RS, -1);
  const mode = trace.rows.at(Math.max(0, idleRow)) & SCL ? 2 : 1;
  return {
    edit: { lines: (part) => ({ ...part, rows: part.rows.mapped(({ levels }) => levels.map((word) => word ^ SCL)) }) },
    diagnosis: SPI_MODE.of({ mode }, { isGuess: hold.violations === 0, step: hold.worst.step }),
  };
}

interface ExtraClocks {
  extra: number;
  when: string;
  /** How many times CS was low with extra clocks. Left out where CS does not divide the traffic. */
  selections?: number;
}

export const EXTRA_CLOCK = defineDiagnosis({
  id: 'extra-clock',
  title: 'An extra clock shifts every bit after it',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'SCL rises before the first data bit, often as the SPI port starts. The controller counts that edge as a bit.',
    seen: 'The display stays blank, or shows noise.',
    method:
      'A transfer has 1 to 3 clocks more than whole bytes need, and makes sense when replayed without its first clocks.',
    fix: 'Set the SPI mode, and let SCL reach its idle level, before CS falls.',
  },
  isMistake: true,
  describe({ extra, when, selections }: ExtraClocks) {
    const repeats = selections && selections > 1 ? ` ${counted(selections, 'transfer')} have extra edges.` : '';
    return {
      shows: 'The controller receives wrong bytes',
      cause: `The transfer at ${when} has ${counted(extra, 'rising edge')} of SCL more than whole bytes need.${repeats} The commands make sense without the first ${extra > 1 ? `${extra} edges` : 'edge'}.`,
      fix: `Set the SPI mode, and let SCL reach its idle level, before ${selections ? 'CS falls' : 'the reset ends'}. The driver of another device on the bus may leave SCL at the other level.`,
    };
  },
});

/** Takes out the first clocks of each stretch that has a few more than whole bytes. With no CS, RS divides the stretches. */
function extraClocks(analysis: Analysis, trace: Trace): Repair[] {
  const { rows, probed } = trace;
  const patches: Patch[] = [];
  const found: { row: number; extra: number }[] = [];
  const parts = probed & CS && rows.some((word) => word & CS) ? CS : RS;
  let [opening, clocks]: [number[], number] = [[], 0];
  for (let row = 1; row < rows.count; row++) {
    if (rises(rows, row) && isListening(rows.at(row)) && clocks++ < MOST_EXTRA_CLOCKS) opening.push(row);
    if (!(rows.changesAt(row) & (parts | LINE.RES))) continue;
    const extra = clocks % (analysis.bench.interpretation.link.isThreeWire ? 9 : 8);
    if (extra > 0 && extra <= MOST_EXTRA_CLOCKS && (clocks > 8 || parts === RS)) {
      found.push({ row: opening[0], extra });
      for (const rise of opening.slice(0, extra))
        patches.push({ from: rise, to: Math.max(0, rows.nextChange(rise, SCL, 1)) || rows.count, level: 0 });
    }
    [opening, clocks] = [[], 0];
  }
  if (found.length === 0) return [];
  const [{ row, extra }] = found;
  const time = rows.timeAt(row);
  const facts = { extra, when: analysis.formatTime(time), selections: parts === CS ? found.length : undefined };
  return [{ trace: patched(trace, SCL, patches), diagnosis: EXTRA_CLOCK.of(facts, { step: stepAt(analysis, time) }) }];
}

const UNTIMELY = { RS: { early: EARLY_DC, late: LATE_DC }, CS: { early: EARLY_SELECT, late: LATE_SELECT } };

/** Moves each change of a line that falls inside an unbroken run of clocks to that run's end, or to its start. */
function untimely(analysis: Analysis, trace: Trace, role: 'RS' | 'CS', isEarly: boolean): Repair[] {
  const { rows, probed } = trace;
  const line = LINE[role];
  if (!(probed & line)) return [];
  const patches: Patch[] = [];
  const found: { row: number; clocks: number }[] = [];
  let [first, last, period, clocks, change, clocksBefore] = [0, 0, Infinity, 0, 0, 0];
  let lastTime = rows.timeAt(0);
  const endRun = (): void => {
    if (!change || clocksBefore === clocks) return;
    const [from, to, level] = isEarly ? [change, last + 1, rows.at(change - 1)] : [first - 1, change, rows.at(change)];
    patches.push({ from, to, level });
    found.push({ row: change, clocks: isEarly ? clocks - clocksBefore : clocksBefore });
  };
  for (let row = 1; row < rows.count; row++) {
    if (rises(rows, row)) {
      const gap = rows.timeAt(row) - lastTime;
      if (clocks === 0 || gap > UNBROKEN * period + analysis.resolution.ps) {
        endRun();
        [first, period, clocks, change] = [row, Infinity, 0, 0];
      } else period = Math.min(period, gap);
      last = row;
      lastTime = rows.timeAt(row);
      clocks++;
    }
    const moves = rows.changesAt(row) & line && (role === 'RS' || Boolean(rows.at(row) & CS) === isEarly);
    if (moves && clocks > 0 && !change) [change, clocksBefore] = [row, clocks];
  }
  endRun();
  if (patches.length === 0) return [];
  const [{ row, clocks: count }] = found;
  const time = rows.timeAt(row);
  const diagnosis = UNTIMELY[role][isEarly ? 'early' : 'late'].of(
    { clocks: count, when: analysis.formatTime(time), times: found.length },
    { step: stepAt(analysis, time) },
  );
  return [{ trace: patched(trace, line, patches), diagnosis }];
}

export function framingSlips(analysis: Analysis, trace: Trace): Slip[] {
  if (!isSerial(analysis)) return [];
  const searches = [
    (part: Trace) => extraClocks(analysis, part),
    ...(['RS', 'CS'] as const).flatMap((role) =>
      [true, false].map((isEarly) => (part: Trace) => untimely(analysis, part, role, isEarly)),
    ),
  ];
  return searches.flatMap((search) =>
    search(trace).map(({ diagnosis }) => ({ diagnosis, edit: { lines: (part) => search(part).at(0)?.trace ?? part } })),
  );
}
