// Limitations of the interpretation: the module or the wiring may be wrong, or the controller has no model.
import { listed } from '../base/text.ts';
import type { Capture } from '../capture/capture.ts';
import { BACKPACK_WIRING } from '../controllers/kit/faults.ts';
import { findRewiring } from '../detect/chips/rewiring.ts';
import type { Detection } from '../detect/detect.ts';
import { mapOf } from '../detect/interpretation.ts';
import { defineLimitation, type Limitation, limitationCase } from '../findings/limitation.ts';
import { controllerOf } from '../modules/module.ts';
import type { Bench } from './bench.ts';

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
  describe: ({ slip }: { slip: string }) => ({
    cause: `As wired, the traffic makes little sense. It does if ${slip}.`,
    fix: 'If the probes are on the pins that their names say, mend that in the wires or in the firmware. If not, use the wiring given here.',
    headline: 'a wiring in doubt',
  }),
});

const WRONG_PIN_MAP = limitationCase(BACKPACK_WIRING, {
  isGuess: true,
  denies: 'wiring',
  describe: ({ slip }: { slip: string }) => ({
    title: 'The backpack’s port map looks wrong',
    cause: `As wired, the traffic makes little sense. It does if ${slip}.`,
    fix: 'If the board is wired as you said, give the driver that port map. If not, use the wiring given here.',
    headline: 'a wiring in doubt',
  }),
});

export function wrongWiring(capture: Capture, { interpretation }: Bench): Limitation[] {
  const rewiring = findRewiring(capture, interpretation);
  if (!rewiring) return [];
  const fault = interpretation.backpack ? WRONG_PIN_MAP : WIRING;
  return [fault.of(rewiring, { rewiring: mapOf(rewiring.interpretation) })];
}

interface UnsureGuess {
  isModuleGuessed: boolean;
  isWiringUnsure: boolean;
  isRemembered?: boolean;
}

export const UNSURE_INTERPRETATION = defineLimitation({
  id: 'unsure-reading',
  title: 'This may be the wrong reading',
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
        ? 'The wiring is remembered from another capture, and this traffic does not bear it out.'
        : `The ${listed(guessed)} had to be guessed from the traffic, and the guess is unsure.`,
      fix: `If the screen is yours, confirm it with ${listed(options)}; if not, correct it there.`,
      headline: `a ${listed(guessed, 'or')} in doubt`,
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
  /** Left out: no picture is drawn. */
  size?: { width: number; height: number };
}

export const UNLISTED_CHIP = defineLimitation({
  id: 'unlisted-chip',
  title: 'This chip is not listed',
  symptoms: [],
  about: {
    meaning: 'There is no model of this controller, so its init sequence, waits and timing cannot be checked.',
    seen: 'Nothing on the display. The replay shows the bytes, and a picture if the controller uses the usual commands of a TFT or a paged display.',
    method: 'A generic module was selected, or the traffic fits a family of controllers but none of the listed ones.',
    fix: 'Compare the measured times with the controller’s datasheet, or compare the capture with one from a driver that works.',
  },
  describe({ isModuleGuessed, isColour, size }: UnlistedChip) {
    const family = `The traffic is ${isColour ? 'a colour TFT’s' : 'a paged display’s'}, and fits none of the listed chips. `;
    const shown = size
      ? `The picture, ${size.width}x${size.height}, is drawn from the commands that all such chips share.`
      : 'Only the bytes and their times are shown.';
    return {
      cause: `${isModuleGuessed ? family : ''}${shown} Its set-up, its waits and its timing cannot be judged.`,
      fix: `Hold the measured times against its datasheet, or compare with a driver that works.${isModuleGuessed ? ' If it is a listed chip after all, name it with --module.' : ''}`,
      headline: 'a chip with no model here',
    };
  },
});

export function unlistedChip({ isModuleGuessed }: Detection, { interpretation: { module } }: Bench): Limitation[] {
  const { standsIn, isColour } = controllerOf(module);
  if (!standsIn) return [];
  const size = standsIn === 'list' ? undefined : module.glass;
  return [UNLISTED_CHIP.of({ isModuleGuessed, isColour, size }, { isGuess: isModuleGuessed })];
}
