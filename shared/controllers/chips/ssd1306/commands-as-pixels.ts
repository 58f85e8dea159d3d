// On I²C, commands that follow the control byte 0x40 are drawn as pixels.
import { counted } from '../../../base/text.ts';
import { CONTROL_BYTE } from '../../../bus/faults.ts';
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { caseOf, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import { COMMAND } from '../../kit/paged/edits.ts';
import { framesIn, lengthOf, longRunsOf, type Span } from './frames.ts';
import { hexBytes, PAGES, type Variant } from './state.ts';
import { tableOf } from './table.ts';

/** In bytes. A shorter frame may hold an address. */
const SHORTEST_FRAME_OF_PIXELS = 8;
const [WINDOW_BYTES, PAGE_AND_COLUMN_BYTES] = [6, 3];
/** One address could be pixels by chance, unless it is as long as a window. */
const FEWEST_BYTES = WINDOW_BYTES;
/** Lower codes are too common as pixels to tell. */
const LOWEST_SETTING = 0x81;

function isWindow(bytes: number[]): boolean {
  const [columns, pages] = [bytes.slice(0, 3), bytes.slice(3)].sort(([one], [other]) => one - other);
  return (
    columns[0] === 0x21 && columns[1] <= columns[2] && pages[0] === 0x22 && pages[1] <= pages[2] && pages[1] < PAGES
  );
}

function isPageAndColumn(bytes: number[]): boolean {
  const [low, high, page] = bytes.toSorted((one, other) => one - other);
  return low < 0x10 && high >= 0x10 && high <= 0x18 && page >= 0xb0 && page < 0xb0 + PAGES;
}

const bytesOf = ({ values }: Transfers, { from, to }: Span): number[] => [...values.subarray(from, to)];

/** The whole address that fills the frames just before a frame of pixels, if there is one. */
function addressBefore(transfers: Transfers, frames: Span[], index: number): Span | undefined {
  const to = frames[index].from;
  const fitting = (length: number, fits: (bytes: number[]) => boolean): Span | undefined => {
    const span = { from: to - length, to };
    const opensFrame = frames.slice(Math.max(0, index - length), index).some(({ from }) => from === span.from);
    return opensFrame && fits(bytesOf(transfers, span)) ? span : undefined;
  };
  return fitting(WINDOW_BYTES, isWindow) ?? fitting(PAGE_AND_COLUMN_BYTES, isPageAndColumn);
}

function isOneSetting(transfers: Transfers, frame: Span, variant: Variant): boolean {
  const [table, code] = [tableOf(variant), transfers.values[frame.from]];
  return code >= LOWEST_SETTING && Boolean(table.of(code)) && lengthOf(frame) === 1 + table.parametersOfCode[code];
}

const COMMANDS_AS_PIXELS = caseOf(CONTROL_BYTE, {
  garbles: true,
  isMistake: true,
  describe: ({ bytes, when, count }: { bytes: number[]; when: string; count: number }) => ({
    title: 'Commands are sent after control byte 0x40',
    shows: 'The commands are drawn as pixels, and shift the picture',
    cause: `At ${when}, the address commands ${hexBytes(bytes)} are sent after control byte 0x40. That control byte announces pixels, so the controller stores the commands in RAM.${count > 1 ? ` This happens ${counted(count, 'time')}.` : ''}`,
    fix: 'Send control byte 0x00 before every command. If commands and pixels share a buffer, set its first byte for each transfer.',
  }),
});

export function commandsAsPixels(transfers: Transfers, variant: Variant, when: (step: number) => string): Diagnosis[] {
  // If no command at all arrives, the control byte is stuck, and that is another diagnosis.
  if (!transfers.flags.subarray(0, transfers.count).includes(COMMAND)) return [];
  const runs = [...longRunsOf(transfers, RS_HIGH, SHORTEST_FRAME_OF_PIXELS)].map((run) => [
    ...framesIn(transfers, run),
  ]);
  const addresses = runs.flatMap((frames) =>
    frames.flatMap((frame, index) =>
      lengthOf(frame) >= SHORTEST_FRAME_OF_PIXELS ? (addressBefore(transfers, frames, index) ?? []) : [],
    ),
  );
  if (addresses.reduce((sum, address) => sum + lengthOf(address), 0) < FEWEST_BYTES) return [];
  const edit: Edit = {
    transfers(editor) {
      const settings = runs.flat().filter((frame) => isOneSetting(transfers, frame, variant));
      for (const { from, to } of [...addresses, ...settings])
        for (let step = from; step < to; step++) editor.set(step, { flags: COMMAND });
    },
  };
  const step = addresses[0].from;
  const facts = { bytes: bytesOf(transfers, addresses[0]), when: when(step), count: addresses.length };
  return [COMMANDS_AS_PIXELS.of(facts, { step, edit })];
}
