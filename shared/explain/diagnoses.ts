// Asks the four questions, and gathers the diagnoses of the chips and their backpacks.
import type { Analysis } from '../analysis/analysis.ts';
import { UNDEFINED_LEVEL } from '../bus/rules.ts';
import { textMistakes } from '../controllers/kit/text/mistakes.ts';
import { type Diagnosis, GARBLED, ODD_TEXT } from '../findings/diagnosis.ts';
import { idsWith } from '../findings/fault.ts';
import { denies, questionsInterpretation, EVERY_COMMAND } from '../findings/limitation.ts';
import { controllerOf } from '../modules/module.ts';
import { darkBacklight, unusualPort } from './questions/backpack.ts';
import { whyBlank } from './questions/blank.ts';
import { suitsAnother } from './questions/variants.ts';
import { didDataFill } from './questions/filling.ts';
import { diagnoseNacks } from './questions/nacks.ts';
import { readOtherwise } from './questions/rereading.ts';
import { stuckLines } from './questions/stuck-lines.ts';
import { whatUndid } from './questions/undoing.ts';

const garbles = ({ explains }: Diagnosis): boolean => explains?.includes(GARBLED) ?? false;

/** `isPremature` if the display is blank, and the capture may just have ended before anything was drawn. */
export function diagnose(analysis: Analysis): { diagnoses: Diagnosis[]; isPremature?: boolean } {
  const { detection, bench, run, limitations, findings, wording } = analysis;
  const hiding = limitations.filter((limitation) => limitation.headline && denies(limitation, EVERY_COMMAND));
  // A capture limitation that hides commands is a likelier reason for nonsense than any slip of the firmware.
  if (!hiding.every(questionsInterpretation)) return { diagnoses: [] };
  if (controllerOf(analysis.module).standsIn === 'list') return { diagnoses: diagnoseNacks(analysis) };
  const { blank, isPremature } = whyBlank(analysis);
  const isNonsense =
    hiding.length > 0 ||
    blank !== undefined ||
    findings.some(
      ({ weight, occurrences }) => weight !== 'tolerated' && occurrences.rule.causes?.includes(UNDEFINED_LEVEL.id),
    );
  const misread = (): Diagnosis[] => {
    const stuck = stuckLines(analysis, isNonsense);
    return stuck.length ? stuck : readOtherwise(analysis, blank !== undefined);
  };
  if (hiding.length) return { diagnoses: misread() };

  const { model, finalState, log } = run;
  const { port } = bench.signals;
  const proved = run.findings.narrowedTo(findings.map(({ occurrences }) => occurrences));
  const ofChips = [
    ...((port && bench.interpretation.link.backpack?.diagnose?.(port, (time) => analysis.formatTime(time))) ?? []),
    ...(detection.isWiringGuessed ? unusualPort(bench) : []),
    ...(model.diagnose?.(finalState, { log, findings: proved }, wording.when) ?? []),
  ];
  const ofBus = [...diagnoseNacks(analysis), ...(ofChips.some(garbles) ? stuckLines(analysis, false) : misread())];
  // Garbled or misplaced bytes can look like any mistake.
  const isGarbled = [...ofChips, ...ofBus].some(garbles);
  const ofLedger = isGarbled ? [] : [...suitsAnother(analysis), ...didDataFill(analysis)];
  const isTextExplained =
    isGarbled ||
    findings.some(({ rule }) => idsWith('misplaces-rows').includes(rule)) ||
    [...ofChips, ...ofLedger].some(({ explains }) => explains?.includes(ODD_TEXT));
  const ofText = isTextExplained
    ? []
    : textMistakes(model, finalState, log, run.bus.transfers, detection.isModuleGuessed);
  const ofState = isGarbled ? (blank ? [blank] : []) : whatUndid(analysis, blank);
  return {
    diagnoses: [...ofBus, ...ofChips, ...ofLedger, ...ofText, ...ofState, ...darkBacklight(bench)],
    isPremature,
  };
}
