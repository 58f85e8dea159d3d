// Where the replay joins a controller whose past it has not seen: at the start, after a gap, and after a reset
// that no probe shows.
import { MS } from '../../base/units.ts';
import { EVENT, GAP, READ, RS_HIGH, type Transfers } from '../../bus/transfers.ts';
import { LINE } from '../../wiring/roles.ts';
import { isWired } from './common.ts';
import type { ControllerState, ModelContext } from './controller.ts';
import { UNKNOWN_BYTE } from './screen.ts';

/** Firmware that restarts is silent for at least this long. */
const RESTART_PAUSE = MS;
/** An init sequence is recognised within this many steps, polls included. */
const OPENING_STEPS = 256;

export const STARTS_WITH_INIT =
  'The capture starts with an init sequence but shows no reset, so the controller is assumed to start from its reset values.';
export const STARTS_RUNNING =
  'The capture does not start with a reset or an init sequence, so the display is assumed to be running';

/** How a controller reads the traffic that follows what the capture does not show. */
export interface JoinRules<Opening> {
  commandLevel: number;
  openingOf(stretch: Transfers, followsGap: boolean): Opening;
  /** Whether the traffic from `step` on is what a firmware sends after a reset. */
  initialisesAt(transfers: Transfers, step: number): boolean;
}

export class Joins<Opening extends { assumptions: string[] }> {
  readonly first: Opening;
  readonly assumptions: string[];
  private readonly byGap = new Map<number, Opening>();
  private readonly restarts = new Set<number>();

  constructor(context: ModelContext, rules: JoinRules<Opening>) {
    const { transfers } = context;
    const flags = transfers.flags.subarray(0, transfers.count);
    this.first = rules.openingOf(transfers.stretchFrom(0), false);
    for (let gap = flags.indexOf(GAP); gap >= 0; gap = flags.indexOf(GAP, gap + 1))
      this.byGap.set(gap, rules.openingOf(transfers.stretchFrom(gap + 1), true));
    if (!isWired(context, LINE.RES)) this.findRestarts(transfers, rules);

    this.assumptions = [...this.first.assumptions];
    if (this.byGap.size)
      this.assumptions.push(
        'The display is assumed to keep its settings across a gap in the capture. Settings that the capture never shows are guessed.',
      );
    if (this.restarts.size)
      this.assumptions.push(
        'RES has no probe, so the controller may have been reset where the firmware repeats its init sequence.',
      );
  }

  afterGap(step: number): Opening {
    return this.byGap.get(step) ?? this.first;
  }

  /** Whether a reset that no probe shows may have come between this step and the next. */
  mayResetAfter(step: number): boolean {
    return this.restarts.size > 0 && this.restarts.has(step + 1);
  }

  private findRestarts(transfers: Transfers, rules: JoinRules<Opening>): void {
    const { opens, closes, flags, count } = transfers;
    // A pause before the first data is part of the first init sequence.
    let hasSentData = false;
    for (let step = 1; step < count; step++) {
      hasSentData ||= flags[step - 1] === (rules.commandLevel ^ RS_HIGH);
      const followsPause = opens[step] - closes[step - 1] >= RESTART_PAUSE;
      if (!hasSentData || !followsPause || (flags[step] | flags[step - 1]) & EVENT) continue;
      if (!rules.initialisesAt(transfers, step)) continue;
      this.restarts.add(step);
      hasSentData = false;
    }
  }
}

/** The steps of the commands from `first` on, up to an event, an unknown command, or a write for which `isEnd` holds. */
export function openingCommands(
  { flags, values, unknown, count }: Transfers,
  first: number,
  commandLevel: number,
  isEnd: (isCommand: boolean, byte: number) => boolean,
): number[] {
  const steps: number[] = [];
  for (let step = first; step < Math.min(count, first + OPENING_STEPS) && !(flags[step] & EVENT); step++) {
    if (flags[step] & READ) continue;
    const isCommand = (flags[step] & RS_HIGH) === commandLevel;
    if ((isCommand && unknown[step]) || isEnd(isCommand, values[step])) break;
    if (isCommand) steps.push(step);
  }
  return steps;
}

/** `hasWrittenRam` avoids refilling RAM at every step of a capture whose commands are all unknown. */
export function forgetRam(state: ControllerState & { hasWrittenRam: boolean }): void {
  if (state.hasWrittenRam) state.ram.fill(UNKNOWN_BYTE);
  state.hasWrittenRam = false;
}
