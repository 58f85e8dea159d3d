import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Rows } from '../../shared/capture/rows.ts';
import { Track } from '../../shared/session/lanes/track.ts';
import { Volts } from '../../shared/session/lanes/volts.ts';
import { seeds } from '../support/sweep.ts';

const timesOf = ({ length }) => Float64Array.from({ length }, (_, row) => 10 * row);

test('a track’s edges are those of a plain search', () => {
  const words = fc.array(fc.oneof({ weight: 40, arbitrary: fc.constant(0) }, { weight: 1, arbitrary: fc.nat(7) }), {
    minLength: 1,
    maxLength: 2500,
    size: 'max',
  });
  fc.assert(
    fc.property(words, fc.nat(5000), (levels, tick) => {
      const track = Track.ofBank(Rows.of({ times: timesOf(levels), levels: Int32Array.from(levels) }), 2);
      const edges = levels.flatMap((word, row) => (row && (word ^ levels[row - 1]) & 2 ? [10 * row] : []));
      const time = 5 * tick;
      expect([track.edge(time, 1), track.edge(time, -1)]).toEqual([
        edges.find((edge) => edge > time),
        edges.findLast((edge) => edge < time),
      ]);
    }),
    { numRuns: seeds(100, 500) },
  );
});

test('no spike is lost in a wide view of volts', () => {
  fc.assert(
    fc.property(fc.nat(9999), (spike) => {
      const volts = Float32Array.from({ length: 10_000 }, (_, row) => (row === spike ? 7 : 1));
      const { high } = new Volts({ times: timesOf(volts), volts }).wave({ from: 0, to: 100_000 }, 10);
      expect(high[Math.floor(spike / 1000)]).toBe(7);
    }),
    { numRuns: seeds(100, 500) },
  );
});
