// The T6963C's pins set the size of the display, so the traffic shows it only by how the firmware uses the RAM.
import { groupBy, maxBy } from '../../../base/arrays.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Size } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { CELL_HEIGHT } from './render.ts';
import { CODE, DISPLAY } from './state.ts';
import { type Survey, survey } from './survey.ts';

export const [MOST_WIDTH, MOST_HEIGHT] = [640, 128];
const USUAL_WIDTH = 240;
/** The widths that are sold, with their heights. The first height is taken where the traffic does not tell. */
const HEIGHTS_OF_WIDTH = new Map([
  [128, [64, 128]],
  [160, [128, 80, 64]],
  [192, [128, 64]],
  [USUAL_WIDTH, [128, 64]],
]);
/** The areas of a 240-pixel line, with each font. */
const WIDE_AREAS = [30, 40];
const [FEWEST_LINES, MOSTLY] = [8, 0.5];
/** An area of 32 bytes may hold lines of 30. */
const MOST_PADDING = 2;
const GENERATOR_BYTES = 0x800;

interface Layer {
  home: number;
  bytesPerPixelRow: number;
  isShown: boolean;
}

/** With the 6x8 font the last column may be cut, and drivers round either way. */
export const fillsWithNarrowFont = (area: number, width: number): boolean => Math.abs(area - width / 6) < 1;

/** The step between address pointers, for a driver that sets one for each line. */
function strideOf({ pointers }: Survey): number | undefined {
  const strides = pointers.slice(1).map((pointer, index) => pointer - pointers[index]);
  const commonest = maxBy(groupBy(strides, Number).values(), ({ length }) => length) ?? [];
  return commonest.length >= Math.max(FEWEST_LINES, MOSTLY * strides.length) ? commonest[0] : undefined;
}

/** The bytes in a line. Lines that are drawn wider than the area register says are a mistake, and no smaller display. */
function areaOf(found: Survey): number | undefined {
  const stride = strideOf(found);
  if (found.areas.size) return Math.max(...found.areas, stride && WIDE_AREAS.includes(stride) ? stride : 0);
  const drawsWholeLines = stride && Math.round(found.dataBytes / found.pointers.length) === stride;
  return drawsWholeLines ? stride : undefined;
}

function layersOf({ firstValues, pointers }: Survey, { ops, bytes }: CommandLog, area: number): Layer[] {
  const shown = bytes.reduce((all, byte, step) => (ops[step] === OP.display ? all | byte : all), 0);
  const [textHome, graphicHome] = [CODE.TEXT_HOME, CODE.GRAPHIC_HOME].map((code) => firstValues.get(code));
  const graphic = { bytesPerPixelRow: area, isShown: Boolean(shown & DISPLAY.GRAPHIC) || !(shown & DISPLAY.TEXT) };
  const text = { bytesPerPixelRow: area / CELL_HEIGHT, isShown: Boolean(shown & DISPLAY.TEXT) };
  if (textHome === undefined && graphicHome === undefined) return [{ ...graphic, home: Math.min(...pointers) }];
  return [
    ...(textHome === undefined ? [] : [{ ...text, home: textHome }]),
    ...(graphicHome === undefined ? [] : [{ ...graphic, home: graphicHome }]),
  ];
}

/** The runs of rising addresses that are written, and the addresses that get something other than 0. */
function writesOf({ ops, bytes, parameters, count }: CommandLog) {
  const passes: { from: number; to: number }[] = [];
  const drawn = new Set<number>();
  for (let step = 0; step < count; step++) {
    const address = parameters[step];
    if ((ops[step] !== OP.write && ops[step] !== OP.autoWrite) || address < 0) continue;
    const pass = passes.at(-1);
    if (pass && address >= pass.to && address <= pass.to + MOST_PADDING) pass.to = address + 1;
    else passes.push({ from: address, to: address + 1 });
    if (bytes[step]) drawn.add(address);
  }
  return { passes, drawn: [...drawn] };
}

function heightOf(heights: number[], layers: Layer[], found: Survey, log: CommandLog): number {
  const { passes, drawn } = writesOf(log);
  const offset = found.firstValues.get(CODE.OFFSET);
  const starts = [...found.homes, ...(offset ? [offset * GENERATOR_BYTES] : [])];
  const endOf = ({ home, bytesPerPixelRow }: Layer, height: number): number => home + height * bytesPerPixelRow;
  const isDrawnBelow = (layer: Layer, height: number): boolean => {
    const end = Math.min(endOf(layer, MOST_HEIGHT), ...starts.filter((start) => start > layer.home));
    return layer.isShown && drawn.some((address) => address >= endOf(layer, height) && address < end);
  };
  // The firmware clears or fills just so many lines, or starts its next area right after them.
  const endsAt = (layer: Layer, height: number): boolean => {
    const end = endOf(layer, height);
    const isFilled = passes.some(({ from, to }) => from <= layer.home && to <= end && to >= end - MOST_PADDING);
    return (layer.isShown && isFilled) || found.homes.has(end);
  };
  const possible = heights.filter((height) => !layers.some((layer) => isDrawnBelow(layer, height)));
  const indicated = possible.filter((height) => layers.some((layer) => endsAt(layer, height)));
  return indicated.length ? Math.max(...indicated) : possible[0];
}

/** Nothing, where the traffic does not show the length of a line. */
export function sizeFromTraffic(transfers: Transfers, log: CommandLog): Size | undefined {
  const found = survey(transfers);
  const area = areaOf(found);
  if (!area) return undefined;
  const widths = [...HEIGHTS_OF_WIDTH.keys()];
  // An area of 32 is far more often a padded line of 240 pixels than 192 pixels in the 6x8 font.
  const width =
    area >= Math.min(...WIDE_AREAS)
      ? USUAL_WIDTH
      : widths.find((candidate) => candidate === 8 * area || fillsWithNarrowFont(area, candidate));
  const heights = width && HEIGHTS_OF_WIDTH.get(width);
  return heights ? { width, height: heightOf(heights, layersOf(found, log, area), found, log) } : undefined;
}
