// Legal traffic that puts the wrong letters on the glass, or the right ones off it.
import { range } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { type Diagnosis, ODD_TEXT } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Op } from '../../kit/controller.ts';
import { runsOf, type TextLayer, textOf } from '../../kit/text/layer.ts';
import { OP } from './ops.ts';
import { CELL_HEIGHT } from './render.ts';
import { ROM_CODES, romCharacter } from './rom.ts';
import { DISPLAY, FACT, type Layout, type State } from './state.ts';

/** The ROM starts with the space, where ASCII has it at 0x20. */
const ASCII_OFFSET = 0x20;
const FEWEST_POINTERS = 2;
const GENERATOR_BYTES = 0x800;

export function textLayerOf(state: State, { columns, height }: Layout, ops: Op[]): TextLayer | undefined {
  const { TH, TA, display, externalCG, assumed } = state;
  if (!(display & DISPLAY.TEXT) || externalCG || TA === 0 || assumed & (FACT.TH | FACT.TA)) return undefined;
  const size = (TA * height) / CELL_HEIGHT;
  const isText = (address: number): boolean => address >= TH && address < TH + size;
  return {
    columns,
    codeOf: ({ op, byte, operand }) =>
      ops[op].writes === 1 && ops[op].kind === 'data' && isText(operand) ? (byte + ASCII_OFFSET) & 0xff : undefined,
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
      step: run.steps[run.first],
      cells: range(run.sent.length, run.address + run.first).flatMap((address) => layer.placeOf(address) ?? []),
      cause: `The codes read “${run.sent}” in ASCII, but the controller’s ROM starts with the space at 0x00, so the glass shows other letters.`,
      fix: 'Take 0x20 off each character before sending it.',
    },
  ];
}

function operandOrder(state: State, { height }: Layout, log: CommandLog): Diagnosis[] {
  if (state.assumed & (FACT.TH | FACT.TA)) return [];
  const stepsOf = (op: number): number[] => range(log.count).filter((step) => log.ops[step] === op);
  const areas = [
    ...stepsOf(OP.textHome).map((step) => [log.operands[step], (state.TA * height) / CELL_HEIGHT]),
    ...stepsOf(OP.graphicHome).map((step) => [log.operands[step], state.GA * height]),
  ];
  const isShown = (address: number): boolean => areas.some(([home, size]) => address >= home && address < home + size);
  const isGenerator = (address: number): boolean =>
    log.ops.includes(OP.offset) && Math.floor(address / GENERATOR_BYTES) === state.offset;
  const swapped = (address: number): number => ((address & 0xff) << 8) | (address >> 8);
  const pointers = new Map(
    stepsOf(OP.pointer)
      .reverse()
      .map((step) => [log.operands[step], step]),
  );
  const isText = (address: number): boolean =>
    address >= state.TH && address < state.TH + (state.TA * height) / CELL_HEIGHT;
  const lost = [...pointers].filter(
    ([address]) => !isText(address) && !isGenerator(address) && isText(swapped(address)),
  );
  const found = [...pointers.keys()].filter((address) => isShown(address) && !isShown(swapped(address)));
  if (lost.filter(([address]) => !isShown(address)).length < FEWEST_POINTERS || found.length >= lost.length) return [];
  const [address, step] = lost.reduce((a, b) => (a[1] < b[1] ? a : b));
  return [
    {
      id: 'operand-order',
      title: 'Addresses are sent high byte first',
      isGuess: true,
      step,
      cause: `The pointer is set to ${hex(address, 4)} and other addresses that are off the glass. With their two bytes swapped, as ${hex(swapped(address), 4)}, they are on it.`,
      fix: 'Send the low byte of an address first, then the high byte, then the command.',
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
  if (!layer) return [];
  return [...asciiOffset(layer, log, transfers), ...operandOrder(state, layout, log)].map((own) => ({
    ...own,
    isMistake: true,
  }));
}
