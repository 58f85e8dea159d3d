// Character displays and their backpacks.
import { CharacterDriver } from '../../../samples/generator/drivers.ts';
import { MS, ParallelHost, US } from '../../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, mcp23008Host } from '../../../samples/generator/i2c-hosts.ts';
import { MISSING_ACK } from '../../../shared/bus/faults.ts';
import { POLLS_AS_WRITES } from '../../../shared/controllers/chips/hd44780/hidden-polls.ts';
import { LOST_WRITES } from '../../../shared/controllers/chips/hd44780/lost-writes.ts';
import { ONE_LINE_MODE, SPLIT_ROW, TEXT_IN_CGRAM } from '../../../shared/controllers/chips/hd44780/mistakes.ts';
import {
  BUSY_FLAG_WAIT,
  EARLY_READ,
  EMPTY_INSTRUCTION,
  READ_DURING_INIT,
  ROW_OFFSET,
  STALE_READ,
} from '../../../shared/controllers/chips/hd44780/rules.ts';
import { BOOSTER_SUPPLY, FOLLOWER_OFF, INSTRUCTION_SET } from '../../../shared/controllers/chips/hd44780/second-set.ts';
import { NIBBLE_SLIP } from '../../../shared/controllers/chips/hd44780/slip.ts';
import { WARM_START } from '../../../shared/controllers/chips/hd44780/warm-start.ts';
import { EXPANDER_REGISTER, EXPANDER_TYPE } from '../../../shared/controllers/kit/backpacks/mcp230xx.ts';
import {
  BUSY,
  BUSY_MARGIN,
  INIT_WAIT,
  NEVER_READY,
  NIBBLE_DESYNC,
  NOT_READY,
  READBACK_MISMATCH,
  SECOND_ENABLE,
} from '../../../shared/controllers/kit/faults.ts';
import { LATIN1_TEXT, LINE_ENDING, UTF8_TEXT } from '../../../shared/controllers/kit/text/wrong-codes.ts';
import { CLEAR_FLICKER, ROW_OVERFLOW, STALE_DIGIT } from '../../../shared/controllers/kit/text/wrong-places.ts';
import { analyse, characterDriver } from '../../support/engine.ts';
import { example } from '../example.ts';

const BELL = [4, 14, 14, 14, 31, 0, 4, 0];

/** `record` returns the driver that made the capture. */
const on = (module, fault, record) => example(fault, (isFaulty) => analyse(record(isFaulty), module));
const on16x2 = (fault, record) => on('hd44780-16x2', fault, record);

const ready = (width = 8) => characterDriver(width).initialise();
const greet = (host) => new CharacterDriver(host).initialise().print('Door closed');
const st7032 = (...settings) =>
  new CharacterDriver(new ControlByteHost(0x3e), 8).command(...settings, 0x38, 0x0c, 0x01).print('CO2 612');
const afterClear = (wait) => ready().send(0, 0x01, wait).print('Hello');

/** Reads the bytes on an 8-bit bus. */
function read(driver, rs, bytes, wait = 70 * US) {
  for (const byte of bytes) {
    driver.host.read(rs, byte);
    driver.wait(wait);
  }
  return driver;
}

function withExtraPulse(isFaulty) {
  const driver = ready(4).print('Hello');
  if (isFaulty) driver.pulse(0, 0x80, 70 * US);
  return driver.print('there', 0x40);
}

export default [
  on16x2(BUSY, (isFaulty) => afterClear(isFaulty ? 1500 * US : 3 * MS)),
  on16x2(LOST_WRITES, (isFaulty) => afterClear(isFaulty ? 1500 * US : 3 * MS)),
  on16x2(BUSY_MARGIN, (isFaulty) => afterClear(isFaulty ? 1600 * US : 3 * MS)),
  on16x2(NOT_READY, (isFaulty) => read(ready().print('a'), 0, isFaulty ? [0x81] : [0x81, 0x01], 5 * US).print('b')),
  on16x2(NEVER_READY, (isFaulty) => read(ready().print('a'), 0, Array(10).fill(isFaulty ? 0xff : 0x01), MS)),
  on16x2(INIT_WAIT, (isFaulty) => {
    const driver = characterDriver(8, { VDD: 0 }).wait(MS);
    driver.host.recording.set({ VDD: 1 });
    return driver
      .wait((isFaulty ? 5 : 50) * MS)
      .initialise()
      .print('Hello');
  }),
  on('dem16481', BUSY_FLAG_WAIT, (isFaulty) => {
    const driver = ready().send(0, 0x01, MS);
    driver.host.timing = { setup: 60, width: 240, hold: 30, pause: 200, access: 80 };
    return read(driver, 0, [0x80, 0x00], 0)
      .wait(isFaulty ? 0 : 3 * US)
      .print('a');
  }),
  example(POLLS_AS_WRITES, (isFaulty) => {
    const driver = ready();
    for (const [index, code] of [...Buffer.from('Level')].entries())
      read(driver.send(1, code, 0), 0, [0x81 + index, 0x81 + index, 1 + index], 15 * US);
    return analyse(driver, 'hd44780-16x2', isFaulty ? { map: { RW: 'low' } } : {});
  }),
  on16x2(READ_DURING_INIT, (isFaulty) => {
    const driver = characterDriver().wait(20 * MS);
    if (isFaulty) read(driver, 0, [0x30, 0x30, 0x30, 0x20], 5 * MS);
    else for (const nibble of [0x30, 0x30, 0x30, 0x20]) driver.pulse(0, nibble, 5 * MS);
    return driver.configure().print('Hello');
  }),
  on16x2(NIBBLE_DESYNC, withExtraPulse),
  on16x2(NIBBLE_SLIP, withExtraPulse),
  on16x2(WARM_START, (isFaulty) => {
    const boot = (driver) => {
      driver.wait(100 * MS);
      if (!isFaulty) driver.wake();
      return driver
        .pulse(0, 0x20, 5 * MS)
        .configure()
        .print('Boot')
        .print('ready', 0x40);
    };
    return boot(boot(characterDriver()));
  }),
  on16x2(READBACK_MISMATCH, (isFaulty) => read(ready().print('a').command(0x80), 1, [isFaulty ? 0x62 : 0x61])),
  on16x2(EARLY_READ, (isFaulty) =>
    read(
      ready()
        .print('a')
        .send(0, 0x80, isFaulty ? 0 : undefined),
      1,
      [0x61],
    ),
  ),
  on16x2(STALE_READ, (isFaulty) =>
    read(
      ready()
        .print('a')
        .command(...(isFaulty ? [] : [0x81])),
      1,
      [0x20],
    ),
  ),
  on16x2(EMPTY_INSTRUCTION, (isFaulty) =>
    ready()
      .print('a')
      .command(...(isFaulty ? [0x00] : [])),
  ),

  on('dem16481', ROW_OFFSET, (isFaulty) =>
    ready()
      .print('three', isFaulty ? 0x14 : 0x10)
      .print('four', isFaulty ? 0x54 : 0x50),
  ),
  on16x2(TEXT_IN_CGRAM, (isFaulty) =>
    ready()
      .command(0x40)
      .data(BELL)
      .print('Alarm', isFaulty ? undefined : 0),
  ),
  on16x2(ONE_LINE_MODE, (isFaulty) =>
    ready()
      .command(isFaulty ? 0x30 : 0x38)
      .print('one')
      .print('two', 0x40),
  ),
  on('hd44780-16x1', SPLIT_ROW, (isFaulty) =>
    ready()
      .print('Nine cha')
      .print('r', isFaulty ? undefined : 0x40),
  ),
  example(SECOND_ENABLE, (isFaulty) => {
    const host = new ParallelHost({ RS: 0, E1: 0, E2: 0, D4: 0, D5: 0, D6: 0, D7: 0 });
    for (host.enable of ['E1', isFaulty ? 'E1' : 'E2']) greet(host);
    return analyse(host, 'hd44780-40x4', { map: { E1: 'E1', E2: 'E2' } });
  }),

  on16x2(LINE_ENDING, (isFaulty) => ready().print(isFaulty ? 'Tank\r\n' : 'Tank')),
  on16x2(LATIN1_TEXT, (isFaulty) => ready().print(isFaulty ? '21\xb0C' : '21\xdfC')),
  on16x2(UTF8_TEXT, (isFaulty) => ready().print(isFaulty ? '21\xc2\xb0C' : '21\xdfC')),
  on16x2(ROW_OVERFLOW, (isFaulty) =>
    ready()
      .print('Sixteen letters,')
      .print('more', isFaulty ? undefined : 0x40),
  ),
  on16x2(STALE_DIGIT, (isFaulty) =>
    ready()
      .print('100', 0)
      .print(isFaulty ? '99' : ' 99', 0),
  ),
  on16x2(CLEAR_FLICKER, (isFaulty) => {
    const driver = ready();
    for (let turn = 0; turn < 12; turn++) driver.command(isFaulty ? 0x01 : 0x80).print('Idle');
    return driver;
  }),

  example(BOOSTER_SUPPLY, (isFaulty) =>
    analyse(st7032(0x39, 0x14, 0x70, isFaulty ? 0x56 : 0x52, 0x6c), 'st7032-16x2', { vdd: 5 }),
  ),
  on('st7032-16x2', INSTRUCTION_SET, (isFaulty) => st7032(isFaulty ? 0x38 : 0x39, 0x14, 0x70, 0x56, 0x6c)),
  on('st7032-16x2', FOLLOWER_OFF, (isFaulty) => st7032(0x39, 0x14, 0x70, 0x56, isFaulty ? 0x64 : 0x6c)),

  on16x2(MISSING_ACK, (isFaulty) => greet(Object.assign(new BackpackHost(), { isAnswered: !isFaulty }))),
  on16x2(EXPANDER_TYPE, (isFaulty) => greet(isFaulty ? mcp23008Host(0x27) : new BackpackHost())),
  on16x2(EXPANDER_REGISTER, (isFaulty) => {
    const host = mcp23008Host();
    host.send(0x20, [0x00, isFaulty ? 0xff : 0x00]);
    return greet(host);
  }),
];
