// Why no dot is on at the end.
import type { Analysis } from '../../analysis/analysis.ts';
import { continuing, counted, hex } from '../../base/text.ts';
import { MISSING_ACK } from '../../bus/faults.ts';
import { EVENT, GAP, POWER_OFF, READ, RESET_STARTS } from '../../bus/transfers.ts';
import type { Blank } from '../../controllers/kit/controller.ts';
import { BLANK, BUSY, NO_TRAFFIC, OFF_SCREEN } from '../../controllers/kit/faults.ts';
import { PIXEL_ON, PIXEL_UNKNOWN } from '../../controllers/kit/screen.ts';
import { caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import { forEachWrite, hiddenAddresses, IDLE_AT_END, silenceOf, WORDS_IN_A_PIXEL } from '../ledger.ts';

type Reason = Blank & Pick<Diagnosis, 'step' | 'weight'>;

/** The reasons that hold for any controller. A chip's model gives its own. */
const REASONS = {
  notAcknowledged: (): Reason => ({
    cause: 'Nothing answers at its address.',
    fix: 'Check the address, the supply and the pull-ups.',
    follows: [MISSING_ACK.id],
  }),
  neverPowered: (): Reason => ({
    cause: 'VDD is low whenever the strobe pulses.',
    fix: 'Check the supply, and its probe.',
  }),
  alwaysInReset: (pulses: number): Reason => ({
    cause: `The controller is held in reset: RES is low for all ${counted(pulses, 'pulse')}.`,
    fix: 'Drive RES high after the reset pulse.',
  }),
  neverSelected: (pulses: number): Reason => ({
    cause: `The module is never selected: CS is high for all ${counted(pulses, 'pulse')}.`,
    fix: 'Drive CS low during each transfer, or tie it low.',
  }),
  noStrobe: (): Reason => ({
    cause: 'The strobe never pulses, so the controller was never initialised.',
    fix: 'Check that the strobe’s pin is an output, and that the capture covers the traffic.',
    isGuess: true,
  }),
  endsInReset: (): Reason => ({
    cause: 'The controller is held in reset: RES went low and stayed low.',
    fix: 'Drive RES high, and initialise the display again.',
  }),
  endsUnpowered: (): Reason => ({
    cause: 'The supply is off at the end of the capture.',
    fix: 'Look at an earlier moment.',
    weight: 'risks',
  }),
  drawnOffScreen: (): Reason => ({
    cause: 'The picture was written off the glass: to RAM that the display does not show.',
    fix: 'Check the addresses against the glass, and any shift, start line or home address.',
    follows: [OFF_SCREEN.id, 'one-line-mode', 'row-overflow'],
  }),
  onlyCleared: (): Reason => ({
    cause: 'The display is on, but all that it shows has been cleared.',
    fix: 'If something should show, write it after the clear, not before.',
    follows: ['text-in-cgram', BUSY.id],
  }),
  clearedAfterDrawing: (command: string, when: string): Reason => ({
    cause: `The display is on, but what was drawn has been cleared. That begins with “${command}” at ${when}.`,
    fix: 'If something should show, write it after the clear, not before.',
  }),
};

interface Facts {
  reason: Reason;
  /** A command that would light the display, and the command that took it as a parameter. */
  swallowed?: { step: number; code: number; when: string; takenBy: string };
  /** The read after which the firmware stops for good. */
  lastRead?: string;
}

const BLANK_AT_END = caseOf(BLANK, {
  describe({ reason, swallowed, lastRead }: Facts) {
    const [firstClause] = reason.cause.split(/[:.]|, so /);
    const sentences = [reason.cause];
    let { fix } = reason;
    if (swallowed) {
      const { code, when, takenBy } = swallowed;
      sentences.push(`${hex(code)} is sent at ${when}, but is taken as an operand: “${takenBy}”.`);
      fix = 'Give that command its operand.';
    }
    if (lastRead) {
      sentences.push(`The firmware stops after “${lastRead}”, so it probably did not get the answer that it wanted.`);
      fix = 'Find what the driver expects of that read. It may be for another chip.';
    }
    return {
      title: 'Why the glass is blank',
      shows: `Nothing shows: ${continuing(firstClause)}`,
      cause: sentences.join(' '),
      fix,
    };
  },
});

function whyNothingArrived({ run: { bus, nacks } }: Analysis): Reason | undefined {
  const { unpowered, inReset, deselected } = bus.ignored;
  if (nacks.length) return REASONS.notAcknowledged();
  if (unpowered) return REASONS.neverPowered();
  if (inReset) return REASONS.alwaysInReset(inReset);
  return deselected ? REASONS.neverSelected(deselected) : undefined;
}

/** The last write of more than a clearing, and the first clearing after it; -1 for none. */
function lastDrawing({ run, model }: Analysis): { drawn: number; cleared: number } {
  let [drawn, cleared] = [-1, -1];
  forEachWrite(run, 0, (_, span, step) => {
    if (span <= WORDS_IN_A_PIXEL && run.log.bytes[step] !== (model.clearedWord ?? 0)) [drawn, cleared] = [step, -1];
    else if (cleared < 0 && (span > WORDS_IN_A_PIXEL || !model.cell)) cleared = step;
  });
  return { drawn, cleared };
}

/** The command that the advice asks for was sent, and taken as the operand of the one before it. */
function swallowedCommand(
  { run: { log }, transfers, commands, commandLevel, wording }: Analysis,
  reason: Reason,
): Facts['swallowed'] {
  const codes = (reason.fix.match(/0x[\dA-F]{2}/g) ?? []).map(Number);
  const step = log.bytes.findLastIndex(
    (byte, own) =>
      codes.includes(byte) &&
      own > 0 &&
      commands.kindOf(own - 1) === 'lead' &&
      [own - 1, own].every((at) => transfers.flags[at] === commandLevel),
  );
  if (step < 0 || codes.length > 2 || commands.kindOf(step) !== 'command') return undefined;
  return { step, code: log.bytes[step], when: wording.when(step), takenBy: wording.command(step) };
}

function whyDark(analysis: Analysis, { drawn, cleared }: ReturnType<typeof lastDrawing>): Reason | undefined {
  const { model, run, transfers, wording } = analysis;
  const last = transfers.flags[transfers.count - 1] & EVENT;
  if (last & RESET_STARTS) return REASONS.endsInReset();
  if (last & POWER_OFF) return REASONS.endsUnpowered();
  const ofChip = model.whyBlank(run.finalState, run.log);
  if (ofChip || !analysis.lastDrawing.on) return ofChip;
  if (hiddenAddresses(run).length) return REASONS.drawnOffScreen();
  // A capture that began late cannot show that the display is blank.
  if (analysis.lastDrawing.dots.includes(PIXEL_UNKNOWN)) return undefined;
  if (drawn < 0 || cleared < 0) return REASONS.onlyCleared();
  return {
    ...REASONS.clearedAfterDrawing(wording.command(cleared), wording.when(cleared)),
    step: cleared,
    // A capture may stop between a clear and the next picture.
    weight: silenceOf(analysis) < IDLE_AT_END ? 'risks' : 'spoils',
  };
}

/** `isPremature` if the capture may just have ended before the firmware drew anything. */
export function whyBlank(analysis: Analysis): { blank?: Diagnosis; isPremature?: boolean } {
  const { transfers, wording, findings } = analysis;
  const isSilent = transfers.count === transfers.events;
  // The strobes may all have fallen into a gap.
  if (isSilent ? transfers.flags.includes(GAP) : analysis.lastDrawing.dots.includes(PIXEL_ON)) return {};
  const drawing = lastDrawing(analysis);
  const found = isSilent ? whyNothingArrived(analysis) : whyDark(analysis, drawing);
  if (!found && !isSilent) return {};
  const reason = found ?? REASONS.noStrobe();
  const swallowed = swallowedCommand(analysis, reason);
  const [lastStep, drewNothing, isIdle] = [transfers.count - 1, drawing.drawn < 0, silenceOf(analysis) >= IDLE_AT_END];
  // Firmware that stops for good after a read did not get the answer that it expected.
  const givesUp = drewNothing && isIdle && (transfers.flags[lastStep] & READ) !== 0;
  const harmful = findings.filter(({ weight }) => weight !== 'tolerated').map(({ rule }) => rule);
  const blank = BLANK_AT_END.of(
    { reason, swallowed, lastRead: givesUp ? wording.command(lastStep) : undefined },
    {
      isGuess: reason.isGuess ?? false,
      weight: reason.weight,
      step: givesUp ? lastStep : (swallowed?.step ?? reason.step),
      explains: isSilent ? [NO_TRAFFIC.id] : [],
      follows: givesUp ? harmful : reason.follows,
    },
  );
  return { blank, isPremature: isSilent ? !found : drewNothing && !isIdle };
}
