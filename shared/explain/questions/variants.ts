// What would another variant of the module show? The bus cannot tell some variants apart, but the user can, by looking.
import type { Analysis } from '../../analysis/analysis.ts';
import { replayWith } from '../../analysis/edited.ts';
import type { Finding } from '../../analysis/findings.ts';
import { valueOf } from '../../analysis/setup.ts';
import { continuing } from '../../base/text.ts';
import type { OptionValues } from '../../controllers/kit/controller.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import { textMistakes } from '../../controllers/kit/text/mistakes.ts';
import { memberSuggested } from '../../detect/chips/members.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { FaultId } from '../../findings/fault.ts';
import { WEIGHTS } from '../../findings/rule.ts';
import { confusedWith } from '../../modules/confused.ts';
import { cellOf, controllerOf, linksOf, type Module } from '../../modules/module.ts';
import { isOfTheBytes } from '../violations.ts';

/** Enough for two frames of the largest colour display, and for many of any other. A board's fault shows in the first. */
const [MOST_STEPS_IN_COLOUR, MOST_STEPS] = [400_000, 40_000];
const SYMPTOMS_TOLD = 3;

export interface ModuleVariant {
  module: Module;
  /** Where it is the same module, with a pin strapped otherwise. */
  options?: OptionValues;
  /** The rules and diagnoses that the traffic would then have. */
  ids: FaultId[];
  shows: string;
  fix: string;
  screen: Screen;
}

interface Trouble {
  id: FaultId;
  shows: string;
  fix: string;
  /** Whether it is one that the user could see. */
  isVisible: boolean;
}

function troublesOn(
  original: Analysis,
  module: Module,
  options?: OptionValues,
): { troubles: Trouble[]; screen: () => Screen } {
  const to = Math.min(original.transfers.count, controllerOf(module).isColour ? MOST_STEPS_IN_COLOUR : MOST_STEPS);
  const edit = { module: module === original.module ? undefined : module.id, options: { ...options } };
  const { analysis } = replayWith(original, edit, { from: 0, to });
  const { model, findings, transfers } = analysis;
  const { log, finalState: state } = analysis.run;
  const proved = analysis.run.findings.narrowedTo(findings.map(({ occurrences }) => occurrences));
  const diagnoses = [
    ...model.registers(state).flatMap(({ fault }) => (typeof fault === 'object' ? fault : [])),
    ...(model.diagnose?.(state, { log, findings: proved }, analysis.wording.when) ?? []).filter(
      ({ isMistake }) => isMistake,
    ),
    ...textMistakes(model, state, log, transfers, false),
  ];
  const troubles = [
    ...findings
      .toSorted((a, b) => WEIGHTS.indexOf(a.weight) - WEIGHTS.indexOf(b.weight))
      .map(({ rule: id, title, fix, weight, occurrences }) => ({
        id,
        shows: occurrences.rule.shows ?? title,
        fix,
        isVisible: weight !== 'tolerated' && occurrences.rule.shows !== undefined,
      })),
    ...diagnoses.map(({ id, title, shows = title, fix }) => ({ id, shows, fix, isVisible: true })),
  ];
  return { troubles, screen: () => analysis.screenOf(state) };
}

const isOnBusOf = ({ bench }: Analysis, other: Module): boolean =>
  linksOf(other).some(({ name }) => name === bench.interpretation.link.name);

/** `known` are the ids of what is wrong on this board too. */
export function variantsOf(analysis: Analysis, known: readonly FaultId[]): ModuleVariant[] {
  const { module, bench } = analysis;
  const strapped = controllerOf(module).options.flatMap((option) =>
    'strap' in option && valueOf(bench.options, option) === undefined
      ? (option.strap?.choices ?? []).map((value) => ({ module, options: { [option.key]: value } }))
      : [],
  );
  const others: Pick<ModuleVariant, 'module' | 'options'>[] = [
    ...confusedWith(module)
      .filter((other) => isOnBusOf(analysis, other))
      .map((other) => ({ module: other })),
    ...strapped,
  ];
  return others.flatMap((other) => {
    const { troubles, screen } = troublesOn(analysis, other.module, other.options);
    // Only what can be seen tells two boards apart.
    const visible = [
      ...new Map(
        troubles
          .filter(({ id, isVisible }) => isVisible && !known.includes(id))
          .map((trouble) => [trouble.id, trouble]),
      ).values(),
    ];
    const told = visible.slice(0, SYMPTOMS_TOLD);
    if (told.length === 0) return [];
    const shows = told.map((trouble) => continuing(trouble.shows)).join('; ');
    return [
      {
        ...other,
        ids: visible.map(({ id }) => id),
        shows,
        fix: told.map(({ fix }) => fix).join(' '),
        screen: screen(),
      },
    ];
  });
}

interface BetterFit {
  named: Module;
  better: Module;
  /** The violations that the better module would not have, the worst first. */
  fixed: Finding[];
}

function describeBetterFit({ named, better, fixed }: BetterFit, change: string) {
  return {
    shows: fixed[0].occurrences.rule.shows,
    cause: `The traffic suits the “${better.name}” better than the selected “${named.name}”.`,
    fix: `If you have the “${better.name}”, select that module. Otherwise ${change}. ${fixed[0].fix}`,
  };
}

export const OTHER_CHIP = defineDiagnosis({
  id: 'other-chip',
  title: 'The driver is for another controller',
  symptoms: ['blank', 'shifted', 'noise', 'wrong-colours'],
  about: {
    meaning: 'The traffic suits another controller better than the controller of the module that you selected.',
    seen: 'The picture is shifted, garbled or missing, depending on how the two controllers differ.',
    method:
      'The capture is replayed on a module with the other controller, where violations go away and no visible fault is added.',
    fix: 'If you have the other controller, select its module. Otherwise use a driver for your controller.',
  },
  isGuess: true,
  describe: (facts: BetterFit) => ({
    title: `The driver is for the ${controllerOf(facts.better).name}`,
    ...describeBetterFit(facts, `use a driver for the ${controllerOf(facts.named).name}`),
  }),
});

export const BOARD_VARIANT = defineDiagnosis({
  id: 'board-variant',
  title: 'The driver is configured for another variant of the module',
  symptoms: ['shifted', 'part-missing', 'red-blue-swapped', 'inverted'],
  about: {
    meaning:
      'Modules with the same controller differ in size, offsets and colour order. The traffic suits another variant better than the module that you selected.',
    seen: 'The picture is shifted or cut off, or has the wrong colours.',
    method: 'The capture is replayed on the other variant, where violations go away and no visible fault is added.',
    fix: 'If you have the other variant, select its module. Otherwise configure the driver for your variant.',
  },
  isGuess: true,
  describe: (facts: BetterFit) => describeBetterFit(facts, 'configure the driver for your variant'),
});

/** Where the module was named and the traffic suits another better, the violations that the other module would not have are one cause. */
export function suitsAnother(analysis: Analysis): Diagnosis[] {
  const { module, detection, capture } = analysis;
  const violations = analysis.findings.filter((finding) => !finding.waived && isOfTheBytes(finding, analysis));
  if (detection.isModuleGuessed || violations.every(({ weight }) => weight === 'tolerated')) return [];
  const suggested = memberSuggested(capture, detection.interpretation);
  // A character module's size does not show in its init sequence.
  const others =
    suggested && suggested.id !== module.id
      ? [suggested]
      : cellOf(module)
        ? []
        : confusedWith(module).filter((other) => isOnBusOf(analysis, other));
  return others.flatMap((other) => fixedOn(analysis, other, violations)).slice(0, 1);
}

function fixedOn(analysis: Analysis, other: Module, violations: Finding[]): Diagnosis[] {
  const { module } = analysis;
  const harmful = violations.filter(({ weight }) => weight !== 'tolerated');
  const { troubles } = troublesOn(analysis, other);
  const isNew = ({ id, isVisible }: Trouble): boolean => isVisible && !violations.some(({ rule }) => rule === id);
  const absent = harmful.filter(({ rule }) => !troubles.some(({ id }) => id === rule));
  if (absent.length === 0 || troubles.some(isNew)) return [];
  // A replay alone does not repeat what the bus's decoder found.
  const here = troublesOn(analysis, module).troubles;
  const fixed = absent
    .filter(({ rule }) => here.some(({ id }) => id === rule))
    .sort((one, other) => WEIGHTS.indexOf(one.weight) - WEIGHTS.indexOf(other.weight));
  if (fixed.length === 0) return [];
  const isOtherChip = module.controller !== other.controller && !controllerOf(module).cell;
  // With no step, a fix of the firmware can explain it away. That is better than a picture of another size.
  const step = other.glass.width === module.glass.width ? 0 : undefined;
  const marks = { module: other.id, edit: { module: other.id }, step };
  return [(isOtherChip ? OTHER_CHIP : BOARD_VARIANT).of({ named: module, better: other, fixed }, marks)];
}
