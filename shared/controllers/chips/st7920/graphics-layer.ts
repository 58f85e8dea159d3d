// The graphics layer and its RAM do not go together: one is used without the other.
import { hex } from '../../../base/text.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { oddSetting } from '../../kit/common.ts';
import { sendingAtEnd } from '../../kit/log-edits.ts';
import { UNKNOWN_BYTE } from '../../kit/screen.ts';
import { OP } from './ops.ts';
import { FACT, GDRAM, type State } from './state.ts';

const [RE_BIT, G_BIT] = [4, 2];
const showsGraphics = (functionSet: number): boolean => (functionSet & (RE_BIT | G_BIT)) === (RE_BIT | G_BIT);

/** Looks through the whole log, because a driver may show graphics and then switch them off on purpose. */
export function neverShown({ G, DL, ram, assumed }: State, { ops, bytes }: CommandLog): Diagnosis[] {
  const wasOn = G || ops.some((op, step) => op === OP.functionSet && showsGraphics(bytes[step]));
  if (wasOn || assumed & FACT.G || !ram.subarray(GDRAM).some((word) => word > 0 && word <= 0xff)) return [];
  return [
    {
      ...oddSetting(
        'Graphics are never switched on',
        'A picture is written to GDRAM, but no Function Set has the graphics bit (G) set.',
        'Send Function Set twice: 0x34, then 0x36. On a 4-bit bus, send 0x24, then 0x26.',
        sendingAtEnd(asCommands(...(DL ? [0x34, 0x36] : [0x24, 0x26]))),
      ),
      isGuess: false,
    },
  ];
}

export const UNWRITTEN_LAYER = defineDiagnosis({
  id: 'unwritten-layer',
  title: 'Graphics are switched on, but GDRAM is never written',
  symptoms: ['noise'],
  about: {
    meaning:
      'The ST7920 shows its graphics RAM (GDRAM) over the text while the graphics bit (G) is 1. GDRAM holds random data after power-on, and Clear Display (0x01) does not clear GDRAM.',
    seen: 'Noise, or an old picture, covers the text.',
    method:
      'The capture holds the init sequence, and no write to GDRAM. Graphics are on when the firmware has finished drawing.',
    fix: 'To select the extended instruction set without graphics, send 0x34 instead of 0x36. To use graphics, first fill GDRAM with zeros.',
  },
  isMistake: true,
  describe: ({ code, when }: { code: number; when: string }) => ({
    shows: 'Noise covers the screen',
    cause: `Function Set (${hex(code)}) at ${when} switches graphics on, but nothing is written to GDRAM. GDRAM holds random data after power-on, and Clear Display (0x01) does not clear GDRAM.`,
    fix: `If only the extended instruction set is needed, send ${hex(code & ~G_BIT)} instead of ${hex(code)}. To use graphics, first fill GDRAM with zeros.`,
  }),
});

const withoutGraphics = ({ ops, bytes }: CommandLog): Edit => ({
  transfers(editor) {
    for (let step = editor.from; step < editor.to; step++)
      if (ops[step] === OP.functionSet && showsGraphics(bytes[step])) editor.replace(step, bytes[step] & ~G_BIT);
  },
});

export function unwrittenLayer(
  { G, ram }: State,
  log: CommandLog,
  when: (step: number) => string,
): Diagnosis | undefined {
  if (!G || ram.subarray(GDRAM).some((word) => word !== UNKNOWN_BYTE)) return undefined;
  const { ops, bytes } = log;
  const isExtendedSet = (step: number): boolean => ops[step] === OP.functionSet && (bytes[step] & RE_BIT) !== 0;
  const lastOff = bytes.findLastIndex((byte, step) => isExtendedSet(step) && !showsGraphics(byte));
  const step = ops.findIndex((_, later) => later > lastOff && isExtendedSet(later));
  if (step < 0) return undefined;
  return UNWRITTEN_LAYER.of({ code: bytes[step], when: when(step) }, { step, edit: withoutGraphics(log) });
}
