import fc from 'fast-check';
import { expect, test } from 'vitest';
import { neighborShardShape, sweep, sweepShardAt, sweepShardCount } from '../../../core/plan/neighbor-shards.js';
import { BandCutter, tileAt, tileCount } from '../../../core/plan/tiles.js';
import { planTreeShards } from '../../../core/plan/tree-shards.js';

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

test('tree shards cover each compound once, in order, and only a lone compound exceeds the target', () => {
  const compound = fc.tuple(fc.double({ min: 0, max: 5, noNaN: true }), fc.boolean());
  fc.assert(
    fc.property(fc.array(fc.array(compound), { maxLength: 4 }), (given) => {
      const blocks = given.map((block) => ({ seconds: block.map(([s]) => s), splittable: block.map(([, s]) => s) }));
      const { candidates, trees } = planTreeShards(blocks, 1);

      const covered = trees.flatMap(({ block, from, to }) => upTo(to - from).map((i) => [block, from + i]));
      expect(covered).toEqual(given.flatMap((block, b) => block.map((_, i) => [b, i])));
      expect(trees.flatMap((shard) => shard.candidateShards)).toEqual(upTo(candidates.length));
      for (const { block, from, to, candidateShards } of trees) {
        const seconds = blocks[block].seconds.slice(from, to).reduce((a, b) => a + b);
        if (to - from > 1) expect(seconds).toBeLessThanOrEqual(1 + 1e-9);
        const count = to - from === 1 && blocks[block].splittable[from] && seconds >= 2 ? Math.floor(seconds) : 0;
        expect(candidateShards.map((shard) => candidates[shard])).toEqual(
          upTo(count).map((index) => ({ block, compound: from, index, count })),
        );
      }
    }),
  );
});

test('the tiles are each pair of bands with a fresh one in it, once', () => {
  fc.assert(
    fc.property(fc.nat(9), fc.nat(9), (freshBands, reused) => {
      const grid = { freshBands, bands: freshBands + reused };
      const tiles = upTo(tileCount(grid)).map((tile) => tileAt(grid, tile));
      const wanted = upTo(freshBands).flatMap((row) => upTo(grid.bands - row).map((i) => ({ row, column: row + i })));
      expect(tiles.sort((a, b) => a.row - b.row || a.column - b.column)).toEqual(wanted);
    }),
  );
});

test('a heavy tree gets a band to itself, and light ones share', () => {
  const cutter = new BandCutter<number>({ weight: 10, trees: 3 });
  const bands = [...[1, 1, 1, 1, 50, 6, 4, 1].map((weight) => cutter.add(weight, weight)), cutter.close()];
  expect(bands.filter(Boolean)).toEqual([[1, 1, 1], [1], [50], [6, 4], [1]]);
});

test('sweeps meet each of their row bands with each of their column bands once', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5), fc.nat(9))), fc.integer({ min: 1, max: 6 }), (sizes, groupBands) => {
      const sides = sizes.map((side, s) => side.map((count) => upTo(count).map((i) => `${s}.${i}`)));
      const sweeps = sides.map(([rows, columns]) => sweep(rows, columns, groupBands));
      const met = upTo(sweepShardCount(sweeps))
        .map((shard) => sweepShardAt(sweeps, shard))
        .flatMap(({ row, columns }) => columns.map((column) => `${row} ${column}`));
      const wanted = sides.flatMap(([rows, columns]) =>
        rows.flatMap((row) => columns.map((column) => `${row} ${column}`)),
      );
      expect(met.sort()).toEqual(wanted.sort());
    }),
  );
});

test('a neighbour shard stays bounded for a million compounds, and shrinks with the target', () => {
  const estimate = (rows: number, columns: number) => rows * columns * 2e-7;
  const { bandTrees, groupBands } = neighborShardShape(1e6, 1, estimate);
  expect(bandTrees * groupBands).toBeLessThan(22_000);
  expect(estimate(bandTrees, bandTrees * groupBands)).toBeLessThan(5);
  expect(neighborShardShape(1e6, 1e-12, estimate)).toEqual({ bandTrees: 1, groupBands: 1 });
});
