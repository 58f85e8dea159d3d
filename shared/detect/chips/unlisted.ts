// Whether traffic that no listed chip explains is for a display all the same, because its data holds a picture.
import { controllerOf } from '../../modules/module.ts';
import { type Layout, pictureIn } from '../../modules/stand-ins.ts';
import { type Banks, excerptFor, type Interpretation } from '../interpretation.ts';
import { findRewiring } from './rewiring.ts';
import { CONVINCING, scoredOnExcerpt, transfersUnder } from './score.ts';

/** Enough for a large e-paper panel to be cleared, and then drawn. */
const ROWS_TO_SEARCH = 6_000_000;
/** A line that only parts one kind of byte from the rest is no D/C line. */
const FEWEST_COMMANDS = 2;

/** Whether a listed chip makes sense of the commands, as wired or with a slip in the wiring put right. */
const makesSense = (capture: Banks, listed: Interpretation): boolean =>
  scoredOnExcerpt(capture, listed).score >= CONVINCING || findRewiring(capture, listed) !== undefined;

/** A generic module only shares some commands with the traffic, so its data may still be of another kind. */
export const isExplained = (capture: Banks, listed: Interpretation): boolean =>
  !controllerOf(listed.module).standsIn && makesSense(capture, listed);

function suits({ packing, width, height }: Layout, capture: Banks, listed: Interpretation): boolean {
  const { isColour, standsIn } = controllerOf(listed.module);
  const { glass } = listed.module;
  // Colour pixels of 12 or 18 bits may look like any packing.
  if (standsIn && makesSense(capture, listed)) return isColour === true || packing.isPaged || packing.bits === 1;
  // A late capture of a listed chip has few commands, but they are no nonsense, and its pixels fit the panel.
  const fits = isColour ? packing.bits > 1 : packing.bits === 1 && width === glass.width && height <= glass.height;
  return fits && scoredOnExcerpt(capture, listed).score >= 0;
}

/** On I²C, any chip's first byte could pass for a control byte, so only a display's address counts. */
const marksCommands = ({ pins, link, address }: Interpretation): boolean =>
  link.bus === 'i2c'
    ? address !== undefined && Boolean(link.addresses?.includes(address))
    : Boolean(pins.RS?.channel ?? link.isThreeWire);

/** Whether the data holds a picture that does not suit `listed`, which is the best of the other modules. */
export function holdsPicture(capture: Banks, onAnyBus: Interpretation, listed?: Interpretation): boolean {
  if (!marksCommands(onAnyBus)) return false;
  const transfers = transfersUnder(excerptFor(capture, onAnyBus, ROWS_TO_SEARCH), onAnyBus);
  const codes = new Set(transfers.values.subarray(0, transfers.count).filter((_, step) => transfers.flags[step] === 0));
  const layout = codes.size >= FEWEST_COMMANDS ? pictureIn(transfers)?.layout : undefined;
  return layout !== undefined && layout.isClear && !(listed && suits(layout, capture, listed));
}
