// Firmware for each controller, written from its datasheet.
import type { Canvas } from './canvas.ts';
import { type Host, MS, ParallelHost, pulseReset, US } from './hosts.ts';

const codesOf = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));

export class CharacterDriver<Bus extends Host = ParallelHost> {
  /** Enough for the slowest oscillator that the datasheets allow. */
  waits = {
    usual: 70 * US,
    clear: 2400 * US,
    opening: [4500 * US, 150 * US, 150 * US],
    loneNibble: 100 * US,
    betweenNibbles: 0,
  };

  constructor(
    readonly host: Bus,
    readonly width: 4 | 8 = 4,
  ) {}

  wait(ns: number): this {
    this.host.recording.wait(ns);
    return this;
  }

  pulse(rs: number, byte: number, wait = 0): this {
    this.host.write(rs, byte);
    return this.wait(wait);
  }

  send(rs: number, byte: number, wait = this.waits.usual): this {
    return this.width === 8
      ? this.pulse(rs, byte, wait)
      : this.pulse(rs, byte & 0xf0, this.waits.betweenNibbles).pulse(rs, (byte << 4) & 0xf0, wait);
  }

  command(...codes: number[]): this {
    for (const code of codes) this.send(0, code, code < 4 ? this.waits.clear : this.waits.usual);
    return this;
  }

  data(bytes: number[], wait?: number): this {
    for (const byte of bytes) this.send(1, byte, wait);
    return this;
  }

  print(text: string, address?: number): this {
    return (address === undefined ? this : this.command(0x80 | address)).data(codesOf(text));
  }

  wake(): this {
    this.wait(2 * MS);
    for (const wait of this.waits.opening) this.pulse(0, 0x30, wait);
    return this;
  }

  configure(): this {
    return this.command(this.width === 4 ? 0x28 : 0x38, 0x08, 0x01, 0x06, 0x0c);
  }

  initialise(): this {
    this.wake();
    if (this.width === 4) this.pulse(0, 0x20, this.waits.loneNibble);
    return this.configure();
  }
}

export abstract class GraphicDriver<Bus extends Host> {
  constructor(readonly host: Bus) {}

  wait(ns: number): this {
    this.host.recording.wait(ns);
    return this;
  }

  reset(): this {
    pulseReset(this.host);
    return this;
  }
}

/** For the many controllers that take a command with RS low, and data with RS high. */
export class PlainDriver<Bus extends Host> extends GraphicDriver<Bus> {
  send(rs: number, bytes: number[]): this {
    if (this.host.burst) this.host.burst(rs, bytes);
    else for (const byte of bytes) this.host.write(rs, byte);
    return this;
  }

  command(...codes: number[]): this {
    return this.send(0, codes);
  }

  data(...bytes: number[]): this {
    return this.send(1, bytes);
  }
}

export class PagedDriver<Bus extends Host> extends PlainDriver<Bus> {
  at(column: number, page: number): this {
    return this.command(0xb0 | page, 0x10 | (column >> 4), column & 15);
  }

  draw(canvas: Canvas, column = 0): this {
    for (let page = 0; page < canvas.height / 8; page++) this.at(column, page).send(1, canvas.pageBytes(page));
    return this;
  }
}

export class Lh155Driver<Bus extends Host = ParallelHost> extends GraphicDriver<Bus> {
  command(...codes: number[]): this {
    for (const code of codes) this.host.write(1, code);
    return this;
  }

  data(...bytes: number[]): this {
    for (const byte of bytes) this.host.write(0, byte);
    return this;
  }

  at(x: number, y: number): this {
    return this.command(x, 0x20 | (y & 15), 0x30 | (y >> 4));
  }

  /** `reversed` sets REF, for a panel with SEG127 on the left. */
  initialise(reversed = false, power = [0xba]): this {
    return this.reset()
      .command(0xf1, 0xe0, 0xf0, 0xd9, 0x40, 0x50, reversed ? 0x91 : 0x90, 0xa1, ...power)
      .wait(MS);
  }

  draw(canvas: Canvas): this {
    for (let y = 0; y < canvas.height; y++)
      this.at(0, y)
        .data(...canvas.rowBytes(y, 'left is bit 0'))
        .wait(40 * US);
    return this;
  }
}

export class EpsonDriver extends GraphicDriver<ParallelHost> {
  command(code: number, ...data: number[]): this {
    this.host.write(0, code);
    for (const byte of data) this.host.write(1, byte);
    return this;
  }

  at(column: number, page: number): this {
    return this.command(0x75, page).command(0x15, column & 31, column >> 5);
  }

  wake(): this {
    return this.reset().command(0xa8, 0x31).command(0xca, 0x0a).command(0xcc, 0x01).command(0xc6, 0x10).command(0x94);
  }

  initialise(): this {
    return this.wake()
      .wait(41 * MS)
      .command(0xaf);
  }
}

const READY = { usual: 0xa3, autoWrite: 0xa8 };

export class ToshibaDriver extends GraphicDriver<ParallelHost> {
  /** Without polling it waits instead. */
  polls = true;

  send(cd: number, byte: number, status = READY.usual): this {
    if (this.polls) this.host.read(1, status);
    else this.wait(8 * US);
    this.host.write(cd, byte);
    return this;
  }

  command(code: number, ...parameters: number[]): this {
    for (const parameter of parameters) this.send(0, parameter);
    return this.send(1, code);
  }

  word(code: number, value: number): this {
    return this.command(code, value & 0xff, value >> 8);
  }

  put(address: number, bytes: number[]): this {
    this.word(0x24, address).command(0xb0);
    for (const byte of bytes) this.send(0, byte, READY.autoWrite);
    return this.send(1, 0xb2, READY.autoWrite);
  }

  print(address: number, text: string): this {
    return this.put(
      address,
      codesOf(text).map((code) => code - 0x20),
    );
  }

  /** Text at 0x0000 and graphics at 0x0800. */
  initialise(columns = 30): this {
    return this.reset()
      .word(0x40, 0)
      .word(0x41, columns)
      .word(0x42, 0x800)
      .word(0x43, columns)
      .word(0x22, 3)
      .command(0x80);
  }
}
