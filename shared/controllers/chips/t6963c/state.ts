// Toshiba's T6963C. Pins: CE, C/D, WR, RD, RESET, FS, DB0-DB7.
// Sources: the LH240128D-1 specification, and Toshiba's datasheet where that one is silent.
// Not modelled: dual-scan panels, and the wait of a command for the end of a display line.
import { NO_BUSY_POLLS } from '../../kit/busy-polls.ts';
import { factBits } from '../../kit/controller.ts';
import { unknownRam } from '../../kit/screen.ts';

export const cite = (heading: string): string => `LH240128D-1, ${heading}`;

export const NONE = -1;

export const CODE = {
  CURSOR: 0x21,
  OFFSET: 0x22,
  POINTER: 0x24,
  TEXT_HOME: 0x40,
  TEXT_AREA: 0x41,
  GRAPHIC_HOME: 0x42,
  GRAPHIC_AREA: 0x43,
  MODE: 0x80,
  DISPLAY: 0x90,
  CURSOR_PATTERN: 0xa0,
  AUTO_WRITE: 0xb0,
  AUTO_READ: 0xb1,
  AUTO_RESET: 0xb2,
  DATA: 0xc0,
  PEEK: 0xe0,
  COPY: 0xe8,
  BIT: 0xf0,
} as const;

export const MODE = { OR: 0, EXOR: 1, AND: 3, ATTRIBUTE: 4 } as const;
export const DISPLAY = { BLINK: 1, CURSOR: 2, TEXT: 4, GRAPHIC: 8 } as const;
export const STA = { COMMAND: 1, DATA: 2, AUTO_READ: 4, AUTO_WRITE: 8, PEEK_ERROR: 0x40, BLINK: 0x80 } as const;
export const BOTH_LAYERS = DISPLAY.TEXT | DISPLAY.GRAPHIC;
export const ALL_READY = STA.COMMAND | STA.DATA | STA.AUTO_READ | STA.AUTO_WRITE;

export const FACTS = {
  TH: 'the text home',
  TA: 'the text area',
  GH: 'the graphic home',
  GA: 'the graphic area',
  offset: 'the offset register',
  mode: 'the mode',
  cursor: 'the cursor position',
  cursorLines: 'the cursor pattern',
  ADP: 'the address pointer',
  display: 'which layers were on',
  command: 'whether an auto transfer, or another command, was in progress',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.command - 1;
/** All that a reset leaves as it was. */
export const KEPT_REGISTERS = ALL_FACTS & ~(FACT.display | FACT.command);

export function parametersOf(code: number): number {
  if (code < CODE.MODE) return 2;
  return code >> 3 === CODE.DATA >> 3 && !(code & 1) ? 1 : 0;
}

export function powerOnState(ramBytes: number) {
  return {
    ram: unknownRam(ramBytes),
    hasWrittenRam: false,
    assumed: 0,
    /** The facts that no command has set since the supply came up, and those that one has set at some time. */
    unset: 0,
    everSet: 0,
    /** The address pointer; `NONE` while the capture has not shown it. */
    ADP: NONE,
    TH: 0,
    TA: 0,
    GH: 0,
    GA: 0,
    offset: 0,
    cursorX: 0,
    cursorY: 0,
    cursorLines: 1,
    mode: MODE.OR as number,
    externalCG: false,
    display: 0,
    /** The step that set it, since the last reset. */
    displayStep: NONE,
    /** `CODE.AUTO_WRITE`, `CODE.AUTO_READ`, or 0. */
    auto: 0,
    /** The last two data bytes, the later in the upper half, their unknown bits, and how many have come. */
    parameters: 0,
    unknownParameters: 0,
    parameterCount: 0,
    /** The word that the next data read returns, and its address; `NONE` when no read was asked for. */
    pendingWord: NONE,
    pendingAddress: NONE,
    /** STA6, or `NONE` when it is not known. */
    peekError: NONE,
    /** The latest status since the last transfer, or `NONE`; and how many polls in a row returned it. */
    status: NONE,
    samePolls: 0,
    ...NO_BUSY_POLLS,
    /** When the last command or auto transfer ended. */
    workingSince: -Infinity,
  };
}

export type State = ReturnType<typeof powerOnState>;

export interface Layout {
  width: number;
  height: number;
  fontWidth: number;
  /** Character columns on the panel. */
  columns: number;
  addressMask: number;
}

/** The registers that decide the picture, apart from the cursor and CG RAM. */
export function factsOfPicture({ display }: State): number {
  const text = display & DISPLAY.TEXT ? FACT.TH | FACT.TA | FACT.mode : 0;
  return FACT.display | text | (display & DISPLAY.GRAPHIC ? FACT.GH | FACT.GA | FACT.mode : 0);
}

/** The status bits that must be 1 before a transfer. */
export function readyBits({ auto }: State): number {
  if (!auto) return STA.COMMAND | STA.DATA;
  return auto === CODE.AUTO_WRITE ? STA.AUTO_WRITE : STA.AUTO_READ;
}
