// Asks the four questions, and gathers the diagnoses of the chips and their backpacks.
import type { Analysis } from '../analysis/analysis.ts';
import { CONTROL_BYTE } from '../bus/faults.ts';
import { OFF_SCREEN } from '../controllers/kit/faults.ts';
import { textMistakes } from '../controllers/kit/text/mistakes.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import { denies, EVERY_COMMAND, type Limitation, questionsInterpretation } from '../findings/limitation.ts';
import { controllerOf } from '../modules/module.ts';
import { darkBacklight, unusualPort } from './questions/backpack.ts';
import { whyBlank } from './questions/blank.ts';
import { didDataFill } from './questions/filling.ts';
import { diagnoseNacks } from './questions/nacks.ts';
import { readOtherwise } from './questions/rereading.ts';
import { foreignTraffic } from './questions/shared-bus.ts';
import { splitTransfers } from './questions/split-transfers.ts';
import { stuckLines } from './questions/stuck-lines.ts';
import { swappedNibbles } from './questions/swapped-nibbles.ts';
import { whatUndid } from './questions/undoing.ts';
import { suitsAnother } from './questions/variants.ts';
import { limitOf } from './violations.ts';

export interface Diagnosed {
  diagnoses: Diagnosis[];
  /** Whether the display is blank, and the capture may just have ended before anything was drawn. */
  isPremature?: boolean;
}

const hidingLimitations = ({ limitations }: Analysis): Limitation[] =>
  limitations.filter((limitation) => limitation.headline && denies(limitation, EVERY_COMMAND));

const areGarbled = (diagnoses: Diagnosis[]): boolean => diagnoses.some(({ garbles }) => garbles);

function diagnosesOfModel({ run, findings, wording }: Analysis): Diagnosis[] {
  const proved = run.findings.narrowedTo(findings.map(({ occurrences }) => occurrences));
  return run.model.diagnose?.(run.finalState, { log: run.log, findings: proved }, wording.when) ?? [];
}

/** Mistakes in what was sent. Garbled bytes can look like any of them, so they are not looked for in those. */
function mistakesIn(analysis: Analysis, blank: Diagnosis | undefined, isGarbled: boolean): Diagnosis[] {
  if (isGarbled) return blank ? [blank] : [];
  const { model, finalState, log } = analysis.run;
  return [
    ...suitsAnother(analysis),
    ...didDataFill(analysis),
    ...textMistakes(model, finalState, log, analysis.transfers, analysis.detection.isModuleGuessed),
    ...whatUndid(analysis, blank),
  ];
}

/** A chip's own account of what is drawn outside the panel names the fix, so the general one is left out. */
function withoutRepeats(mistakes: Diagnosis[], ofChips: Diagnosis[], { findings }: Analysis): Diagnosis[] {
  const named = [...ofChips.map(({ id }) => id), ...findings.map(({ rule }) => rule)];
  return named.includes(OFF_SCREEN.id) ? mistakes.filter(({ id }) => id !== OFF_SCREEN.id) : mistakes;
}

/** What the commands alone show. A trial asks this again of the edited capture. */
export function diagnoseCommands(analysis: Analysis): Diagnosed {
  if (hidingLimitations(analysis).length || controllerOf(analysis.module).standsIn === 'list') return { diagnoses: [] };
  const { blank, isPremature } = whyBlank(analysis);
  const ofModel = diagnosesOfModel(analysis);
  return {
    diagnoses: [...ofModel, ...withoutRepeats(mistakesIn(analysis, blank, areGarbled(ofModel)), ofModel, analysis)],
    isPremature,
  };
}

/** The one reason for a blank display that needs no model of the controller. */
function heldInReset(analysis: Analysis): Diagnosis[] {
  const { transfers, run } = analysis;
  const blank = transfers.count === transfers.events && run.bus.ignored.inReset > 0 && whyBlank(analysis).blank;
  return blank ? [blank] : [];
}

export function diagnose(analysis: Analysis): Diagnosed {
  if (!analysis.hasOwnLines) return diagnoseCommands(analysis);
  const { detection, bench, findings } = analysis;
  const hiding = hidingLimitations(analysis);
  // A capture limitation that hides commands is a likelier reason for nonsense than any slip of the firmware.
  if (!hiding.every(questionsInterpretation)) return { diagnoses: [] };
  if (controllerOf(analysis.module).standsIn === 'list')
    return { diagnoses: [...diagnoseNacks(analysis), ...heldInReset(analysis)] };
  const { blank, isPremature } = whyBlank(analysis);
  const isNonsense =
    hiding.length > 0 ||
    blank !== undefined ||
    findings.some(
      (finding) =>
        finding.weight !== 'tolerated' && finding.occurrences.rule.needs.everyPulse && !limitOf(finding, analysis),
    );
  const misread = (): Diagnosis[] => {
    const stuck = stuckLines(analysis, isNonsense);
    const slips = stuck.length ? stuck : readOtherwise(analysis, blank !== undefined);
    return slips.length ? slips : swappedNibbles(analysis);
  };
  if (hiding.length) return { diagnoses: misread() };

  const { port } = bench.signals;
  const ofChips = [
    ...((port && bench.interpretation.link.backpack?.diagnose?.(port, (time) => analysis.formatTime(time))) ?? []),
    ...(detection.isWiringGuessed ? unusualPort(bench) : []),
    ...diagnosesOfModel(analysis),
  ];
  // On I²C, RS is no line: a wrong control byte says all that a stuck RS would.
  const stuckBesides = (): Diagnosis[] =>
    ofChips.some(({ id }) => id === CONTROL_BYTE.id) ? [] : stuckLines(analysis, false);
  const splits = splitTransfers(analysis, ofChips);
  const ofBus = [
    ...diagnoseNacks(analysis),
    ...splits,
    ...(areGarbled([...splits, ...ofChips]) ? stuckBesides() : misread()),
  ];
  const mistakes = withoutRepeats(mistakesIn(analysis, blank, areGarbled([...ofChips, ...ofBus])), ofChips, analysis);
  return {
    diagnoses: [...ofBus, ...foreignTraffic(analysis), ...ofChips, ...mistakes, ...darkBacklight(bench)],
    isPremature,
  };
}
