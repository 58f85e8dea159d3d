import { formatAtLeast, formatDuration } from '../base/units.ts';
import { declareFault, type Entry, type Fault } from './fault.ts';

export type Severity = 'error' | 'warning';

/**
 * What something does to the picture. `spoils`: by the model, the display does not show what was drawn. `risks`: it may
 * not. `tolerated`: popular drivers do the same, or no picture that stays is touched.
 */
export const WEIGHTS = ['spoils', 'risks', 'tolerated'] as const;
export type Weight = (typeof WEIGHTS)[number];

export const heaviest = (weights: readonly Weight[]): Weight =>
  WEIGHTS.find((weight) => weights.includes(weight)) ?? 'tolerated';

/** One violation. Rules about a moment have only `step` and `detail`; rules about an interval have all. */
export interface Occurrence {
  /** The transfer that it belongs to. */
  step: number;
  /** A number that the rule chose, to word its explanation with. */
  detail: number;
  from: number;
  to: number;
  limit: number;
}

export interface Wording {
  /** The command that a step is part of, in words. */
  command(step: number): string;
  /** The moment of a step, in the file's own time. */
  when(step: number): string;
  /** For each value of `detail`, the occurrence with the least margin; worst first. */
  worstOfEachDetail(): Occurrence[];
  resolution: number;
}

/** What the capture must show for a violation of a rule to be proved. */
export interface Needs {
  /** Left out: both the module and the wiring must be certain. I²C proves its wiring, so `nothing` is enough there. */
  interpretation?: 'wiring' | 'nothing';
  /** Lines whose levels must be known, as bits of `LINE`. */
  lines?: number;
  /** The controller's state that must have been seen rather than assumed, as bits of its `facts`. */
  facts?: number;
  /** Whether a pulse that the analyzer missed could explain the violation. */
  everyPulse?: boolean;
}

/** How the waits that a rule checks appear in the timing table: one row for each thing that is waited after. */
export interface Wait {
  name: string;
  /** What starts the wait, such as "Clear Display" or "reset". */
  after(occurrence: Occurrence): string;
  /** Set where no datasheet states the time. */
  isInferred?: boolean;
  /** What ends the wait. Left out: the next transfer. */
  until?: string;
  /** The same number for all details whose waits start with the same thing. Left out: each detail has its own row. */
  startOf?(detail: number): number;
}

/** A fault that violates a datasheet. Its typed facts are each `Occurrence`, from which `what` and `fix` make the text. */
export interface Rule extends Fault {
  severity: Severity;
  /** Where the datasheet says so. */
  section: string;
  effect: string;
  needs: Needs;
  what(worst: Occurrence, wording: Wording): string;
  fix(worst: Occurrence, wording: Wording): string;
  /** Of a violation beyond what drivers are known to get away with. Left out: `risks`. */
  weight?: Weight | ((occurrence: Occurrence) => Weight);
  /** Whether it rests on something that the bus cannot show, such as the variant of the panel. */
  isGuess?: boolean;
  /** What the user then sees, where the title does not say it. */
  shows?: string;
  /** Whether the transfer itself may have been lost or garbled, so that its pixels are marked. */
  corrupts?: boolean;
  /** How much a violation speaks against a guessed module. Left out: 2, or 0 if it is tolerated. */
  misfitPoints?: number;
  wait?: Wait;
}

export type WaitRule = Rule & { wait: Wait };

export const startOfWait = ({ wait }: WaitRule, detail: number): number => wait.startOf?.(detail) ?? detail;

type RuleParts = Omit<Rule, keyof Fault>;

/**
 * Declares a rule. Where chips share it, or one chip's variants cite different pages, the declaration leaves those
 * parts out, and each chip completes a copy: `{ ...BUSY, section, what, fix }`.
 */
export function defineRule<Given extends keyof (RuleParts & Entry)>(
  entry: Entry & Partial<RuleParts> & Record<Given, unknown>,
): Fault & Required<Pick<RuleParts, Given & keyof RuleParts>> {
  return declareFault('rule', entry) as Fault & Required<Pick<RuleParts, Given & keyof RuleParts>>;
}

export const weightOf = ({ weight = 'risks' }: Rule, occurrence: Occurrence): Weight =>
  typeof weight === 'function' ? weight(occurrence) : weight;

export const measured = ({ from, to }: Occurrence): string => formatDuration(to - from);
export const required = ({ limit }: Occurrence): string => formatDuration(limit);

/** The whole required time, rounded up. Advice gives this and not the difference, so that one change is enough. */
export const atLeast = (time: number): string => `at least ${formatAtLeast(time)}`;
