// Decides the font, and what to assume where the capture joins the controller. A reset leaves most registers
// as they were, so whatever the capture does not set is taken from its traffic.
import { hex, listed } from '../../../base/text.ts';
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { opensWithReset } from '../../kit/common.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { forgetRam, type JoinRules, openingCommands } from '../../kit/joins.ts';
import { CELL_HEIGHT } from './render.ts';
import { fillsWithNarrowFont } from './size.ts';
import { ALL_FACTS, ALL_READY, BOTH_LAYERS, CODE, DISPLAY, FACT, type Layout, NONE, type State } from './state.ts';
import { areasOf, type Survey, survey } from './survey.ts';

const MOST_PARAMETERS = 2;

export interface Opening extends Pick<State, 'TH' | 'TA' | 'GH' | 'GA' | 'ADP' | 'display' | 'auto'> {
  assumptions: string[];
}

const NOTHING_KNOWN = { TH: 0, TA: 0, GH: 0, GA: 0, ADP: NONE, display: 0, auto: 0 };
/** What to assume after a command with unknown bits. */
export const LOST: Opening = { ...NOTHING_KNOWN, display: DISPLAY.GRAPHIC, assumptions: [] };

export function layoutOf({ options, width, height }: ModelContext, whole: Survey): Layout {
  const fontWidth = (
    options.font ? options.font === '6x8' : areasOf(whole).some((area) => fillsWithNarrowFont(area, width))
  )
    ? 6
    : 8;
  const addressMask = (options.ramKb ?? 64) * 1024 - 1;
  return { width, height, fontWidth, columns: Math.ceil(width / fontWidth), addressMask };
}

/** Fills in the homes and the display mode of a capture that never sets them. */
function implyLayers(opening: Opening, found: Survey, layout: Layout, area: number): void {
  const { pointers } = found;
  const isText =
    found.dataBytes > 0 && found.unprintable < found.dataBytes / 50 && found.dataBytes < area * layout.height;
  const size = area * (isText ? layout.height / CELL_HEIGHT : layout.height);
  const lowest = pointers.length ? Math.min(...pointers) : 0;
  const highest = Math.max(lowest, ...pointers);
  const home = highest < size ? 0 : highest - (lowest & ~0xff) < size ? lowest & ~0xff : lowest;
  if (isText) Object.assign(opening, { TH: home, TA: area, display: DISPLAY.TEXT });
  else Object.assign(opening, { GH: home, GA: area, display: DISPLAY.GRAPHIC });
  opening.assumptions.push(
    `The capture never sets a home address. From the traffic, the ${isText ? 'text' : 'graphic'} area is assumed to start at ${hex(home, 4)}, with ${area} bytes per line.`,
  );
}

function autoModeOf({ firstCommand = CODE.AUTO_RESET, leadingData, leadingReads }: Survey): number {
  if (firstCommand !== CODE.AUTO_RESET) return 0;
  return leadingData > 0 ? CODE.AUTO_WRITE : leadingReads > 0 ? CODE.AUTO_READ : 0;
}

function openingOf(stretch: Transfers, followsGap: boolean, found: Survey, layout: Layout): Opening {
  const { firstValues } = found;
  const opening: Opening = { ...NOTHING_KNOWN, assumptions: [] };
  const area = areasOf(found)[0] ?? layout.columns;
  const [textHome, graphicHome] = [firstValues.get(CODE.TEXT_HOME), firstValues.get(CODE.GRAPHIC_HOME)];
  if (textHome !== undefined) [opening.TH, opening.TA] = [textHome, (firstValues.get(CODE.TEXT_AREA) ?? area) & 0xff];
  if (graphicHome !== undefined)
    [opening.GH, opening.GA] = [graphicHome, (firstValues.get(CODE.GRAPHIC_AREA) ?? area) & 0xff];
  const setsHome = textHome !== undefined || graphicHome !== undefined;
  if (found.pointers.length === 0 && !followsGap && !found.hasUnknownCommands) opening.ADP = 0;
  if (!setsHome && (found.dataBytes > 0 || found.leadingData > MOST_PARAMETERS))
    implyLayers(opening, found, layout, area);
  if (!followsGap && (opensWithReset(stretch) || stretch.count === 0)) return { ...opening, display: 0 };

  opening.auto = autoModeOf(found);
  if (setsHome && firstValues.has(CODE.DISPLAY) && found.firstCommand !== CODE.POINTER && !opening.auto) return opening;
  if (setsHome)
    opening.display = (textHome === undefined ? 0 : DISPLAY.TEXT) | (graphicHome === undefined ? 0 : DISPLAY.GRAPHIC);
  opening.display ||= DISPLAY.GRAPHIC;
  const layers = [opening.display & DISPLAY.TEXT && 'text', opening.display & DISPLAY.GRAPHIC && 'graphics'].filter(
    (layer) => layer !== 0,
  );
  opening.assumptions.push(
    `The capture has no reset or init sequence, so the display is assumed to be running: ${listed(layers)} on, OR mode.`,
  );
  return opening;
}

/** A home and an area are set before any RAM is touched. A firmware that only flips pages sets just the home. */
function initialisesAt(transfers: Transfers, first: number): boolean {
  let dataInRun = 0;
  const codes = openingCommands(transfers, first, RS_HIGH, (isCommand, byte) => {
    dataInRun = isCommand ? 0 : dataInRun + 1;
    return isCommand ? byte >= CODE.AUTO_WRITE : dataInRun > MOST_PARAMETERS;
  }).map((step) => transfers.values[step]);
  return [CODE.TEXT_HOME, CODE.GRAPHIC_HOME].some((home) => codes.includes(home) && codes.includes(home + 1));
}

/** `whole` is the survey of `transfers`, which a capture with no gap need not make twice. */
export function joinRules(transfers: Transfers, whole: Survey, layout: Layout): JoinRules<Opening> {
  return {
    commandLevel: RS_HIGH,
    openingOf: (stretch, followsGap) =>
      openingOf(stretch, followsGap, stretch === transfers ? whole : survey(stretch), layout),
    initialisesAt,
  };
}

/** Ends whatever command was under way. */
export function abandonCommand(state: State): void {
  state.auto = state.parameterCount = state.samePolls = state.busyPolls = 0;
  state.pendingWord = state.peekError = state.status = NONE;
}

/** A reset, seen or not, changes only the display mode and the command under way. */
export function forgetAfterUnseenReset(state: State): void {
  abandonCommand(state);
  state.assumed |= FACT.command | FACT.display;
}

/** Keeps the registers' values for drawing, but marks them as assumed so that no rule relies on them. */
export function loseTrack(state: State, opening: Opening): void {
  abandonCommand(state);
  forgetRam(state);
  state.assumed = ALL_FACTS;
  state.unset = 0;
  state.ADP = opening.ADP;
  state.auto = opening.auto;
  const { everSet } = state;
  if (opening.TA && !(everSet & FACT.TH)) state.TH = opening.TH;
  if (opening.TA && !(everSet & FACT.TA)) state.TA = opening.TA;
  if (opening.GA && !(everSet & FACT.GH)) state.GH = opening.GH;
  if (opening.GA && !(everSet & FACT.GA)) state.GA = opening.GA;
  if (!(everSet & FACT.display && state.display & BOTH_LAYERS)) state.display = opening.display;
}

export function join(state: State, opening: Opening): State {
  loseTrack(state, opening);
  // The poll for the next transfer may have come just before.
  state.status = ALL_READY;
  state.workingSince = -Infinity;
  return state;
}
