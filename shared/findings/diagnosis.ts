import type { PinMap } from '../wiring/pins.ts';
import type { Edit } from './edit.ts';
import { declareFault, type Entry, type Fault, type FaultId, type Symptom } from './fault.ts';
import type { Weight } from './rule.ts';

export interface Advice {
  cause: string;
  fix: string;
}

/** A character's place on the display, counted from 0. */
export interface Place {
  row: number;
  column: number;
}

/** An explanation that goes beyond any single finding. */
export interface Diagnosis extends Advice {
  id: FaultId;
  title: string;
  /** Whether it is only the likeliest explanation, which the capture cannot prove. */
  isGuess: boolean;
  /** Whether it is a mistake of the firmware that the datasheet allows. */
  isMistake?: boolean;
  /** Left out: `spoils`, or `risks` for a guess. */
  weight?: Weight;
  /** What the user sees, where the title does not say it. */
  shows?: string;
  /** What its fix changes. The fix is tried, and whatever it removes is reported as a consequence. */
  edit?: Edit;
  /** Whether the controller gets other bytes than were meant, from `step` on. Those bytes can look like any mistake. */
  garbles?: boolean;
  /** Whether it only describes what is wrong with the picture. It is then a cause only if no other fault explains it. */
  isOutcome?: boolean;
  /** Whether it is the firmware's reaction to an answer of the real controller, which no edit can change. */
  followsAnswer?: boolean;
  /** The pixels that it leaves wrong or unknown. They rank a fault that has no edit. */
  pixels?: number;
  step?: number;
  /** The cells in which it shows. */
  cells?: Place[];
  /** Lines of fixed-width text that show the evidence. */
  evidence?: string[];
  /** For a difference from the expected picture: the ids of the transforms that give it, or the fault that causes it. */
  transforms?: string[];
  followsFrom?: FaultId;
  /** For such a difference: the symptoms whose setting its fix already gives. */
  settles?: Symptom[];
  /** The wiring under which the traffic makes sense. */
  rewiring?: PinMap;
  /** Set if that wiring only inverts a line that never changes. To use it would hide the fault, so it is not offered. */
  isLineHeld?: boolean;
  /** The id of a module that the traffic fits better. */
  module?: string;
  /** The variant that the user's display may be: another module, or other options. */
  suspects?: Pick<Edit, 'module'> | Edit['options'];
}

/** The text of one instance. `title` is left out where the fault's own will do. */
type Words = Advice & Partial<Pick<Diagnosis, 'title' | 'shows' | 'evidence'>>;
/** All of an instance that is not text, and so all that logic may read. */
export type Marks = Partial<Omit<Diagnosis, 'id' | keyof Words>>;

export const wiringToTry = ({ rewiring, isLineHeld }: Diagnosis): PinMap | undefined =>
  isLineHeld ? undefined : rewiring;

/** One way in which a fault shows. Its marks hold for every instance, unless the detector gives others. */
export interface Case<Facts> extends Marks {
  describe(facts: Facts): Words;
}

/** Makes the diagnosis from what a detector found. */
export interface Maker<Facts> {
  of(facts: Facts, marks?: Marks): Diagnosis;
}

/** A further case of a fault that is declared elsewhere, for a second detector or other facts. */
export function caseOf<Facts = void>({ id, title }: Fault, { describe, ...usual }: Case<Facts>): Maker<Facts> {
  return { of: (facts, marks) => ({ id, title, isGuess: false, ...usual, ...marks, ...describe(facts) }) };
}

/** Splits a declaration into its entry in the catalog, and the rest. */
export function parted<Given extends Entry>({ id, title, symptoms, traits, about, ...rest }: Given) {
  return [{ id, title, symptoms, traits, about } satisfies Entry, rest] as const;
}

export function defineDiagnosis<Facts = void>(declaration: Entry & Case<Facts>): Fault & Maker<Facts> {
  const [entry, usualCase] = parted(declaration);
  const fault = declareFault('diagnosis', entry);
  return { ...fault, ...caseOf(fault, usualCase) };
}
