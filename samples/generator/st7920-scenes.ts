import { range } from '../../shared/base/arrays.ts';
import { Canvas } from './canvas.ts';
import { PlainDriver } from './drivers.ts';
import { type Host, MS, ParallelHost, PROBES, shiftOut, US } from './hosts.ts';
import { Recording } from './recording.ts';

export class St7920SerialHost implements Host {
  readonly recording = new Recording({ RES: 1, CS: 0, SCL: 0, SDA: 0 });
  halfPeriod = 400;

  write(rs: number, byte: number): void {
    this.clock([0xf8 | (rs << 1), byte & 0xf0, (byte << 4) & 0xf0]);
  }

  clock(bytes: number[], CS = 1): void {
    const { recording, halfPeriod } = this;
    recording.set({ CS }).wait(200);
    shiftOut(recording, bytes, halfPeriod);
    recording.wait(200).set({ CS: 0 }).wait(200);
  }
}

export class St7920Driver<Bus extends Host> extends PlainDriver<Bus> {
  /** Enough for the slowest oscillator. */
  pause = 90 * US;

  constructor(
    host: Bus,
    readonly width: 4 | 8 = 8,
  ) {
    super(host);
  }

  override send(rs: number, bytes: number[]): this {
    for (const byte of bytes) {
      for (const part of this.width === 8 ? [byte] : [byte & 0xf0, (byte << 4) & 0xf0]) this.host.write(rs, part);
      this.wait(rs === 0 && byte === 1 ? 2 * MS : this.pause);
    }
    return this;
  }

  /** Function sets, given without DL. */
  mode(...modes: number[]): this {
    return this.command(...modes.map((mode) => (this.width === 8 ? 0x30 : 0x20) | mode));
  }

  initialise(): this {
    return this.reset().mode(0, 0).command(0x0c, 0x01, 0x06);
  }

  print(address: number, text: string): this {
    return this.command(address).send(
      1,
      [...text].map((character) => character.charCodeAt(0)),
    );
  }

  draw(canvas: Canvas): this {
    for (const row of range(32))
      this.command(0x80 | row, 0x80).send(
        1,
        [row, row + 32].flatMap((y) => canvas.rowBytes(y, 'left is bit 7')),
      );
    return this;
  }
}

export const st7920On = (width: 4 | 8): St7920Driver<ParallelHost> =>
  new St7920Driver(new ParallelHost({ RES: 1, ...(width === 4 ? PROBES.character4 : PROBES.character8) }), width);

const gauges = (): Canvas => new Canvas(128, 64).fill(0, 0, 128, 16).frame(2, 52, 92, 10).fill(4, 54, 56, 6);

function labels<Bus extends Host>(driver: St7920Driver<Bus>): St7920Driver<Bus> {
  return driver
    .print(0x80, ' bracket.gcode')
    .print(0x90, 'Nozzle   210/210')
    .print(0x88, 'Bed        60/60')
    .print(0x9e, ' 64%');
}

const printer = (driver: St7920Driver<Host>): St7920Driver<Host> => labels(driver).mode(4, 6).draw(gauges());

export const ST7920_SCENES: Record<string, () => Recording> = {
  'st7920-clean.vcd.gz': () => printer(new St7920Driver(new St7920SerialHost()).initialise()).host.recording,
  'st7920-4-bit.vcd.gz': () => printer(st7920On(4).initialise()).host.recording,
  'st7920-still-extended.vcd.gz': () => labels(st7920On(4).initialise().mode(4, 6)).draw(gauges()).host.recording,
};
