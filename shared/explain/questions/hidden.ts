// Something is drawn in RAM that the display does not show, and nothing ever brings it into view.
import type { Analysis } from '../../analysis/analysis.ts';
import { counted } from '../../base/text.ts';
import { OFF_SCREEN } from '../../controllers/kit/faults.ts';
import { caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import { cellOf, controllerOf } from '../../modules/module.ts';
import { forEachWrite, hiddenAddresses, showsInitSequence, WORDS_IN_A_PIXEL } from '../ledger.ts';

/** A fill of the whole RAM with one colour or one pattern has fewer values, and hides nothing. */
const FEWEST_VALUES = 4;
/** A shape that is partly beyond the edge hides less of the drawing than this, and may well be meant. */
const LEAST_SHARE = 0.1;
const MOST_CHARACTERS_QUOTED = 40;
/** For speed, only so many of the commands that come after drawing has begun are looked at. */
const MOST_COMMANDS = 2000;

const HIDDEN_TEXT = caseOf(OFF_SCREEN, {
  isOutcome: true,
  isGuess: true,
  isMistake: true,
  describe: ({ characters, text, columns }: { characters: number; text?: string; columns: number }) => ({
    title: 'Text is written outside the visible area',
    shows: 'Part of the text is missing',
    cause: `RAM that this display does not show holds ${counted(characters, 'character')}: “${text}”.`,
    fix: `Configure the driver for ${columns} columns, and check the row and the column that the firmware gives it.`,
  }),
});

const HIDDEN_PICTURE = caseOf(OFF_SCREEN, {
  isOutcome: true,
  isGuess: true,
  isMistake: true,
  describe: ({ share, from, to, size }: { share: number; from: string; to: string; size: string }) => ({
    title: 'Part of the picture is written outside the visible area',
    shows: 'Part of the picture is missing',
    cause: `${Math.round(100 * share)}% of what is drawn lies in RAM that this display does not show, from ${from} to ${to}. No command brings that RAM into view.`,
    fix: `Configure the driver for ${size} pixels, and check its offsets. If your display is larger, select its module (--module).`,
  }),
});

/** Whether a setting changes after the first drawing. Scrolling and double buffering both need that. */
function changesView({ run, model, replay, commands }: Analysis, firstDrawn: number): boolean {
  const state = replay.stateAfter(firstDrawn);
  const settings = (): string =>
    JSON.stringify(model.registers(state).flatMap(({ value, isIncidental }) => (isIncidental ? [] : value)));
  const { ops, bytes } = run.log;
  const parameterAt = (step: number): number => (commands.kindOf(step) === 'lead' ? bytes[step] : 0);
  const commandAt = (step: number): number =>
    (ops[step] << 24) | (bytes[step] << 16) | (parameterAt(step - 1) << 8) | parameterAt(step - 2);
  const [atFirst, seen] = [settings(), new Set<number>()];
  for (let [step, done] = [firstDrawn, firstDrawn]; step < run.log.count && seen.size < MOST_COMMANDS; step++) {
    if (commands.kindOf(step) !== 'command') continue;
    const command = commandAt(step);
    if (seen.has(command)) continue;
    seen.add(command);
    replay.advance(state, done, (done = step + 1));
    if (settings() !== atFirst) return true;
  }
  return false;
}

export function hiddenDrawing(analysis: Analysis): Diagnosis[] {
  const { run, model, module, detection } = analysis;
  const { ram } = run.finalState;
  const hidden = hiddenAddresses(run);
  if (hidden.length === 0 || !showsInitSequence(analysis)) return [];
  const writtenAt = new Int32Array(ram.length).fill(-1);
  forEachWrite(run, 0, (address, span, step) => {
    if (address >= 0 && span <= WORDS_IN_A_PIXEL) writtenAt.fill(step, address, address + span);
  });
  const drawn = hidden.filter((address) => writtenAt[address] >= 0);
  if (drawn.length === 0) return [];
  const step = drawn.reduce((first, address) => Math.min(first, writtenAt[address]), Infinity);
  // The size is then the likelier mistake, and a cause is only reported under a fix that moves the drawing into view.
  const weight = detection.isModuleGuessed ? 'tolerated' : 'risks';

  const cell = cellOf(module);
  if (cell) {
    if (model.textLayer?.(run.finalState, run.log)?.scrolls) return [];
    const quoted = drawn.slice(0, MOST_CHARACTERS_QUOTED).map((address) => run.log.at(writtenAt[address]));
    const facts = {
      characters: drawn.length,
      text: model.describeRun?.(quoted),
      columns: run.context.width / cell.width,
    };
    return [HIDDEN_TEXT.of(facts, { step, weight, pixels: drawn.length * cell.width * cell.height })];
  }
  const cleared = model.clearedWord ?? 0;
  const share = drawn.length / ram.reduce((count, word) => count + Number(word <= 0xff && word !== cleared), 0);
  if (share < LEAST_SHARE || new Set(drawn.map((address) => ram[address])).size < FEWEST_VALUES) return [];
  const firstDrawn = writtenAt.reduce(
    (first, at, address) => (at >= 0 && ram[address] !== cleared ? Math.min(first, at) : first),
    step,
  );
  if (changesView(analysis, firstDrawn)) return [];
  const [from, to] = [drawn[0], drawn[drawn.length - 1]].map((address) => model.describeAddress(address));
  const pixels = Math.round(controllerOf(module).isColour ? drawn.length / WORDS_IN_A_PIXEL : 8 * drawn.length);
  return [
    HIDDEN_PICTURE.of(
      { share, from, to, size: `${run.context.width}x${run.context.height}` },
      { step, weight, pixels },
    ),
  ];
}
