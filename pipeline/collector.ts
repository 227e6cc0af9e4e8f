import { existsSync } from 'node:fs';
import type { Job } from '../activities/stages/job.js';
import { decodePairResult, type Tile } from '../activities/stages/pair-result.js';
import { NeighborTable } from '../core/neighbor-table.js';
import type { Range } from '../core/plan/ranges.js';
import { resultKey, type StageName } from '../core/plan/stages.js';
import { pack, unpack } from '../storage/codec.js';
import { MatrixFile } from '../storage/matrix-file.js';
import { MissingObjectError } from '../storage/work-store.js';
import type { Collector } from './engine.js';
import { ShardSet } from './shard-set.js';
import type { WorkFolder } from './work-folder.js';

const CHECKPOINT_KEY = 'checkpoint';

interface Checkpoint {
  accepted: Partial<Record<StageName, string>>;
  inexact: [number, number][];
  crashed: [number, number][];
}

/**
 * Tiles go into the matrix file by position, neighbours into a table, and other results into the work store.
 * A checkpoint records which shards all of that holds; whatever came after the last one is simply accepted again.
 */
export class FolderCollector implements Collector {
  /** By id rank. In a search, the decoy rows follow. */
  readonly neighbors: NeighborTable;
  /** As matrix indices. */
  readonly inexact: [number, number][];
  /** As id ranks. */
  readonly crashed: [number, number][];
  private readonly accepted: Record<StageName, ShardSet>;
  private readonly expected = new Map<StageName, number>();
  private matrix?: MatrixFile;
  private saving: Promise<void> = Promise.resolve();
  private changed = false;

  private constructor(
    private readonly job: Job,
    private readonly folder: WorkFolder,
    saved?: { header: Checkpoint; arrays: Float32Array[] },
  ) {
    const { accepted, inexact, crashed }: Checkpoint = saved?.header ?? { accepted: {}, inexact: [], crashed: [] };
    const sets = job.stages.map((stage) => [stage, new ShardSet(accepted[stage])]);
    this.accepted = Object.fromEntries(sets) as Record<StageName, ShardSet>;
    this.inexact = inexact;
    this.crashed = crashed;
    this.neighbors = new NeighborTable(job.entryCount * (job.search ? 2 : 1), job.settings.neighbors, saved?.arrays[0]);
  }

  /** Goes on from the last checkpoint, if there is one. */
  static async open(job: Job, folder: WorkFolder): Promise<FolderCollector> {
    try {
      const saved = unpack<Checkpoint>(await folder.store.get(CHECKPOINT_KEY));
      if (!existsSync(folder.matrixPath)) {
        saved.header.accepted.tiles = undefined;
        saved.header.inexact = [];
      }
      return new FolderCollector(job, folder, saved);
    } catch (error) {
      if (error instanceof MissingObjectError) return new FolderCollector(job, folder);
      throw error;
    }
  }

  expect(stage: StageName, shardCount: number): void {
    this.expected.set(stage, shardCount);
  }

  shardCount(stage: StageName): number {
    const count = this.expected.get(stage);
    if (count === undefined) throw new Error(`the ${stage} stage has not been planned`);
    return count;
  }

  has(stage: StageName, shard: number): boolean {
    return this.accepted[stage].has(shard);
  }

  held(stage: StageName): Range[] {
    return this.accepted[stage].ranges();
  }

  missing(stage: StageName, limit = Infinity): number[] {
    const count = this.shardCount(stage);
    const missing: number[] = [];
    for (let shard = 0; shard < count && missing.length < limit; shard++)
      if (!this.has(stage, shard)) missing.push(shard);
    return missing;
  }

  async accept(stage: StageName, shard: number, result: Uint8Array): Promise<void> {
    if (this.has(stage, shard)) return;
    if (stage === 'tiles' || stage === 'neighbors') {
      const { tile, scores, neighbors, tableRows, crashed } = decodePairResult(result, this.job.settings.neighbors);
      if (tile) this.writeTile(tile, scores);
      this.neighbors.merge(neighbors, tableRows);
      for (const pair of crashed) this.crashed.push(pair);
    } else {
      await this.folder.store.put(resultKey(stage, shard), result);
    }
    this.accepted[stage].add(shard);
    this.changed = true;
  }

  checkpoint(): Promise<void> {
    this.saving = this.saving.then(() => this.save());
    return this.saving;
  }

  async close(): Promise<void> {
    await this.saving.catch(() => undefined);
    this.matrix?.close();
    this.matrix = undefined;
  }

  private async save(): Promise<void> {
    if (!this.changed) return;
    this.changed = false;
    // The snapshot comes first: a tile that arrives during the sync may not be on disk after it.
    const accepted = Object.fromEntries(this.job.stages.map((stage) => [stage, this.accepted[stage].toString()]));
    const header: Checkpoint = { accepted, inexact: this.inexact, crashed: this.crashed };
    const snapshot = pack(header, [this.neighbors.cells]);
    await this.matrix?.sync();
    await this.folder.store.put(CHECKPOINT_KEY, snapshot);
  }

  private writeTile({ matrixSize, rows, columns, inexact }: Tile, scores: Float32Array): void {
    this.matrix ??= MatrixFile.openForWriting(this.folder.matrixPath, matrixSize);
    this.matrix.writeTile(rows, columns, scores);
    // New trees lie among the reused ones, so such a tile has cells below the diagonal too.
    if (columns[0] !== rows[0] && columns[0] < rows[rows.length - 1]) {
      const transposed = scores.map(
        (_, cell) => scores[(cell % rows.length) * columns.length + Math.floor(cell / rows.length)],
      );
      this.matrix.writeTile(columns, rows, transposed);
    }
    for (const [a, b] of inexact) this.inexact.push(a < b ? [a, b] : [b, a]);
  }
}
