import { NeighborTable } from '../../core/neighbor-table.js';
import { pack, unpack } from '../../storage/codec.js';

/** A block of the dense matrix. */
export interface Tile {
  matrixSize: number;
  rows: number[];
  columns: number[];
  /** Matrix indices of the pairs whose score is a lower bound only. */
  inexact: [number, number][];
}

/** What a `tiles` or `neighbors` shard found. */
export interface PairResult {
  /** The best neighbours within the shard, as id ranks. */
  neighbors: NeighborTable;
  /** For each row of `neighbors`, the row of the run's table that it belongs to. */
  tableRows: number[];
  /** Id ranks of the pairs that were passed by because they crash. */
  crashed: [number, number][];
  tile?: Tile;
  /** The tile's scores, row by row. */
  scores: Float32Array;
}

export function encodePairResult({ neighbors, scores, ...header }: PairResult): Uint8Array {
  return pack(header, [neighbors.cells, scores]);
}

export function decodePairResult(bytes: Uint8Array, k: number): PairResult {
  const { header, arrays } = unpack<Omit<PairResult, 'neighbors' | 'scores'>>(bytes);
  return { ...header, neighbors: new NeighborTable(header.tableRows.length, k, arrays[0]), scores: arrays[1] };
}
