import { type Link, moduleLinkOf, type Port } from '../bus/link.ts';
import type { Capture } from '../capture/capture.ts';
import { excerptOf } from '../capture/excerpt.ts';
import type { Module } from '../modules/module.ts';
import { channelsOf, type PinMap, type Pins, toPinMap } from '../wiring/pins.ts';
import { type Trace, traceOf } from '../wiring/trace.ts';

/** One way to read a capture: a module, and how it is wired. */
export interface Interpretation {
  module: Module;
  link: Link;
  pins: Pins;
  /** On I²C. */
  address?: number;
  /** Behind a backpack: the roles of its port. */
  backpack?: Pins;
  /** The part of the capture that holds its traffic, where another device's comes first. */
  sample?: Banks;
}

export const EXCERPT_ROWS = 60_000;
export type Banks = Pick<Capture, 'banks'>;

export function mapOf({ pins, backpack }: Interpretation): PinMap {
  return toPinMap({ ...pins, ...backpack });
}

export interface Signals {
  /** The lines at the module's own pins. */
  trace: Trace;
  /** The lines at the probes: the same, unless there is a backpack. */
  front: Trace;
  port?: Port;
}

export function signalsOf(capture: Banks, interpretation: Interpretation): Signals {
  return signalsBehind(traceOf(capture, interpretation.link.pins, interpretation.pins), interpretation);
}

export function signalsBehind(front: Trace, { link, address, backpack = {} }: Interpretation): Signals {
  const port = link.backpack?.decode(front, address);
  return { front, port, trace: port ? traceOf(port.capture, moduleLinkOf(link).pins, backpack) : front };
}

export function excerptFor(
  capture: Banks,
  { pins, sample = capture }: Pick<Interpretation, 'pins' | 'sample'>,
  rows = EXCERPT_ROWS,
): Banks {
  return excerptOf(sample, channelsOf(pins), rows);
}
