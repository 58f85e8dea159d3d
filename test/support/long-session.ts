// A sigrok session with nine million changes, nearly all on a spare channel: long enough to be opened at its start first.
import { characterDriver } from './engine.ts';
import { NAMES, sessionOf } from './exports.ts';

const PERIOD_NS = 2000;

/** The samples at 500 kHz. */
function sampled(send) {
  const driver = characterDriver(4);
  driver.host.timing = { setup: 2000, width: 4000, hold: 2000, pause: 6000 };
  send(driver);
  const { rows, now } = driver.host.recording.reprobe(Object.fromEntries(NAMES.map((name) => [name, name])));
  const samples = new Uint8Array(now / PERIOD_NS);
  for (const { time, levels } of rows)
    samples.fill(
      levels.reduce((word, level, bit) => word | (level << bit), 0),
      time / PERIOD_NS,
    );
  return samples;
}

/** It pauses, so it is no free-running clock. */
const bursts = () =>
  Array(9).fill(new Uint8Array(1 << 20).map((_, sample) => (sample & 0xf80 ? (sample & 1) << 6 : 0)));

/** "Early" is printed in the first tenth of a second, and "Late" under it after 19 s. */
export function longSession({ startsIdle = false } = {}) {
  const early = sampled((driver) => driver.initialise().print('Early'));
  const late = sampled((driver) => driver.print('Late', 0x40));
  return sessionOf(
    [...NAMES, 'noise'],
    '500 kHz',
    startsIdle ? [...bursts(), early, late] : [early, ...bursts(), late],
  );
}
