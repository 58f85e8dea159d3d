import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ParallelHost, PROBES, pulseReset } from '../../samples/generator/hosts.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { CommandLog } from '../../shared/controllers/kit/command-log.ts';
import { advance, quietRecorder } from '../../shared/controllers/kit/run.ts';
import { FindingLog } from '../../shared/findings/finding-log.ts';
import { toListing } from '../../shared/report/listing.ts';
import { analyse } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';

const STEPS = 900;
const OF_TFTS = [0, 0, 0, 1, 0x11, 0x29, 0x2a, 0x2b, 0x2c, 0x2c, 0x2e, 0x33, 0x36, 0x37, 0x3a, 0x3c, 0x55];
const LIKELY = {
  'st7735-128x160': OF_TFTS,
  'ili9341-240x320': OF_TFTS,
  eg7504: [0x5c, 0x5c, 0x75, 0x15, 0xaf, 0x94, 0xbe, 0x4a, 0x4b, 0x5b, 0x6b, 0x56],
  lh240128: [0x24, 0x40, 0x41, 0x42, 0x43, 0x9c, 0xb0, 0xb2, 0xb2, 0xc0, 0xc1, 0xe0, 0xe8, 0x81, 0x84],
};

/** Any traffic at all: sense and nonsense, reads and resets, with and without waits. */
function randomTraffic(seed, module, probes) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const host = new ParallelHost(probes);
  for (let step = 0; step < STEPS; step++) {
    if (below(200) === 0) pulseReset(host);
    host[below(10) ? 'write' : 'read'](
      below(2),
      LIKELY[module] && below(2) ? LIKELY[module][below(LIKELY[module].length)] : below(256),
    );
    host.recording.wait(below(3) * 30_000);
  }
  return host;
}

test.each([
  ['dem16481', PROBES.character4, 'strict'],
  ['hd44780-20x4', PROBES.character8, 'intended'],
  ['lr0g904', PROBES.bus68],
  ['pg12864', PROBES.bus80],
  ['eg7504', PROBES.bus80],
  ['lh240128', PROBES.bus80],
  ['st7565-128x64', PROBES.bus80],
  ['st7735-128x160', PROBES.bus80],
  ['ili9341-240x320', PROBES.bus80],
])('%s: seeking to a moment equals replaying to it', async (module, probes, replay) => {
  const property = fc.asyncProperty(
    fc.nat(),
    fc.array(fc.nat(STEPS), { minLength: 5, maxLength: 5 }),
    async (seed, stops) => {
      const analysis = await analyse(randomTraffic(seed, module, probes), module, { replay });
      const { model, transfers } = analysis;
      for (const stop of [...stops, transfers.count]) {
        const replayed = advance(model, model.initialState(), 0, stop, quietRecorder(0));
        const sought = analysis.replay.stateAfter(stop);
        expect(Buffer.from(sought.ram.buffer).equals(Buffer.from(replayed.ram.buffer))).toBe(true);
        expect({ ...sought, ram: null }).toEqual({ ...replayed, ram: null });
      }
      const words = [
        ...toListing(analysis, 'text'),
        ...toListing(analysis, 'text', true),
        ...analysis.findings.map(({ message, fix }) => message + fix),
      ];
      expect(words.join('')).not.toMatch(/\bNaN\b|\bundefined\b(?!-)|Infinity/);
    },
  );
  await fc.assert(property, { numRuns: seeds(2, 16), endOnFailure: true });
});

test('a T6963C’s auto writes do the same in a run as one by one', async () => {
  const burst = fc.record({
    pointer: fc.constantFrom(0, 0x1ff8, 0xfff8),
    bytes: fc.nat(40),
    pause: fc.constantFrom(0, 9000, 2e6),
    pollsEvery: fc.constantFrom(1, 7, 99),
  });
  const property = fc.asyncProperty(fc.array(burst, { minLength: 1, maxLength: 6 }), async (bursts) => {
    const host = new ParallelHost(PROBES.bus80);
    for (const { pointer, bytes, pause, pollsEvery } of bursts) {
      for (const [rs, byte] of [
        [0, pointer & 0xff],
        [0, pointer >> 8],
        [1, 0x24],
        [1, 0xb0],
      ])
        host.write(rs, byte);
      for (let index = 1; index <= bytes; index++) {
        if (index % pollsEvery === 0) host.read(1, index & 8 ? 0xa8 : 0xa0);
        host.write(0, (37 * index) & 0xff);
        host.recording.wait(index % 3 ? pause : 0);
      }
      if (bytes % 5) host.write(1, 0xb2);
    }
    const { model, transfers } = await analyse(host, 'lh240128');
    const outcomeOf = (variant) => {
      const out = { log: new CommandLog(transfers.count), findings: new FindingLog(0) };
      const state = advance(variant, variant.initialState(), 0, transfers.count, out);
      const findings = [...out.findings.byRule].map(([{ id }, all]) => [
        id,
        Array.from({ length: all.count }, (_, index) => all.at(index)),
      ]);
      return { ...state, ram: state.ram.join(), log: out.log, findings };
    };
    expect(outcomeOf(model)).toEqual(outcomeOf({ ...model, applyRun: undefined }));
  });
  await fc.assert(property, { numRuns: seeds(15, 200) });
});
