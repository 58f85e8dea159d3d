// The whole way through: a capture and a setup in; the screen, the commands and the findings out.
import { formatMoment } from '../base/units.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { Capture } from '../capture/capture.ts';
import type { Resolution } from '../capture/resolution.ts';
import type { ControllerState, Model } from '../controllers/kit/controller.ts';
import { type Flips, mirrorScreen, type Screen } from '../controllers/kit/screen.ts';
import { tryOut } from '../detect/chips/members.ts';
import type { Detection } from '../detect/detect.ts';
import { type Interpretation, mapOf } from '../detect/interpretation.ts';
import { type Limitation, weigh } from '../findings/limitation.ts';
import type { MarginBins } from '../findings/margin-bins.ts';
import { Occurrences } from '../findings/occurrences.ts';
import type { Occurrence, Rule, Wording } from '../findings/rule.ts';
import { controllerOf, flipsOf, type Module, tableFor } from '../modules/module.ts';
import { findModule } from '../modules/registry.ts';
import { Commands } from '../replay/commands.ts';
import { Replay } from '../replay/replay.ts';
import { describeBacklight } from './backlight.ts';
import { type Bench, type History, setUpBench } from './bench.ts';
import { explainFindings, explainUnconfirmed, type Finding, type UnconfirmedFinding } from './findings.ts';
import { describeGuesses, describeOpenSelect, describeOtherDisplays } from './guesses.ts';
import { limitationsOf } from './limitations.ts';
import { run, type Run } from './run.ts';
import type { Setup } from './setup.ts';
import {
  type NotMeasurable,
  summariseTiming,
  summariseUnresolved,
  type TimingRow,
  type Unresolved,
} from './timing-summary.ts';
import { summariseWaits, type WaitRow } from './waits.ts';
import { type IsWaived, waiversOf } from './waivers.ts';

/** Rejects a module or a supply that is wrong whatever the capture holds. */
function checkedModule(setup: Setup): Module | undefined {
  const chosen = typeof setup.module === 'string' ? findModule(setup.module) : setup.module;
  if (chosen) tableFor(chosen, undefined, setup.vdd ?? chosen.defaultVdd);
  return chosen;
}

/** A chip with no model borrows a listed chip's model, but that chip's rules do not apply to it. */
function violationsOf({ interpretation, table }: Bench, { findings }: Run): Occurrences[] {
  const applies = ({ id, needs }: Rule): boolean =>
    needs.interpretation !== undefined || table.limits.some(({ symbol }) => symbol === id);
  return [...findings.byRule.values()].filter(
    ({ rule }) => !controllerOf(interpretation.module).standsIn || applies(rule),
  );
}

/** The stages of a replay with an edit; see `replayWith`. */
interface EditedStages extends ReturnType<typeof setUpBench> {
  run: Run;
  limitations: Limitation[];
  hasOwnLines: boolean;
}

export class Analysis {
  /** In logic levels and picoseconds. */
  readonly capture: Capture;
  readonly module: Module;
  readonly detection: Detection;
  readonly resolution: Resolution;
  readonly bench: Bench;
  readonly run: Run;
  readonly model: Model;
  readonly transfers: Transfers;
  readonly replay: Replay;
  readonly commands: Commands;
  readonly limitations: Limitation[];
  /** The violations that the capture proves. */
  readonly findings: Finding[];
  readonly unconfirmed: UnconfirmedFinding[];
  readonly timing: TimingRow[];
  readonly waits: WaitRow[];
  /** The margins of all waits, by the symbol of their row. */
  readonly waitMargins: Map<string, MarginBins>;
  readonly notMeasurable: NotMeasurable[];
  readonly unresolved: Unresolved[];
  readonly guesses: string[];
  /** What the picture rests on that neither the capture nor a datasheet shows. */
  readonly assumptions: string[];
  readonly notes: string[];
  /** Those of them that even a short report gives, such as what of the file was left out. */
  readonly inputNotes: string[];
  readonly wording: Omit<Wording, 'worstOfEachDetail'>;
  readonly isWaived: IsWaived;
  /** False for a replay of edited transfers, which no longer match the lines. */
  readonly hasOwnLines: boolean;
  private drawing: Screen | undefined;

  constructor(
    raw: Capture,
    readonly setup: Setup = {},
    history: History & { edited?: EditedStages } = {},
  ) {
    const chosen = checkedModule(setup);
    this.isWaived = waiversOf(setup, chosen);
    const { edited } = history;
    const { capture, detection, resolution, bench, notes } = edited ?? setUpBench(raw, setup, chosen, history);
    this.hasOwnLines = edited?.hasOwnLines ?? true;
    [this.capture, this.detection, this.resolution, this.bench] = [capture, detection, resolution, bench];
    this.module = bench.interpretation.module;

    this.run = edited?.run ?? run(this.bench);
    this.model = this.run.model;
    this.transfers = this.run.bus.transfers;
    this.replay = new Replay(this.model, this.transfers, resolution.ps, this.run.finalState);
    this.commands = new Commands(this.model, this.run.log);

    this.wording = {
      when: (step) => this.formatTime(this.transfers.closes[step]),
      command: (step) => (step < this.transfers.count ? this.commands.words(this.commands.endOfCommand(step)) : ''),
      resolution: resolution.ps,
    };
    this.limitations = edited?.limitations ?? limitationsOf(this.capture, this.detection, this.bench, this.run);
    const { proved, unconfirmed } = weigh(violationsOf(this.bench, this.run), this.limitations);
    this.findings = explainFindings(proved, this.transfers, this.wording, bench, this.isWaived);
    this.unconfirmed = explainUnconfirmed(unconfirmed, this.transfers, this.wording, bench, this.isWaived);
    ({ timing: this.timing, notMeasurable: this.notMeasurable } = summariseTiming(
      this.bench,
      this.run,
      this.unconfirmed,
    ));
    const waits = controllerOf(this.module).standsIn ? [] : summariseWaits(this.run.findings, this.unconfirmed);
    this.waits = waits.map(({ row }) => row);
    this.waitMargins = new Map(waits.map(({ row, bins }) => [row.symbol, bins]));
    this.unresolved = summariseUnresolved(this.run.findings, this.isWaived);
    this.guesses = describeGuesses(this.detection, this.bench.signals);
    const { link, pins } = bench.interpretation;
    this.assumptions = [
      ...(link.assumptions?.(pins, this.module.board ?? {}) ?? []),
      ...this.model.assumptions,
      ...(this.module.assumptions ?? []),
    ];
    this.inputNotes = [
      ...notes,
      ...(detection.isFromDecoder ? ['The wiring follows the decoder settings in the file.'] : []),
      ...describeOtherDisplays(detection),
      ...describeBacklight(bench),
    ];
    const nominal = this.run.checker
      .parameters()
      .filter(({ isNominal }) => isNominal)
      .map(
        ({ symbol }) =>
          `The clock runs at its nominal rate: the mean of ${symbol} is within a thousandth of its limit, or above it.`,
      );
    this.notes = [
      ...nominal,
      ...this.inputNotes,
      ...describeOpenSelect(bench.interpretation, this.findings),
      ...(this.model.remarks?.(this.run.finalState) ?? []),
    ];
  }

  /** The setup with all that was guessed written down, so that another capture is read the same way. */
  pinnedSetup(): Setup {
    const { interpretation } = this.detection;
    const { setup } = this;
    return {
      ...setup,
      module: setup.module ?? this.module.id,
      map: { ...setup.map, ...mapOf(interpretation) },
      i2cAddress: interpretation.address,
    };
  }

  /** A moment of the capture, in the file's own time. */
  formatTime(time: number, precision?: number): string {
    return formatMoment(this.capture.origin + time, precision);
  }

  /** What happened in one occurrence, as opposed to the worst. */
  messageOf(rule: Rule, occurrence: Occurrence): string {
    return rule.what(occurrence, { ...this.wording, worstOfEachDetail: () => [occurrence] });
  }

  /** Whether the controller's first column is on the right, and its first row at the bottom. */
  get flips(): Flips {
    return flipsOf(this.module, this.setup.mirror);
  }

  /** The screen at the end, before it is mirrored to suit its mounting. */
  get lastDrawing(): Screen {
    return (this.drawing ??= this.model.render(this.run.finalState, true));
  }

  /** False if there is only the list of bytes to show. */
  get hasPicture(): boolean {
    return controllerOf(this.module).standsIn !== 'list' || this.model.guessedLayout !== undefined;
  }

  /** The level of RS that marks a command. */
  get commandLevel(): number {
    return controllerOf(this.module).commandLevel;
  }

  /** Whether the picture as received can differ from the one that was meant. */
  get canDropWrites(): boolean {
    return controllerOf(this.module).dropsWrites ?? false;
  }

  /** What the display shows in a state, as it is mounted. */
  screenOf(state: ControllerState, blinkVisible = true): Screen {
    const screen = this.model.render(state, blinkVisible);
    mirrorScreen(screen, this.flips.x, this.flips.y);
    return screen;
  }

  /** What the start of the capture would show under another interpretation. */
  screenUnder(interpretation: Interpretation): Screen {
    const screen = tryOut(this.capture, interpretation).screen();
    const { x, y } = flipsOf(interpretation.module, this.setup.mirror);
    mirrorScreen(screen, x, y);
    return screen;
  }

  /** `time` counts from the capture's start. */
  screenAt(time = Infinity): Screen {
    return this.screenOf(this.replay.stateAfter(this.replay.stepsBy(time)));
  }
}
