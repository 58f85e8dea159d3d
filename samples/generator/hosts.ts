// A microcontroller's side of each bus. By default each keeps every module's AC limits.
import { type Levels, Recording } from './recording.ts';

export const US = 1000;
export const MS = 1_000_000;

export interface Host {
  recording: Recording;
  write(rs: number, byte: number): void;
  /** Several bytes under one select, or in one frame. */
  burst?(rs: number, bytes: number[]): void;
}

export function dataLevels(byte: number, from = 0): Levels {
  return Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].slice(from).map((bit) => [`D${bit}`, (byte >> bit) & 1]));
}

/** Made once, since a colour picture has 150,000 bytes. */
const LEVELS_OF_BYTE = Array.from({ length: 256 }, (_, byte) => dataLevels(byte));

export const PROBES = {
  character4: { RS: 0, RW: 0, E: 0, ...dataLevels(0, 4) },
  character8: { RS: 0, RW: 0, E: 0, ...dataLevels(0) },
  bus68: { RES: 1, CS: 1, RS: 0, RW: 0, E: 0, ...dataLevels(0) },
  bus80: { RES: 1, CS: 1, RS: 0, WR: 1, RD: 1, ...dataLevels(0) },
  serial: { RES: 1, CS: 1, RS: 0, SCL: 0, SDA: 0 },
} satisfies Record<string, Levels>;

export function pulseReset({ recording }: Host): void {
  recording
    .wait(200 * US)
    .set({ RES: 0 })
    .wait(500 * US)
    .set({ RES: 1 })
    .wait(MS);
}

export class ParallelHost implements Host {
  readonly recording: Recording;
  timing = { setup: 240, width: 620, hold: 140, pause: 1500, access: 80 };
  /** False leaves CS low throughout, which makes a smaller file. */
  pulsesSelect = true;
  /** The 6800 bus's strobe, where a module has several. */
  enable = 'E';

  constructor(probes: Levels) {
    this.recording = new Recording(probes);
  }

  write(rs: number, byte: number): void {
    this.recording
      .set({ CS: 0, RS: rs, RW: 0 })
      .set(LEVELS_OF_BYTE[byte & 0xff])
      .wait(this.timing.setup);
    this.recording.set({ [this.enable]: 1, WR: 0 }).wait(this.timing.width);
    this.finish();
  }

  /** `byte` is the module's answer. */
  read(rs: number, byte: number): void {
    const { setup, access, width } = this.timing;
    this.recording
      .set({ CS: 0, RS: rs, RW: 1 })
      .wait(setup)
      .set({ [this.enable]: 1, RD: 0 })
      .wait(access);
    this.recording.set(dataLevels(byte)).wait(width - access);
    this.finish();
  }

  private finish(): void {
    const { hold, pause } = this.timing;
    this.recording
      .set({ [this.enable]: 0, WR: 1, RD: 1 })
      .wait(hold)
      .set({ CS: Number(this.pulsesSelect) })
      .wait(pause);
  }
}

export class SerialHost implements Host {
  readonly recording = new Recording(PROBES.serial);
  halfPeriod = 620;

  write(rs: number, byte: number, bits = 8): void {
    const { recording, halfPeriod } = this;
    recording.set({ CS: 0, RS: rs }).wait(200);
    for (let bit = 7; bit >= 8 - bits; bit--) {
      recording
        .set({ SDA: (byte >> bit) & 1 })
        .wait(halfPeriod)
        .set({ SCL: 1 })
        .wait(halfPeriod)
        .set({ SCL: 0 });
    }
    recording.wait(200).set({ CS: 1 }).wait(1000);
  }
}

/** A hardware SPI port, which keeps CS low for a whole block. */
export class SpiHost implements Host {
  readonly recording = new Recording(PROBES.serial);
  halfPeriod = 200;

  write(rs: number, byte: number): void {
    this.burst(rs, [byte]);
  }

  burst(rs: number, bytes: number[]): void {
    const { recording, halfPeriod } = this;
    recording.set({ CS: 0, RS: rs }).wait(200);
    shiftOut(recording, bytes, halfPeriod);
    recording.wait(200).set({ CS: 1 }).wait(1000);
  }
}

/** SPI mode 0, the most significant bit first. */
export function shiftOut(recording: Recording, bytes: number[], halfPeriod: number): void {
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--)
      recording
        .set({ SCL: 0, SDA: (byte >> bit) & 1 })
        .wait(halfPeriod)
        .set({ SCL: 1 })
        .wait(halfPeriod);
  }
  recording.set({ SCL: 0 });
}
