// Legal traffic that puts the wrong letters on the display.
import { range } from '../../../base/arrays.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Op } from '../../kit/controller.ts';
import { runsOf, type TextLayer, textOf } from '../../kit/text/layer.ts';
import { parameterSteps } from './edits.ts';
import { OP } from './ops.ts';
import { CELL_HEIGHT } from './render.ts';
import { ROM_CODES, romCharacter } from './rom.ts';
import { DISPLAY, FACT, type Layout, type State } from './state.ts';

/** The ROM starts with the space, where ASCII has it at 0x20. */
const ASCII_SPACE = 0x20;

export function textLayerOf(state: State, { columns, height }: Layout, ops: Op[]): TextLayer | undefined {
  const { TH, TA, display, externalCG, assumed } = state;
  if (!(display & DISPLAY.TEXT) || externalCG || TA === 0 || assumed & (FACT.TH | FACT.TA)) return undefined;
  const size = (TA * height) / CELL_HEIGHT;
  const isText = (address: number): boolean => address >= TH && address < TH + size;
  return {
    columns,
    codeOf: ({ op, byte, parameter }) =>
      ops[op].writes === 1 && ops[op].kind === 'data' && isText(parameter) ? (byte + ASCII_SPACE) & 0xff : undefined,
    placeOf: (address) =>
      isText(address) && (address - TH) % TA < columns
        ? { row: Math.floor((address - TH) / TA), column: (address - TH) % TA }
        : undefined,
    isClear: () => false,
    // Firmware makes the area wider than the display in order to scroll.
    scrolls: TA > columns,
    isDefined: () => undefined,
    characterOf(code) {
      const sent = (code - ASCII_SPACE) & 0xff;
      return sent < ROM_CODES ? romCharacter(sent) : '?';
    },
    romCodeOf: (character) => range(ROM_CODES).find((code) => romCharacter(code) === character),
  };
}

export const ASCII_OFFSET = defineDiagnosis({
  id: 'ascii-offset',
  title: 'Text is sent as ASCII',
  symptoms: ['noise'],
  about: {
    meaning: 'The T6963C’s character codes are ASCII minus 0x20. The firmware sends plain ASCII.',
    seen: 'Capitals show as small letters, small letters as accented ones, and each space as @.',
    method: 'A run of codes in the text area forms words when it is read as ASCII. This is a guess.',
    fix: 'Subtract 0x20 from each character before sending it.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ text }: { text: string }) => ({
    cause: `The codes spell “${text}” in ASCII. The T6963C’s character ROM is not ASCII: the space is at 0x00, so the display shows other characters.`,
    fix: 'Subtract 0x20 from each character before sending it.',
  }),
});

/** Codes below the space only clear the screen, and those beyond the ROM are custom characters. */
function subtractingOffset(layer: TextLayer, log: CommandLog): Edit {
  return {
    transfers(editor) {
      for (let step = editor.from; step < editor.to; step++) {
        const byte = log.bytes[step];
        if (byte < ASCII_SPACE || byte >= ROM_CODES || layer.codeOf(log.at(step)) === undefined) continue;
        // Data Write is logged at its command, and the character is the parameter before it.
        const [carrier] = log.ops[step] === OP.write ? parameterSteps(log, step, 1) : [step];
        editor.replace(carrier, byte - ASCII_SPACE);
      }
    },
  };
}

function asciiOffset(layer: TextLayer, log: CommandLog, transfers: Transfers): Diagnosis[] {
  const run = runsOf(layer, log, transfers, () => false).runs.flatMap((candidate) => {
    // A run often begins with the zeros that cleared the screen.
    const first = candidate.codes.findIndex((code) => code !== ASCII_SPACE);
    const sent = textOf(candidate.codes.slice(Math.max(0, first)).map((code) => (code - ASCII_SPACE) & 0xff));
    // Correct codes, read as ASCII, give neither runs of small letters nor spaces between capitals.
    return /^[ -~]+$/.test(sent) && /[a-z]{3}|[A-Z]{2} [A-Z\d]{2}/.test(sent) ? [{ ...candidate, first, sent }] : [];
  })[0];
  if (!run) return [];
  const cells = range(run.sent.length, run.address + run.first).flatMap((address) => layer.placeOf(address) ?? []);
  return [
    ASCII_OFFSET.of({ text: run.sent }, { step: run.steps[run.first], cells, edit: subtractingOffset(layer, log) }),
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
