import { CharacterDriver } from './drivers.ts';
import { type Host, MS, ParallelHost, PROBES, US } from './hosts.ts';
import { BackpackHost, ControlByteHost, mcp23008Host } from './i2c-hosts.ts';
import type { Levels, Recording } from './recording.ts';

const GLYPHS = {
  thermometer: [0x04, 0x0a, 0x0a, 0x0e, 0x0e, 0x1f, 0x1f, 0x0e],
  drop: [0x04, 0x04, 0x0a, 0x0a, 0x11, 0x11, 0x11, 0x0e],
  flame: [0x04, 0x06, 0x0e, 0x1e, 0x1b, 0x13, 0x11, 0x0e],
};
const GLYPH_BYTES = Object.values(GLYPHS).flat();

const fourBit = (probes: Levels = PROBES.character4): CharacterDriver => new CharacterDriver(new ParallelHost(probes));
const done = ({ host }: CharacterDriver<Host>): Recording => host.recording;

function splash(driver: CharacterDriver): CharacterDriver {
  return driver
    .initialise()
    .command(0x40)
    .data(GLYPH_BYTES)
    .print('Thermostat 2.1', 0x01)
    .print('starting...', 0x42)
    .wait(8 * MS);
}

function thermostat(driver: CharacterDriver, third = 0x10): CharacterDriver {
  driver
    .print('Living room  ON')
    .print('\x00 20.5\xdfC > 22.0', 0x40)
    .print('\x01 48% humidity', third)
    .print('\x02 Heating 14 min', 0x40 + third);
  return driver
    .wait(6 * MS)
    .print('20.6', 0x42)
    .wait(2 * MS);
}

function greenhouse<Bus extends Host>(driver: CharacterDriver<Bus>): CharacterDriver<Bus> {
  return driver.print('Greenhouse 24\xdfC', 0x00).print('Soil 61% Fan on', 0x40);
}

function busyPolling(): Recording {
  const driver = new CharacterDriver(new ParallelHost(PROBES.character8), 8).wake();
  const send = (rs: number, byte: number, address: number): void => {
    driver.pulse(rs, byte);
    const isClear = rs === 0 && byte === 1;
    for (let poll = 0; poll < (isClear ? 12 : 2); poll++)
      driver.wait(isClear ? 115 * US : 12 * US).host.read(0, 0x80 | address);
    driver.wait(isClear ? 115 * US : 12 * US).host.read(0, address);
  };
  for (const code of [0x38, 0x08, 0x01, 0x06, 0x0c]) send(0, code, 0);
  const rows: [number, string][] = [
    [0x00, 'Nozzle  210/210\xdfC'],
    [0x40, 'Bed      60/60\xdfC'],
    [0x14, 'Layer 87 of 240'],
    [0x54, '\xff\xff\xff\xff\xff\xff\xff       36%'],
  ];
  for (const [address, text] of rows) {
    send(0, 0x80 | address, address);
    [...text].forEach((character, index) => send(1, character.charCodeAt(0), address + index + 1));
  }
  return done(driver);
}

function backpack(isAnswered: boolean): Recording {
  const driver = new CharacterDriver(Object.assign(new BackpackHost(), { isAnswered })).initialise();
  if (isAnswered) driver.host.send(0x76, [0xf4, 0x27]);
  return done(greenhouse(driver));
}

function unnamedChannels(): Recording {
  const driver = fourBit({ ...PROBES.character4, LED: 0 }).initialise();
  driver.host.recording.set({ LED: 1 }).wait(MS);
  driver.print('Battery  12.6 V').wait(MS).host.recording.set({ LED: 0 }).wait(MS);
  const lines = ['D6', 'LED', 'E', 'D4', 'RW', 'D7', 'RS', 'D5'];
  return done(driver.print('Charging at 2 A', 0x40)).reprobe(
    Object.fromEntries(lines.map((line, index) => [`Channel ${index}`, line])),
  );
}

function withWaits(waits: Partial<CharacterDriver['waits']>): CharacterDriver {
  const driver = fourBit();
  Object.assign(driver.waits, waits);
  return driver;
}

/** The microcontroller restarts under a display that is on. It waits after each nibble, so no nibble is dropped and the nibbles stay out of step. */
function restarted(): CharacterDriver {
  return withWaits({ betweenNibbles: 60 * US })
    .initialise()
    .print('Restarting')
    .wait(20 * MS)
    .wake();
}

function rwLeftHigh(): Recording {
  const driver = withWaits({ betweenNibbles: 60 * US }).wake();
  driver.host.recording
    .set({ RW: 1, D4: 0 })
    .wait(240)
    .set({ E: 1 })
    .wait(620)
    .set({ E: 0 })
    .wait(100 * US);
  return done(greenhouse(driver.configure()));
}

function glitchOnE(): Recording {
  const driver = fourBit()
    .initialise()
    .print('Pump running')
    .wait(3 * MS);
  driver.host.recording
    .set({ E: 1 })
    .wait(40)
    .set({ E: 0 })
    .wait(3 * MS);
  driver
    .print('Flow 12.5 l/min', 0x40)
    .wait(5 * MS)
    .print('Flow 12.7 l/min', 0x40)
    .wait(20 * MS);
  return done(driver.initialise().print('Pump running').print('Flow 12.6 l/min', 0x40));
}

function shortEnable(): Recording {
  const driver = fourBit();
  driver.host.timing.width = 120;
  return done(greenhouse(driver.initialise()));
}

function cgramWithoutWaits(): Recording {
  const driver = fourBit()
    .initialise()
    .command(0x40)
    .data(GLYPH_BYTES, 8 * US)
    .wait(100 * US);
  return done(driver.print('\x00 21.5\xdfC  \x01 48%', 0x00).print('\x02 Heating', 0x40));
}

function kilns(): Recording {
  const { E, ...shared } = PROBES.character4;
  const host = new ParallelHost({ ...shared, E1: E, E2: E });
  const driver = new CharacterDriver(host);
  const halves = {
    E1: ['Kiln 1  ramp   642\xdfC > 980\xdfC   2 h 10', 'Kiln 2  hold  1240\xdfC           0 h 25'],
    E2: ['Kiln 3  idle    23\xdfC', 'Kiln 4  cool   310\xdfC >  80\xdfC   5 h 40'],
  };
  for (const [enable, [upper, lower]] of Object.entries(halves)) {
    host.enable = enable;
    driver.initialise().print(upper).print(lower, 0x40);
  }
  return host.recording;
}

function airMonitor(): Recording {
  const driver = new CharacterDriver(new ControlByteHost(0x3e), 8).wait(2 * MS);
  driver.command(0x38, 0x39, 0x14, 0x70, 0x56, 0x6c).wait(200 * MS);
  return done(driver.command(0x38, 0x0c, 0x01).print('CO2     612 ppm').print('Air is fresh', 0x40));
}

function countdown(): Recording {
  const driver = fourBit().initialise().print('Seconds left');
  for (const seconds of [101, 100, 99, 98]) driver.print(String(seconds), 0x40).wait(1000 * MS);
  return done(driver);
}

export const CHARACTER_SCENES: Record<string, () => Recording> = {
  'dem16481-clean.vcd': () => done(thermostat(splash(fourBit()).command(0x01))),
  'dem16481-no-wait-after-clear.vcd': () => done(thermostat(splash(fourBit()).send(0, 0x01, 1100 * US))),
  'dem16481-wrong-row-offsets.vcd': () => done(thermostat(splash(fourBit()).command(0x01), 0x14)),
  'hd44780-busy-polling.csv': busyPolling,
  'hd44780-i2c-backpack.vcd': () => backpack(true),
  'hd44780-wrong-i2c-address.vcd': () => backpack(false),
  'hd44780-unnamed-channels.csv': unnamedChannels,
  'hd44780-slow-oscillator.csv': () => done(greenhouse(withWaits({ clear: 2000 * US }).initialise())),
  'hd44780-short-init-waits.csv': () =>
    done(greenhouse(withWaits({ opening: [4000 * US, 60 * US, 150 * US], loneNibble: 0 }).initialise())),
  'hd44780-cgram-no-wait.vcd': cgramWithoutWaits,
  'hd44780-extra-nibble.vcd': () =>
    done(
      greenhouse(
        restarted()
          .pulse(0, 0x20, 100 * US)
          .pulse(0, 0x20, 100 * US)
          .configure(),
      ),
    ),
  'hd44780-40x4.vcd': kilns,
  'hd44780-mcp23008.vcd': () => done(greenhouse(new CharacterDriver(mcp23008Host()).initialise())),
  'st7032-clean.vcd': airMonitor,
  'hd44780-println.vcd': () => done(fourBit().initialise().print('Flow\r\n').print('3.2 l/min\r\n', 0x40)),
  'hd44780-utf8.vcd': () =>
    done(fourBit().initialise().print('Attic 23.5\xc2\xb0C').print('K\xc3\xbcche 21.0\xc2\xb0C', 0x40)),
  'hd44780-row-overflow.vcd': () => done(fourBit().initialise().print('The filter is due for a change soon')),
  'hd44780-stale-digit.vcd': countdown,
  'hd44780-rw-left-high.vcd': rwLeftHigh,
  'hd44780-glitch-on-e.vcd': glitchOnE,
  'hd44780-short-enable.csv': shortEnable,
  'hd44780-reversed-data.vcd': () => done(greenhouse(fourBit().initialise())).cross('D4', 'D7').cross('D5', 'D6'),
};
