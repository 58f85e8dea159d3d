import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Spans } from '../../shared/findings/spans.ts';
import { seeds } from '../support/sweep.ts';

test('spans read back as they were set, over many pages and whichever lengths differ', () => {
  const property = fc.property(fc.uniqueArray(fc.nat(9999), { maxLength: 4 }), (unusual) => {
    const plain = Array.from({ length: 10_000 }, (_, index) => [index * 1e9, unusual.includes(index) ? -index : 20]);
    const spans = new Spans();
    for (const [index, [from, length]] of plain.entries()) {
      if (index % 3000 === 0) spans.set(index, 5, 25);
      spans.set(index, from, from + length);
    }
    const read = plain.map((_, index) => [spans.startOf(index), spans.lengthOf(index)]);
    expect(read.join()).toBe(plain.join());
  });
  fc.assert(property, { numRuns: seeds(20, 100) });
});
