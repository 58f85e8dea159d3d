// The user knows one thing that the capture does not: what the real display shows.
import type { Analysis } from '../analysis/analysis.ts';
import { bothPictures } from '../analysis/received.ts';
import type { Setup } from '../analysis/setup.ts';
import { capitalised } from '../base/text.ts';
import { BUSY_MARGIN } from '../controllers/kit/faults.ts';
import { lastScreenOf } from '../controllers/kit/run.ts';
import { isSamePicture, type Screen } from '../controllers/kit/screen.ts';
import { controllerOf, type Module } from '../modules/module.ts';
import { moduleVariants } from './explanation.ts';

/** Something else that the display may show under this traffic. */
export interface OtherScreen {
  symptom: string;
  screen: Screen;
  module: Module;
  /** The setup that this picture implies. Left out if a cause of this analysis already explains the picture. */
  board?: Setup;
  fix?: string;
}

function missingFrom(meant: Screen, received: Screen): string {
  if (!received.on) return 'Stays off';
  if (!meant.text || !received.text) return 'Parts of the picture missing';
  const [whole, rest] = [meant.text[0].trimEnd(), received.text[0].trimEnd()];
  if (!received.text.join('').trim()) return 'No text shows';
  return rest && whole !== rest && whole.endsWith(rest)
    ? 'First characters missing'
    : 'Characters missing or misplaced';
}

/** What a chip drops at the typical oscillator, or else at the slowest that the datasheet allows. */
function withLostWrites(analysis: Analysis): OtherScreen[] {
  const { module, model, run, findings, canDropWrites } = analysis;
  const both = bothPictures(analysis);
  if (both) return [{ symptom: missingFrom(both.meant, both.received), screen: both.received, module }];
  const margin = findings.find(({ rule }) => rule === BUSY_MARGIN.id);
  const foscHz = canDropWrites && margin && model.slowestOscillator?.(run.finalState)?.allowedHz;
  if (!foscHz) return [];
  const context = { ...run.context, options: { ...run.context.options, foscHz, strict: true } };
  const [meant, screen] = [analysis.screenAt(), lastScreenOf(controllerOf(module).createModel(context), context)];
  if (isSamePicture(meant, screen)) return [];
  return [{ symptom: missingFrom(meant, screen), screen, module, board: { foscHz }, fix: margin.fix }];
}

export function otherScreens(analysis: Analysis): OtherScreen[] {
  return [
    ...withLostWrites(analysis),
    ...moduleVariants(analysis).map(({ shows, screen, module, options, fix }) => ({
      symptom: capitalised(shows),
      screen,
      module,
      board: options ?? { module: module.id },
      fix,
    })),
  ];
}
