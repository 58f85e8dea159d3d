// Stacks the lines and the rows of arrows, and turns both into paths.
import { range } from '../../base/arrays.ts';
import { type Arrow, type Box, type Drawing, labelAt, type Reading, widthOf } from './geometry.ts';
import { drawBreak, drawLine, LINE_HEIGHT, NAME_SIZE, SLOPE } from './lines.ts';
import { OUTSIDE_REACH, pack, type Request, SHORTEST_INSIDE } from './packing.ts';
import type { Edge, Waveform } from './waveforms.ts';

export interface Dimension {
  reading: Reading;
  from: Edge;
  to: Edge;
}

const [HEADING_SIZE, VALUE_SIZE] = [10, 9];
/** From the top of a row to its dimension line, and from there to its bottom, with and without values. */
const [ABOVE, BELOW, BELOW_BARE] = [13, 12, 4];
const [BAND_PADDING, EMPTY_BAND, MARGIN] = [1, 6, 3];
const LEAST_NAME_WIDTH = 40;
const [HEAD_LENGTH, HEAD_HALF_WIDTH, TICK] = [5, 2, 4];

/** An arrow between two lines lies beside the one that is not the strobe or clock, so that it is clear which is meant. */
function bandsFor([first, second]: [number, number], reference: number): number[] {
  if (first === second) return [first + 1, first];
  const other = first === reference ? second : first;
  return [other < reference ? other + 1 : other];
}

/** A vertical line that leaves a gap for any text in its way. */
function guide(x: number, top: number, bottom: number, texts: Box[]): string {
  const inTheWay = texts
    .filter((box) => x > box.x - 1 && x < box.x + box.width + 1 && box.y < bottom && box.y + box.height > top)
    .sort((a, b) => a.y - b.y);
  const starts = [top, ...inTheWay.map(({ y, height }) => y + height)];
  const ends = [...inTheWay.map(({ y }) => y), bottom];
  return starts.map((start, index) => (ends[index] > start ? `M${x} ${start}V${ends[index]}` : '')).join('');
}

function head(x: number, y: number, direction: number): string {
  return `M${x} ${y}l${-direction * HEAD_LENGTH} ${-HEAD_HALF_WIDTH}v${2 * HEAD_HALF_WIDTH}Z`;
}

export function layOut(waveform: Waveform, dimensions: Dimension[], width: number): Drawing {
  const lines = waveform.lines.filter(
    (line) => line.isEssential || dimensions.some(({ from, to }) => from.line === line || to.line === line),
  );
  const left = Math.max(LEAST_NAME_WIDTH, ...lines.map(({ name }) => widthOf(name, NAME_SIZE))) + 2 * MARGIN;
  const xOf = (at: number): number => Math.round(left + ((width - MARGIN - left) * at) / 100);
  const xOfEdge = ({ at, side }: Edge): number => xOf(at) + (side ?? 0) * SLOPE;
  const requests = dimensions.map(({ reading, from, to }): Request => {
    const ends: Request['lines'] = [lines.indexOf(from.line), lines.indexOf(to.line)];
    return {
      from: xOfEdge(from),
      to: xOfEdge(to),
      lines: ends,
      bands: bandsFor(ends, lines.indexOf(waveform.reference)),
      labelWidth: Math.max(widthOf(reading.heading, HEADING_SIZE), widthOf(reading.value, VALUE_SIZE)),
    };
  });
  const places = pack(requests, width);

  const rowHeight = ABOVE + (dimensions.some(({ reading }) => reading.value) ? BELOW : BELOW_BARE);
  const bandHeights = range(lines.length + 1).map((band) => {
    const rows = Math.max(0, ...places.filter((place) => place.band === band).map(({ row }) => row + 1));
    return rows ? rows * rowHeight + 2 * BAND_PADDING : band === 0 || band === lines.length ? MARGIN : EMPTY_BAND;
  });
  const topOfBand = (band: number): number =>
    bandHeights.slice(0, band).reduce((sum, height) => sum + height + LINE_HEIGHT, 0);
  const topOfLine = (index: number): number => topOfBand(index) + bandHeights[index];
  const drawnLines = lines.map((line, index) => drawLine(line, topOfLine(index), xOf));

  const rows = places.map(({ band, row, labelMiddle }, index) => {
    const top = topOfBand(band) + BAND_PADDING + row * rowHeight;
    const { heading, value } = dimensions[index].reading;
    const labels = [
      labelAt(heading, HEADING_SIZE, labelMiddle, top + 1),
      labelAt(value, VALUE_SIZE, labelMiddle, top + ABOVE + HEAD_HALF_WIDTH),
    ];
    return { top, labels: labels.filter(({ text }) => text) };
  });
  const texts = [...rows.flatMap(({ labels }) => labels), ...drawnLines.flatMap(({ notes }) => notes)];

  const arrows = dimensions.map((dimension, index): Arrow => {
    const [{ from, to, lines: ends, labelWidth }, place, { top, labels }] = [
      requests[index],
      places[index],
      rows[index],
    ];
    const y = top + ABOVE;
    const isShort = to - from < SHORTEST_INSIDE;
    const [reach, outwards] = isShort ? [OUTSIDE_REACH, -1] : [0, 1];
    // The dimension line runs on under a label that is beside it.
    const isBeside = place.labelMiddle < from || place.labelMiddle > to;
    const underline = isBeside ? [place.labelMiddle - labelWidth / 2, place.labelMiddle + labelWidth / 2] : [];
    const guides = [from, to].map((x, end) => {
      const lineTop = topOfLine(ends[end]);
      return guide(x, Math.min(lineTop, y - TICK), Math.max(lineTop + LINE_HEIGHT, y + TICK), texts);
    });
    return {
      ...dimension.reading,
      from: { line: dimension.from.line.name, x: from },
      to: { line: dimension.to.line.name, x: to },
      shaft: `M${Math.min(from - reach, ...underline)} ${y}H${Math.max(to + reach, ...underline)}`,
      heads: head(from, y, -outwards) + head(to, y, outwards),
      guides: guides.join(''),
      labels,
      box: { x: place.left, y: top, width: place.right - place.left, height: rowHeight },
    };
  });
  return {
    width,
    height: topOfLine(lines.length),
    lines: drawnLines,
    breaks: waveform.breaks.flatMap((at) => lines.map((_, index) => drawBreak(xOf(at), topOfLine(index)))).join(''),
    arrows: arrows.sort((a, b) => a.box.y - b.box.y || a.box.x - b.box.x),
  };
}
