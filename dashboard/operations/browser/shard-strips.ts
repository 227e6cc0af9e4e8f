import type { Range } from '../../../core/plan/ranges.js';
import { tileAt, type TileGrid } from '../../../core/plan/tiles.js';

/** Cells that lie side by side in one row. */
export interface Strip {
  row: number;
  column: number;
  length: number;
}

/** Where shards lie: in the matrix's triangle if they are tiles, else in rows of `side`. A million make few strips. */
export function stripsOf(ranges: readonly Range[], side: number, grid?: TileGrid): Strip[] {
  const strips: Strip[] = [];
  for (const [from, to] of ranges) {
    for (let shard = from; shard < to; shard += strips[strips.length - 1].length) {
      const { row, column } = grid ? tileAt(grid, shard) : { row: Math.floor(shard / side), column: shard % side };
      strips.push({ row, column, length: grid && row === column ? 1 : Math.min(to - shard, side - column) });
    }
  }
  return strips;
}
