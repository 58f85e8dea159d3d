// What passes between the window and the engine. The window asks for what it shows, and never holds the capture.
import type { Finding, Span, UnconfirmedFinding } from '../analysis/findings.ts';
import type { Dimension } from '../analysis/lanes.ts';
import type { PICTURES } from '../analysis/received.ts';
import type { Setup } from '../analysis/setup.ts';
import type { NotMeasurable, TimingRow } from '../analysis/timing-summary.ts';
import type { WaitRow } from '../analysis/waits.ts';
import type { Problem } from '../base/errors.ts';
import type { Both, Side } from '../compare/sides.ts';
import type { SymptomLooks } from '../controllers/kit/adjustment.ts';
import type { Memory, OpKind, Register } from '../controllers/kit/controller.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import type { Picture } from '../explain/explanation.ts';
import type { Diagnosis, Place } from '../findings/diagnosis.ts';
import type { Severity } from '../findings/rule.ts';
import type { Module } from '../modules/module.ts';
import type { ComparisonSummary } from '../report/comparison/summary.ts';
import type { Verdict } from '../report/report.ts';
import type { PinMap } from '../wiring/pins.ts';
import type { BusKind, Role } from '../wiring/roles.ts';
import type { CauseView } from './observed.ts';
import type { CaptureKeys, Remembered } from './remembered.ts';

/** What the host calls a capture that the user chose. */
export type Handle = { grant: number } | { files: File[] };

export interface OpenRequest {
  handle: Handle;
  /** Left out: the one remembered for these channels, if any. */
  setup?: Setup;
  remembered: Remembered;
  /** The window's number for the file. One that is in use is read again, under its setup but without its waivers. */
  tab?: number;
  /**
   * Whether to show something before all is done. A long file then stops at its start, and `readRest` goes on. Any
   * other stops at the waveform, if the lines will have to be searched for, and `search` goes on.
   */
  isProgressive?: boolean;
  /** Whether it is another file, which takes over the tab only if it has the same channels. */
  isNextSave?: boolean;
}

/** Whether the traffic confirms something that was given for another capture. */
export type Standing = 'fits' | 'doubtful';

/** What came from an earlier capture with the same channel names, and what did not. */
export interface Carried {
  isSetupRemembered: boolean;
  rememberedWiring?: Standing;
  rememberedModule?: Standing;
  /** A remembered setup whose module or wiring the traffic contradicts. */
  unfitting?: Setup;
  /** Waivers and the like that were given for another capture. */
  withheld?: Setup;
}

/** What became of the causes since the file's last capture. */
export interface Progress {
  tone: Verdict['kind'];
  text: string;
  isModuleChanged?: boolean;
}

/** A capture that was read, whether or not it could be analysed. */
export interface CaptureInfo extends CaptureKeys, Carried {
  name: string;
  channels: string[];
  lanes: Lane[];
  origin: number;
  duration: number;
  /** From the first transfer, or edge, to the last. */
  traffic: Span;
  /** Whether the file has no rate yet, so that a nanosecond stands for a sample. */
  isInSamples: boolean;
  /** Whether only the start of the file has been read. */
  isUnfinished: boolean;
  setup: Setup;
}

export interface Lane {
  id: string;
  kind: 'line' | 'volts' | 'bus' | 'frames';
  /** A channel's lane has the analyzer's own name for it. */
  name: string;
  /** Whose pin it is. Only such a lane can be given a role. */
  owner?: 'analyzer' | 'port';
  role?: Role;
  isInverted?: boolean;
  /** Whether it plays no part in the display's bus. */
  isSpare: boolean;
  /** The lane that it folds into. */
  bus?: string;
}

export interface InterpretationView {
  module: Module;
  map: PinMap;
  screen: Screen;
}

export type FindingView = Omit<Finding, 'occurrences'>;

export interface Overview extends CaptureInfo {
  module: Module;
  bus: BusKind;
  /** An index into the module's links. */
  link: number;
  vdd: number;
  map: PinMap;
  /** The setup with the guesses written down. */
  pinnedSetup: Setup;
  isModuleGuessed: boolean;
  isWiringGuessed: boolean;
  /** This interpretation first; empty when there is no other. */
  interpretations: InterpretationView[];
  /** A module that shows more of what the traffic writes than the remembered one does. */
  betterFit?: InterpretationView;
  resolution: number;
  steps: number;
  /** On a graphic module: the frames, their rate and their cost, in words. */
  frames?: string;
  /** Where the display can be rotated: the quarter turns, clockwise, to the orientation that the firmware draws in. */
  turns?: number;
  symptomLooks?: SymptomLooks;
  /** Whether the picture as received can differ from the one that was meant, and whether it does at the end. */
  canDropWrites: boolean;
  endsDiffering: boolean;
  /** Which picture the replay is. Set only when the real display may show something else. */
  pictureKind?: keyof typeof PICTURES;
  /** Set if the frames show the replay with the fixes. One of those may be to select another module. */
  fixedModule?: Module;
  caveatOfFixes?: string;
  verdict: Verdict;
  picture: Picture;
  answer: string;
  causes: CauseView[];
  limitations: Diagnosis[];
  findings: FindingView[];
  unconfirmed: Omit<UnconfirmedFinding, 'occurrences'>[];
  timing: TimingRow[];
  notMeasurable: NotMeasurable[];
  settings: [string, string][];
  guesses: string[];
  assumptions: string[];
  notes: string[];
  /** The notes on how the capture was read, such as what the glitch filter removed. */
  inputNotes: string[];
  advice: string[];
  /** Why some checks are unresolved. */
  undecided?: string;
  undecidedRules: string[];
  waits: WaitRow[];
  /** Why counts of checks differ from the count of strobes. */
  counts: string[];
}

/** With `capture`, the file is open to its waveform, and another setup may fix the problem. Without, what was open stays. */
export type Outcome =
  | { overview: Overview }
  | { problem: Problem; capture?: CaptureInfo }
  | { unsearched: CaptureInfo }
  | { cancelled: true };

export function captureIn(outcome: Outcome): CaptureInfo | undefined {
  if ('overview' in outcome) return outcome.overview;
  return 'problem' in outcome ? outcome.capture : 'unsearched' in outcome ? outcome.unsearched : undefined;
}

/** Something that is selected: a command, perhaps with a violation on it. */
export interface Target {
  /** Its steps. */
  first: number;
  last: number;
  /** Where the playhead goes. */
  time: number;
  /** For a fault: the later moment at which the screen shows it. */
  showsAt?: number;
  view: Span;
  words: string;
  rule?: string;
  /** Which of the rule's occurrences it is. */
  occurrence?: number;
  /** For a wait: the symbol of its row in the timing table. */
  row?: string;
  message?: string;
  dimension?: Dimension;
  cells?: Place[];
}

export const MARK = { WRITTEN: 1, AT_RISK: 2, DIFFERS: 4, MISTAKE: 8, WINDOW: 16, UNEXPECTED: 32 } as const;

export interface FrameQuery {
  time: number;
  blinks: boolean;
  compares: boolean;
  marksRisk: boolean;
  /** Steps whose pixels to light. */
  lit?: { first: number; last: number };
  /** Cells that a mistake shows in. */
  cells?: Place[];
}

export interface Frame {
  /** The steps that have taken effect. */
  steps: number;
  screen: Screen;
  /** When comparing, `screen` is what was meant and this what was received. */
  received?: Screen;
  /** The bits of `MARK` for each pixel; absent when none is marked. */
  marks?: Uint8Array;
  differingDots: number;
}

export interface PairView {
  /** The capture that the waveform and the other views are of. */
  shown: Side;
  /** The one that the tab is of. */
  home: Side;
  names: Both<string>;
  /** None while one of the two is not understood. */
  summary?: ComparisonSummary;
}

export interface PairFrame {
  screens: Both<Screen>;
  marks: Uint8Array;
  moments: Both<string>;
}

export interface PixelHistory {
  sources: string[];
  /** The latest first. */
  writes: { step: number; time: number; words: string; rules: string[] }[];
  hasMore: boolean;
  /** Of a known pixel, as #RRGGBB: in RAM, and on the panel if that is driven. */
  colours?: { sent: string; shown?: string };
}

export interface Inside {
  registers: (Register & { changed: boolean })[];
  memories: Memory[];
  ram: Uint16Array;
  /** The addresses that the latest command wrote. */
  written?: { from: number; to: number };
  /** 1 for each address that lies behind a visible pixel. */
  visible: Uint8Array;
}

export interface RowFilter {
  kind?: OpKind;
  text?: string;
  address?: number;
  /** A rule, or `*` for any. */
  rule?: string;
}

export interface RowQuery {
  filter: RowFilter;
  /** The first steps of the rows that are open. */
  expanded: number[];
}

export interface RowView {
  first: number;
  last: number;
  time: number;
  kind: OpKind;
  /** A command's code and parameters, as sent; or the one byte of anything else. */
  bytes: string;
  /** Of the command that opens a run, whose words do not have it. */
  mnemonic?: string;
  /** How long the bus was idle before it. */
  gap?: number;
  words: string;
  findings: { rule: string; severity: Severity }[];
  fold: 'none' | 'closed' | 'open' | 'child';
}

/** A box in a lane, in pixels. Without labels it stands for more than one thing. */
export interface Segment {
  left: number;
  right: number;
  /** Longest first. */
  labels: string[];
  tone: OpKind | Severity | 'foreign';
}

export const PIXEL = { LOW: 0, HIGH: 1, UNKNOWN: 2, CHANGING: 3 } as const;

export type LaneWave =
  | { kind: 'line'; pixels: Uint8Array }
  | { kind: 'bus' | 'frames'; segments: Segment[] }
  /** Each pixel's extremes, the scale's, and the module's input levels. */
  | {
      kind: 'volts';
      low: Float32Array;
      high: Float32Array;
      least: number;
      most: number;
      levels?: { low: number; high: number };
    };

export interface Waves {
  view: Span;
  width: number;
  lanes: Partial<Record<string, LaneWave>>;
  /** Findings, commands and bytes; none without an analysis. */
  notes: Segment[][];
}

/** The level or the value at a moment, the edges around it, and the edge after those, which ends its period. */
export interface Measure {
  value: string;
  from?: number;
  to?: number;
  next?: number;
  volts?: number;
}

export interface Activity {
  /** Transfers in each pixel; with no analysis, edges. */
  counts: Uint32Array;
  findings: Segment[];
}

export interface Histogram {
  /** The margins at the bins' edges; one of them is 0. */
  edges: number[];
  /** For each bin, its measurements by verdict: passed, unresolved and violated. */
  counts: [number, number, number][];
}

export interface Margins {
  /** By the symbol of a row of the timing table. */
  histograms: Partial<Record<string, Histogram>>;
}

export type StepKind = 'command' | 'finding' | 'screen' | 'frame';
export type ExportKind =
  | 'html'
  | 'csv'
  | 'json'
  | 'xml'
  | 'png'
  | 'pbm'
  | 'ppm'
  | 'gif'
  | 'commands.csv'
  | 'commands.jsonl'
  | 'init-sequence.c'
  | 'comparison.html'
  | 'comparison.json';

export interface EngineEvents {
  progress(fraction: number, stage: 'reading' | 'analysing'): void;
}
