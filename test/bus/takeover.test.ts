import { expect, test } from 'vitest';
import { dataLevels, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { analyse } from '../support/engine.ts';

/** One status read of 14 µs, whose lines change to `last` just before it ends. */
async function statusOf(module, probes, rs, first, last) {
  const host = new ParallelHost(probes);
  host.recording.wait(US).set({ CS: 0, RS: rs, RW: 1 }).wait(US).set({ RD: 0, E: 1 }).wait(60);
  host.recording.set(dataLevels(first)).wait(14 * US);
  host.recording.set(dataLevels(last)).wait(400).set({ RD: 1, E: 0 }).wait(US).set({ CS: 1 });
  return (await analyse(host, module)).transfers.values[0];
}

test.each([
  ['lh240128', PROBES.bus80, 1, 0x23, 0x20],
  ['eg7504', PROBES.bus80, 0, 0xe0, 0x60],
  ['hd44780-16x2', PROBES.character8, 0, 0x05, 0x85],
])(
  '%s: a status may turn ready while it is read, but one that turns busy is the host’s next byte',
  async (module, probes, rs, ready, busy) => {
    expect(await statusOf(module, probes, rs, busy, ready)).toBe(ready);
    expect(await statusOf(module, probes, rs, ready, busy)).toBe(ready);
  },
);
