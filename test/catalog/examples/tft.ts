import { sunset } from '../../../samples/generator/colour-pictures.ts';
import { shiftOut } from '../../../samples/generator/hosts.ts';
import { tftOnSpi, twoBytesEach } from '../../../samples/generator/tft-scenes.ts';
import { COLOUR_ORDER, INVERSION_MISMATCH } from '../../../shared/controllers/chips/tft/board-rules.ts';
import {
  CONTINUE_IN_NEW_WINDOW,
  READ_NOT_ENDED,
  SCROLL_AREA,
} from '../../../shared/controllers/chips/tft/command-rules.ts';
import { BYTE_ORDER, PIXEL_DEPTH } from '../../../shared/controllers/chips/tft/garbled.ts';
import { IDLE_MODE } from '../../../shared/controllers/chips/tft/inspect.ts';
import {
  PARTIAL_PIXEL,
  PIXEL_FORMAT,
  WINDOW_ORDER,
  WINDOW_OVERRUN,
} from '../../../shared/controllers/chips/tft/pixel-rules.ts';
import { SLEEP_EARLY, SLEEP_WAIT } from '../../../shared/controllers/chips/tft/wait-rules.ts';
import { OFF_SCREEN } from '../../../shared/controllers/kit/faults.ts';
import { FOREIGN_TRAFFIC } from '../../../shared/explain/questions/shared-bus.ts';
import { analyse } from '../../support/engine.ts';
import {
  awake,
  bytesOf,
  flat,
  ILI,
  pause,
  put,
  ready,
  RED,
  S35,
  S89,
  SQUARE,
  withOtherDevice,
} from '../../support/tft.ts';
import { example } from '../example.ts';

/** The last command ends the write before it, so that the write's length is checked. */
const on = (module, fault, record) => example(fault, (isFaulty) => analyse(record(isFaulty).set(0x00), module));
const withPixel = (driver) => put(driver, 0, 0, RED);
/** Its porches show that the driver is for this controller. */
const st7789 = (module) => ready(module).set(0xb2, 0x0c, 0x0c, 0x00, 0x33, 0x33);
const red = (count) => bytesOf(...Array(count).fill(RED));

function drawAfterRead(keepsSelectLow) {
  const driver = ready(S89, tftOnSpi());
  const { recording, halfPeriod } = driver.host;
  const send = (RS, ...bytes) => shiftOut(recording.set({ CS: 0, RS }).wait(200), bytes, halfPeriod);
  send(0, 0x0a, 0);
  if (!keepsSelectLow) recording.wait(200).set({ CS: 1 }).wait(1000);
  for (const code of [0x2a, 0x2b]) {
    send(0, code);
    send(1, 0, 5, 0, 5);
  }
  recording.wait(200).set({ CS: 1 }).wait(1000);
  return driver.set(0x2c, ...red(1));
}

export default [
  on(S89, SLEEP_WAIT, (isFaulty) => withPixel(pause(pause(ready(S89).set(0x10), 125).set(0x11), isFaulty ? 1 : 125))),
  on(ILI, SLEEP_EARLY, (isFaulty) => withPixel(pause(pause(ready(ILI).set(0x10), isFaulty ? 6 : 125).set(0x11), 125))),
  on(S89, READ_NOT_ENDED, drawAfterRead),
  on(S89, CONTINUE_IN_NEW_WINDOW, (isFaulty) =>
    withPixel(ready(S89))
      .window(5, 5, 1, 1)
      .set(isFaulty ? 0x3c : 0x2c, ...red(1)),
  ),
  on(S89, SCROLL_AREA, (isFaulty) =>
    withPixel(ready(S89))
      .set(0x33, ...twoBytesEach(0, isFaulty ? 240 : 320, 0))
      .set(0x37, 0, 0),
  ),
  on(S35, PIXEL_FORMAT, (isFaulty) => (isFaulty ? awake : ready)(S35).draw(flat(4, 4, RED))),
  on(S35, WINDOW_ORDER, (isFaulty) =>
    ready(S35)
      .set(0x2a, 0, 9, 0, isFaulty ? 4 : 12)
      .set(0x2b, 0, 0, 0, 0)
      .set(0x2c, ...red(4)),
  ),
  on(S35, PARTIAL_PIXEL, (isFaulty) =>
    ready(S35)
      .window(0, 0, 2, 1)
      .set(0x2c, ...red(2).slice(0, isFaulty ? 3 : 4)),
  ),
  on(S35, WINDOW_OVERRUN, (isFaulty) =>
    ready(S35)
      .window(0, 0, 2, 2)
      .set(0x2c, ...red(isFaulty ? 5 : 4)),
  ),
  on(SQUARE, OFF_SCREEN, (isFaulty) => {
    const top = isFaulty ? 0 : 80;
    return put(put(st7789(SQUARE).set(0x36, 0xc0), 0, top, RED), 239, top + 239, RED);
  }),
  on(ILI, COLOUR_ORDER, (isFaulty) => withPixel(ready(ILI).set(0x36, isFaulty ? 0x40 : 0x48))),
  on(S89, INVERSION_MISMATCH, (isFaulty) => withPixel(st7789(S89).set(isFaulty ? 0x20 : 0x21))),
  on(S35, IDLE_MODE, (isFaulty) => withPixel(ready(S35).set(isFaulty ? 0x39 : 0x38))),
  on(S35, BYTE_ORDER, (isFaulty) => ready(S35).draw(sunset(64, 64), 0, 0, isFaulty)),
  example(PIXEL_DEPTH, (isFaulty) => analyse((isFaulty ? awake : ready)(S35).draw(sunset(32, 32)), S35)),
  on(S35, FOREIGN_TRAFFIC, (isFaulty) =>
    withOtherDevice(ready(S35, tftOnSpi()).window(0, 0, 9, 2).set(0x2c), red(18), isFaulty),
  ),
];
