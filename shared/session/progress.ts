// Did my change help? A capture held against the one that its file held before.
import { counted, listed } from '../base/text.ts';
import { idsIn } from '../explain/causes.ts';
import type { Opened } from './opened.ts';
import type { Overview, Progress } from './protocol.ts';

const overviewIn = ({ outcome }: Opened): Overview | undefined =>
  'overview' in outcome ? outcome.overview : undefined;

export const harmIn = (opened: Opened): number =>
  overviewIn(opened)?.causes.filter(({ weight }) => weight !== 'tolerated').length ?? Infinity;

/** A waived rule is no cause, but it was there. */
const allIds = ({ causes, findings }: Overview): string[] => [
  ...causes.flatMap(idsIn),
  ...findings.map(({ rule }) => rule),
];

export function progressOf(previous: Opened, next: Opened): Progress {
  const [before, after] = [previous, next].map(overviewIn);
  if (!before || !after) return { tone: 'inconclusive', text: 'one of the two is not understood' };
  const [were, are] = [before, after].map(allIds);
  const gone = before.causes.map(({ id }) => id).filter((id) => !are.includes(id));
  // A capture that cannot show a fault has not cured it.
  const isHidden = (id: string): boolean =>
    after.picture === 'unknown' ||
    after.unconfirmed.some(({ rule }) => rule === id) ||
    after.undecidedRules.includes(id);
  const [hidden, fixed] = [gone.filter(isHidden), gone.filter((id) => !isHidden(id))];
  const fresh = after.causes.filter(({ id }) => !were.includes(id));
  const staying = after.causes.filter((own) => own.weight !== 'tolerated' && !fresh.includes(own)).map(({ id }) => id);
  const be = ({ length }: string[]): string => (length > 1 ? 'are' : 'is');
  const parts = [
    fixed.length && `${listed(fixed)} ${be(fixed)} cured`,
    hidden.length && `this capture cannot tell whether ${listed(hidden)} ${be(hidden)} cured`,
    fresh.length && counted(fresh.length, 'new cause'),
    staying.length && `${listed(staying)} ${be(staying)} still there`,
  ].filter((part) => part !== 0);
  const isWorse = fresh.some(({ weight }) => weight !== 'tolerated');
  return {
    tone: isWorse ? 'fail' : staying.length ? 'warning' : after.picture === 'unknown' ? 'inconclusive' : 'pass',
    text: parts.join('; ') || 'no cause came or went',
  };
}
