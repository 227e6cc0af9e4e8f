import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCulprits } from '../../../activities/temporal/quarantine.js';

const shard = fc
  .integer({ min: 1, max: 1_000_000 })
  .chain((count) => fc.tuple(fc.constant(count), fc.uniqueArray(fc.nat(count - 1), { maxLength: 3 })));

test('bisection finds just the deadly items, in few trials', async () => {
  await fc.assert(
    fc.asyncProperty(shard, async ([count, deadly]) => {
      let trials = 0;
      const found = await findCulprits(
        count,
        async (from, to) => (trials++, deadly.some((item) => from <= item && item < to)),
      );
      expect(found).toEqual(deadly.toSorted((a, b) => a - b));
      expect(trials).toBeLessThanOrEqual(2 + deadly.length * (2 * Math.ceil(Math.log2(count)) + 2));
    }),
  );
});

test('no item is blamed if processes die whatever they do, or for a while', async () => {
  expect(await findCulprits(8, async () => true)).toEqual([]);
  for (let last = 1; last < 12; last++) {
    let trials = 0;
    expect(await findCulprits(8, async () => ++trials > 1 && trials <= last)).toEqual([]);
  }
});
