// Did my change help? Compares a capture with the earlier captures in the same tab.
import type { Analysis } from '../analysis/analysis.ts';
import { continuing } from '../base/text.ts';
import { type Cause, idsIn } from '../explain/causes.ts';
import { explain } from '../explain/explanation.ts';
import type { Opened } from './opened.ts';
import type { Progress } from './protocol.ts';
import { isRetested } from './retest.ts';

/** A cause that is not yet known to be fixed, and the capture that had it. */
export interface OpenFault {
  cause: Cause;
  analysis: Analysis;
}

/** More titles would not fit on the line. */
const MOST_NAMED = 2;

function labelled(label: string, causes: Cause[]): string[] {
  const titles = causes.slice(0, MOST_NAMED).map(({ title }) => continuing(title));
  const rest = causes.length > MOST_NAMED ? `; and ${causes.length - MOST_NAMED} more` : '';
  return causes.length ? [`${label}: ${titles.join('; ')}${rest}`] : [];
}

const isHarmful = ({ weight }: Cause): boolean => weight !== 'tolerated';

export const harmIn = ({ results }: Opened): number =>
  results ? explain(results.analysis).causes.filter(isHarmful).length : Infinity;

/** Includes waived rules, so that removing a waiver does not make an old fault look new. */
const allIds = (analysis: Analysis): string[] => [
  ...explain(analysis).causes.flatMap(idsIn),
  ...analysis.findings.map(({ rule }) => rule),
];

function absentFrom(after: Analysis, faults: OpenFault[]): { fixed: OpenFault[]; untested: OpenFault[] } {
  const ids = allIds(after);
  const absent = faults.filter(({ cause }) => !ids.includes(cause.id));
  const fixed = absent.filter(({ cause, analysis }) => isRetested(cause, analysis, after));
  return { fixed, untested: absent.filter((fault) => !fixed.includes(fault)) };
}

/** A capture's own causes, and the earlier ones that it did not test. */
export function openFaultsAfter({ results }: Opened, earlier: OpenFault[]): OpenFault[] {
  if (!results) return earlier;
  const { analysis } = results;
  return [...explain(analysis).causes.map((cause) => ({ cause, analysis })), ...absentFrom(analysis, earlier).untested];
}

export function progressOf(previous: Opened, next: Opened, faults: OpenFault[]): Progress {
  const [before = faults.at(0)?.analysis, after] = [previous, next].map(({ results }) => results?.analysis);
  if (!before || !after) return { tone: 'inconclusive', text: 'One of the two captures could not be checked' };
  const { causes, picture } = explain(after);
  const { fixed, untested } = absentFrom(after, faults);
  const causesIn = (some: OpenFault[]): Cause[] => some.map(({ cause }) => cause);
  const were = [...allIds(before), ...causesIn(faults).flatMap(idsIn)];
  const fresh = causes.filter(({ id }) => !were.includes(id));
  const staying = causes.filter((cause) => isHarmful(cause) && !fresh.includes(cause));
  const isModuleChanged = before.module.id !== after.module.id;

  const parts = [
    ...(isModuleChanged ? [`The module changed from the ${before.module.name} to the ${after.module.name}`] : []),
    ...labelled('Fixed', causesIn(fixed)),
    ...labelled('Not tested by this capture', causesIn(untested)),
    ...labelled('New', fresh),
    ...labelled('Not fixed', staying),
  ];
  const isOpen = untested.length > 0 || isModuleChanged || picture === 'unknown';
  return {
    tone: fresh.some(isHarmful) ? 'fail' : staying.length ? 'warning' : isOpen ? 'inconclusive' : 'pass',
    text: parts.join('. ') || 'No fault was fixed, and no new fault was found',
    isModuleChanged,
  };
}
