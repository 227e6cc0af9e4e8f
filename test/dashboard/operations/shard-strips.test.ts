import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rangesOf } from '../../../core/plan/ranges.js';
import { tileAt, tileCount } from '../../../core/plan/tiles.js';
import { stripsOf } from '../../../dashboard/operations/browser/shard-strips.js';

test('the strips cover the very cells that placing each tile alone gives', () => {
  fc.assert(
    fc.property(fc.nat(7), fc.nat(3), fc.uniqueArray(fc.nat(50), { size: 'medium' }), (freshBands, reused, absent) => {
      const grid = { freshBands, bands: freshBands + reused };
      const tiles = Array.from({ length: tileCount(grid) }, (_, tile) => tile).filter((tile) => !absent.includes(tile));
      const cells = stripsOf(rangesOf(tiles), grid.bands, grid).flatMap(({ row, column, length }) =>
        Array.from({ length }, (_, offset) => ({ row, column: column + offset })),
      );
      expect(cells).toEqual(tiles.map((tile) => tileAt(grid, tile)));
    }),
  );
});

test('other shards wrap into rows', () => {
  expect(stripsOf([[2, 5]], 3)).toEqual([
    { row: 0, column: 2, length: 1 },
    { row: 1, column: 0, length: 2 },
  ]);
});
