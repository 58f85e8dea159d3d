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
import { watching } from '../../wiring/roles.ts';
import type { Trace } from '../../wiring/trace.ts';
import { markup, type Markup } from '../markup.ts';

const [WIDTH, LEFT, TOP, LANE, SWING] = [680, 48, 34, 20, 12];
const MOST_ROWS = 2000;

type Scale = (time: number) => number;

/** The stretches over which a lane is steady. */
function runsOf({ rows }: Trace, mask: number, view: Span): { from: number; to: number; word: number }[] {
  const first = Math.max(0, rows.rowAt(view.from));
  const runs = [{ ...view, word: rows.at(first) }];
  for (let row = first + 1; row < rows.count && rows.timeAt(row) < view.to && runs.length < MOST_ROWS; row++) {
    if (!(rows.changesAt(row) & watching(mask))) continue;
    runs[runs.length - 1].to = rows.timeAt(row);
    runs.push({ from: rows.timeAt(row), to: view.to, word: rows.at(row) });
  }
  return runs;
}

function laneMarkup(lane: Lane, trace: Trace, top: number, view: Span, x: Scale): Markup {
  const runs = runsOf(trace, lane.mask, view);
  const label = markup`<text x="${LEFT - 6}" y="${top + SWING - 2}" text-anchor="end">${lane.label}</text>`;
  if (lane.kind !== 'bus') {
    const points = runs.flatMap(({ from, to, word }) =>
      [from, to].map((time) => `${x(time)},${word & lane.mask ? top : top + SWING}`),
    );
    return markup`${label}<polyline class="line" points="${points.join(' ')}"/>`;
  }
  const boxes = runs.map(({ from, to, word }) => {
    const [left, width] = [x(from), Number((x(to) - x(from)).toFixed(1))];
    const value =
      width > 16 &&
      markup`<text x="${left + width / 2}" y="${top + SWING - 2}" text-anchor="middle">${busValue(word, lane.mask)}</text>`;
    return markup`<rect class="line" x="${left}" y="${top}" width="${width}" height="${SWING}"/>${value}`;
  });
  return markup`${label}${boxes}`;
}

function dimensionMarkup(
  { symbol, from, to, limit, isMaximum }: Dimension,
  resolution: number,
  bottom: number,
  x: Scale,
): Markup {
  const [start, end, limitAt] = [x(from), x(to), x(from + limit)];
  const head = (tip: number, direction: number): string =>
    `M${tip + 6 * direction},21 L${tip},24 L${tip + 6 * direction},27`;
  const inwards = Math.abs(end - start) > 14 ? Math.sign(end - start) : -Math.sign(end - start) || -1;
  const uncertainty = resolution ? ` ± ${formatDuration(resolution)}` : '';
  return markup`<rect class="uncertainty" x="${x(to - resolution)}" y="18" width="${(x(to + resolution) - x(to - resolution)).toFixed(1)}" height="${bottom - 18}"/>
<path class="arrow" d="M${start},18 V${bottom} M${end},18 V${bottom} M${start},24 H${end} ${head(start, inwards)} ${head(end, -inwards)}"/>
<path class="limit" d="M${limitAt},18 V${bottom}"/>
<text class="measured" x="${clamp((start + end) / 2, 190, WIDTH - 190)}" y="12" text-anchor="middle">${symbol}: ${formatDuration(to - from)}${uncertainty}, required ${isMaximum ? '≤' : '≥'} ${formatDuration(limit)}</text>
<text x="${limitAt}" y="${bottom + 11}" text-anchor="middle">limit</text>`;
}

export function drawWorstCase(analysis: Analysis, { rule, occurrences, worstIndex }: Finding): Markup {
  const { transfers, resolution } = analysis;
  const worst = occurrences.at(worstIndex);
  const span = spanOf(worst, transfers);
  const dimension = dimensionOf(analysis, rule, worst);
  const previous = transfers.opens[Math.min(worst.step, transfers.count) - 1] ?? span.from;
  const view = dimension
    ? viewAround(span, worst.limit, 2 * resolution.ps)
    : viewAround(span, 0, Math.min(1.3 * (span.from - previous), 30 * (span.to - span.from)));
  const x: Scale = (time) => Number((LEFT + ((WIDTH - LEFT) * (time - view.from)) / (view.to - view.from)).toFixed(1));
  const lanes = lanesOf(analysis).filter(({ kind }) => kind !== 'data');
  const traces = tracesOf(analysis);
  const bottom = TOP + lanes.length * LANE;
  const mark = dimension
    ? dimensionMarkup(dimension, resolution.ps, bottom, x)
    : markup`<rect class="uncertainty" x="${x(span.from) - 2}" y="18" width="${(x(span.to) - x(span.from) + 4).toFixed(1)}" height="${bottom - 18}"/>
<text class="measured" x="${(WIDTH + LEFT) / 2}" y="12" text-anchor="middle">${analysis.wording.command(worst.step)}</text>`;
  const precision = (view.to - view.from) / 100;
  return markup`<svg viewBox="0 0 ${WIDTH} ${bottom + 26}" role="img" aria-label="The worst case of ${rule}">
${mark}${lanes.map((lane, index) => laneMarkup(lane, traces[lane.trace], TOP + index * LANE, view, x))}
<text x="${LEFT}" y="${bottom + 23}">${analysis.formatTime(view.from, precision)}</text>
<text x="${WIDTH}" y="${bottom + 23}" text-anchor="end">${analysis.formatTime(view.to, precision)}</text></svg>`;
}
