// What a comparison says before its details: the headline, and the notes.
import { bothPictures } from '../../analysis/received.ts';
import { counted, grouped, listed } from '../../base/text.ts';
import type { Comparison } from '../../compare/comparison.ts';
import { type Side, SIDES } from '../../compare/sides.ts';
import { mapOf } from '../../detect/reading.ts';
import { formatPinMap } from '../../wiring/pins.ts';

export interface Headline {
  /** `inconclusive` when a capture's commands are in doubt, or neither has any. */
  verdict: 'same' | 'different' | 'inconclusive';
  detail: string;
}

function notesOn({ scripts, rows }: Comparison, side: Side): string[] {
  const { analysis, startsLate } = scripts[side];
  const { detection, doubts, module, setup } = analysis;
  const tellsModule =
    detection.isModuleGuessed && (side === 'good' || !scripts.good.analysis.detection.isModuleGuessed);
  const rival = detection.isWiringGuessed && detection.alternatives.find((own) => own.module.id === module.id);
  return [
    tellsModule && `The module, ${module.name}, was guessed from the ${side} capture.`,
    startsLate &&
      rows[0]?.kind === 'unseen' &&
      `The ${side} capture shows no reset, so what came before its start is unknown, and no difference.`,
    !setup.replay &&
      bothPictures(analysis) &&
      `The ${side} screen is shown as received: without the writes that a busy chip drops.`,
    ...doubts.filter(({ headline }) => headline).map(({ cause }) => `The ${side} capture: ${cause}`),
    ...[rival ? mapOf(rival) : undefined, ...doubts.map(({ rewiring }) => rewiring)].map(
      (map) => map && `Another wiring to try for the ${side} capture: --${side}-map ${formatPinMap(map)}`,
    ),
  ].filter((note) => typeof note === 'string');
}

function describeJoined({ seams, names }: NonNullable<Comparison['joined']>): string {
  const [more, fewer] = seams.bad > seams.good ? (['bad', 'good'] as const) : (['good', 'bad'] as const);
  return `The ${more} capture cuts its data into more pieces: it stops for ${listed(
    names.map((name) => `“${name}”`),
    'or',
  )}, and goes on where it left off, ${counted(seams[more], 'time')}, against ${grouped(seams[fewer])} in the ${fewer} one. The pieces are compared as whole runs.`;
}

export const notesOf = (comparison: Comparison): string[] => [
  ...SIDES.flatMap((side) => notesOn(comparison, side)),
  ...(comparison.joined ? [describeJoined(comparison.joined)] : []),
];

export function headlineFor(comparison: Comparison, differences: number): Headline {
  const { scripts, screen, registers, rows, findings, joined, backlight, doubt, isSame } = comparison;
  const parts = [
    !screen.isSame && 'another screen',
    backlight !== undefined && 'another backlight',
    registers.length > 0 && counted(registers.length, 'register'),
    differences > 0 && `${counted(differences, 'difference')} in the commands`,
    joined !== undefined && 'data in other pieces',
    findings.length > 0 && counted(findings.length, 'unshared finding'),
  ].filter((part) => part !== false);
  if (doubt) {
    const seen = isSame ? 'what both show is the same' : `as read, ${listed(parts)}`;
    return { verdict: 'inconclusive', detail: `the ${doubt.side} capture has ${doubt.doubt.headline}; ${seen}` };
  }
  if (!isSame) return { verdict: 'different', detail: listed(parts) };
  if (SIDES.every((side) => scripts[side].analysis.transfers.writes === 0))
    return { verdict: 'inconclusive', detail: 'neither capture writes to the display' };
  const extent = rows.some(({ kind }) => kind === 'unseen') ? ', as far as both show' : '';
  return { verdict: 'same', detail: `the same commands, screen and broken rules${extent}` };
}
