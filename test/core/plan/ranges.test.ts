import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rangesOf, shardsOf, sizeOf, take, without } from '../../../core/plan/ranges.js';
import { ShardSet } from '../../../pipeline/shard-set.js';

const all = Array.from({ length: 40 }, (_, shard) => shard);
const someShards = fc.oneof(fc.subarray(all), fc.subarray(all, { minLength: 36 }));

test('ranges behave as the lists that they stand for', () => {
  fc.assert(
    fc.property(someShards, fc.nat(40), fc.nat(40), (shards, from, to) => {
      const ranges = rangesOf(shards);
      expect(shardsOf(ranges)).toEqual(shards);
      expect(sizeOf(ranges)).toBe(shards.length);
      expect(take(ranges, to)).toEqual(rangesOf(shards.slice(0, to)));
      expect(without([from, to], ranges)).toEqual(
        rangesOf(all.slice(from, to).filter((shard) => !shards.includes(shard))),
      );

      const set = new ShardSet();
      for (const shard of shards) set.add(shard);
      expect(set.ranges()).toEqual(ranges);
    }),
  );
});
