// Did my change help? Compares a capture with the previous capture in the same file.
import { continuing } from '../base/text.ts';
import { idsIn } from '../explain/causes.ts';
import type { Opened } from './opened.ts';
import type { Overview, Progress } from './protocol.ts';

type Cause = Overview['causes'][number];

/** More titles would not fit on the line. */
const MOST_NAMED = 2;

function labelled(label: string, causes: Cause[]): string[] {
  const titles = causes.slice(0, MOST_NAMED).map(({ title }) => continuing(title));
  const rest = causes.length > MOST_NAMED ? `; and ${causes.length - MOST_NAMED} more` : '';
  return causes.length ? [`${label}: ${titles.join('; ')}${rest}`] : [];
}

const overviewIn = ({ outcome }: Opened): Overview | undefined =>
  'overview' in outcome ? outcome.overview : undefined;

export const harmIn = (opened: Opened): number =>
  overviewIn(opened)?.causes.filter(({ weight }) => weight !== 'tolerated').length ?? Infinity;

/** Includes waived rules, so that removing a waiver does not make an old fault look new. */
const allIds = ({ causes, findings }: Overview): string[] => [
  ...causes.flatMap(idsIn),
  ...findings.map(({ rule }) => rule),
];

export function progressOf(previous: Opened, next: Opened): Progress {
  const [before, after] = [previous, next].map(overviewIn);
  if (!before || !after) return { tone: 'inconclusive', text: 'One of the two captures could not be checked' };
  const [were, are] = [before, after].map(allIds);
  const gone = before.causes.filter(({ id }) => !are.includes(id));
  // A fault does not count as fixed if the new capture could not have shown it.
  const isHidden = ({ id }: Cause): boolean =>
    after.picture === 'unknown' ||
    after.unconfirmed.some(({ rule }) => rule === id) ||
    after.undecidedRules.includes(id);
  const [hidden, fixed] = [gone.filter(isHidden), gone.filter((cause) => !isHidden(cause))];
  const fresh = after.causes.filter(({ id }) => !were.includes(id));
  const staying = after.causes.filter((cause) => cause.weight !== 'tolerated' && !fresh.includes(cause));

  const parts = [
    ...labelled('Fixed', fixed),
    ...labelled('Unknown whether fixed', hidden),
    ...labelled('New', fresh),
    ...labelled('Not fixed', staying),
  ];
  const isWorse = fresh.some(({ weight }) => weight !== 'tolerated');
  return {
    tone: isWorse ? 'fail' : staying.length ? 'warning' : after.picture === 'unknown' ? 'inconclusive' : 'pass',
    text: parts.join('. ') || 'No fault was fixed, and no new fault was found',
  };
}
