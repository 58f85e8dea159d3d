// A finding's worst case, drawn as a datasheet would.
import type { Analysis } from '../../analysis/analysis.ts';
import { type Finding, type Span, spanOf } from '../../analysis/findings.ts';
import {
  busValue,
  type Dimension,
  dimensionOf,
  type Lane,
  lanesOf,
  tracesOf,
  viewAround,
} from '../../analysis/lanes.ts';
import { clamp } from '../../base/arrays.ts';
import { formatDuration } from '../../base/units.ts';
import type { Trace } from '../../wiring/trace.ts';
import { describeRequirement } from '../limit-words.ts';
import { markup, type Markup } from '../markup.ts';

const [WIDTH, LEFT, TOP, LANE, SWING] = [680, 48, 30, 14, 10];
/** Room for the time at each end of the axis. */
const TIME_WIDTH = 100;

type Scale = (time: number) => number;

/** A stretch over which a lane is steady, or else changes too often to draw. */
interface Run extends Span {
  word: number;
  isBusy?: boolean;
}

function runsOf({ rows }: Trace, mask: number, view: Span, pixel: number): Run[] {
  const timeOf = (row: number): number => (row < 0 ? view.to : rows.timeAt(row));
  const runs: Run[] = [];
  for (let from = view.from; from < view.to;) {
    const row = Math.max(0, rows.rowAt(from));
    const to = timeOf(rows.nextChange(row, mask, 1, view.to));
    const isBusy = to - from < pixel;
    const last = runs.at(-1);
    const end = isBusy ? Math.min(from + pixel, view.to) : to;
    if (isBusy && last?.isBusy) last.to = end;
    else runs.push({ from, to: end, word: rows.at(row), isBusy });
    from = end;
  }
  return runs;
}

function laneMarkup(lane: Lane, runs: Run[], top: number, x: Scale): Markup {
  const label = markup`<text x="${LEFT - 6}" y="${top + SWING - 1.5}" text-anchor="end">${lane.label}</text>`;
  const box = ({ from, to, word, isBusy }: Run): Markup => {
    const [left, width] = [x(from), Number((x(to) - x(from)).toFixed(1))];
    const value =
      !isBusy &&
      width > 16 &&
      markup`<text x="${left + width / 2}" y="${top + SWING - 1.5}" text-anchor="middle">${busValue(word, lane.mask)}</text>`;
    return markup`<rect class="line${isBusy && ' busy'}" x="${left}" y="${top}" width="${width}" height="${SWING}"/>${value}`;
  };
  if (lane.kind === 'bus') return markup`${label}${runs.map(box)}`;
  const points = runs.flatMap(({ from, to, word }) =>
    [from, to].map((time) => `${x(time)},${word & lane.mask ? top : top + SWING}`),
  );
  // The line itself shows a lone pulse.
  const bursts = runs.filter(({ from, to, isBusy }) => isBusy && x(to) - x(from) > 2);
  return markup`${label}<polyline class="line" points="${points.join(' ')}"/>${bursts.map(box)}`;
}

function dimensionMarkup(dimension: Dimension, resolution: number, bottom: number, x: Scale): Markup {
  const { symbol, from, to, limit } = dimension;
  const [start, end, limitAt] = [x(from), x(to), x(from + limit)];
  const head = (tip: number, direction: number): string =>
    `M${tip + 6 * direction},21 L${tip},24 L${tip + 6 * direction},27`;
  const inwards = Math.abs(end - start) > 14 ? Math.sign(end - start) : -Math.sign(end - start) || -1;
  const uncertainty = resolution ? ` ± ${formatDuration(resolution)}` : '';
  return markup`<rect class="uncertainty" x="${x(to - resolution)}" y="18" width="${(x(to + resolution) - x(to - resolution)).toFixed(1)}" height="${bottom - 18}"/>
<path class="arrow" d="M${start},18 V${bottom} M${end},18 V${bottom} M${start},24 H${end} ${head(start, inwards)} ${head(end, -inwards)}"/>
<path class="limit" d="M${limitAt},18 V${bottom}"/>
<text class="measured" x="${clamp((start + end) / 2, 190, WIDTH - 190)}" y="12" text-anchor="middle">${symbol}: ${formatDuration(to - from)}${uncertainty}, ${describeRequirement(dimension)}</text>
<text x="${clamp(limitAt, LEFT + TIME_WIDTH, WIDTH - TIME_WIDTH)}" y="${bottom + 9}" text-anchor="middle">limit</text>`;
}

export function drawWorstCase(analysis: Analysis, { rule, occurrences, worstIndex }: Finding): Markup {
  const { transfers, resolution } = analysis;
  const worst = occurrences.at(worstIndex);
  const span = spanOf(worst, transfers);
  const dimension = dimensionOf(analysis, rule, worst);
  const previous = transfers.opens[Math.min(worst.step, transfers.count) - 1] ?? span.from;
  const around = dimension
    ? viewAround(span, worst.limit, 2 * resolution.ps)
    : viewAround(span, 0, Math.min(1.3 * (span.from - previous), 30 * (span.to - span.from)));
  const view = { from: Math.max(0, around.from), to: around.to };
  const recorded = { from: view.from, to: Math.min(view.to, analysis.capture.duration) };
  const pixel = Math.max(1, (view.to - view.from) / (WIDTH - LEFT));
  const x: Scale = (time) => Number((LEFT + ((WIDTH - LEFT) * (time - view.from)) / (view.to - view.from)).toFixed(1));
  const lanes = lanesOf(analysis).filter(({ kind }) => kind !== 'data');
  const traces = tracesOf(analysis);
  const bottom = TOP + lanes.length * LANE;
  const mark = dimension
    ? dimensionMarkup(dimension, resolution.ps, bottom, x)
    : markup`<rect class="uncertainty" x="${x(span.from) - 2}" y="18" width="${(x(span.to) - x(span.from) + 4).toFixed(1)}" height="${bottom - 18}"/>
<text class="measured" x="${(WIDTH + LEFT) / 2}" y="12" text-anchor="middle">${analysis.wording.command(worst.step)}</text>`;
  const precision = (view.to - view.from) / 100;
  return markup`<svg class="worst-case" viewBox="0 0 ${WIDTH} ${bottom + 12}" role="img" aria-label="The worst case of ${rule}">
${mark}${lanes.map((lane, index) => laneMarkup(lane, runsOf(traces[lane.trace], lane.mask, recorded, pixel), TOP + index * LANE, x))}
<text x="${LEFT}" y="${bottom + 9}">${analysis.formatTime(view.from, precision)}</text>
<text x="${WIDTH}" y="${bottom + 9}" text-anchor="end">${analysis.formatTime(view.to, precision)}</text></svg>`;
}
