import { maxBy } from '../base/arrays.ts';
import type { Link } from '../bus/link.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
import type { Module } from './module.ts';

export interface Misfit {
  /** Two for each rule that the bytes violate, and one for a relative's command or an odd setting. */
  points: number;
  /** Whether they hold more undefined commands, or more addresses beyond the RAM, than a single mistake would cause. */
  isForeign: boolean;
}

/** The start of a capture, replayed on a family's first module. */
export interface Trial {
  transfers: Transfers;
  log: CommandLog;
  /** Replays it on another module, and gives what that cannot make sense of. */
  misfitOn(module: Module): Misfit;
}

/** Modules that traffic cannot tell apart at first sight. A search tries the one, and then refines its guess. */
export interface Family {
  module: Module;
  /** What the traffic suits, if not just the controller and its bus. */
  described?: string;
  /** The member that the traffic suggests, and then any with other limits that it suits as well. */
  refine?(trial: Trial, link: Link): Module[];
}

/** The first member that fits best, or the stand-in if the traffic fits none of them. */
export function fittest(members: Module[], standIn: Module, { misfitOn }: Trial): Module[] {
  const rated = members.map((module) => ({ module, ...misfitOn(module) })).filter(({ isForeign }) => !isForeign);
  return [maxBy(rated, ({ points }) => -points)?.module ?? standIn];
}
