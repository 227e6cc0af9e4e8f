import { NeighborTable } from '../../core/neighbor-table.js';
import {
  neighborShardShape,
  type Sweep,
  sweep,
  sweepShardAt,
  sweepShardCount,
} from '../../core/plan/neighbor-shards.js';
import { type Band, joinBands, storeBands, type StoredBand, withRole } from './bands.js';
import type { Job, Role } from './job.js';
import { encodePairResult } from './pair-result.js';
import type { Stage } from './stage.js';

interface NeighborPlan {
  shardCount: number;
  sweeps: Sweep<StoredBand>[];
}

interface NeighborRange {
  rowBand: string;
  columnBands: string[];
  decoys: boolean;
}

/** Who looks for neighbours among whom. The reused run and the tiles, if there are any, give the rest. */
function searchesOf(job: Job): { rows: Role[]; columns: Role[] }[] {
  if (job.search)
    return [
      { rows: ['fresh'], columns: ['library'] },
      { rows: ['fresh'], columns: ['decoy'] },
    ];
  if (job.stages.includes('tiles')) return [{ rows: ['stale'], columns: ['stale', 'known'] }];
  return [
    { rows: ['fresh', 'stale'], columns: ['fresh', 'stale', 'known'] },
    { rows: ['known'], columns: ['fresh'] },
  ];
}

/** The row of the run's neighbour table that holds an entry's best decoys. */
export function decoyRow(job: Job, idRank: number): number {
  return job.entryCount + idRank;
}

/** The best neighbours alone: pairs that an upper bound rules out are never aligned. */
export const neighborsStage: Stage<NeighborPlan, NeighborRange> = {
  async plan(job, store) {
    const { estimateNearestSeconds } = await import('../../core/similarity/nearest.js');
    const { bandTrees, groupBands } = neighborShardShape(job.entryCount, job.shardSeconds, estimateNearestSeconds);
    const { bands } = await storeBands(store, 'bands/neighbors', { trees: bandTrees, weight: Infinity }, () => 0);
    const sweeps = searchesOf(job).map(({ rows, columns }) =>
      sweep(withRole(bands, ...rows), withRole(bands, ...columns), groupBands),
    );
    return { shardCount: sweepShardCount(sweeps), sweeps };
  },

  shardAt({ sweeps }, index) {
    const { row, columns } = sweepShardAt(sweeps, index);
    const columnBands = columns.map(({ key }) => key);
    return {
      range: { rowBand: row.key, columnBands, decoys: columns[0].role === 'decoy' },
      inputs: [...new Set([row.key, ...columnBands])],
      itemCount: row.size * columns.reduce((sum, { size }) => sum + size, 0),
    };
  },

  async solve({ rowBand, columnBands, decoys }, { job, read, admit }) {
    const { findNearest } = await import('../../core/similarity/nearest.js');
    const rows = read<Band>(rowBand);
    const { trees: columns, idRanks: columnRanks } = joinBands(columnBands.map((key) => read<Band>(key)));

    const crashed: [number, number][] = [];
    const nearest = await findNearest(rows.trees, columns, job.settings, {
      excludeSameId: !job.search,
      admit(item) {
        if (admit(item)) return true;
        crashed.push([rows.idRanks[Math.floor(item / columns.length)], columnRanks[item % columns.length]]);
        return false;
      },
    });

    const neighbors = new NeighborTable(nearest.length, job.settings.neighbors);
    nearest.forEach((found, row) => found.forEach((one) => neighbors.offer(row, columnRanks[one.column], one)));
    const tableRows = decoys ? rows.idRanks.map((rank) => decoyRow(job, rank)) : rows.idRanks;
    return encodePairResult({ neighbors, tableRows, crashed, scores: new Float32Array() });
  },
};
