// On I²C, pixels that follow the control byte 0x00 run as commands.
import { counted } from '../../../base/text.ts';
import { CONTROL_BYTE } from '../../../bus/faults.ts';
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { caseOf, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import { COMMAND, commandsOf } from '../../kit/paged/edits.ts';
import { framesIn, lengthOf, longRunsOf, type Span } from './frames.ts';
import { SSD1306 } from './state.ts';
import { tableOf } from './table.ts';

/** In bytes. Fewer pixels than a page has could be an odd init sequence. */
const [PAGE, SHORTEST_FRAME] = [SSD1306.columns, 5];
/** If this share of a frame's commands make no sense, the frame holds pixels. */
const SENSELESS_SHARE = 1 / 3;

/** A command makes no sense if it is undefined, or if the next one makes the same setting again. */
function holdsPixels(transfers: Transfers, { from, to }: Span): boolean {
  if (to - from < SHORTEST_FRAME) return false;
  const table = tableOf(SSD1306);
  const commands = [...commandsOf({ transfers, table }, to, from)].map(({ code }) => table.of(code));
  const senseless = commands.filter((command, index) => !command || command === commands[index + 1]);
  return senseless.length >= SENSELESS_SHARE * commands.length;
}

/** The I²C frames whose commands are really pixels. */
export function framesOfPixels(transfers: Transfers): Span[] {
  const found: Span[] = [];
  for (const run of longRunsOf(transfers, COMMAND, PAGE)) {
    let bytesInARow = 0;
    for (const frame of framesIn(transfers, run)) {
      // A host with a small buffer splits the pixels, and the last piece may be too short to judge.
      const completesPage = bytesInARow % PAGE > 0 && (bytesInARow + lengthOf(frame)) % PAGE === 0;
      bytesInARow = completesPage || holdsPixels(transfers, frame) ? bytesInARow + lengthOf(frame) : 0;
      if (bytesInARow) found.push(frame);
    }
  }
  return bytesIn(found) >= PAGE ? found : [];
}

const bytesIn = (frames: Span[]): number => frames.reduce((sum, frame) => sum + lengthOf(frame), 0);

const PIXELS_AS_COMMANDS = caseOf(CONTROL_BYTE, {
  garbles: true,
  isMistake: true,
  describe: ({ bytes, when }: { bytes: number; when: string }) => ({
    title: 'Pixels are sent after control byte 0x00',
    shows: 'The pixels run as commands, and are not drawn',
    cause: `From ${when}, ${counted(bytes, 'byte')} of pixels are sent after control byte 0x00. That control byte announces commands, so the controller runs the pixels as commands.`,
    fix: 'Send control byte 0x40 before pixels. Use control byte 0x00 only before commands.',
  }),
});

export function pixelsAsCommands(transfers: Transfers, when: (step: number) => string): Diagnosis[] {
  const frames = framesOfPixels(transfers);
  if (frames.length === 0) return [];
  const step = frames[0].from;
  const edit: Edit = {
    transfers(editor) {
      for (const { from, to } of frames)
        for (let pixel = from; pixel < to; pixel++) editor.set(pixel, { flags: RS_HIGH });
    },
  };
  return [PIXELS_AS_COMMANDS.of({ bytes: bytesIn(frames), when: when(step) }, { step, edit })];
}
