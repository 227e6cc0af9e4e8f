import { alignmentWeight } from '../../core/alignment/cost.js';
import { NeighborTable } from '../../core/neighbor-table.js';
import { tileAt, tileBandLimit, tileCount, type TileGrid } from '../../core/plan/tiles.js';
import type { Comparison } from '../../core/similarity/comparer.js';
import { type Band, storeBands, type StoredBand, withRole } from './bands.js';
import { encodePairResult, type Tile } from './pair-result.js';
import type { Stage } from './stage.js';

interface TilePlan {
  shardCount: number;
  grid: TileGrid;
  bands: StoredBand[];
  matrixSize: number;
}

interface TileRange {
  rowBand: string;
  columnBand: string;
  matrixSize: number;
}

/** The dense matrix: every pair of a tile is aligned. */
export const tilesStage: Stage<TilePlan, TileRange> = {
  async plan(job, store) {
    const limit = tileBandLimit(job.entryCount, job.shardSeconds);
    const stored = await storeBands(store, 'bands/tiles', limit, (tree) => alignmentWeight(tree, job.settings));
    const fresh = withRole(stored.bands, 'fresh');
    const bands = [...fresh, ...withRole(stored.bands, 'known', 'stale')];
    const grid = { freshBands: fresh.length, bands: bands.length };
    return { shardCount: tileCount(grid), grid, bands, matrixSize: stored.treeCount };
  },

  shardAt({ grid, bands, matrixSize }, index) {
    const { row, column } = tileAt(grid, index);
    return {
      range: { rowBand: bands[row].key, columnBand: bands[column].key, matrixSize },
      inputs: [...new Set([bands[row].key, bands[column].key])],
      itemCount: bands[row].size * bands[column].size,
    };
  },

  async solve({ rowBand, columnBand, matrixSize }, { job, read, admit }) {
    const { createComparer } = await import('../../core/similarity/comparer.js');
    const diagonal = rowBand === columnBand;
    const rows = read<Band>(rowBand);
    const columns = diagonal ? rows : read<Band>(columnBand);
    const [height, width] = [rows.trees.length, columns.trees.length];
    const comparer = await createComparer(rows.trees, columns.trees, job.settings);

    const tile: Tile = { matrixSize, rows: rows.indices, columns: columns.indices, inexact: [] };
    const scores = new Float32Array(height * width);
    const tableRows = diagonal ? rows.idRanks : [...rows.idRanks, ...columns.idRanks];
    const firstColumnRow = diagonal ? 0 : height;
    const neighbors = new NeighborTable(tableRows.length, job.settings.neighbors);
    const crashed: [number, number][] = [];

    function passBy(row: number, column: number): Comparison {
      crashed.push([rows.idRanks[row], columns.idRanks[column]]);
      return { score: 0, similarity: comparer.similarity(row, column, 0), exact: false };
    }

    for (let row = 0; row < height; row++) {
      for (let column = diagonal ? row + 1 : 0; column < width; column++) {
        const cell = row * width + column;
        const floor = Math.min(neighbors.floor(row), neighbors.floor(firstColumnRow + column));
        const comparison = admit(cell) ? comparer.compare(row, column, floor) : passBy(row, column);
        scores[cell] = comparison.score;
        if (!comparison.exact) tile.inexact.push([rows.indices[row], columns.indices[column]]);
        neighbors.offer(row, columns.idRanks[column], comparison);
        neighbors.offer(firstColumnRow + column, rows.idRanks[row], comparison);
      }
    }
    return encodePairResult({ neighbors, tableRows, crashed, tile, scores });
  },
};
