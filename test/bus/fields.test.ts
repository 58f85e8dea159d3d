import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fields } from '../../shared/findings/fields.ts';
import { seeds } from '../support/sweep.ts';

test('named fields come back as they went in', () => {
  const detail = fields({ small: 3, byte: 8, large: 20 });
  fc.assert(
    fc.property(fc.record({ small: fc.nat(7), byte: fc.nat(255), large: fc.nat(2 ** 20 - 1) }), (values) => {
      expect(detail.of({ detail: detail.pack(values) })).toEqual(values);
    }),
    { numRuns: seeds(100, 1000) },
  );
});
