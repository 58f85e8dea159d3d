import { type ColourPicture, mixer, sunset } from './colour-pictures.ts';
import { PlainDriver } from './drivers.ts';
import { type Host, MS, ParallelHost, PROBES, SpiHost, US } from './hosts.ts';
import type { Recording } from './recording.ts';

export const twoBytesEach = (...words: number[]): number[] => words.flatMap((word) => [word >> 8, word & 0xff]);
export const to565 = (colour: number): number =>
  ((colour >> 8) & 0xf800) | ((colour >> 5) & 0x07e0) | ((colour >> 3) & 0x1f);

export class TftDriver<Bus extends Host> extends PlainDriver<Bus> {
  set(code: number, ...parameters: number[]): this {
    this.wait(US).command(code);
    return parameters.length ? this.send(1, parameters) : this;
  }

  wake(): this {
    return this.reset()
      .wait(125 * MS)
      .set(0x11)
      .wait(125 * MS);
  }

  window(left: number, top: number, width: number, height: number): this {
    return this.set(0x2a, ...twoBytesEach(left, left + width - 1)).set(0x2b, ...twoBytesEach(top, top + height - 1));
  }

  draw({ width, height, pixels }: ColourPicture, left = 0, top = 0, isSwapped = false): this {
    const bytes = pixels
      .map(to565)
      .flatMap((word) => (isSwapped ? [word & 0xff, word >> 8] : [word >> 8, word & 0xff]));
    return this.window(left, top, width, height).set(0x2c).send(1, bytes);
  }
}

export function tftOn80(): TftDriver<ParallelHost> {
  const host = new ParallelHost(PROBES.bus80);
  host.timing = { setup: 60, width: 100, hold: 40, pause: 100, access: 20 };
  host.pulsesSelect = false;
  return new TftDriver(host);
}

export const tftOnSpi = (): TftDriver<SpiHost> => new TftDriver(Object.assign(new SpiHost(), { halfPeriod: 80 }));

const st7735 = (access: number): TftDriver<ParallelHost> =>
  tftOn80().wake().set(0xb1, 0x05, 0x3c, 0x3c).set(0xc0, 0x28, 0x08, 0x04).set(0xc5, 0x1a).set(0x36, access);
const running = <Bus extends Host>(driver: TftDriver<Bus>): TftDriver<Bus> => driver.set(0x3a, 0x55).set(0x29);
const ended = (driver: TftDriver<Host>): Recording => driver.set(0x00).host.recording;

function movingBars(): Recording {
  const driver = running(st7735(0xc0)).draw(mixer(128, 160, [0.3, 0.6, 0.75]));
  const [top, height] = [30, 11];
  for (const red of [0.5, 0.7, 0.9]) {
    const { pixels } = mixer(128, 160, [red, 0.6, 0.75]);
    driver.wait(20 * MS).draw({ width: 128, height, pixels: pixels.slice(128 * top, 128 * (top + height)) }, 0, top);
  }
  return ended(driver);
}

function ili9341(): Recording {
  const driver = running(
    tftOn80().wake().set(0xc0, 0x21).set(0xc5, 0x31, 0x3c).set(0xc7, 0xaa).set(0xb1, 0x00, 0x1b).set(0x36, 0x28),
  );
  return ended(driver.draw(sunset(320, 240)));
}

const st7789 = <Bus extends Host>(driver: TftDriver<Bus>, access: number): TftDriver<Bus> =>
  running(driver.wake().set(0xb2, 0x0c, 0x0c, 0x00, 0x33, 0x33).set(0xbb, 0x20).set(0x21).set(0x36, access));

export const TFT_SCENES: Record<string, () => Recording> = {
  'st7735-clean.vcd.gz': movingBars,
  'st7735-80x160-spi.vcd.gz': () =>
    ended(running(tftOnSpi().wake().set(0xb1, 0x05, 0x3c, 0x3c).set(0x36, 0xc0)).draw(mixer(80, 160), 24)),
  'st7735-swapped-colours.vcd.gz': () => ended(running(st7735(0xc8)).draw(mixer(128, 160))),
  'st7735-no-colmod.vcd.gz': () => ended(st7735(0xc0).set(0x29).draw(mixer(128, 160))),
  'st7735-swapped-bytes.vcd.gz': () => ended(running(st7735(0xc0)).draw(sunset(128, 160), 0, 0, true)),
  'st7789-clean.vcd.gz': () => ended(st7789(tftOn80(), 0xc0).draw(mixer(240, 240), 0, 80)),
  'st7789-wrong-offset.vcd.gz': () => ended(st7789(tftOn80(), 0xc0).draw(mixer(240, 240))),
  'ili9341-clean.vcd.gz': ili9341,
};
