// The first answer in words. It never promises more than the bus can show.
import { capitalised } from '../base/text.ts';
import type { Symptom } from '../findings/fault.ts';

export type Picture = 'sound' | 'at-risk' | 'spoiled' | 'unknown';

/** The JSON keeps its own spelling of these. */
export const PICTURE_WORDS: Record<Picture, string> = {
  sound: 'No fault found on the bus',
  'at-risk': 'At risk',
  spoiled: 'Corrupted',
  unknown: 'Unknown',
};

/** For a violation whose effect the replay cannot show. */
export const POSSIBLE_EFFECTS: Record<Symptom, string> = {
  blank: 'The display may stay blank',
  faint: 'The picture may be faint',
  inverted: 'The picture may be inverted',
  'red-blue-swapped': 'Red and blue may be swapped',
  'wrong-colours': 'The colours may be wrong',
  mirrored: 'The picture may be mirrored',
  'upside-down': 'The picture may be upside down',
  shifted: 'The picture may be shifted',
  'part-missing': 'Part of the picture may be missing',
  noise: 'Wrong characters or pixels may appear',
  flicker: 'The picture may flicker',
};

/** Joins lower-case clauses into one sentence with no full stop. */
export function sentenceOf(clauses: readonly string[]): string {
  const distinct = [...new Set(clauses)];
  return capitalised(
    distinct.length < 2 ? distinct.join('') : `${distinct.slice(0, -1).join(', ')}, and ${distinct.at(-1)}`,
  );
}
