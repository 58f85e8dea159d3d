// What a comparison says before its details: the headline, and the notes.
import { bothPictures } from '../../analysis/received.ts';
import { counted, grouped, hex, listed } from '../../base/text.ts';
import { type Comparison, isUnreached } from '../../compare/comparison.ts';
import { choosesReplay } from '../../compare/ending.ts';
import { likenessOf } from '../../compare/likeness.ts';
import { isDifference } from '../../compare/row.ts';
import { onBoth, otherThan, type Side, SIDES } from '../../compare/sides.ts';
import { mapOf } from '../../detect/interpretation.ts';
import { cellOf } from '../../modules/module.ts';
import { formatPinMap } from '../../wiring/pins.ts';

export interface Headline {
  /** `inconclusive` when a capture's commands are uncertain, or neither has any. */
  verdict: 'same' | 'different' | 'inconclusive';
  detail: string;
}

function notesOn({ scripts, rows, screen, limitation: hiding }: Comparison, side: Side): string[] {
  const { analysis, startsLate } = scripts[side];
  const { detection, limitations, module } = analysis;
  const tellsModule =
    detection.isModuleGuessed && (side === 'good' || !scripts.good.analysis.detection.isModuleGuessed);
  const rival =
    detection.isWiringGuessed && detection.alternatives.find((alternative) => alternative.module.id === module.id);
  // What little such a capture shows of the module does not matter, since the other capture names it.
  const told = screen.unreached === side && hiding?.side !== side ? [] : limitations;
  return [
    tellsModule && `The module, ${module.name}, was guessed from the ${side} capture.`,
    startsLate &&
      rows[0]?.kind === 'unseen' &&
      `The ${side} capture shows no reset, so earlier commands may be missing from it. Those commands do not count as differences.`,
    !choosesReplay(analysis) &&
      bothPictures(analysis) &&
      `The ${side} screen is shown as received: without the writes that a busy controller ignores.`,
    ...told.filter(({ headline }) => headline).map(({ cause }) => `Limitation of the ${side} capture: ${cause}`),
    ...[rival ? mapOf(rival) : undefined, ...limitations.map(({ rewiring }) => rewiring)].map(
      (map) => map && `Another wiring to try for the ${side} capture: --${side}-map ${formatPinMap(map)}`,
    ),
  ].filter((note) => typeof note === 'string');
}

function describeJoined({ seams, names }: NonNullable<Comparison['joined']>): string {
  const [more, fewer] = seams.bad > seams.good ? (['bad', 'good'] as const) : (['good', 'bad'] as const);
  return `The ${more} capture splits its data into more pieces. It interrupts a run for ${listed(
    names.map((name) => `“${name}”`),
    'or',
  )} ${counted(seams[more], 'time')} (${fewer} capture: ${grouped(seams[fewer])}), and continues at the next address. The pieces are joined and compared as whole runs.`;
}

function describeAddresses({ scripts, wrongAddress }: Comparison): string[] {
  const { good, bad } = onBoth((side) => scripts[side].analysis.bench.interpretation.address);
  return wrongAddress || good === undefined || bad === undefined || good === bad
    ? []
    : [`The display is at I²C address ${hex(good)} in the good capture, and at ${hex(bad)} in the bad capture.`];
}

export const notesOf = (comparison: Comparison): string[] => [
  ...describeAddresses(comparison),
  ...SIDES.flatMap((side) => notesOn(comparison, side)),
  ...(comparison.joined ? [describeJoined(comparison.joined)] : []),
];

function describePictures({ screen, backlight, scripts, wrongAddress }: Comparison): string | undefined {
  const { good, bad } = screen.screens;
  if (wrongAddress)
    return `the bad capture calls I²C address ${hex(wrongAddress.bad)}, and not ${hex(wrongAddress.good)}`;
  if (screen.unreached) return `nothing reaches the display in the ${screen.unreached} capture`;
  if (screen.isSame) return backlight && `the ${backlight.dark} capture leaves the backlight off`;
  if (good.on !== bad.on) return `the ${good.on ? 'bad' : 'good'} capture leaves the display off`;
  const likeness = cellOf(scripts.good.analysis.module) ? undefined : likenessOf(good, bad, screen.dots);
  if (likeness) return `the bad picture is the good picture, ${likeness}`;
  return screen.undrawn
    ? `the ${screen.undrawn} capture never draws part of the picture`
    : `the pictures differ in ${counted(screen.dots, 'pixel')}`;
}

function describeSamePicture({ rows, findings, joined, sideSettings, isSame }: Comparison): string {
  const extent = rows.some(({ kind }) => kind === 'unseen') ? ', as far as both captures show' : '';
  const isOtherwise = rows.some(isDifference) || joined !== undefined || sideSettings.length > 0;
  const violations = findings.filter(({ finding }) => !isOtherwise || finding.weight !== 'tolerated');
  const ofOneSide = violations.filter(({ side }) => side === violations[0].side);
  const errors = ofOneSide.filter(({ finding }) => finding.severity === 'error').length;
  const warnings = ofOneSide.length - errors;
  const counts = [
    ...(errors ? [counted(errors, 'violation')] : []),
    ...(warnings ? [counted(warnings, 'warning')] : []),
  ];
  const only = counts.length
    ? `, but the ${violations[0].side} capture has ${listed(counts)} that the ${otherThan(violations[0].side)} capture does not have`
    : '';
  return `the same picture, from ${isOtherwise ? 'different' : 'the same'} commands${isSame ? extent : only}`;
}

export function headlineFor(comparison: Comparison): Headline {
  const { scripts, limitation, isSame } = comparison;
  const isEmpty = SIDES.every((side) => isUnreached(scripts[side].analysis));
  const detail = isEmpty
    ? 'neither capture writes to the display'
    : (describePictures(comparison) ?? describeSamePicture(comparison));
  if (limitation) {
    const seen = isSame ? 'No difference was found' : `As recorded, ${detail}`;
    return {
      verdict: 'inconclusive',
      detail: `in the ${limitation.side} capture, ${limitation.limitation.headline}. ${seen}`,
    };
  }
  if (isEmpty) return { verdict: 'inconclusive', detail };
  return { verdict: isSame ? 'same' : 'different', detail };
}
