// Legal traffic that puts the wrong letters on the glass.
import { range } from '../../../base/arrays.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { type Diagnosis, ODD_TEXT } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Op } from '../../kit/controller.ts';
import { runsOf, type TextLayer, textOf } from '../../kit/text/layer.ts';
import { CELL_HEIGHT } from './render.ts';
import { ROM_CODES, romCharacter } from './rom.ts';
import { DISPLAY, FACT, type Layout, type State } from './state.ts';

/** The ROM starts with the space, where ASCII has it at 0x20. */
const ASCII_OFFSET = 0x20;

export function textLayerOf(state: State, { columns, height }: Layout, ops: Op[]): TextLayer | undefined {
  const { TH, TA, display, externalCG, assumed } = state;
  if (!(display & DISPLAY.TEXT) || externalCG || TA === 0 || assumed & (FACT.TH | FACT.TA)) return undefined;
  const size = (TA * height) / CELL_HEIGHT;
  const isText = (address: number): boolean => address >= TH && address < TH + size;
  return {
    columns,
    codeOf: ({ op, byte, parameter }) =>
      ops[op].writes === 1 && ops[op].kind === 'data' && isText(parameter) ? (byte + ASCII_OFFSET) & 0xff : undefined,
    placeOf: (address) =>
      isText(address) && (address - TH) % TA < columns
        ? { row: Math.floor((address - TH) / TA), column: (address - TH) % TA }
        : undefined,
    isClear: () => false,
    // An area wider than the glass is there to be scrolled over.
    scrolls: TA > columns,
    isDefined: () => undefined,
    romCodeOf: (character) => range(ROM_CODES).find((code) => romCharacter(code) === character),
  };
}

function asciiOffset(layer: TextLayer, log: CommandLog, transfers: Transfers): Diagnosis[] {
  const run = runsOf(layer, log, transfers, () => false).runs.flatMap((own) => {
    // A run often begins with the zeros that cleared the screen.
    const first = own.codes.findIndex((code) => code !== ASCII_OFFSET);
    const sent = textOf(own.codes.slice(Math.max(0, first)).map((code) => (code - ASCII_OFFSET) & 0xff));
    // Rightly sent, small letters look like capitals here, and nothing looks like a small letter or a space between words.
    return /^[ -~]+$/.test(sent) && /[a-z]{3}|[A-Z]{2} [A-Z\d]{2}/.test(sent) ? [{ ...own, first, sent }] : [];
  })[0];
  if (!run) return [];
  return [
    {
      id: 'ascii-offset',
      explains: [ODD_TEXT],
      title: 'Text is sent as ASCII',
      isGuess: true,
      isMistake: true,
      step: run.steps[run.first],
      cells: range(run.sent.length, run.address + run.first).flatMap((address) => layer.placeOf(address) ?? []),
      cause: `The codes read “${run.sent}” in ASCII, but the controller’s ROM starts with the space at 0x00, so the glass shows other letters.`,
      fix: 'Take 0x20 off each character before sending it.',
    },
  ];
}

export function diagnoseMistakes(
  state: State,
  layout: Layout,
  ops: Op[],
  log: CommandLog,
  transfers: Transfers,
): Diagnosis[] {
  const layer = textLayerOf(state, layout, ops);
  return layer ? asciiOffset(layer, log, transfers) : [];
}
