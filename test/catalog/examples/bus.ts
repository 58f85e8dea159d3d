import { CharacterDriver, EpsonDriver } from '../../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, US } from '../../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost } from '../../../samples/generator/i2c-hosts.ts';
import { SCENES } from '../../../samples/generator/scenes.ts';
import { INPUT_LEVEL } from '../../../shared/analysis/analog-checks.ts';
import { CAPTURE_GAP, LATE_START } from '../../../shared/analysis/limitations.ts';
import { OVER_VOLTAGE } from '../../../shared/analysis/over-voltage.ts';
import { SLOW_SAMPLING } from '../../../shared/analysis/slow-sampling.ts';
import { SPIKES } from '../../../shared/analysis/spikes.ts';
import { UNLISTED_CHIP, UNSURE_INTERPRETATION, WIRING } from '../../../shared/analysis/unsure.ts';
import { FURTHER_CHIP } from '../../../shared/analysis/unused-selects.ts';
import { BUS_CONFLICT, CUT_BYTE, RUNT_PULSE, UNDEFINED_LEVEL, UNPOWERED_INPUT } from '../../../shared/bus/rules.ts';
import { BACKPACK_WIRING, MISSING_PROBE, NO_TRAFFIC } from '../../../shared/controllers/kit/faults.ts';
import { analyse, analyseFile, characterDriver } from '../../support/engine.ts';
import { sampled, spiked, withGap, without } from '../../support/worse.ts';
import { example } from '../example.ts';

const LCD = 'hd44780-16x2';
const greet = (driver) => driver.initialise().print('Living room 21 C').print('Kitchen 19 C', 0x40);
const parallel = (width = 4) => greet(characterDriver(width)).host.recording;
const behindBackpack = (changes = {}) =>
  greet(new CharacterDriver(Object.assign(new BackpackHost(), changes))).host.recording;

/** An analog capture of a backpack on `vdd`, whose bus swings from 0 V to `high`. */
function inVolts(vdd, high) {
  const rows = behindBackpack().rows.map(({ time, levels }) =>
    [(time / 1e9).toFixed(9), vdd, ...levels.map((level) => level * high)].join(),
  );
  return analyseFile(['Time [s],VDD [V],SCL [V],SDA [V]', ...rows].join('\n'), { module: LCD, resolutionNs: 0 });
}

export default [
  example(BUS_CONFLICT, (isFaulty) => {
    const recording = SCENES['pg12864-clean.vcd']();
    if (isFaulty) recording.wait(US).set({ CS: 0 }).wait(US).set({ WR: 0, RD: 0 }).wait(US).set({ WR: 1, RD: 1 });
    return analyse(recording, 'pg12864');
  }),
  example(UNPOWERED_INPUT, (isFaulty) => {
    const driver = characterDriver(4, { VDD: 0 }).wait(MS);
    if (isFaulty) driver.pulse(0, 0x30);
    driver.host.recording
      .wait(MS)
      .set({ VDD: 1 })
      .wait(50 * MS);
    return analyse(greet(driver), LCD);
  }),
  example(UNDEFINED_LEVEL, (isFaulty) =>
    analyse(
      characterDriver(8)
        .initialise()
        .print('Hi')
        .send(isFaulty ? 'x' : 1, 0x41),
      LCD,
    ),
  ),
  example(RUNT_PULSE, (isFaulty) => {
    const recording = parallel(8);
    if (isFaulty) recording.set({ E: 1 }).wait(20).set({ E: 0 });
    return analyse(recording, LCD);
  }),
  example(CUT_BYTE, (isFaulty) => {
    const { host } = new CharacterDriver(new ControlByteHost(0x3e), 8).initialise().print('Hi');
    host.send(0x3e, [0x40, 0x20]);
    // From the last byte's fifth clock to its acknowledge.
    if (isFaulty) host.recording.rows.splice(-13, 10);
    return analyse(host, 'aip31068-16x2');
  }),
  example(NO_TRAFFIC, (isFaulty) => {
    const recording = parallel();
    if (isFaulty) for (const { levels } of recording.rows) levels[recording.names.indexOf('E')] = 0;
    return analyse(recording, LCD);
  }),
  example(INPUT_LEVEL, (isFaulty) => inVolts(5.01, isFaulty ? 3.3 : 4.99)),
  example(OVER_VOLTAGE, (isFaulty) => inVolts(3.3, isFaulty ? 5.01 : 3.3)),
  example(SLOW_SAMPLING, (isFaulty) => {
    const period = isFaulty ? 1000 : 20;
    return analyse(sampled(parallel(), period), LCD, { resolutionNs: period });
  }),
  example(CAPTURE_GAP, (isFaulty) => {
    const driver = characterDriver().initialise();
    const { recording } = driver.host;
    const from = recording.now;
    driver.wait(2 * MS).print('Hello', 0);
    return isFaulty
      ? analyseFile(withGap(recording, from, from + MS), { module: LCD, resolutionNs: 0 })
      : analyse(recording, LCD);
  }),
  example(LATE_START, (isFaulty) => {
    // Only the init sequence shows that the controller was already awake, so that Display On need not wait.
    const driver = new EpsonDriver(new ParallelHost(PROBES.bus80));
    if (!isFaulty) driver.initialise();
    driver
      .command(0xa8, 0x31)
      .command(0x94)
      .wait(5 * MS)
      .command(0xaf);
    return analyse(driver.at(0, 0).command(0x5c, 0xff), 'eg7504');
  }),
  example(SPIKES, (isFaulty) =>
    analyse(isFaulty ? spiked(behindBackpack(), 'SCL', 100, 60) : behindBackpack(), LCD, { resolutionNs: 60 }),
  ),
  example(MISSING_PROBE, (isFaulty) => analyse(isFaulty ? without(parallel(8), 'D0') : parallel(8), LCD)),
  example(WIRING, (isFaulty) => analyse(isFaulty ? parallel().cross('D4', 'D7').cross('D5', 'D6') : parallel(), LCD)),
  example(BACKPACK_WIRING, (isFaulty) =>
    analyse(behindBackpack(isFaulty ? { port: { RS: 6, E: 4, D4: 0, light: 0x80 } } : {}), LCD),
  ),
  example(UNSURE_INTERPRETATION, (isFaulty) =>
    analyse(characterDriver(8).wait(MS).print('Hi'), isFaulty ? undefined : LCD),
  ),
  example(UNLISTED_CHIP, (isFaulty) =>
    analyse(SCENES['st7565-clean.vcd.gz'](), isFaulty ? 'any-bus' : 'st7565-128x64'),
  ),
  example(FURTHER_CHIP, (isFaulty) =>
    analyse(SCENES['ks0108-192x64.vcd.gz'](), isFaulty ? 'ks0108-128x64' : 'ks0108-192x64'),
  ),
];
