// Limitations of the interpretation: the module or the wiring may be wrong, or the controller has no model.
import { listed } from '../base/text.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { Capture } from '../capture/capture.ts';
import { BACKPACK_WIRING } from '../controllers/kit/faults.ts';
import { findRewiring, type HeldLine, type Rewiring } from '../detect/chips/rewiring.ts';
import type { Detection } from '../detect/detect.ts';
import { type Interpretation, mapOf } from '../detect/interpretation.ts';
import { defineLimitation, type Limitation, limitationCase } from '../findings/limitation.ts';
import { controllerOf } from '../modules/module.ts';
import { NO_LIMIT } from '../timing/table.ts';
import { specOf } from '../wiring/pin-spec.ts';
import type { Pins } from '../wiring/pins.ts';
import type { Bench } from './bench.ts';

function fixOfHeld({ role, isHigh }: HeldLine): string {
  const level = isHigh ? 'low' : 'high';
  return role === 'RW' && isHigh
    ? 'Tie RW low, or make its pin an output and drive it low for each write. While RW is high, every transfer is a read.'
    : `Make the pin for ${role} an output, and drive it ${level} for these transfers. Check its wire and its probe.`;
}

export const WIRING = defineLimitation({
  id: 'wiring',
  title: 'The wiring looks wrong',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'Two lines seem to be swapped, a line seems to be inverted, or the data bus is in reverse order. The mistake is in the wires, the firmware’s pin numbers or the probes.',
    seen: 'The display is blank or garbled. If only the probes are misplaced, the display is right.',
    method:
      'Where the traffic makes little sense, it is decoded again with each such mistake undone. A mistake is reported if the traffic then makes far more sense.',
    fix: 'Check the probes first. If they are right, correct the wires or the firmware’s pin numbers.',
  },
  isGuess: true,
  denies: 'wiring',
  describe: ({ slip, activeLowSelect: select, held }: Pick<Rewiring, 'slip' | 'activeLowSelect' | 'held'>) => ({
    cause: `The traffic makes little sense with this wiring, but makes sense if ${slip}.`,
    fix: select
      ? `This controller is selected while ${select} is low. Drive ${select} low during each transfer. If the probe is on the input of an inverter, use the suggested wiring.`
      : held
        ? fixOfHeld(held)
        : 'If the probes are on the right pins, correct the wires or the firmware’s pin numbers. If the probes are misplaced, use the suggested wiring.',
    headline: 'the wiring may be wrong',
  }),
});

const WRONG_PIN_MAP = limitationCase(BACKPACK_WIRING, {
  isGuess: true,
  denies: 'wiring',
  describe: ({ slip }: { slip: string }) => ({
    title: 'The backpack’s pin map looks wrong',
    cause: `The traffic makes little sense with this wiring, but makes sense if ${slip}.`,
    fix: 'If the wiring that you gave matches the backpack, give the driver the same pin map. Otherwise, use the suggested wiring.',
    headline: 'the wiring may be wrong',
  }),
});

/** SPI drivers make a select active low. Where the chip needs it high, that is the firmware's fault and not the probes'. */
function invertsActiveHighSelect({ link, pins }: Interpretation, { CS }: Pins): boolean {
  const isInverted = CS?.channel && pins.CS?.channel === CS.channel && CS.inverted && !pins.CS.inverted;
  return Boolean(isInverted && specOf(link.pins, 'CS')?.isActiveHigh);
}

export function wrongWiring(capture: Capture, { interpretation }: Bench, { writes }: Transfers): Limitation[] {
  const rewiring = findRewiring(capture, interpretation);
  if (!rewiring) return [];
  const fault = interpretation.backpack ? WRONG_PIN_MAP : WIRING;
  const { pins, backpack } = rewiring.interpretation;
  if (writes === 0 && invertsActiveHighSelect(interpretation, pins)) return [];
  // A stuck line can make the wiring look wrong, and is then the cause.
  return [
    fault.of(rewiring, {
      rewiring: mapOf(rewiring.interpretation),
      isLineHeld: rewiring.held !== undefined,
      edit: { pins, backpack },
      isOutcome: true,
    }),
  ];
}

interface UnsureGuess {
  isModuleGuessed: boolean;
  isWiringUnsure: boolean;
  isRemembered?: boolean;
}

export const UNSURE_INTERPRETATION = defineLimitation({
  id: 'unsure-reading',
  title: 'The module or the wiring may be guessed wrongly',
  symptoms: [],
  about: {
    meaning:
      'The module or the wiring was guessed, and the guess may be wrong. Violations that depend on the guess are reported as unconfirmed.',
    seen: 'Nothing on the display. The replay may differ from the display.',
    method:
      'The traffic gives little evidence, fits another module or wiring about as well, or does not fit a wiring that was remembered from another capture.',
    fix: 'Select the module and give the wiring.',
  },
  isGuess: true,
  describe({ isModuleGuessed, isWiringUnsure, isRemembered }: UnsureGuess) {
    const guessed = [isModuleGuessed && 'module', isWiringUnsure && 'wiring'].filter((part) => part !== false);
    const options = [isModuleGuessed && '--module', isWiringUnsure && '--map'].filter((part) => part !== false);
    return {
      cause: isRemembered
        ? 'The setup is remembered from another capture, and this traffic does not confirm it.'
        : `The traffic is not enough to identify the ${listed(guessed)} reliably.`,
      fix: `Check the ${listed(guessed)} against your hardware, then confirm or correct the guess (${options.join(', ')}).`,
      headline: guessed.length > 1 ? 'the module and the wiring are guesses' : `the ${guessed[0]} is a guess`,
    };
  },
});

export function unsureGuess(
  { confidence, isModuleGuessed, isWiringGuessed, isRemembered }: Detection,
  { signals }: Bench,
): Limitation[] {
  // The wiring of a port that is never written to decides nothing.
  const isWiringUnsure = isWiringGuessed && signals.port?.writes !== 0;
  if (confidence !== 'unsure' || !(isModuleGuessed || isWiringUnsure)) return [];
  const denies = isWiringUnsure ? 'wiring' : 'module';
  return [UNSURE_INTERPRETATION.of({ isModuleGuessed, isWiringUnsure, isRemembered }, { denies })];
}

interface UnlistedChip {
  isModuleGuessed: boolean;
  isColour?: boolean;
  /** Whether a module file gives limits for the bus. */
  hasLimits?: boolean;
  /** Left out: no picture is drawn. */
  size?: { width: number; height: number };
  /** In words, if the picture was found in the data alone. */
  layout?: string;
}

export const UNLISTED_CHIP = defineLimitation({
  id: 'unlisted-chip',
  title: 'This controller is not listed',
  symptoms: [],
  about: {
    meaning:
      'There is no model of this controller, so its init sequence and waits cannot be checked. Its timing is checked only against limits that you enter.',
    seen: 'Nothing on the display. The replay shows the bytes, and a picture if the controller uses the usual commands of a TFT or a paged display, or if the data holds a frame buffer.',
    method: 'A generic module was selected, or the traffic fits a family of controllers but none of the listed ones.',
    fix: 'Enter the limits from the controller’s datasheet as a module file, or compare the capture with one from a driver that works.',
  },
  describe({ isModuleGuessed, isColour, hasLimits, size, layout }: UnlistedChip) {
    const kind = !size ? 'a display' : isColour ? 'a colour TFT' : 'a paged monochrome display';
    const family = `The traffic is for ${kind}, but fits none of the listed controllers. `;
    const shown = size
      ? `The picture, ${size.width}x${size.height}, is drawn from the commands that all such controllers share.`
      : layout
        ? `The picture is found in the data, and its layout is a guess: ${layout}. If the picture looks wrong, change the width, the packing or the polarity (--polarity inverted).`
        : 'Only the bytes and their times are shown.';
    if (hasLimits)
      return {
        cause: `${shown} The timing of the bus is checked against the module’s table. The init sequence and the waits cannot be checked.`,
        fix: 'Compare the commands and the waits with the controller’s datasheet, or compare this capture with one from a driver that works.',
        headline: 'the controller is not listed, so only the timing of its bus is checked',
      };
    return {
      cause: `${isModuleGuessed ? family : ''}${shown} The init sequence, the waits and the timing cannot be checked.`,
      fix: `To check the timing, enter the limits from the controller’s datasheet: in the app, choose “My module is not listed” in the list of modules. You can also compare this capture with one from a driver that works.${isModuleGuessed ? ' If your controller is listed, select its module (--module).' : ''}`,
      headline: 'the controller is not listed',
    };
  },
});

export function unlistedChip(
  { isModuleGuessed }: Detection,
  { interpretation: { module }, table }: Bench,
  layout?: string,
): Limitation[] {
  const { standsIn, isColour } = controllerOf(module);
  if (!standsIn) return [];
  const size = standsIn === 'list' ? undefined : module.glass;
  const hasLimits = table.limits.some(({ ns }) => ns !== NO_LIMIT);
  return [UNLISTED_CHIP.of({ isModuleGuessed, isColour, hasLimits, size, layout }, { isGuess: isModuleGuessed })];
}
