// The LH155, the EG7504C and the T6963C.
import { EpsonDriver, Lh155Driver, ToshibaDriver } from '../../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, SerialHost, SpiHost, US } from '../../../samples/generator/hosts.ts';
import { PARTIAL_BYTE } from '../../../shared/bus/faults.ts';
import * as power from '../../../shared/controllers/chips/eg7504/power-rules.ts';
import { INCOMPLETE_COMMAND, REWRITE_IN_FRAME } from '../../../shared/controllers/chips/eg7504/rules.ts';
import { CLOCK_IDLE, SELECT_HELD } from '../../../shared/controllers/chips/lh155/links.ts';
import { ADDRESS_ORDER, DUMMY_READ, EXTENDED_MODE } from '../../../shared/controllers/chips/lh155/rules.ts';
import { ASCII_OFFSET } from '../../../shared/controllers/chips/t6963c/mistakes.ts';
import { HIDDEN_PAGE } from '../../../shared/controllers/chips/t6963c/pages.ts';
import * as t6963c from '../../../shared/controllers/chips/t6963c/rules.ts';
import * as status from '../../../shared/controllers/chips/t6963c/status-rules.ts';
import * as shared from '../../../shared/controllers/kit/faults.ts';
import { analyse } from '../../support/engine.ts';
import { example } from '../example.ts';

const GRAPHIC_HOME = 0x800;
const read = (driver, rs, ...bytes) => (bytes.forEach((byte) => driver.host.read(rs, byte)), driver);
const supply = (driver, VDD) => (driver.host.recording.set({ VDD }), driver);
const unpoweredHost = () => new ParallelHost({ ...PROBES.bus80, VDD: 0 });

/** Each of these runs `act(driver, isFaulty)` on a display that is on and shows a pixel. */
const lh155 =
  (act, makeHost = () => new ParallelHost(PROBES.bus80)) =>
  (isFaulty) =>
    analyse(act(lightLh155(new Lh155Driver(makeHost()).reset()), isFaulty), 'pg12864');
const epson = (act) => (isFaulty) => {
  const driver = new EpsonDriver(new ParallelHost({ ...PROBES.bus80, VDD: 1 })).initialise();
  return analyse(act(driver.at(0, 0).command(0x5c, 1), isFaulty), 'eg7504');
};
const toshiba = (act) => (isFaulty) => {
  const driver = new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise();
  return analyse(act(driver.command(0x98).put(GRAPHIC_HOME, [0x80]), isFaulty), 'lh240128');
};

const lightLh155 = (driver) => driver.command(0xb2, 0x81).at(0, 0).data(1);

/** The capture ends with the supply back on and a picture, since a display without a supply is blank. */
const powerCycle = (driver) =>
  supply(supply(driver, 0).wait(100 * MS), 1)
    .initialise()
    .at(0, 0)
    .command(0x5c, 1);

/** One data byte in SPI mode 3, in which SCL idles high. */
function writeInMode3(driver) {
  const { recording, halfPeriod } = driver.host;
  recording.set({ SCL: 1 }).wait(US).set({ CS: 0, RS: 0, SDA: 1 }).wait(halfPeriod);
  for (let bit = 0; bit < 8; bit++) recording.set({ SCL: 0 }).wait(halfPeriod).set({ SCL: 1 }).wait(halfPeriod);
  recording.set({ CS: 1 }).wait(US);
  return driver;
}

function writeWithoutPolling(driver, wait) {
  driver.command(0x80).wait(wait).host.write(1, 0x98);
  return driver;
}

const serialHost = () => new SerialHost();
const spiHost = () => Object.assign(new SpiHost(), { halfPeriod: 620 });

export default [
  example(
    shared.UNDEFINED_COMMAND,
    lh155((driver, isFaulty) => driver.command(isFaulty ? 0x1f : 0x0f)),
  ),
  example(
    shared.ADDRESS_RANGE,
    lh155((driver, isFaulty) => driver.at(0, isFaulty ? 0x43 : 0x3f).data(1)),
  ),
  example(
    shared.ADDRESS_NOT_SET,
    lh155((driver, isFaulty) => (isFaulty ? driver.at(0, 1).command(0xa1) : driver.command(0xa1).at(0, 1)).data(1)),
  ),
  example(
    shared.PROHIBITED_SETTING,
    lh155((driver, isFaulty) => driver.command(0xf1, isFaulty ? 0xe3 : 0xe0, 0xf0)),
  ),
  example(
    shared.MODULE_SETTING,
    lh155((driver, isFaulty) => driver.command(isFaulty ? 0xba : 0xb2)),
  ),
  example(
    shared.RESET_WAIT,
    lh155((driver, isFaulty) => lightLh155(driver.command(0xb1).wait(isFaulty ? 10 * US : MS))),
  ),
  example(shared.NO_RESET, (isFaulty) => {
    const driver = supply(new Lh155Driver(unpoweredHost()).wait(MS), 1).wait(MS);
    return analyse(lightLh155(isFaulty ? driver : driver.reset()), 'pg12864');
  }),
  example(
    EXTENDED_MODE,
    lh155((driver, isFaulty) => driver.command(0xf1, 0xe0, ...(isFaulty ? [] : [0xf0])).data(1)),
  ),
  example(
    ADDRESS_ORDER,
    lh155((driver, isFaulty) => driver.command(...(isFaulty ? [0x31, 0x22] : [0x22, 0x31])).data(1)),
  ),
  example(
    DUMMY_READ,
    lh155((driver, isFaulty) => read(driver.at(0, 0), 0, ...(isFaulty ? [0] : [0, 1])).data(3)),
  ),
  example(
    PARTIAL_BYTE,
    lh155((driver, isFaulty) => (driver.host.write(0, 0xff, isFaulty ? 7 : 8), driver.data(1)), serialHost),
  ),
  example(
    CLOCK_IDLE,
    lh155((driver, isFaulty) => (isFaulty ? writeInMode3(driver) : driver.data(0xff)), serialHost),
  ),
  example(
    SELECT_HELD,
    lh155((driver, isFaulty) => (isFaulty ? (driver.host.burst(0, [1, 2]), driver) : driver.data(1, 2)), spiHost),
  ),

  example(
    shared.STRAY_DATA,
    epson((driver, isFaulty) => (isFaulty ? driver.command(0xbe, 1) : driver.command(0xbe).command(0x5c, 1))),
  ),
  example(
    INCOMPLETE_COMMAND,
    epson((driver, isFaulty) => driver.command(0x15, ...(isFaulty ? [3] : [3, 0])).command(0x5c, 1)),
  ),
  example(
    REWRITE_IN_FRAME,
    epson((driver, isFaulty) => {
      // A redraw over RAM that was never cleared would be a second fault.
      for (let page = 0; page < 25; page++) driver.at(0, page).command(0x5c, ...Array(320).fill(0));
      for (const byte of [1, 3, 7])
        driver
          .wait(isFaulty ? MS : 17 * MS)
          .at(0, 0)
          .command(0x5c, byte);
      return driver;
    }),
  ),
  example(
    power.WAKE_WAIT,
    epson((driver, isFaulty) =>
      driver
        .wake()
        .wait((isFaulty ? 30 : 41) * MS)
        .command(0xaf),
    ),
  ),
  example(
    power.SLEEP_ORDER,
    epson((driver, isFaulty) => (isFaulty ? driver : driver.command(0xae)).command(0x95).initialise()),
  ),
  example(
    power.POWER_OFF_ORDER,
    epson((driver, isFaulty) =>
      powerCycle(
        isFaulty
          ? driver
          : driver
              .command(0xae)
              .command(0x95)
              .wait(11 * MS),
      ),
    ),
  ),
  example(
    power.POWER_OFF_WAIT,
    epson((driver, isFaulty) =>
      powerCycle(
        driver
          .command(0xae)
          .command(0x95)
          .wait((isFaulty ? 5 : 11) * MS),
      ),
    ),
  ),

  example(
    shared.MISSING_PARAMETER,
    toshiba((driver, isFaulty) => driver.command(0xc0, ...(isFaulty ? [] : [1]))),
  ),
  example(
    t6963c.AUTO_MODE_COMMAND,
    toshiba((driver, isFaulty) => {
      driver.command(0xb0).send(0, 1, 0xa8);
      return isFaulty ? driver.send(1, 0x80, 0xa8) : driver.send(1, 0xb2, 0xa8).command(0x80);
    }),
  ),
  example(t6963c.REGISTER_NOT_SET, (isFaulty) => {
    const driver = supply(new ToshibaDriver(unpoweredHost()).wait(MS), 1).reset().word(0x42, GRAPHIC_HOME);
    if (!isFaulty) driver.word(0x43, 30);
    return analyse(driver.command(0x80).command(0x98).put(GRAPHIC_HOME, [0x80]), 'lh240128');
  }),
  example(
    t6963c.PEEK_OUTSIDE,
    toshiba((driver, isFaulty) => driver.word(0x24, isFaulty ? 0 : GRAPHIC_HOME).command(0xe0)),
  ),
  example(
    t6963c.IGNORED_PARAMETER,
    toshiba((driver, isFaulty) => driver.command(0x43, 30, isFaulty ? 1 : 0)),
  ),
  example(
    t6963c.ATTRIBUTE_LAYERS,
    toshiba((driver, isFaulty) =>
      driver
        .print(0, 'A')
        .command(0x84)
        .command(isFaulty ? 0x94 : 0x9c),
    ),
  ),
  example(
    t6963c.AREA_MISMATCH,
    toshiba((driver, isFaulty) => driver.word(0x43, isFaulty ? 20 : 30)),
  ),
  example(
    status.NO_STATUS_CHECK,
    toshiba((driver, isFaulty) => Object.assign(driver, { polls: !isFaulty }).command(0x80)),
  ),
  // A longer wait alone would leave the missing status check, so the twin polls.
  example(
    status.COMMAND_WAIT,
    toshiba((driver, isFaulty) => (isFaulty ? writeWithoutPolling(driver, US) : driver.command(0x80).command(0x98))),
  ),
  example(
    status.STATUS_WRONG_BITS,
    toshiba((driver, isFaulty) =>
      read(driver.command(0xb0), 1, ...Array(isFaulty ? 20 : 1).fill(0xa8)).send(1, 0xb2, 0xa8),
    ),
  ),
  example(
    HIDDEN_PAGE,
    toshiba((driver, isFaulty) => {
      driver.put(GRAPHIC_HOME, Array(3840).fill(0x80)).put(0x2000, Array(3840).fill(0x0f));
      return isFaulty ? driver : driver.word(0x42, 0x2000);
    }),
  ),
  example(
    ASCII_OFFSET,
    toshiba((driver, isFaulty) => {
      driver.command(0x94);
      return isFaulty ? driver.put(0, [...Buffer.from('Hello world')]) : driver.print(0, 'Hello world');
    }),
  ),
];
