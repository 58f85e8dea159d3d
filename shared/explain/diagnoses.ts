// Explanations that go beyond single findings.
import { counted } from '../base/text.ts';
import { EVENT, GAP, POWER_OFF, RESET_STARTS } from '../bus/transfers.ts';
import { textMistakes } from '../controllers/kit/text/mistakes.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { type Advice, type Diagnosis, GARBLED, ODD_TEXT } from '../findings/diagnosis.ts';
import { DOT_ON, DOT_UNKNOWN } from '../controllers/kit/screen.ts';
import { visibleAddresses } from '../controllers/kit/visible-addresses.ts';
import { denies, EVERY_COMMAND, isTold } from '../findings/doubt.ts';
import { cellOf } from '../modules/module.ts';
import { formatPinMap, isWiredAs, toPinMap } from '../wiring/pins.ts';
import type { Bench } from '../analysis/bench.ts';
import type { Run } from '../analysis/run.ts';

function whyNothingArrived({ signals }: Bench, { bus: { ignored } }: Run): Advice {
  if (signals.port?.refusals.length)
    return { cause: 'The backpack never answered.', fix: 'Check its address, its supply and the pull-ups.' };
  if (ignored.unpowered)
    return { cause: 'VDD is low whenever the strobe pulses.', fix: 'Check the supply, and its probe.' };
  if (ignored.inReset) {
    return {
      cause: `The controller is held in reset: RES is low for all ${counted(ignored.inReset, 'pulse')}.`,
      fix: 'Drive RES high after the reset pulse.',
    };
  }
  if (ignored.deselected) {
    return {
      cause: `The module is never selected: CS is high for all ${counted(ignored.deselected, 'pulse')}.`,
      fix: 'Drive CS low during each transfer, or tie it low.',
    };
  }
  return {
    cause: 'The strobe never pulses, so the controller was never initialised.',
    fix: 'Check that the strobe’s pin is an output, and that the capture covers the traffic.',
  };
}

/** Whether something was written that is more than a clearing, and none of it lies behind the glass. */
function isAllOffTheGlass({ reading }: Bench, { model, finalState: state }: Run): boolean {
  const visible = visibleAddresses(model, state, reading.module.glass);
  const glyphs = model.memories(state).find(({ glyph }) => glyph && cellOf(reading.module))?.start ?? Infinity;
  return state.ram.some(
    (word, address) => word <= 0xff && word !== (model.clearedWord ?? 0) && address < glyphs && !visible[address],
  );
}

function whyBlank(bench: Bench, run: Run): Advice | undefined {
  const {
    model,
    finalState,
    log,
    bus: { transfers },
  } = run;
  // The strobes may all have fallen into a gap.
  if (transfers.count === transfers.events)
    return transfers.flags.includes(GAP) ? undefined : whyNothingArrived(bench, run);
  const { dots, on } = model.render(finalState, true);
  if (dots.includes(DOT_ON)) return undefined;
  const last = transfers.flags[transfers.count - 1] & EVENT;
  if (last & RESET_STARTS)
    return {
      cause: 'The controller is held in reset: RES went low and stayed low.',
      fix: 'Drive RES high, and initialise the display again.',
    };
  if (last & POWER_OFF)
    return { cause: 'The supply is off at the end of the capture.', fix: 'Look at an earlier moment.' };
  const own = model.whyBlank(finalState, log);
  if (own || !on) return own;
  if (isAllOffTheGlass(bench, run)) {
    return {
      cause: 'The picture was written off the glass: to RAM that the display does not show.',
      fix: 'Check the addresses against the glass, and any shift, start line or home address.',
    };
  }
  // A capture that joined late cannot show that the glass is blank.
  return dots.includes(DOT_UNKNOWN)
    ? undefined
    : {
        cause: 'The display is on, but all that it shows has been cleared.',
        fix: 'If something should show, write it after the clear, not before.',
      };
}

/** The bus shows only the driver's port map, never the board's. */
function unusualPort({ reading: { link, backpack } }: Bench): Diagnosis[] {
  const [common] = link.backpack?.wirings ?? [];
  const found = backpack && toPinMap(backpack);
  if (!common || !found || link.bus !== 'i2c' || isWiredAs(backpack, common)) return [];
  return [
    {
      id: 'backpack-wiring',
      title: 'The driver’s port map is not the common one',
      isGuess: true,
      isMistake: true,
      step: 0,
      cause: `The driver takes the port to be wired as ${formatPinMap(found)}, and the screen here assumes that it is right. Most boards have ${formatPinMap(common)}; on those the backlight may work, but no text shows.`,
      fix: 'If the glass stays empty, give the driver the common map. If your board is wired as the driver thinks, confirm that with --map.',
    },
  ];
}

export function diagnose({ detection, bench, run, doubts, findings, wording }: Analysis): Diagnosis[] {
  const told = doubts.filter(isTold);
  // Where the commands themselves are in doubt, every other explanation would be beside the point.
  if (told.some((doubt) => doubt.headline && denies(doubt, EVERY_COMMAND))) return told;
  const { model, finalState, log } = run;
  const proved = run.findings.narrowedTo(findings.map(({ occurrences }) => occurrences));
  const ofController = model.diagnose?.(finalState, { log, findings: proved }, wording.when) ?? [];
  // Garbled or misplaced bytes can look like any mistake.
  const isExplained = ofController.some(({ explains }) => explains?.includes(GARBLED) || explains?.includes(ODD_TEXT));
  const { port } = bench.signals;
  const blank = whyBlank(bench, run);
  return [
    ...told,
    ...((port && bench.reading.link.backpack?.diagnose?.(port)) ?? []),
    ...(detection.isWiringGuessed ? unusualPort(bench) : []),
    ...ofController,
    ...(isExplained ? [] : textMistakes(model, finalState, log, run.bus.transfers, detection.isModuleGuessed)),
    ...(blank ? [{ id: 'blank', title: 'Why the glass is blank', isGuess: false, ...blank }] : []),
  ];
}
