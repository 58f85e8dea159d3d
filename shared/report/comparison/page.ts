import { formatMoment, NS } from '../../base/units.ts';
import type { Comparison } from '../../compare/comparison.ts';
import { isDifference } from '../../compare/row.ts';
import { SIDES } from '../../compare/sides.ts';
import { formatPinMap } from '../../wiring/pins.ts';
import { BUS_NAMES } from '../../wiring/roles.ts';
import { definitions, documentOf, pictureMarkup, section } from '../html/document.ts';
import { markup, type Markup } from '../markup.ts';
import { MARKS } from '../timing-cells.ts';
import {
  causeOf,
  describeRegister,
  describeRest,
  HEADINGS,
  headlineOf,
  loneFaultsOf,
  NOTHING_TIGHTER,
  ROW_LABELS,
  tighteningsOf,
} from './phrases.ts';
import type { ComparisonSummary } from './summary.ts';

/** Each head comes with its column's width, in per cent. */
function table(heads: [string, number][], rows: { cells: string[]; tone?: string }[]): Markup | false {
  const body = rows.map(
    ({ cells, tone = '' }) => markup`<tr class="${tone}">${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  const head = heads.map(([text, width]) => markup`<th style="width: ${width}%">${text}</th>`);
  return rows.length > 0 && markup`<table class="words"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

export function comparisonPage({ screen, scripts }: Comparison, summary: ComparisonSummary): string {
  const { captures, registers, commands } = summary;
  const { analysis } = scripts.good;
  const [{ mark, tone, text: headline }, cause] = [headlineOf(summary), causeOf(summary)];
  const pictures = [
    pictureMarkup(analysis, screen.screens.good, 'Good'),
    pictureMarkup(analysis, screen.screens.bad, 'Bad'),
    screen.dots > 0 && pictureMarkup(analysis, screen.screens.bad, 'Bad, with the differences in red', screen.marks),
  ];
  const files = SIDES.map((side): [string, Markup] => {
    const { name, bus, map, sha256 } = captures[side];
    return [
      side === 'good' ? 'Good' : 'Bad',
      markup`${name}, ${BUS_NAMES[bus]}<br><code>${formatPinMap(map)}${sha256 !== null && markup`<br>SHA-256 ${sha256}`}</code>`,
    ];
  });
  const aligned = commands.map(({ kind, text, good, bad }) => ({
    cells: [ROW_LABELS[kind].join(' '), text, formatMoment(good.atNs * NS), formatMoment(bad.atNs * NS)],
    tone: isDifference({ kind }) ? '' : 'quiet',
  }));
  const tighter = tighteningsOf(summary).map(({ name, good, bad }) => ({ cells: [name, good, bad] }));
  const lone = loneFaultsOf(summary).map(
    ({ only, label, severity, title, message, fix }) =>
      markup`<article><h3><span class="${severity}">${MARKS[severity]} ${title}</span> <small>${label}, only in the ${only} capture</small></h3><p>${message}</p>${only === 'bad' && definitions([['Fix', fix]])}</article>`,
  );
  return documentOf(
    `${captures.bad.name} compared with ${captures.good.name}`,
    'comparison',
    markup`<p class="verdict ${tone}"><b>${mark} ${headline}</b></p>
<p><b>${cause.heading}:</b> ${cause.text}</p>
${definitions([['Module', analysis.module.name], ...files])}
<h2>${HEADINGS.ending}</h2>
<figure><div class="pictures">${pictures}</div><figcaption>${summary.screen.text}</figcaption></figure>
${table(
  [
    ['Register', 16],
    ['Good', 42],
    ['Bad', 42],
  ],
  registers.map(({ name, good, bad }) => ({ cells: [name, describeRegister(good), describeRegister(bad)] })),
)}
<h2>${HEADINGS.commands}</h2>
${table(
  [
    ['', 12],
    ['In the bad capture', 62],
    ['Good at', 13],
    ['Bad at', 13],
  ],
  aligned,
)}<p>${describeRest(summary)}</p>
<h2>${HEADINGS.tighter}</h2>
${lone}${table(
      [
        ['', 60],
        ['Good', 20],
        ['Bad', 20],
      ],
      tighter,
    )}${lone.length + tighter.length === 0 && markup`<p>${NOTHING_TIGHTER}</p>`}
${section('Notes', summary.notes)}`,
  );
}
