// Decides the font, and the state at the capture's start. A reset leaves most registers as they were,
// so whatever the capture does not set is taken from its traffic.
import { groupBy, maxBy } from '../../base/arrays.ts';
import { hex, listed } from '../../base/text.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../bus/transfers.ts';
import { opensWithReset } from '../common.ts';
import type { ModelContext } from '../controller.ts';
import { CELL_HEIGHT } from './render.ts';
import { CODE, DISPLAY, type Layout, powerOnState, type State } from './state.ts';

const MOST_POINTERS = 4096;
const USUAL_AREAS = [30, 32, 40, 64];

interface Survey {
  /** The first operand word of each register command, and the first display mode. */
  firstValues: Map<number, number>;
  areas: Set<number>;
  pointers: number[];
  /** The data bytes before the first command, which is given too. */
  leadingData: number;
  firstCommand?: number;
  dataBytes: number;
  /** Those that could not be a printable character of the ROM. */
  unprintable: number;
}

function survey({ flags, values, count }: Transfers): Survey {
  const found: Survey = {
    firstValues: new Map(),
    areas: new Set(),
    pointers: [],
    leadingData: 0,
    dataBytes: 0,
    unprintable: 0,
  };
  let [word, run, runUnprintable] = [0, 0, 0];
  for (let step = 0; step < count; step++) {
    if (flags[step] & (READ | EVENT)) continue;
    const byte = values[step];
    if (!(flags[step] & RS_HIGH)) {
      word = (word >> 8) | (byte << 8);
      run++;
      if (byte >= 0x5f) runUnprintable++;
      continue;
    }
    if (found.firstCommand === undefined) [found.firstCommand, found.leadingData] = [byte, run];
    if (byte >= CODE.MODE)
      [found.dataBytes, found.unprintable] = [found.dataBytes + run, found.unprintable + runUnprintable];
    const key = byte >> 4 === CODE.DISPLAY >> 4 ? CODE.DISPLAY : byte;
    if ((run >= 2 || key === CODE.DISPLAY) && !found.firstValues.has(key)) found.firstValues.set(key, word);
    if (run >= 2 && (byte === CODE.TEXT_AREA || byte === CODE.GRAPHIC_AREA)) found.areas.add(word & 0xff);
    if (run >= 2 && byte === CODE.POINTER && found.pointers.length < MOST_POINTERS) found.pointers.push(word);
    run = runUnprintable = 0;
  }
  if (found.firstCommand === undefined) found.leadingData = run;
  return found;
}

/** Drivers that set the pointer for each line give the area away. */
function areaByPointers(pointers: number[]): number | undefined {
  const strides = pointers.slice(1).map((pointer, index) => pointer - pointers[index]);
  const usual = groupBy(
    strides.filter((stride) => USUAL_AREAS.includes(stride)),
    Number,
  );
  return maxBy(usual.values(), ({ length }) => length)?.[0];
}

/** Fills in the homes and the display mode of a capture that never sets them. */
function implyLayers(state: State, found: Survey, layout: Layout, area: number): string {
  const { pointers } = found;
  const isText =
    found.dataBytes > 0 && found.unprintable < found.dataBytes / 50 && found.dataBytes < area * layout.height;
  const size = area * (isText ? layout.height / CELL_HEIGHT : layout.height);
  const lowest = pointers.length ? Math.min(...pointers) : 0;
  const highest = Math.max(lowest, ...pointers);
  const home = highest < size ? 0 : highest - (lowest & ~0xff) < size ? lowest & ~0xff : lowest;
  if (isText) Object.assign(state, { TH: home, TA: area, display: DISPLAY.TEXT });
  else Object.assign(state, { GH: home, GA: area, display: DISPLAY.GRAPHIC });
  return `The capture never sets a home address. By its traffic, ${isText ? 'text' : 'graphics'} were taken to start at ${hex(home, 4)}, ${area} bytes to a line.`;
}

export function openingOf(context: ModelContext): { state: State; layout: Layout; assumptions: string[] } {
  const { transfers, options, width, height } = context;
  const found = survey(transfers);
  const { firstValues } = found;
  const assumptions: string[] = [];
  const areas = found.areas.size ? [...found.areas] : [areaByPointers(found.pointers)];
  const fontWidth = (options.font ? options.font === '6x8' : areas.includes(Math.ceil(width / 6))) ? 6 : 8;
  if (!options.font)
    assumptions.push(
      `The FS pin was not given; by the width of the display area the font was taken to be ${fontWidth}x8.`,
    );
  const ramBytes = (options.ramKb ?? 64) * 1024;
  const layout = { width, height, fontWidth, columns: Math.ceil(width / fontWidth), addressMask: ramBytes - 1 };

  const state = powerOnState(ramBytes);
  const area = areas[0] ?? layout.columns;
  const [textHome, graphicHome] = [firstValues.get(CODE.TEXT_HOME), firstValues.get(CODE.GRAPHIC_HOME)];
  if (textHome !== undefined) [state.TH, state.TA] = [textHome, (firstValues.get(CODE.TEXT_AREA) ?? area) & 0xff];
  if (graphicHome !== undefined)
    [state.GH, state.GA] = [graphicHome, (firstValues.get(CODE.GRAPHIC_AREA) ?? area) & 0xff];
  const setsHome = textHome !== undefined || graphicHome !== undefined;
  if (found.pointers.length === 0) state.ADP = 0;
  if (!setsHome && (found.dataBytes > 0 || found.leadingData > 2))
    assumptions.push(implyLayers(state, found, layout, area));
  if (opensWithReset(transfers) || transfers.count === 0)
    return { state: { ...state, display: 0 }, layout, assumptions };

  state.joinsLate = state.mayLackOperands = true;
  const { firstCommand = CODE.AUTO_RESET, leadingData } = found;
  if (leadingData > 0 && firstCommand === CODE.AUTO_RESET) state.auto = CODE.AUTO_WRITE;
  const isInitialising = setsHome && firstValues.has(CODE.DISPLAY) && firstCommand !== CODE.POINTER && !state.auto;
  if (isInitialising) return { state, layout, assumptions };
  if (setsHome)
    state.display = (textHome === undefined ? 0 : DISPLAY.TEXT) | (graphicHome === undefined ? 0 : DISPLAY.GRAPHIC);
  state.display ||= DISPLAY.GRAPHIC;
  const layers = [state.display & DISPLAY.TEXT && 'text', state.display & DISPLAY.GRAPHIC && 'graphics'].filter(
    (layer) => layer !== 0,
  );
  assumptions.push(
    `The capture has no reset or initialisation, so the display was taken to be running: ${listed(layers)} on, OR mode.`,
  );
  return { state, layout, assumptions };
}
