// What identifies a check: the first thing on page 1.
import { version } from '../../../package.json';
import type { Analysis } from '../../analysis/analysis.ts';
import { formatRate, SECOND } from '../../base/units.ts';
import { describePart } from '../../capture/part.ts';
import { controllerOf, supplyRange } from '../../modules/module.ts';
import { MODULES } from '../../modules/registry.ts';
import { hasLimits } from '../../timing/table.ts';
import { markup, type Markup } from '../markup.ts';
import { describeResolution, describeTraffic, noteOf, type Report } from '../report.ts';

type Field = [label: string, text: string | Markup | undefined, isWide?: boolean];

function describeSampleRate({ setup, capture, resolution }: Analysis): string {
  const known = setup.sampleRateHz ?? capture.statedRateHz;
  if (known) return formatRate(known);
  if (capture.simulated) return 'None: a simulation';
  return resolution.ps && resolution.source !== 'option'
    ? `${formatRate(SECOND / resolution.ps)}, inferred`
    : 'Not stated';
}

function describeTable({ module, bench: { table } }: Analysis): string {
  const controller = controllerOf(module);
  if (controller.standsIn && !hasLimits(table)) return 'None';
  const citesAnother = MODULES.some(
    (other) =>
      other.controller === module.controller &&
      other.name !== module.name &&
      table.section.startsWith(`${other.name},`),
  );
  const why = citesAnother ? `. These are the ${controller.name}’s limits, as that module’s datasheet gives them` : '';
  return `${table.section}, for ${supplyRange(table)}${why}`;
}

/** The author's own day, written so that no country misreads it. */
const isoDay = (date: Date): string =>
  [date.getFullYear(), date.getMonth() + 1, date.getDate()].map((part) => String(part).padStart(2, '0')).join('-');

export function titleBlockMarkup(report: Report): Markup {
  const { analysis, file } = report;
  const { module, bench, detection } = analysis;
  const [part, note] = [describePart(analysis.capture), noteOf(report)];
  const guessed = detection.isModuleGuessed ? ', guessed from the traffic' : '';
  const fields: Field[] = [
    ['Module', `${module.name} (${controllerOf(module).name}), ${bench.interpretation.link.name}${guessed}`],
    ['Capture file', file.name],
    ['Supply', `${bench.vdd} V`],
    ['Contents', describeTraffic(analysis)],
    ['Timing table', describeTable(analysis)],
    ['Sample rate', describeSampleRate(analysis)],
    ['Date and tool', `${isoDay(new Date())}, lcd-replay ${version}`],
    ['Resolution', describeResolution(analysis)],
    ['Part', part && markup`<b>${part}</b>`, true],
    ['Note', note && markup`<span class="note">${note}</span>`, true],
  ];
  const cells = fields.map(
    ([label, text, isWide]) =>
      text !== undefined && markup`<dt>${label}</dt><dd class="${isWide && 'wide'}">${text}</dd>`,
  );
  return markup`<dl class="title-block">${cells}</dl>`;
}
