import { range } from '../../shared/base/arrays.ts';
import { romRow } from '../../shared/controllers/kit/text/rom.ts';

/** A one-bit picture to send to a graphic module. */
export class Canvas {
  readonly dots: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.dots = new Uint8Array(width * height);
  }

  pixel(x: number, y: number, ink = 1): this {
    const [column, row] = [Math.round(x), Math.round(y)];
    if (column >= 0 && column < this.width && row >= 0 && row < this.height) this.dots[row * this.width + column] = ink;
    return this;
  }

  /** `every` above 1 makes it dotted. */
  line(x0: number, y0: number, x1: number, y1: number, every = 1): this {
    const steps = Math.max(1, Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0))));
    for (let step = 0; step <= steps; step += every)
      this.pixel(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps);
    return this;
  }

  fill(x: number, y: number, width: number, height: number, ink = 1): this {
    for (const row of range(height, y)) for (const column of range(width, x)) this.pixel(column, row, ink);
    return this;
  }

  frame(x: number, y: number, width: number, height: number): this {
    return this.fill(x, y, width, 1)
      .fill(x, y + height - 1, width, 1)
      .fill(x, y, 1, height)
      .fill(x + width - 1, y, 1, height);
  }

  /** A ring between two radii. */
  ring(x: number, y: number, inner: number, outer: number, ink = 1): this {
    for (const dy of range(2 * Math.ceil(outer) + 1, -Math.ceil(outer))) {
      for (const dx of range(2 * Math.ceil(outer) + 1, -Math.ceil(outer))) {
        if (Math.hypot(dx, dy) >= inner && Math.hypot(dx, dy) < outer) this.pixel(x + dx, y + dy, ink);
      }
    }
    return this;
  }

  plot(from: number, to: number, yOf: (x: number) => number): this {
    for (let x = from; x < to; x++) this.line(x, yOf(x), x + 1, yOf(x + 1));
    return this;
  }

  text(x: number, y: number, text: string, scale = 1, ink = 1): this {
    [...text].forEach((character, index) => {
      for (const row of range(8)) {
        const bits = romRow('A00', character === '°' ? 0xdf : character.charCodeAt(0), row);
        for (const column of range(5))
          if ((bits >> (4 - column)) & 1)
            this.fill(x + (6 * index + column) * scale, y + row * scale, scale, scale, ink);
      }
    });
    return this;
  }

  rowBytes(y: number, order: 'left is bit 0' | 'left is bit 7'): number[] {
    const shift = (pixel: number): number => (order === 'left is bit 0' ? pixel : 7 - pixel);
    return range(this.width / 8).map((byte) =>
      range(8).reduce((all, pixel) => all | (this.dots[y * this.width + 8 * byte + pixel] << shift(pixel)), 0),
    );
  }

  /** Eight rows at a time, with the top one in bit 0. */
  pageBytes(page: number): number[] {
    return range(this.width).map((x) =>
      range(8).reduce((all, pixel) => all | (this.dots[(8 * page + pixel) * this.width + x] << pixel), 0),
    );
  }
}
