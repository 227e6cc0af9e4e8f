import fc from 'fast-check';
import { expect, test } from 'vitest';
import { qValues } from '../../../core/similarity/q-values.js';

test('counts each decoy twice, also one that ties, and one false hit more', () => {
  // At 0.9, 0.8, 0.7, 0.6 and 0.2 the rates are 1/1, 1/2, 1/3, 3/4 and 5/5.
  expect(qValues([[0.9, 0.7, 0.2], [0.8, 0.6], []], [[0.6], [0.3, 0.1], []])).toEqual([[1 / 3, 1 / 3, 1], [1 / 3, 0.75], []]); // prettier-ignore
});

test('is the least false discovery rate of any threshold that accepts the hit', () => {
  const hits = fc.array(fc.array(fc.nat(10).map((tenths) => tenths / 10)));
  const property = fc.property(hits, hits, (targets, decoys) => {
    const reaching = (lists, threshold) => lists.flat().filter((similarity) => similarity >= threshold).length;
    const rate = (threshold) => (2 * reaching(decoys, threshold) + 1) / reaching(targets, threshold);
    const least = (hit) => Math.min(1, ...targets.flat().flatMap((other) => (other <= hit ? [rate(other)] : [])));
    expect(qValues(targets, decoys)).toEqual(targets.map((list) => list.map(least)));
  });
  fc.assert(property);
});
