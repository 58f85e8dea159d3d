import type { Link } from '../bus/link.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
import type { Module } from './module.ts';

/** The start of a capture, replayed on a family's first module. */
export interface Trial {
  transfers: Transfers;
  log: CommandLog;
}

/** Modules that traffic cannot tell apart at first sight. A search tries the one, and then refines its guess. */
export interface Family {
  module: Module;
  /** What the traffic suits, if not just the controller and its bus. */
  described?: string;
  /** The member that the traffic suggests, and then any with other limits that it suits as well. */
  refine?(trial: Trial, link: Link): Module[];
}
