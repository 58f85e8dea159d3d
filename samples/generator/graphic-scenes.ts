import { range } from '../../shared/base/arrays.ts';
import { EpsonDriver, Lh155Driver, ToshibaDriver } from './drivers.ts';
import { MS, ParallelHost, PROBES, SerialHost, US } from './hosts.ts';
import { compass, heartMonitor, oscilloscope, spectrum, weatherStation } from './pictures.ts';
import type { Levels, Recording } from './recording.ts';

const DISPLAY_ON = 0x81;

function serialCompass(halfPeriod: number): Recording {
  const host = Object.assign(new SerialHost(), { halfPeriod });
  new Lh155Driver(host).initialise(true, [0xb2]).command(DISPLAY_ON).draw(compass());
  return host.recording;
}

/** The faulty one is switched on at once, and from page 17 on trusts Return to keep writing. */
function epson(isFaulty: boolean): Recording {
  const host = Object.assign(new ParallelHost(PROBES.bus80), { pulsesSelect: false });
  const driver = new EpsonDriver(host)
    .wake()
    .wait((isFaulty ? 5 : 41) * MS)
    .command(0xaf)
    .at(0, 0);
  const canvas = spectrum();
  for (const page of range(25)) {
    if (!isFaulty || page < 17) driver.command(0x5c);
    for (const byte of canvas.pageBytes(page)) host.write(1, byte);
    driver.command(0xbe).wait(200 * US);
  }
  host.read(0, 0xf3);
  return host.recording;
}

export function toshiba(probes: Levels = {}): ToshibaDriver {
  const host = Object.assign(new ParallelHost({ ...PROBES.bus80, ...probes }), { pulsesSelect: false });
  return new ToshibaDriver(host);
}

export function drawScope(driver: ToshibaDriver, lines = 128): ToshibaDriver {
  const canvas = oscilloscope();
  for (const y of range(lines)) driver.put(0x800 + 30 * y, canvas.rowBytes(y, 'left is bit 7')).wait(30 * US);
  return driver;
}

export function labelScope(driver: ToshibaDriver): ToshibaDriver {
  return driver.print(0, `${'CH1 2V  CH2 5V   50us/div  RUN'.padEnd(15 * 30)}6.51kHz  Vpp 4.48V  Trig CH1  `);
}

function withToshibaNames({ host: { recording } }: ToshibaDriver): Recording {
  const renamed: Record<string, string> = { CS: 'CE', RS: 'CD', RES: 'RESET' };
  return recording.reprobe(Object.fromEntries(recording.names.map((name) => [renamed[name] ?? name, name])));
}

function autoWriteHang(): Recording {
  const driver = drawScope(toshiba().initialise().command(0x98), 24)
    .word(0x24, 0x800 + 30 * 24)
    .command(0xb0);
  for (let poll = 0; poll < 300; poll++) driver.host.read(1, 0xa8);
  return withToshibaNames(driver);
}

function crossedSelect(): Recording {
  const driver = toshiba();
  driver.host.pulsesSelect = true;
  driver.polls = false;
  return withToshibaNames(labelScope(driver.initialise().command(0x94))).cross('CE', 'CD');
}

export const GRAPHIC_SCENES: Record<string, () => Recording> = {
  'lr0g904-clean.vcd': () =>
    new Lh155Driver(new ParallelHost(PROBES.bus68)).initialise().command(DISPLAY_ON).draw(heartMonitor()).host
      .recording,
  'lr0g904-power-circuit-off.vcd': () =>
    new Lh155Driver(new ParallelHost(PROBES.bus68)).initialise(false, [0xb8]).command(DISPLAY_ON).draw(heartMonitor())
      .host.recording,
  'pg12864-clean.vcd': () =>
    new Lh155Driver(new ParallelHost(PROBES.bus80)).initialise(true, [0xb2]).command(DISPLAY_ON).draw(weatherStation())
      .host.recording,
  'pg12864-serial.vcd': () => serialCompass(620),
  'pg12864-serial-too-fast.vcd': () => serialCompass(260),
  'eg7504-clean.vcd': () => epson(false),
  'eg7504-on-too-soon.vcd': () => epson(true),
  'lh240128-clean.vcd': () => withToshibaNames(drawScope(labelScope(toshiba({ FS: 0 }).initialise().command(0x9c)))),
  'lh240128-font-mismatch.vcd': () => withToshibaNames(drawScope(toshiba({ FS: 1 }).initialise().command(0x98))),
  'lh240128-ce-cd-swapped.vcd': crossedSelect,
  'lh240128-auto-write-hang.vcd': autoWriteHang,
};
