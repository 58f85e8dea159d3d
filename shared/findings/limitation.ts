// Each stage names what the capture does not show, and each rule names what it needs. `weigh` compares the two.
import { DATA_LINES, LINE } from '../wiring/roles.ts';
import { type Advice, type Diagnosis, parted } from './diagnosis.ts';
import { declareFault, type Entry, type Fault } from './fault.ts';
import type { Occurrences } from './occurrences.ts';
import type { Needs } from './rule.ts';

/** What it takes to know which commands the controller got. */
export const EVERY_COMMAND = { lines: DATA_LINES | LINE.RW, everyPulse: true } as const satisfies Needs;

/** Something that the capture does not show. `cause` says why, and `fix` names the capture that would settle it. */
export interface Limitation extends Diagnosis {
  /** What it makes uncertain. An uncertain wiring makes the module uncertain too. */
  denies: Omit<Needs, 'interpretation'> | 'wiring' | 'module';
  /** The steps that it covers: from the first up to, but not including, the second. Left out: all. */
  steps?: [number, number];
  /**
   * For a limitation that may also hide violations, and so rules out a pass: a lower-case clause for the two answers.
   * Such a limitation is always reported. Any other is reported only beside a violation that it leaves unconfirmed,
   * unless it `isWorthTelling`.
   */
  headline?: string;
  isWorthTelling?: boolean;
}

type Words = Advice & Partial<Pick<Limitation, 'title' | 'headline' | 'evidence'>>;
export type Marks = Partial<Omit<Limitation, 'id' | keyof Words>>;

export interface LimitationCase<Facts> extends Marks {
  describe(facts: Facts): Words;
}

export interface LimitationMaker<Facts> {
  of(facts: Facts, marks?: Marks): Limitation;
}

/** A further case of a limitation that is declared elsewhere, for a second detector or other facts. */
export function limitationCase<Facts = void>(
  { id, title }: Fault,
  { describe, ...usual }: LimitationCase<Facts>,
): LimitationMaker<Facts> {
  return { of: (facts, marks) => ({ id, title, isGuess: false, denies: {}, ...usual, ...marks, ...describe(facts) }) };
}

export function defineLimitation<Facts = void>(
  declaration: Entry & LimitationCase<Facts>,
): Fault & LimitationMaker<Facts> {
  const [entry, usualCase] = parted(declaration);
  const fault = declareFault('limitation', entry);
  return { ...fault, ...limitationCase(fault, usualCase) };
}

export interface Unconfirmed {
  occurrences: Occurrences;
  /** The limitation that covers the first of them. */
  limitation: Limitation;
}

export const isTold = ({ headline, isWorthTelling }: Limitation): boolean => Boolean(headline ?? isWorthTelling);
export const questionsInterpretation = ({ denies }: Limitation): boolean => typeof denies === 'string';
export const unknownLines = ({ denies }: Limitation): number => (typeof denies === 'string' ? 0 : (denies.lines ?? 0));

export function denies(
  { denies: denied }: Limitation,
  { interpretation, lines = 0, facts = 0, everyPulse }: Needs,
): boolean {
  if (denied === 'module') return interpretation === undefined;
  if (denied === 'wiring') return interpretation !== 'nothing';
  return Boolean((denied.lines ?? 0) & lines || (denied.facts ?? 0) & facts || (denied.everyPulse && everyPulse));
}

/** Splits each rule's violations into those that the capture proves and those that it does not. */
export function weigh(
  violations: Iterable<Occurrences>,
  limitations: readonly Limitation[],
): { proved: Occurrences[]; unconfirmed: Unconfirmed[] } {
  const proved: Occurrences[] = [];
  const unconfirmed: Unconfirmed[] = [];
  for (const all of violations) {
    const relevant = limitations.filter((limitation) => denies(limitation, all.rule.needs));
    const limitationAt = (step: number): Limitation | undefined =>
      relevant.find(({ steps }) => !steps || (step >= steps[0] && step < steps[1]));
    // With millions of violations, the two usual cases must not copy them.
    const [sure, unsure] = !relevant.length
      ? [all]
      : relevant.some(({ steps }) => !steps)
        ? [undefined, all]
        : all.parted((step) => !limitationAt(step));
    if (sure?.count) proved.push(sure);
    const limitation = unsure?.count && limitationAt(unsure.steps[0]);
    if (unsure && limitation) unconfirmed.push({ occurrences: unsure, limitation });
  }
  return { proved, unconfirmed };
}
