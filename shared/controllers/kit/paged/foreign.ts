// Tells the traffic for another paged controller from a faulty driver's traffic for this one.
import type { FaultId } from '../../../findings/fault.ts';
import type { CommandLog } from '../command-log.ts';
import type { Op, Recorder } from '../controller.ts';
import { ADDRESS_RANGE, UNDEFINED_COMMAND } from '../faults.ts';

/** One stray command with a parameter gives two signs, so it takes three to indicate another chip. */
const FEWEST_SIGNS = 3;
/** In columns. */
const [NARROWEST_PAGE, WIDEST_PAGE] = [128, 132];
/** In pages. A driver for a wider chip sends runs between these lengths. A longer run is a whole frame. */
const [SHORTEST_OVERLONG_RUN, LONGEST_OVERLONG_RUN] = [1.1, 2];
/** Writes outside the RAM indicate a larger chip if there are this many, and they exceed this share of all transfers. */
const [FEWEST_LOST_WRITES, LOST_SHARE] = [64, 1 / 4];
/** Set Page Address is 0xB0, with the page in the low four bits. */
const [SET_PAGE, PAGE_BITS] = [0xb0, 0x0f];
/** The page, the two halves of the column, and the first data byte. */
const STEPS_TO_START_A_PAGE = 4;

/**
 * Counts the distinct undefined commands that indicate another chip. Once drawing has begun, one lost byte can turn
 * data into commands. From then on, only a page address that is followed by data counts.
 */
function foreignCommands(undefinedAt: number[], ops: Op[], log: CommandLog): number {
  const isData = (op: number): boolean => ops[op].kind === 'data';
  const firstData = log.ops.findIndex(isData);
  const startsPage = (step: number): boolean =>
    (log.bytes[step] & ~PAGE_BITS) === SET_PAGE && log.ops.subarray(step, step + STEPS_TO_START_A_PAGE).some(isData);
  return new Set(undefinedAt.filter((step) => step < firstData || startsPage(step)).map((step) => log.bytes[step]))
    .size;
}

/** Counts the runs of data that wrap around their page once. */
function overlongRuns(ops: Op[], log: CommandLog): number {
  const { parameters: addresses, count } = log;
  let overlong = 0;
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && log.ops[end] === log.ops[first]) end++;
    if (!ops[log.ops[first]].writes) continue;
    const [length, width] = [end - first, addresses.subarray(first, end).indexOf(addresses[first], 1)];
    const wrapsAtPageEnd = width >= NARROWEST_PAGE && width <= WIDEST_PAGE;
    if (wrapsAtPageEnd && length > SHORTEST_OVERLONG_RUN * width && length < LONGEST_OVERLONG_RUN * width) overlong++;
  }
  return overlong;
}

/** A whole frame that is sent to one page is the firmware's fault, and does not indicate a wider chip. */
function holdsWholeFrame(overruns: number[]): boolean {
  const length = LONGEST_OVERLONG_RUN * WIDEST_PAGE;
  return overruns.some((step, index) => overruns[index + length] === step + length);
}

/** `overrun` is the rule for data past the last column, on a chip whose column stops there. */
export function isForeignToPagedChip(ops: Op[], { log, findings }: Recorder, overrun?: FaultId): boolean {
  const violations = [...findings.byRule.values()];
  const stepsOf = (id: FaultId | undefined): number[] =>
    violations.flatMap(({ rule, steps, count }) => (rule.id === id ? [...steps.subarray(0, count)] : []));
  const overruns = stepsOf(overrun);
  const lostWrites = stepsOf(ADDRESS_RANGE.id).length + (holdsWholeFrame(overruns) ? 0 : overruns.length);
  return (
    foreignCommands(stepsOf(UNDEFINED_COMMAND.id), ops, log) >= FEWEST_SIGNS ||
    overlongRuns(ops, log) >= FEWEST_SIGNS ||
    (lostWrites >= FEWEST_LOST_WRITES && lostWrites > LOST_SHARE * log.count)
  );
}
