import { transfersOf } from '../bus/decode.ts';
import { type Link, moduleLinkOf, type Port } from '../bus/link.ts';
import type { Capture } from '../capture/capture.ts';
import { excerptOf } from '../capture/excerpt.ts';
import { advance, quietRecorder } from '../controllers/kit/run.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import type { Trial } from '../modules/family.ts';
import { controllerOf, fittingOf, type Module } from '../modules/module.ts';
import { channelsOf, type PinMap, type Pins, toPinMap } from '../wiring/pins.ts';
import { type Trace, traceOf } from '../wiring/trace.ts';

/** One way to read a capture: a module, and how it is wired. */
export interface Reading {
  module: Module;
  link: Link;
  pins: Pins;
  /** On I²C. */
  address?: number;
  /** Behind a backpack: the roles of its port. */
  backpack?: Pins;
}

export const EXCERPT_ROWS = 60_000;
export type Banks = Pick<Capture, 'banks'>;

export function mapOf({ pins, backpack }: Reading): PinMap {
  return toPinMap({ ...pins, ...backpack });
}

export interface Signals {
  /** The lines at the module's own pins. */
  trace: Trace;
  /** The lines at the probes: the same, unless there is a backpack. */
  front: Trace;
  port?: Port;
}

export function signalsOf(capture: Banks, { link, pins, address, backpack = {} }: Reading): Signals {
  const front = traceOf(capture, link.pins, pins);
  const port = link.backpack?.decode(front, address);
  return { front, port, trace: port ? traceOf(port.capture, moduleLinkOf(link).pins, backpack) : front };
}

export function excerptFor(capture: Banks, { pins }: Pick<Reading, 'pins'>, rows = EXCERPT_ROWS): Banks {
  return excerptOf(capture, channelsOf(pins), rows);
}

/** Replays the start of the capture, with nothing checked. */
export function tryOut(capture: Banks, reading: Reading): Trial & { screen: Screen } {
  const { module } = reading;
  const { trace } = signalsOf(excerptFor(capture, reading, 4 * EXCERPT_ROWS), reading);
  const transfers = transfersOf(trace, moduleLinkOf(reading.link), reading.address);
  const model = controllerOf(module).createModel({
    ...fittingOf(module, reading.link),
    vdd: module.defaultVdd,
    options: {},
    transfers,
    probed: trace.probed,
  });
  const out = quietRecorder(0, transfers.count);
  return {
    screen: model.render(advance(model, model.initialState(), 0, transfers.count, out), true),
    log: out.log,
    transfers,
  };
}
