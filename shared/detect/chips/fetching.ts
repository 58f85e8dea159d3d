import { READ, RS_HIGH, type Transfers } from '../../bus/transfers.ts';

const STATUS_VALUES = 3;
/** In bits of evidence against a display. */
const FETCH = 4;
export const MOST_FOR_FETCHES = 40;

/** A processor reads many values from both even and odd addresses. On a display one of the two is a status, with few values. */
export function fetching({ flags, values, count }: Transfers): number {
  const seen = [new Set<number>(), new Set<number>()];
  for (let step = 1; step < count; step++) {
    const isTurn = flags[step] & flags[step - 1] & READ && (flags[step] ^ flags[step - 1]) & RS_HIGH;
    if (isTurn) seen[flags[step] & RS_HIGH].add(values[step]);
  }
  return Math.min(MOST_FOR_FETCHES, FETCH * Math.max(0, Math.min(seen[0].size, seen[1].size) - STATUS_VALUES));
}
