import { range } from '../../shared/base/arrays.ts';
import { Canvas } from './canvas.ts';
import { PlainDriver } from './drivers.ts';
import { SpiHost } from './hosts.ts';
import type { Recording } from './recording.ts';

const [WIDTH, HEIGHT] = [104, 212];
const [BLACK, WHITE] = [0, 1];
/** In nanoseconds: how long the firmware waits for the panel's BUSY pin. */
const [POWER_ON, REFRESH] = [80e6, 900e6];

function priceTag(): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT).fill(0, 0, WIDTH, HEIGHT, WHITE).fill(0, 0, WIDTH, 36, BLACK);
  canvas.text(8, 8, 'PEARS', 3, WHITE).text(7, 46, 'Class 1, per kg', 1, BLACK).text(6, 68, '2.49', 4, BLACK);
  canvas.ring(52, 138, 0, 17, BLACK).ring(52, 120, 0, 10, BLACK).fill(52, 104, 2, 8, BLACK);
  for (const bar of range(15)) canvas.fill(8 + 6 * bar, 166, 1 + (((bar * bar) % 7) >> 1), 26, BLACK);
  return canvas.text(13, 197, '4 012345 6789', 1, BLACK);
}

/** The commands are a UC8151's. */
function tag(): Recording {
  const driver = new PlainDriver(new SpiHost()).reset();
  const { recording } = driver.host;
  const picture = priceTag();
  driver.command(0x06).data(0x17, 0x17, 0x17).command(0x04);
  recording.wait(POWER_ON);
  driver
    .command(0x00)
    .data(0x1f)
    .command(0x61)
    .data(WIDTH, HEIGHT >> 8, HEIGHT & 0xff)
    .command(0x50)
    .data(0x97);
  driver.command(0x10).send(1, Array<number>((WIDTH * HEIGHT) / 8).fill(0xff));
  driver.command(0x13).send(
    1,
    range(HEIGHT).flatMap((y) => picture.rowBytes(y, 'left is bit 7')),
  );
  driver.command(0x12);
  recording.wait(REFRESH);
  driver.command(0x02);
  return recording;
}

export const E_PAPER_SCENES: Record<string, () => Recording> = { 'e-paper-tag.vcd.gz': tag };
