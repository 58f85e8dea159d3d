// Registers may be set in any order, so they are checked only at a reset, a power change or the capture's end.
import { range } from '../../../base/arrays.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { CELL_HEIGHT, textAddress } from './render.ts';
import { ROM_CODES } from './rom.ts';
import { AREA, RULES } from './rules.ts';
import { BOTH_LAYERS, CODE, DISPLAY, FACT, factsOfPicture, type Layout, MODE, type State } from './state.ts';

function showsGenerator(state: State, layout: Layout): boolean {
  if (!(state.display & DISPLAY.TEXT) || state.assumed & (FACT.TH | FACT.TA)) return false;
  const isFromRam = (code: number): boolean => code <= 0xff && (state.externalCG || code >= ROM_CODES);
  return range(Math.ceil(layout.height / CELL_HEIGHT)).some((row) =>
    range(layout.columns).some((column) => isFromRam(state.ram[textAddress(state, layout, column, row * CELL_HEIGHT)])),
  );
}

/** A capture that stops before anything is drawn may have stopped in the middle of the initialisation. */
export function reviewUnsetRegisters(state: State, layout: Layout, { findings }: Recorder): void {
  if (!state.unset || !state.hasWrittenRam) return;
  const cursor = state.display & DISPLAY.CURSOR ? FACT.cursor | FACT.cursorLines : 0;
  const missed = state.unset & (factsOfPicture(state) | cursor | (showsGenerator(state, layout) ? FACT.offset : 0));
  if (missed && !(state.assumed & FACT.display) && state.display)
    findings.report(RULES.registerNotSet, state.displayStep, missed);
}

export function reviewLayers(state: State, { options, width }: ModelContext, { log, findings }: Recorder): void {
  if (state.assumed & FACT.display) return;
  // A guessed font must not cause a violation, so assume 8x8, which needs fewer columns, unless 6x8 was given.
  const fontWidth = options.font === '6x8' ? 6 : 8;
  // Drivers often leave out a last column that the edge of the panel cuts.
  const columns = Math.floor(width / fontWidth);
  const layers = [
    { layer: DISPLAY.TEXT, area: state.TA, fact: FACT.TA, op: OP.textArea, code: CODE.TEXT_AREA },
    { layer: DISPLAY.GRAPHIC, area: state.GA, fact: FACT.GA, op: OP.graphicArea, code: CODE.GRAPHIC_AREA },
  ];
  for (const { layer, area, fact, op, code } of layers) {
    if (state.display & layer && area < columns && !(state.assumed & fact))
      findings.report(RULES.areaMismatch, log.ops.lastIndexOf(op), AREA.pack({ code, area, fontWidth, columns }));
  }
  const layersOn = state.display & BOTH_LAYERS;
  if (state.mode === MODE.ATTRIBUTE && !(state.assumed & FACT.mode) && layersOn && layersOn !== BOTH_LAYERS)
    findings.report(RULES.attributeLayers, log.ops.lastIndexOf(OP.mode));
}
