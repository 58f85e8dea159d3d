import { CharacterDriver, PagedDriver } from '../../../samples/generator/drivers.ts';
import { MS, shiftOut, SpiHost } from '../../../samples/generator/hosts.ts';
import { BackpackHost } from '../../../samples/generator/i2c-hosts.ts';
import { player } from '../../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../../samples/generator/ssd1306-scenes.ts';
import { TftDriver, twoBytesEach } from '../../../samples/generator/tft-scenes.ts';
import { range } from '../../../shared/base/arrays.ts';
import { BLANK, SHORT_WRITE } from '../../../shared/controllers/kit/faults.ts';
import { REVERSED_BITS } from '../../../shared/controllers/kit/screen.ts';
import { BACKLIGHT_OFF } from '../../../shared/explain/questions/backpack.ts';
import { BIT_ORDER, FRAME_SIZE, NIBBLE_ORDER, PARAMETER_ORDER } from '../../../shared/explain/questions/byte-slips.ts';
import { EXTRA_CLOCK, SPI_MODE } from '../../../shared/explain/questions/framing-slips.ts';
import { EARLY_DC, EARLY_SELECT, LATE_DC, LATE_SELECT } from '../../../shared/explain/questions/line-timing.ts';
import { ANSWERS_LATE, STOPPED_ANSWERING } from '../../../shared/explain/questions/nacks.ts';
import { STUCK_LINE } from '../../../shared/explain/questions/stuck-lines.ts';
import { RESET_AFTER_INIT, SETTING_UNDONE } from '../../../shared/explain/questions/undoing.ts';
import { STALE_ADDRESS, UNWRITTEN_AREA } from '../../../shared/explain/questions/unwritten.ts';
import { BOARD_VARIANT, OTHER_CHIP } from '../../../shared/explain/questions/variants.ts';
import { WRAPS_AROUND } from '../../../shared/explain/questions/wrapping.ts';
import { analyse, characterDriver } from '../../support/engine.ts';
import { flat, RED, ready, S35 } from '../../support/tft.ts';
import { example } from '../example.ts';

const [OLED, TEXT] = ['ssd1306-128x64', 'hd44780-16x2'];
const HALF_PERIOD = 200;
const FRAME = range(8).flatMap((page) => player().pageBytes(page));

/** An SSD1306 that is on, in horizontal addressing. */
const oled = (host = new SpiHost()) => oledOn(host).command(0x8d, 0x14, 0x20, 0x00, 0xaf);
const drawn = (driver, bytes = FRAME) => driver.command(0x21, 0, 127, 0x22, 0, 7).send(1, bytes);

/** An SPI port whose `send` drives the lines for one transfer. */
function port(send) {
  const host = new SpiHost();
  host.burst = (rs, bytes) => {
    send(host.recording, rs, bytes);
    host.recording.wait(HALF_PERIOD).set({ CS: 1 }).wait(2000);
  };
  return host;
}

const selected = (recording, rs) => recording.set({ CS: 0, RS: rs }).wait(HALF_PERIOD);
const bitsOf = (bytes) => bytes.flatMap((byte) => range(8).map((bit) => (byte >> (7 - bit)) & 1));

/** SPI mode 0. `levelsAt` gives other lines' levels for a bit, from how many bits are sent and how many are left. */
const portWithLines = (levelsAt) =>
  port((recording, rs, bytes) =>
    bitsOf(bytes).forEach((SDA, sent, bits) => {
      recording.set({ CS: 0, SDA, ...levelsAt(rs, sent, bits.length - sent) }).wait(HALF_PERIOD);
      recording.set({ SCL: 1 }).wait(HALF_PERIOD).set({ SCL: 0 });
    }),
  );

const portThatSends = (bytesFor) =>
  port((recording, rs, bytes) => shiftOut(selected(recording, rs), bytes.flatMap(bytesFor), HALF_PERIOD));

const oledExample = (fault, faultyPort) =>
  example(fault, (isFaulty) => analyse(drawn(oled(isFaulty ? faultyPort() : new SpiHost())), OLED));

const tftExample = (fault, faultyPort) =>
  example(fault, (isFaulty) => {
    const driver = new TftDriver(isFaulty ? faultyPort() : new SpiHost());
    return analyse(ready(S35, driver).draw(flat(8, 8, RED)), S35);
  });

export default [
  example(BLANK, (isFaulty) => {
    const driver = oledOn(new SpiHost()).command(0x8d, 0x14, 0x20, 0x00);
    return analyse(drawn(isFaulty ? driver : driver.command(0xaf)), OLED);
  }),
  example(BACKLIGHT_OFF, (isFaulty) => {
    const host = new BackpackHost();
    if (isFaulty) host.port.light = 0;
    return analyse(new CharacterDriver(host).initialise().print('Boiler 61C'), TEXT);
  }),

  // The window holds 300 bytes, which an 8-bit count keeps as 44.
  example(SHORT_WRITE, (isFaulty) => {
    const driver = drawn(oled()).command(0x21, 0, 99, 0x22, 0, 2);
    return analyse(driver.send(1, FRAME.slice(0, isFaulty ? 44 : 300)).wait(300 * MS), OLED);
  }),
  // Page addressing (0x02) never leaves its page.
  example(WRAPS_AROUND, (isFaulty) => {
    const driver = oledOn(new SpiHost()).command(0x8d, 0x14, 0x20, isFaulty ? 0x02 : 0x00, 0xaf);
    return analyse(driver.send(1, FRAME).wait(300 * MS), OLED);
  }),
  example(STALE_ADDRESS, (isFaulty) => {
    const driver = drawn(oled()).command(0x21, 0, 127, 0x22, 0, 7).send(1, FRAME.slice(0, 40)).command(0x81, 0x7f);
    return analyse(isFaulty ? driver.send(1, FRAME) : drawn(driver), OLED);
  }),
  example(UNWRITTEN_AREA, (isFaulty) => {
    const pages = isFaulty ? 4 : 8;
    const driver = oled().command(0x21, 0, 127, 0x22, 0, pages - 1);
    return analyse(driver.send(1, FRAME.slice(0, 128 * pages)).wait(1500 * MS), OLED);
  }),

  oledExample(BIT_ORDER, () => portThatSends((byte) => REVERSED_BITS[byte])),
  oledExample(FRAME_SIZE, () => portThatSends((byte) => [0, byte])),
  example(NIBBLE_ORDER, (isFaulty) => {
    const driver = characterDriver();
    const send = driver.send.bind(driver);
    if (isFaulty) driver.send = (rs, byte, wait) => send(rs, ((byte << 4) | (byte >> 4)) & 0xff, wait);
    return analyse(driver.initialise().command(0x01).print('Hello, world!'), TEXT);
  }),
  example(PARAMETER_ORDER, (isFaulty) => {
    const driver = ready(S35);
    const bytesOf = (...addresses) => twoBytesEach(...addresses.map((address) => (isFaulty ? address << 8 : address)));
    for (const corner of [10, 20, 30]) {
      for (const command of [0x2a, 0x2b]) driver.set(command, ...bytesOf(corner, corner + 3));
      driver.set(0x2c, ...twoBytesEach(...Array(16).fill(0xf800)));
    }
    return analyse(driver, S35);
  }),
  oledExample(SPI_MODE, () =>
    port((recording, rs, bytes) => {
      selected(recording, rs);
      for (const SDA of bitsOf(bytes))
        recording.set({ SCL: 1 }).wait(2).set({ SDA }).wait(HALF_PERIOD).set({ SCL: 0 }).wait(HALF_PERIOD);
    }),
  ),
  oledExample(EXTRA_CLOCK, () =>
    port((recording, rs, bytes) =>
      shiftOut(selected(recording, rs).set({ SCL: 1 }).wait(HALF_PERIOD), bytes, HALF_PERIOD),
    ),
  ),
  // The firmware raises DC for the parameters while half of the command is still in the shift register.
  tftExample(EARLY_DC, () => portWithLines((rs, _, left) => ({ RS: left <= 4 ? 1 : rs }))),
  tftExample(LATE_DC, () =>
    portWithLines((rs, sent, left) => (rs === 0 || sent >= 12 || sent + left <= 8 ? { RS: rs } : {})),
  ),
  tftExample(EARLY_SELECT, () => portWithLines((RS, _, left) => ({ RS, CS: Number(left <= 3) }))),
  tftExample(LATE_SELECT, () => portWithLines((RS, sent) => ({ RS, CS: Number(sent < 2) }))),
  tftExample(STUCK_LINE, () => portWithLines(() => ({ RS: 0 }))),

  example(RESET_AFTER_INIT, (isFaulty) => analyse(drawn(isFaulty ? oled().reset() : oled()), OLED)),
  example(SETTING_UNDONE, (isFaulty) => {
    const driver = drawn(oled());
    return analyse(drawn(isFaulty ? driver.command(0xae) : driver), OLED);
  }),
  // The display has its supply only after 5 ms, and the init sequence takes less.
  example(ANSWERS_LATE, (isFaulty) => {
    const host = Object.assign(oledOnI2c(), { isAnswered: !isFaulty });
    if (!isFaulty) host.recording.wait(5 * MS);
    const driver = oled(host).wait(5 * MS);
    host.isAnswered = true;
    return analyse(drawn(driver), OLED);
  }),
  example(STOPPED_ANSWERING, (isFaulty) => {
    const driver = drawn(oled(oledOnI2c()));
    driver.host.isAnswered = !isFaulty;
    return analyse(drawn(driver), OLED);
  }),

  // The SH1106 has no horizontal addressing, and its first visible column is 2.
  example(OTHER_CHIP, (isFaulty) =>
    analyse(
      isFaulty ? drawn(oled()) : oledOn(new SpiHost()).command(0xad, 0x8b, 0xaf).draw(player(), 2),
      'sh1106-128x64',
    ),
  ),
  // The LM6059 needs start line 32 (0x60), and its first visible column is 1.
  example(BOARD_VARIANT, (isFaulty) => {
    const driver = new PagedDriver(new SpiHost()).reset().command(0xa2, 0xa0, 0xc8, 0x25, 0x81, 0x20, 0x2f, 0xaf);
    return analyse(isFaulty ? driver.draw(player()) : driver.command(0x60).draw(player(), 1), 'st7565-lm6059');
  }),
];
