// What a controller model must provide. Each chip has a folder, and a line in `registry.ts`.
import type { Link, Rating, StatusFlags } from '../../bus/link.ts';
import type { Transfers } from '../../bus/transfers.ts';
import type { Advice, Diagnosis } from '../../findings/diagnosis.ts';
import type { Edit } from '../../findings/edit.ts';
import type { Symptom } from '../../findings/fault.ts';
import type { FindingLog } from '../../findings/finding-log.ts';
import type { Limitation } from '../../findings/limitation.ts';
import type { Occurrences } from '../../findings/occurrences.ts';
import type { Rule } from '../../findings/rule.ts';
import type { Board } from '../../wiring/board.ts';
import type { BusKind } from '../../wiring/roles.ts';
import type { Trace } from '../../wiring/trace.ts';
import type { Adjustment, SymptomChecks, SymptomLooks } from './adjustment.ts';
import type { CommandLog, Entry } from './command-log.ts';
import type { Option } from './option.ts';
import type { Flips, Screen } from './screen.ts';
import type { TextLayer } from './text/layer.ts';

/**
 * `lead` (a parameter, or a command that awaits one) and `nibble` belong to the step that completes them.
 * Runs of `data`, of `read` and of `poll` fold into one row.
 */
export type OpKind = 'command' | 'data' | 'read' | 'poll' | 'lead' | 'nibble' | 'event';

export interface Op {
  name: string;
  kind: OpKind;
  /** The whole in words, where the name is not enough. */
  words?(entry: Entry): string;
  /** How many RAM addresses it writes, starting at the logged `parameter`. */
  writes?: number;
  /** For a write to several chips at once: the offsets of the other copies from the logged `parameter`. */
  copies?: number[];
  /** For a command: whether the data or the reads that follow it belong to its row of the list. */
  opensRun?: boolean;
  /** For a command that is no setting, although it may change a register that is not incidental or lead away from the screen's RAM. */
  isOfDrawing?: boolean;
  /** For a command that may be a software reset: whether it is, by its byte. */
  resets?(byte: number): boolean;
  /** For a command whose byte depends on the bus: what to compare it by. Nothing, if only this bus needs it. */
  comparedAs?(entry: Entry, next: Entry | undefined): number | undefined;
}

export const ofDrawing = (op: Op): Op => ({ ...op, isOfDrawing: true });

/** Numbers a table of ops by their order. */
export function numbered<Name extends string>(names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>;
}

/** Gives each part of the state that a capture may not show a bit, for `ControllerState.assumed` and `Needs.facts`. */
export function factBits<Name extends string>(facts: Record<Name, string>): Record<Name, number> {
  return Object.fromEntries(Object.keys(facts).map((name, index) => [name, 1 << index])) as Record<Name, number>;
}

/** The values of the controllers' options, by their keys. The package's API has these types. */
export interface OptionValues {
  foscHz?: number;
  font?: '6x8' | '8x8';
  ramKb?: 8 | 64;
  rom?: 'A00' | 'A02';
  width?: number;
  packing?: `${'rows' | 'pages'}-${1 | 2 | 4}-${'msb' | 'lsb'}` | `rows-16-${'msb' | 'lsb'}`;
  polarity?: 'normal' | 'inverted';
}

export interface ModelOptions extends OptionValues {
  /** Drop each transfer that has a `busy` error. */
  strict?: boolean;
}

export interface ModelContext {
  /** The panel, in pixels. */
  width: number;
  height: number;
  board: Board;
  /** How the picture that `render` draws is then mirrored. */
  flips: Flips;
  /** The bus at the module's own pins. */
  bus: BusKind;
  vdd: number;
  options: ModelOptions;
  transfers: Transfers;
  /** The lines at the module's pins, which also show the strobes that reached no chip. */
  trace?: Trace;
  /** The lines that have a probe. */
  probed: number;
  /** Those, and the lines that the user says are tied. Left out: the same. */
  wired?: number;
  /** Whether more transfers follow that have not been read yet. */
  isUnfinished?: boolean;
}

export interface Recorder {
  log: CommandLog;
  findings: FindingLog;
}

export interface Register {
  name: string;
  value: string;
  meaning: string;
  /** Whether the capture does not show it. */
  isAssumed?: boolean;
  /** Whether it only follows from the bus or from where the drawing has got to, so that two captures may differ in it. */
  isIncidental?: boolean;
  /** While its value keeps the panel dark, or harms the picture in another way. */
  fault?: 'dark' | Diagnosis;
}

/** Why the panel is dark. With no `edit`, its `missingCommands` are tried at the end. */
export interface Blank extends Advice, Partial<Pick<Diagnosis, 'isGuess' | 'edit'>> {
  /** The reason in a few words, which becomes the title, such as "the display is off". */
  brief: string;
  /** The command bytes that would light the display, if one or two do. One may have been taken as a parameter. */
  missingCommands?: number[];
}

/** The part of RAM that a run of data is aimed at, in writes. */
export interface Target {
  /** Such as "the 20x10 window at 0, 4". */
  name: string;
  size: number;
  width: number;
  bytesToAWrite: number;
  /** Its places that lie before the run's first write. */
  before: number;
  /** Whether the firmware has just given both its corners; and whether the far one is only that of the panel. */
  isChosen: boolean;
  isOpenEnded?: boolean;
  /** Whether the run begins where an earlier one stopped, with no address set between. */
  isInherited: boolean;
  /** The commands that go back to its start, and how to have the address run on beyond it. */
  restart: string;
  widen?: string;
  /** The command bytes that do what `restart` and `widen` say. */
  restartBytes?: number[];
  widenBytes?: number[];
}

export interface Memory {
  name: string;
  /** The model's address of the first word, and the datasheet's. */
  start: number;
  shownStart: number;
  length: number;
  perRow: number;
  /** Rows to a glyph, for a character generator. */
  glyph?: { width: number; height: number };
  /** Whether each three words are a pixel's red, green and blue. A row is then one of the picture. */
  holdsPixels?: boolean;
  /** Whether it holds no noise before it is written. */
  isClearedAtPowerOn?: boolean;
}

/** Plain, copyable data with no clock of its own. */
export interface ControllerState {
  ram: Uint16Array;
  /** The bits of the controller's `facts` whose values are assumed, for drawing, because the capture has not shown them. */
  assumed: number;
}

/** A controller fitted to one panel and one capture. */
export interface Model<State extends ControllerState = ControllerState> {
  ops: Op[];
  /** What was taken for granted because the capture does not show it. */
  assumptions: string[];
  /** Where the picture is found in the data alone: its layout, in words. */
  guessedLayout?: string;
  /** The size of a character cell in pixels, where there are any. */
  cell?: { width: number; height: number };
  /** The word that a clearing leaves in RAM. Left out: 0. */
  clearedWord?: number;
  /** Half a blink period. */
  blinkTime?: number;
  initialState(): State;
  apply(state: State, step: number, out: Recorder): void;
  /**
   * A shortcut for a run of data, with the same effect as `apply` on each step. Returns the step after the last that
   * it took: `from` if there is no run, and at most `to`. It writes no address twice, and leaves `assumed` alone.
   */
  applyRun?(state: State, from: number, to: number, out: Recorder): number;
  /** Rules that need the whole capture. */
  review(state: State, out: Recorder): void;
  render(state: State, blinkVisible: boolean): Screen;
  /** The RAM addresses that decide a pixel. */
  addressesAt(state: State, x: number, y: number): number[];
  /** Where one address decides each pixel: a quicker way to ask for many. It gives a negative number for none. */
  addressing?(state: State): ((x: number, y: number) => number) | undefined;
  /** 1 for each address that is in use although it is not shown at the end, such as the other page of a double buffer. */
  addressesInUse?(state: State, log: CommandLog): Uint8Array;
  describeAddress(address: number): string;
  /** The words for a row of the list that holds a run, in place of the usual ones. */
  describeRow?(log: CommandLog, first: number, last: number): string;
  /** The addresses of the window that the command at a step writes to. */
  windowAt?(log: CommandLog, step: number): number[];
  /** Where the address wraps around a window: that of the run whose first write is at a step. */
  targetOf?(log: CommandLog, step: number): Target | undefined;
  /** The quarter turns, clockwise, that bring the panel to the orientation that the firmware draws in. */
  turns?(state: State): number;
  /** The words for a run of data bytes, where they can be read as text. */
  describeRun?(entries: Entry[]): string | undefined;
  /** Its characters as `state`, the last, lays them out. */
  textLayer?(state: State, log: CommandLog): TextLayer | undefined;
  registers(state: State): Register[];
  memories(state: State): Memory[];
  /** Why the panel is not driven, or cannot show what was written. */
  whyBlank(state: State, log: CommandLog): Blank | undefined;
  /** Whether the firmware has brought other RAM into view since it began to draw, as double buffering does. */
  movesView?(state: State): boolean;
  /** Why the display shows RAM that was never written, where a command is to blame. Asked only once that is certain. */
  whyUnwritten?(state: State, log: CommandLog, when: (step: number) => string): Diagnosis | undefined;
  /** What is worth knowing of the final state, and is no fault. */
  remarks?(state: State): string[];
  /** What the traffic shows that the capture lacks, such as polls with no probe on RW. */
  limitations?(state: State, log: CommandLog): Limitation[];
  /** `out` holds only the findings that are proved. */
  diagnose?(state: State, out: Recorder, when: (step: number) => string): Diagnosis[];
  /** What the fix of one of its rules changes, where an edit can express that. Waits and AC limits need none. */
  editFor?(violations: Occurrences, state: State, log: CommandLog): Edit | undefined;
  /** The changes of its settings that may fix these symptoms, the likeliest first. */
  adjustmentsFor?(symptoms: readonly Symptom[], state: State, log: CommandLog): Adjustment[];
  symptomLooks?(state: State): SymptomLooks;
  /** For a controller with no reset: the step at which its last whole init sequence begins. */
  lastRestart?(log: CommandLog): number | undefined;
  /** The data lines that carry something, where that may be fewer than eight. */
  dataLinesInUse?(log: CommandLog): number;
  /** Where some steps use fewer than eight data lines: the lines of each. */
  dataLinesOfStep?(log: CommandLog): Uint8Array | undefined;
  /** The slowest oscillator, in hertz, that all of the capture's waits allow for, and the slowest that the datasheet does. */
  slowestOscillator?(state: State): { hz: number; allowedHz: number; step: number } | undefined;
}

/** Writes in order: the byte, with RS in bit 8. On a 4-bit bus, nibbles in bits 4-7. */
export interface Traffic {
  words: Int32Array;
  count: number;
  fourBit: boolean;
}

export interface Size {
  width: number;
  height: number;
}

export const upTo =
  (width: number, height: number) =>
  (panel: Size): boolean =>
    panel.width <= width && panel.height <= height;

export interface Controller {
  name: string;
  /** The likeliest first. */
  links: Link[];
  /** For a character display: the size of one character's matrix. */
  cell?: Size;
  isColour?: boolean;
  /** Whether each byte is a column of 8 pixels in a page. */
  isPaged?: boolean;
  /** For a generic stand-in for chips that have no model: what it can show without a datasheet. A `list` knows no command, and draws only a `guessedLayout`. */
  standsIn?: 'picture' | 'list';
  /** The level of RS that marks a command. */
  commandLevel: 0 | 1;
  canDrive(panel: Size, board?: Board): boolean;
  rating: Rating;
  options: Option[];
  /** Whether it ignores writes while it is busy, so that what it receives can differ from what was meant. */
  dropsWrites?: boolean;
  rules: Rule[];
  /** What keeps this chip's display faint or blank that a logic analyzer cannot see, the likeliest first. */
  benchChecks: string[];
  /** What else keeps it blank and has no effect on brightness, such as a jumper that is set wrongly. */
  strapChecks?: string[];
  symptomChecks?: SymptomChecks;
  /** See `factBits`. Each is in words that follow "does not show", such as "whether the controller was asleep". */
  facts: Record<string, string>;
  statusFlags: StatusFlags;
  /** How much likelier the traffic is from this controller's driver than from chance, in bits. */
  plausibility(traffic: Traffic): number;
  /** Whether a replay went so wrong that the traffic must be for a related chip, and not from a faulty driver. */
  isForeign?(ops: Op[], replayed: Recorder): boolean;
  /** Whether its drivers send mostly data, which spares a search the wirings under which they would not. */
  sendsMostlyData?: boolean;
  /** Whether even a byte of such data takes it tens of microseconds. */
  isSlow?: boolean;
  /** Where D0-D3 may be left open: whether they are. */
  usesUpperLinesOnly?(transfers: Transfers): boolean;
  /** Matches the names of pins that set its datasheet apart, written without a slash. */
  pinNames: RegExp;
  /** What its datasheet calls the chip select. Left out: CS. */
  selectName?: string;
  /** Matches its part number, where people name their channels after it. */
  partNames?: RegExp;
  createModel(context: ModelContext): Model;
}
