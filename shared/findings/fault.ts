// The catalog of faults. Each rule, diagnosis and capture limitation enters it by being declared, beside its detector.

/** What a user can see on the real display. */
export const SYMPTOMS = [
  'blank',
  'faint',
  'inverted',
  'red-blue-swapped',
  'wrong-colours',
  'mirrored',
  'upside-down',
  'shifted',
  'part-missing',
  'noise',
  'flicker',
] as const;
export type Symptom = (typeof SYMPTOMS)[number];
export const isSymptom = (id: unknown): id is Symptom => SYMPTOMS.some((symptom) => symptom === id);

/** What generic code may know of a fault without naming it. */
export type Trait =
  /** Sends data elsewhere or keeps it back, so part of the screen may stay unwritten. */
  | 'misplaces-data'
  /** Is a code that the controller does not have. One stray byte is enough for it. */
  | 'unknown-code'
  /** Is reported once, but affects every transfer. */
  | 'lasts-throughout';

declare const DECLARED: unique symbol;
/** A bare string is no id, so a fault can only be named by importing it. */
export type FaultId = string & { readonly [DECLARED]: true };

/** A symbol of a timing table is the id of its rule. */
export const idOfSymbol = (symbol: string): FaultId => symbol as FaultId;

/** What `lcd-replay explain` and the manual say of a fault, whatever the capture. Each field is whole sentences. */
export interface About {
  meaning: string;
  /** What the user sees on the display. */
  seen: string;
  /** How it is found in a capture. */
  method: string;
  fix: string;
}

export interface Fault {
  kind: 'rule' | 'diagnosis' | 'limitation';
  id: FaultId;
  title: string;
  symptoms: readonly Symptom[];
  traits?: readonly Trait[];
  about: About;
}

/** A fault as its author writes it. */
export type Entry = Omit<Fault, 'kind' | 'id'> & { id: string };

const declared = new Map<string, Fault>();

export function declareFault<Given extends Entry>(kind: Fault['kind'], entry: Given): Omit<Given, 'id'> & Fault {
  if (declared.has(entry.id)) throw new Error(`The fault "${entry.id}" is declared twice.`);
  const fault = { ...entry, kind, id: entry.id as FaultId };
  declared.set(fault.id, fault);
  return fault;
}

/** Those whose files have been loaded. `explain/catalog.ts` loads them all. */
export const declaredFaults = (): Fault[] => [...declared.values()];

export const declaredFault = (id: string): Fault | undefined => declared.get(id);
