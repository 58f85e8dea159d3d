// What the trial of a fix showed, for the terminal, the HTML report and the window.
import type { Analysis } from '../analysis/analysis.ts';
import { continuing, counted } from '../base/text.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import type { Cause } from '../explain/causes.ts';
import { onlyTurnsUnknown } from '../explain/trials.ts';
import type { FaultId } from '../findings/fault.ts';
import type { Module } from '../modules/module.ts';
import { findModule } from '../modules/registry.ts';

export interface AfterFix {
  /** How many pixels change, and at which moment if that is not the end. */
  says: string;
  /** The picture now, and the picture after the fix. Empty if no pixel changes. */
  pictures: { label: string; screen: Screen; module: Module }[];
}

export const ALSO_REMOVES = 'This fix also removes';

/** A fix may be to select another module, which can have another size. */
function moduleAfter({ edit }: Cause, { width, height }: Screen, present: Module): Module {
  const other = edit?.module ? findModule(edit.module) : present;
  return other.glass.width === width && other.glass.height === height ? other : present;
}

export function afterFixOf(cause: Cause, analysis: Analysis): AfterFix | undefined {
  if (!cause.tried) return undefined;
  const { changedPixels, before, after, at } = cause.tried;
  const moment = at === undefined ? '' : ` at ${analysis.formatTime(at)}`;
  if (onlyTurnsUnknown(cause.tried))
    return { says: `The capture does not show what the display would hold after this fix${moment}.`, pictures: [] };
  if (changedPixels === 0) {
    const caveat =
      cause.weight === 'risks' || (cause.weight === 'spoils' && cause.finding?.weight === 'risks')
        ? ' The replay cannot show what this fault does to a real display.'
        : '';
    return { says: `This fix changes no pixel of the replay${moment}.${caveat}`, pictures: [] };
  }
  const { module } = analysis;
  const labelled = (label: string, { on }: Screen): string => `${label}${on ? '' : ' (off)'}`;
  return {
    says: `This fix changes ${counted(changedPixels, 'pixel')} of the replay${moment}.`,
    pictures: [
      { label: labelled('Without this fix', before), screen: before, module },
      { label: labelled('After this fix', after), screen: after, module: moduleAfter(cause, after, module) },
    ],
  };
}

interface Consequences<Violation, Part> {
  findings: Violation[];
  diagnoses: Part[];
}

/** Splits the consequences of a cause into those that the trial of its fix removed, and the rest. */
export function byRemoval<Violation extends { rule: FaultId }, Part extends { id: FaultId }>({
  findings,
  diagnoses,
  tried,
}: Consequences<Violation, Part> & Pick<Cause, 'tried'>): Record<'removed' | 'rest', Consequences<Violation, Part>> {
  const those = (areRemoved: boolean): Consequences<Violation, Part> => {
    const belongs = (id: FaultId): boolean => (tried?.removes.includes(id) ?? false) === areRemoved;
    return {
      findings: findings.filter(({ rule }) => belongs(rule)),
      diagnoses: diagnoses.filter(({ id }) => belongs(id)),
    };
  };
  return { removed: those(true), rest: those(false) };
}

/** Each title once, to follow a colon. */
export const titlesOf = (faults: { title: string }[]): string =>
  [...new Set(faults.map(({ title }) => continuing(title)))].join('; ');
