// The links that many controllers have. A controller may also make one of its own.
import { DATA_PINS, PIN, type PinSpec, required } from '../wiring/pin-spec.ts';
import { BUS_NAMES } from '../wiring/roles.ts';
import type { Link } from './link.ts';
import { type Chips, decodeParallel } from './parallel.ts';
import { BUS_CONFLICT, RUNT_PULSE, UNDEFINED_LEVEL, UNPOWERED_INPUT } from './rules.ts';
import { type ReadCommands, SerialBus, type SerialRules } from './serial.ts';

interface ParallelOptions {
  /** In place of E or WR. */
  strobes?: PinSpec[];
  /** In place of CS and RES. */
  beside?: PinSpec[];
  allowsFourBits?: boolean;
  chips?: Chips;
  /** The commands after which reads are of RAM, where those have limits of their own. */
  memoryReads?: number[];
}

export function parallelLink(bus: '68' | '80', options: ParallelOptions = {}): Link {
  const [strobe, direction] = bus === '68' ? [PIN.E, PIN.RW] : [PIN.WR, PIN.RD];
  const { strobes = [strobe], beside = [PIN.CS, PIN.RES], allowsFourBits } = options;
  const open = allowsFourBits ? 4 : 0;
  return {
    bus,
    name: BUS_NAMES[bus],
    pins: [
      ...required(...strobes, PIN.RS, ...DATA_PINS.slice(open)),
      direction,
      ...beside,
      PIN.VDD,
      ...DATA_PINS.slice(0, open),
    ],
    rules: [...(bus === '80' ? [BUS_CONFLICT] : []), UNPOWERED_INPUT, UNDEFINED_LEVEL, RUNT_PULSE],
    allowsFourBits,
    decode: (stretch, checker, result, usage) => decodeParallel(stretch, bus, checker, result, usage, options),
  };
}

/** Boards of chips that also have a parallel bus print its names on the serial pins. */
const SPI_CLOCK: PinSpec = { ...PIN.SCL, otherNames: /^(clk|clock|d0)$/ };
const SPI_DATA: PinSpec = { ...PIN.SDA, otherNames: /^(data?|sdin|d1)$/ };

export function serialLink(rules: SerialRules, reads?: ReadCommands): Link {
  return {
    bus: 'serial',
    name: BUS_NAMES.serial,
    pins: [...required(SPI_CLOCK, SPI_DATA, PIN.RS), PIN.CS, PIN.RES, PIN.VDD],
    rules: [...Object.values(rules), UNPOWERED_INPUT, UNDEFINED_LEVEL],
    decode: (stretch, checker, result) => new SerialBus(stretch, checker, result, rules, reads).scan(),
  };
}

export function threeWireLink(rules: SerialRules, reads?: ReadCommands): Link {
  const fourWires = serialLink(rules, reads);
  return {
    ...fourWires,
    name: '3-wire SPI',
    isThreeWire: true,
    pins: fourWires.pins.filter(({ role }) => role !== 'RS'),
    decode: (stretch, checker, result) => new SerialBus(stretch, checker, result, rules, reads, true).scan(),
  };
}

/** The pull-ups win over a line that floats. */
export const I2C_PINS = required({ ...PIN.SCL, floating: 'high' }, { ...PIN.SDA, floating: 'high', isPulsed: false });
