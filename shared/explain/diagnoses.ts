// Asks the four questions, and gathers what the chips and their backpacks have to say of their own.
import type { Analysis } from '../analysis/analysis.ts';
import { backlightOf } from '../analysis/backlight.ts';
import type { Bench } from '../analysis/bench.ts';
import { textMistakes } from '../controllers/kit/text/mistakes.ts';
import { type Diagnosis, GARBLED, ODD_TEXT } from '../findings/diagnosis.ts';
import { denies, questionsInterpretation, EVERY_COMMAND } from '../findings/limitation.ts';
import { controllerOf } from '../modules/module.ts';
import { formatPinMap, isWiredAs, toPinMap } from '../wiring/pins.ts';
import { whyBlank } from './questions/blank.ts';
import { suitsAnother } from './questions/variants.ts';
import { didDataFill } from './questions/filling.ts';
import { diagnoseNacks } from './questions/nacks.ts';
import { readOtherwise } from './questions/rereading.ts';
import { stuckLines } from './questions/stuck-lines.ts';
import { whatUndid } from './questions/undoing.ts';

/** The bus shows only the driver's port map, never the board's. */
function unusualPort({ interpretation: { link, backpack } }: Bench): Diagnosis[] {
  const [common] = link.backpack?.wirings ?? [];
  if (!common || !backpack || link.bus !== 'i2c' || isWiredAs(backpack, common)) return [];
  return [
    {
      id: 'backpack-wiring',
      title: 'The driver’s port map is not the common one',
      isGuess: true,
      isMistake: true,
      step: 0,
      cause: `The driver takes the port to be wired as ${formatPinMap(toPinMap(backpack))}, and the screen here assumes that it is right. Most boards have ${formatPinMap(common)}; on those the backlight may work, but no text shows.`,
      fix: 'If the glass stays empty, give the driver the common map. If your board is wired as the driver thinks, confirm that with --map.',
    },
  ];
}

function darkBacklight(bench: Bench): Diagnosis[] {
  const light = backlightOf(bench);
  if (!light || light.wasOn) return [];
  return [
    {
      id: 'backlight-off',
      title: 'The backlight is never switched on',
      isGuess: true,
      cause: `The backpack’s ${light.pin} is low throughout. On most boards that leaves the backlight off, and a blue glass then looks blank.`,
      fix: `Keep ${light.pin} high in every write, as the driver’s backlight() does.`,
    },
  ];
}

const garbles = ({ explains }: Diagnosis): boolean => explains?.includes(GARBLED) ?? false;

/** `isPremature` if the glass is blank, and the capture may just have ended before anything was drawn. */
export function diagnose(analysis: Analysis): { diagnoses: Diagnosis[]; isPremature?: boolean } {
  const { detection, bench, run, limitations, findings, wording } = analysis;
  const hiding = limitations.filter((limitation) => limitation.headline && denies(limitation, EVERY_COMMAND));
  // What the capture lacks explains nonsense better than any slip does.
  if (!hiding.every(questionsInterpretation)) return { diagnoses: [] };
  if (controllerOf(analysis.module).standsIn === 'list') return { diagnoses: diagnoseNacks(analysis) };
  const { blank, isPremature } = whyBlank(analysis);
  const isNonsense =
    hiding.length > 0 ||
    blank !== undefined ||
    findings.some(
      ({ weight, occurrences }) => weight !== 'tolerated' && occurrences.rule.causes?.includes('undefined-level'),
    );
  const misread = (): Diagnosis[] => {
    const still = stuckLines(analysis, isNonsense);
    return still.length ? still : readOtherwise(analysis, blank !== undefined);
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
    findings.some(({ rule }) => rule === 'row-offset') ||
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
