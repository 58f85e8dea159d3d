// Why no dot is on at the end.
import type { Analysis } from '../../analysis/analysis.ts';
import { continuing, counted, hex } from '../../base/text.ts';
import { EVENT, GAP, POWER_OFF, READ, RESET_STARTS } from '../../bus/transfers.ts';
import type { Blank } from '../../controllers/kit/controller.ts';
import { PIXEL_ON, PIXEL_UNKNOWN } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import { forEachWrite, hiddenAddresses, IDLE_AT_END, silenceOf, WORDS_IN_A_PIXEL } from '../ledger.ts';

type Reason = Blank & Pick<Diagnosis, 'step' | 'weight'>;

function whyNothingArrived({
  run: {
    bus: { ignored },
    nacks,
  },
}: Analysis): Reason | undefined {
  if (nacks.length)
    return {
      cause: 'Nothing answers at its address.',
      fix: 'Check the address, the supply and the pull-ups.',
      follows: ['missing-ack'],
    };
  if (ignored.unpowered)
    return { cause: 'VDD is low whenever the strobe pulses.', fix: 'Check the supply, and its probe.' };
  if (ignored.inReset)
    return {
      cause: `The controller is held in reset: RES is low for all ${counted(ignored.inReset, 'pulse')}.`,
      fix: 'Drive RES high after the reset pulse.',
    };
  if (ignored.deselected)
    return {
      cause: `The module is never selected: CS is high for all ${counted(ignored.deselected, 'pulse')}.`,
      fix: 'Drive CS low during each transfer, or tie it low.',
    };
  return undefined;
}

const NO_STROBE: Reason = {
  cause: 'The strobe never pulses, so the controller was never initialised.',
  fix: 'Check that the strobe’s pin is an output, and that the capture covers the traffic.',
  isGuess: true,
};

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
function swallowed(
  { run: { log }, transfers, commands, commandLevel, wording }: Analysis,
  reason: Reason,
): Reason | undefined {
  const codes = (reason.fix.match(/0x[\dA-F]{2}/g) ?? []).map(Number);
  const step = log.bytes.findLastIndex(
    (byte, own) =>
      codes.includes(byte) &&
      own > 0 &&
      commands.kindOf(own - 1) === 'lead' &&
      [own - 1, own].every((at) => transfers.flags[at] === commandLevel),
  );
  if (step < 0 || codes.length > 2 || commands.kindOf(step) !== 'command') return undefined;
  return {
    ...reason,
    step,
    cause: `${reason.cause} ${hex(log.bytes[step])} is sent at ${wording.when(step)}, but is taken as an operand: “${wording.command(step)}”.`,
    fix: 'Give that command its operand.',
  };
}

function whyDark(analysis: Analysis, { drawn, cleared }: ReturnType<typeof lastDrawing>): Reason | undefined {
  const { model, run, transfers, wording } = analysis;
  const last = transfers.flags[transfers.count - 1] & EVENT;
  if (last & RESET_STARTS)
    return {
      cause: 'The controller is held in reset: RES went low and stayed low.',
      fix: 'Drive RES high, and initialise the display again.',
    };
  if (last & POWER_OFF)
    return {
      cause: 'The supply is off at the end of the capture.',
      fix: 'Look at an earlier moment.',
      weight: 'risks',
    };
  const own = model.whyBlank(run.finalState, run.log);
  if (own || !analysis.lastDrawing.on) return own && (swallowed(analysis, own) ?? own);
  if (hiddenAddresses(run).length)
    return {
      cause: 'The picture was written off the glass: to RAM that the display does not show.',
      fix: 'Check the addresses against the glass, and any shift, start line or home address.',
      follows: ['off-glass', 'one-line-mode', 'row-overflow'],
    };
  // A capture that joined late cannot show that the glass is blank.
  if (analysis.lastDrawing.dots.includes(PIXEL_UNKNOWN)) return undefined;
  if (drawn < 0 || cleared < 0)
    return {
      cause: 'The display is on, but all that it shows has been cleared.',
      fix: 'If something should show, write it after the clear, not before.',
      follows: ['text-in-cgram', 'busy'],
    };
  return {
    cause: `The display is on, but what was drawn has been cleared. That begins with “${wording.command(cleared)}” at ${wording.when(cleared)}.`,
    fix: 'If something should show, write it after the clear, not before.',
    step: cleared,
    // A capture may stop between a clear and the next picture.
    weight: silenceOf(analysis) < IDLE_AT_END ? 'risks' : 'spoils',
  };
}

/** Firmware that stops for good after a read did not get the answer that it wanted. */
function givingUp(analysis: Analysis, reason: Reason): Reason {
  const { transfers, wording, findings } = analysis;
  const step = transfers.count - 1;
  if (!(transfers.flags[step] & READ) || silenceOf(analysis) < IDLE_AT_END) return reason;
  return {
    ...reason,
    step,
    cause: `${reason.cause} The firmware stops after “${wording.command(step)}”, so it probably did not get the answer that it wanted.`,
    fix: 'Find what the driver expects of that read. It may be for another chip.',
    follows: findings.filter(({ weight }) => weight !== 'tolerated').map(({ rule }) => rule),
  };
}

/** `isPremature` if the capture may just have ended before the firmware drew anything. */
export function whyBlank(analysis: Analysis): { blank?: Diagnosis; isPremature?: boolean } {
  const { transfers } = analysis;
  const isSilent = transfers.count === transfers.events;
  // The strobes may all have fallen into a gap.
  if (isSilent ? transfers.flags.includes(GAP) : analysis.lastDrawing.dots.includes(PIXEL_ON)) return {};
  const drawing = lastDrawing(analysis);
  const dark = isSilent ? (whyNothingArrived(analysis) ?? NO_STROBE) : whyDark(analysis, drawing);
  const reason = dark && drawing.drawn < 0 ? givingUp(analysis, dark) : dark;
  if (!reason) return {};
  const [firstClause] = reason.cause.split(/[:.]|, so /);
  return {
    blank: {
      id: 'blank',
      title: 'Why the glass is blank',
      shows: `Nothing shows: ${continuing(firstClause)}`,
      isGuess: false,
      explains: isSilent ? ['no-traffic'] : [],
      ...reason,
    },
    isPremature: isSilent ? reason === NO_STROBE : drawing.drawn < 0 && silenceOf(analysis) < IDLE_AT_END,
  };
}
