// The MCP23008 and MCP23017 backpacks: a frame's first byte names a register, and only GPIO and OLAT reach the port.
// Not modelled: input polarity, and interrupts.
import { groupBy } from '../../../base/arrays.ts';
import { hex, listed } from '../../../base/text.ts';
import { scanI2c } from '../../../bus/i2c.ts';
import type { Link, Port } from '../../../bus/link.ts';
import { I2C_PINS } from '../../../bus/links.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { declareFault } from '../../../findings/fault.ts';
import { i2cLimits, type Limit, NO_LIMIT } from '../../../timing/table.ts';
import { PIN } from '../../../wiring/pin-spec.ts';
import type { PinMap } from '../../../wiring/pins.ts';
import type { Trace } from '../../../wiring/trace.ts';
import { backpackLink, isExpanderAddress, missingAcknowledge, PortBuilder } from './port.ts';

/** A register's number within one port. */
const [IODIR, IOCON, GPIO, OLAT, REGISTERS] = [0x00, 0x05, 0x09, 0x0a, 11];
const NAMES = ['IODIR', 'IPOL', 'GPINTEN', 'DEFVAL', 'INTCON', 'IOCON', 'GPPU', 'INTF', 'INTCAP', 'GPIO', 'OLAT'];
const [BANK, SEQOP] = [0x80, 0x20];
const [FEWEST_FRAMES, MOSTLY] = [8, 0.8];

interface Chip {
  name: string;
  ports: 1 | 2;
  wirings: PinMap[];
}

const MCP23008: Chip = {
  name: 'MCP23008',
  ports: 1,
  wirings: [{ RS: 'P1', E: 'P2', D4: 'P3', D5: 'P4', D6: 'P5', D7: 'P6' }],
};
/** P0-P7 are port A, and P8-P15 port B. */
const MCP23017: Chip = {
  name: 'MCP23017',
  ports: 2,
  wirings: [{ RS: 'P15', RW: 'P14', E: 'P13', D4: 'P12', D5: 'P11', D6: 'P10', D7: 'P9' }],
};

/** The MCP23017 keeps each register of A beside that of B, unless BANK is set. */
const isPaired = ({ ports }: Chip, control: number): boolean => ports === 2 && !(control & BANK);

function registerAt(pointer: number, paired: boolean): { register: number; shift: number } {
  return paired
    ? { register: pointer >> 1, shift: 8 * (pointer & 1) }
    : { register: pointer & 0x0f, shift: 8 * (pointer >> 4) };
}

function nextPointer(pointer: number, paired: boolean, control: number): number {
  if (control & SEQOP) return paired ? pointer ^ 1 : pointer;
  if (paired) return (pointer + 1) % (2 * REGISTERS);
  return (pointer & 0x0f) === OLAT ? 0 : pointer + 1;
}

/** The chip whose output registers most frames for an address begin with, if any. */
function chipAt(trace: Trace, address: number): Chip | undefined {
  const firsts: number[] = [];
  let [first, isEachShort] = [0, true];
  scanI2c(trace, {
    byte({ header, index, value }) {
      if (header !== address << 1) return;
      if (index === 1) first = value;
      else if (index === 2) firsts.push(first);
      else if (index > 2) isEachShort = false;
    },
  });
  const areMostly = (pointers: number[]): boolean =>
    firsts.filter((pointer) => pointers.includes(pointer)).length >=
    Math.max(isEachShort ? 1 : FEWEST_FRAMES, MOSTLY * firsts.length);
  if (areMostly([GPIO, OLAT, IODIR]) && firsts.some((pointer) => pointer !== IODIR)) return MCP23008;
  const paired = [GPIO, OLAT, IODIR].flatMap((register) => [2 * register, 2 * register + 1]);
  return areMostly([...paired, GPIO, OLAT, 0x10 + GPIO, 0x10 + OLAT]) && firsts.some((pointer) => pointer > 0x10)
    ? MCP23017
    : undefined;
}

export const writesRegisters = (trace: Trace, address: number): boolean => chipAt(trace, address) !== undefined;

/** A capture may begin after SEQOP was set. Long frames show that: without SEQOP, they would run on from the port into IODIR. */
function staysOnPort({ ports }: Chip, trace: Trace, address: number | undefined): boolean {
  let [pointer, isSetHere, runsOn] = [0, false, false];
  scanI2c(trace, {
    byte({ header, index, value }) {
      if (header >> 1 !== address || header & 1) return;
      if (index === 1) [pointer, isSetHere] = [value, isSetHere || value === IODIR || value === ports * IOCON];
      runsOn ||= !isSetHere && pointer >= ports * GPIO && index > 2 * ports + 1;
    },
  });
  return runsOn;
}

function decode(chip: Chip, trace: Trace, address: number | undefined): Port {
  const port = new PortBuilder(trace, 8 * chip.ports);
  let [pointer, control, latch, inputs] = [0, staysOnPort(chip, trace, address) ? SEQOP : 0, 0, 0];
  const writePort = (time: number, shift: number, value: number): void => {
    const changed = (latch ^ (value << shift)) & (0xff << shift);
    port.idleWrites += Number(changed !== 0 && !(changed & ~inputs));
    latch ^= changed;
    port.write(time, latch, 0xff << shift);
  };
  scanI2c(trace, {
    byte({ header, index, value, acknowledged, time }) {
      const isRead = header & 1 && index > 0;
      if (header >> 1 !== address) return void port.otherBytes++;
      if (!acknowledged && !isRead) return void port.nacks.push({ time, isData: index > 0 });
      if (index === 0) return;
      if (index === 1 && !isRead) {
        pointer = value;
        // A capture may begin after BANK was set; only then do these registers exist.
        if (value >= 2 * REGISTERS) control |= BANK;
        return;
      }
      const paired = isPaired(chip, control);
      const { register, shift } = registerAt(pointer, paired);
      const into = (word: number): number => (word & ~(0xff << shift)) | (value << shift);
      if (!isRead && register < GPIO) {
        const side = chip.ports === 1 || register === IOCON ? '' : 'AB'[shift >> 3];
        port.settings.push({ time, register: NAMES[register] + side, value });
      }
      if (isRead && register === GPIO) port.read(value << shift, inputs & (0xff << shift));
      else if (!isRead && (register === GPIO || register === OLAT)) writePort(time, shift, value);
      else if (!isRead && register === IODIR) inputs = into(inputs);
      else if (!isRead && register === IOCON) control = value;
      pointer = nextPointer(pointer, paired, control);
    },
  });
  return port.finish(address);
}

export const EXPANDER_TYPE = defineDiagnosis({
  id: 'expander-type',
  title: 'The driver may be for another backpack',
  symptoms: ['blank', 'flicker'],
  about: {
    meaning:
      'The driver is for an MCP23008 or MCP23017, and the address suggests that the backpack has a PCF8574. A PCF8574 has no registers, and puts every byte on its pins.',
    seen: 'The backlight blinks, and no text shows.',
    method: 'MCP register writes go to 0x27, the usual address of a PCF8574, or to an address that no MCP chip has.',
    fix: 'Read the marking on the backpack’s chip, and use the driver for that chip.',
  },
  isMistake: true,
  garbles: true,
  describe: ({ name, address, isImpossible }: { name: string; address: number; isImpossible: boolean }) => ({
    shows: 'With a PCF8574, the backlight blinks and no text shows',
    cause: `The driver writes the registers of an ${name} at address ${hex(address)}. ${isImpossible ? `An ${name} cannot have this address, but a PCF8574A can` : `${hex(address)} is the usual address of a PCF8574`}. A PCF8574 has no registers, and puts each register number on its pins. The replay shows the picture that an ${name} would give.`,
    fix: 'Read the marking on the backpack’s chip. If the marking contains 8574, use a PCF8574 driver.',
  }),
});

function diagnoseType({ name }: Chip, { address = 0 }: Port): Diagnosis[] {
  const isImpossible = address > 0x27;
  if (!isImpossible && address !== 0x27) return [];
  return [EXPANDER_TYPE.of({ name, address, isImpossible }, { isGuess: !isImpossible, step: 0 })];
}

export const EXPANDER_REGISTER = declareFault('diagnosis', {
  id: 'expander-register',
  title: 'A register of the port expander is set wrongly',
  symptoms: ['blank'],
  about: {
    meaning:
      'The driver’s writes do not reach the pins of the MCP23008 or MCP23017. IODIR leaves the pins as inputs, or IOCON.BANK has moved the registers.',
    seen: 'The display stays blank.',
    method:
      'The replay follows the expander’s registers. Most writes change only input pins, or go to other registers after BANK is set.',
    fix: 'Write 0x00 to IODIR before using the port. On an MCP23017, clear IOCON.BANK first.',
  },
});

const WRONG_BANK = caseOf(EXPANDER_REGISTER, {
  isMistake: true,
  garbles: true,
  describe: ({ moment, registers }: { moment: string; registers: string[] }) => ({
    title: 'The driver writes the wrong registers of the expander',
    shows: 'Nothing reaches the display',
    cause: `IOCON.BANK is set at ${moment}, which changes the register addresses. The driver continues to use the addresses for BANK=0, so its port writes go to ${listed(registers)}.`,
    fix: 'Start by writing 0x00 to register address 0x05. This write clears BANK, and is harmless if BANK is already 0.',
  }),
});

/** Levels that are meant for the port land in other registers, since IOCON.BANK has moved them all. */
function diagnoseBank({ settings, writes }: Port, when: (time: number) => string): Diagnosis[] {
  const banked = settings.findLast(({ register }) => register === 'IOCON');
  const strays = settings.filter(({ time }) => banked && banked.value & BANK && time > banked.time);
  if (!banked || strays.length < Math.max(writes, 4 * FEWEST_FRAMES)) return [];
  const busiest = [...groupBy(strays, ({ register }) => register)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, 2);
  return [WRONG_BANK.of({ moment: when(banked.time), registers: busiest.map(([name]) => name) })];
}

/** From 4.5 V the chip runs at 1.7 MHz, with no bus-free time. tBUF is then only measured. */
const HIGH_SPEED: Partial<Record<string, number>> = {
  fSCL: 588,
  tLOW: 320,
  tHIGH: 120,
  tHDSTA: 160,
  tSUSTA: 160,
  tSUSTO: 160,
  tBUF: NO_LIMIT,
  tSUDAT: 10,
};

function limitsAt(vdd: number): Limit[] {
  return i2cLimits('fast').map((limit) => ({
    ...limit,
    ns: vdd < 4.5 ? limit.ns : (HIGH_SPEED[limit.symbol] ?? limit.ns),
  }));
}

const PINS_ARE_INPUTS = caseOf(EXPANDER_REGISTER, {
  isMistake: true,
  describe: () => ({
    title: 'The expander’s pins are left as inputs',
    shows: 'Nothing reaches the display',
    cause:
      'IODIR has a 1 for the pins that the driver writes, and an output needs a 0. The replay shows the picture as if the pins were outputs.',
    fix: 'Write 0x00 to IODIR (register 0x00) before the first write to the port.',
  }),
});

function diagnoseInputs({ writes, idleWrites }: Port): Diagnosis[] {
  if (2 * idleWrites <= writes) return [];
  return [PINS_ARE_INPUTS.of(undefined, { step: 0 })];
}

function linkOf(chip: Chip, inner: Link): Link {
  return backpackLink(
    { bus: 'i2c', name: `I²C backpack (${chip.name})`, pins: [...I2C_PINS, PIN.VDD] },
    {
      inner,
      wirings: chip.wirings,
      limits: (vdd) => limitsAt(vdd).map((limit) => ({ ...limit, section: `${chip.name}: I²C timing` })),
      levels: { inputLow: { ofVdd: 0.2 }, inputHigh: { ofVdd: 0.8 } },
      rating: { supply: 5.5, inputAbove: 0.6, section: `${chip.name}, Absolute Maximum Ratings` },
      ignoresSpikesNs: 50,
      isAt: (trace, address = 0, isAsked) => (isAsked || isExpanderAddress(address)) && chipAt(trace, address) === chip,
      usualAddresses: [],
      described: `an ${chip.name} (0x20-0x27)`,
      missingAcknowledge: missingAcknowledge(`${chip.name}: I²C acknowledge`, '0x20-0x27'),
      diagnose: (port, when) => [
        ...diagnoseType(chip, port),
        ...diagnoseInputs(port),
        ...(chip.ports === 2 ? diagnoseBank(port, when) : []),
      ],
      decode: (trace, address) => decode(chip, trace, address),
    },
  );
}

export const mcp230xx = (inner: Link): Link[] => [MCP23008, MCP23017].map((chip) => linkOf(chip, inner));
