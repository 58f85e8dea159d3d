// Why no pixel is on at the end.
import type { Analysis } from '../../analysis/analysis.ts';
import { capitalised, counted, hex } from '../../base/text.ts';
import { EVENT, GAP, POWER_OFF, READ, RESET_STARTS } from '../../bus/transfers.ts';
import type { Blank } from '../../controllers/kit/controller.ts';
import { BLANK } from '../../controllers/kit/faults.ts';
import { PIXEL_ON, PIXEL_UNKNOWN } from '../../controllers/kit/screen.ts';
import { caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../findings/edit.ts';
import { controllerOf } from '../../modules/module.ts';
import { specOf } from '../../wiring/pin-spec.ts';
import type { Pin } from '../../wiring/pins.ts';
import { forEachWrite, hiddenAddresses, IDLE_AT_END, silenceOf, WORDS_IN_A_PIXEL } from '../ledger.ts';

type Reason = Blank & Pick<Diagnosis, 'step' | 'weight'>;

const DRAW_AFTER_CLEARING = 'If something should show, draw it after clearing the screen.';

/** The reasons that hold for any controller. Each chip's model adds those of its registers. */
const REASONS = {
  notAcknowledged: (): Reason => ({
    brief: 'the display does not answer on I²C',
    cause: 'Every frame to the display’s address gets a NACK.',
    fix: 'Check the I²C address, the supply and the pull-ups.',
  }),
  neverPowered: (): Reason => ({
    brief: 'the module has no supply',
    cause: 'VDD is low during every transfer.',
    fix: 'Check the supply, and the probe on VDD.',
  }),
  alwaysInReset: (pulses: number): Reason => ({
    brief: 'the controller is held in reset',
    cause: `RES is low for all ${counted(pulses, 'pulse')} of the strobe or clock.`,
    fix: 'Drive RES high after the reset pulse.',
    edit: { pins: { RES: { tied: 1 } } },
  }),
  neverSelected: (pulses: number, isActiveHigh: boolean, pin: Pin | undefined, name = 'CS'): Reason => {
    const [active, idle] = isActiveHigh ? ['high', 'low'] : ['low', 'high'];
    return {
      brief: 'the module is never selected',
      cause: `${name} is ${idle} for all ${counted(pulses, 'pulse')} of the strobe or clock. This controller is selected while ${name} is ${active}.`,
      fix: `Drive ${name} ${active} during each transfer, or tie ${name} ${active}.`,
      edit: { pins: { CS: pin?.channel ? { ...pin, inverted: !pin.inverted } : { tied: isActiveHigh ? 1 : 0 } } },
    };
  },
  noStrobe: (): Reason => ({
    brief: 'the controller was never initialised',
    cause: 'The strobe or clock never pulses.',
    fix: 'Check that the pin for the strobe or clock is an output, and that the capture covers the traffic.',
    isGuess: true,
  }),
  endsInReset: (): Reason => ({
    brief: 'the controller is held in reset',
    cause: 'RES goes low, and stays low to the end of the capture.',
    fix: 'Drive RES high, and send the init sequence again.',
  }),
  endsUnpowered: (): Reason => ({
    brief: 'the supply is off',
    cause: 'VDD is low at the end of the capture.',
    fix: 'If the supply was switched off on purpose, look at an earlier moment of the replay.',
    weight: 'risks',
  }),
  drawnOffScreen: (): Reason => ({
    brief: 'the picture is written outside the visible area',
    cause: 'All that is drawn lies in RAM that this display does not show.',
    fix: 'Check the addresses against the size of the display. Also check any display shift, start line or home address.',
  }),
  onlyCleared: (): Reason => ({
    brief: 'the screen is empty',
    cause: 'The display is on, but all of its visible RAM is cleared.',
    fix: DRAW_AFTER_CLEARING,
  }),
  clearedAfterDrawing: (command: string, when: string): Reason => ({
    brief: 'the screen is cleared after the last drawing',
    cause: `The clearing begins with “${command}” at ${when}.`,
    fix: DRAW_AFTER_CLEARING,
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
    const title = reason.brief ? capitalised(reason.brief) : BLANK.title;
    const sentences = [reason.cause];
    let { fix } = reason;
    if (swallowed) {
      const { code, when, takenBy } = swallowed;
      sentences.push(`Command ${hex(code)} is sent at ${when}, but is taken as the parameter of “${takenBy}”.`);
      fix = `Send the missing parameter before ${hex(code)}.`;
    }
    if (lastRead) {
      sentences.push(
        `The firmware stops after “${lastRead}”, so the driver probably did not get the answer that it expected.`,
      );
      fix = 'Find which value the driver expects from that read. The driver may be for another controller.';
    }
    return { title, shows: 'Nothing shows', cause: sentences.join(' '), fix };
  },
});

function whyNothingArrived({ run: { bus, nacks }, bench }: Analysis): Reason | undefined {
  const { unpowered, inReset, deselected } = bus.ignored;
  if (nacks.length) return REASONS.notAcknowledged();
  if (unpowered) return REASONS.neverPowered();
  if (inReset) return REASONS.alwaysInReset(inReset);
  const { link, pins, module } = bench.interpretation;
  const isActiveHigh = specOf(link.pins, 'CS')?.isActiveHigh ?? false;
  return deselected
    ? REASONS.neverSelected(deselected, isActiveHigh, pins.CS, controllerOf(module).selectName)
    : undefined;
}

/** The last write that draws something, and the first clearing after it; -1 for none. */
function lastDrawing({ run, model }: Analysis): { drawn: number; cleared: number } {
  let [drawn, cleared] = [-1, -1];
  forEachWrite(run, 0, (_, span, step) => {
    if (span <= WORDS_IN_A_PIXEL && run.log.bytes[step] !== (model.clearedWord ?? 0)) [drawn, cleared] = [step, -1];
    else if (cleared < 0 && (span > WORDS_IN_A_PIXEL || !model.cell)) cleared = step;
  });
  return { drawn, cleared };
}

/** Finds a missing command that was sent, but was taken as the parameter of the command before it. */
function swallowedCommand(
  { run: { log }, transfers, commands, commandLevel, wording }: Analysis,
  { missingCommands = [] }: Reason,
): Facts['swallowed'] {
  const step = log.bytes.findLastIndex(
    (byte, at) =>
      missingCommands.includes(byte) &&
      at > 0 &&
      // The missing command may have a parameter of its own.
      !missingCommands.includes(log.bytes[at - 1]) &&
      commands.kindOf(at - 1) === 'lead' &&
      [at - 1, at].every((sent) => transfers.flags[sent] === commandLevel),
  );
  if (step < 0 || commands.kindOf(step) !== 'command') return undefined;
  return { step, code: log.bytes[step], when: wording.when(step), takenBy: wording.command(step) };
}

function whyDark(analysis: Analysis, { drawn, cleared }: ReturnType<typeof lastDrawing>): Reason | undefined {
  const { model, run, transfers, wording } = analysis;
  const last = transfers.flags[transfers.count - 1] & EVENT;
  if (last & RESET_STARTS) return REASONS.endsInReset();
  if (last & POWER_OFF) return REASONS.endsUnpowered();
  const ofChip = model.whyBlank(run.finalState, run.log);
  if (ofChip || !analysis.lastDrawing.on) return ofChip;
  // The capture may end while the next frame is drawn in hidden RAM.
  const awaitsSwitch = model.movesView?.(run.finalState) && silenceOf(analysis) < IDLE_AT_END;
  if (hiddenAddresses(run).length) return awaitsSwitch ? undefined : REASONS.drawnOffScreen();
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
  const { transfers, wording } = analysis;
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
  const isOfTheLines = isSilent && analysis.run.nacks.length === 0;
  const { missingCommands } = reason;
  const atEnd: Edit | undefined = missingCommands && {
    transfers: (editor) => editor.insert(editor.to, asCommands(...missingCommands)),
  };
  const blank = BLANK_AT_END.of(
    { reason, swallowed, lastRead: givesUp ? wording.command(lastStep) : undefined },
    {
      isGuess: reason.isGuess ?? false,
      weight: reason.weight,
      step: givesUp ? lastStep : (swallowed?.step ?? reason.step),
      edit: givesUp ? undefined : (reason.edit ?? atEnd),
      followsAnswer: givesUp,
      isOutcome: !isOfTheLines || !found,
      garbles: isOfTheLines,
      pixels: analysis.lastDrawing.dots.length,
    },
  );
  return { blank, isPremature: isSilent ? !found : drewNothing && !isIdle };
}
