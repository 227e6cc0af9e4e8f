// The result files about pairs: the matrix, the neighbours, and a search's hits.
import { join } from 'node:path';
import type { Job } from '../activities/stages/job.js';
import { decoyRow } from '../activities/stages/neighbors.js';
import { NeighborTable } from '../core/neighbor-table.js';
import type { FragmentationTree } from '../core/trees/tree.js';
import { readLines, writeLines } from '../storage/files.js';
import { FILES, type Manifest } from '../storage/manifest.js';
import { condensedIndex, MatrixFile, pairCount } from '../storage/matrix-file.js';
import type { Run } from '../storage/run-reader.js';
import { similaritiesOf } from '../storage/similarities.js';
import { HIT_COLUMNS, INEXACT_PAIR_COLUMNS, NEIGHBOR_COLUMNS, type NeighborRow } from '../storage/tables.js';
import { tableLines } from '../storage/tsv.js';
import type { FolderCollector } from './collector.js';
import { addReusedNeighbors, copyReusedScores } from './reused-pairs.js';
import type { WorkFolder } from './work-folder.js';
import type { WrittenCompounds } from './write-compounds.js';

export interface PairSources extends Pick<WrittenCompounds, 'compounds' | 'byRank'> {
  job: Job;
  folder: WorkFolder;
  collector: FolderCollector;
  /** The run that holds the pairs of two reused compounds. */
  reused?: Run;
}

type Counts = Partial<Manifest['counts']>;
type Pair = [number, number];

/** The summary counts the queries whose best hit has at most this q-value. */
export const SIGNIFICANT_Q = 0.05;

async function completeMatrix(
  { folder, collector, compounds, reused }: PairSources,
  matrix: MatrixFile,
): Promise<Pair[]> {
  const copied = reused ? await copyReusedScores(reused, compounds, matrix) : [];
  await matrix.sync();
  const inexact = [...collector.inexact, ...copied].sort(([a, b], [c, d]) => a - c || b - d);
  const rows = inexact.map(([a, b]) => ({ a, b, idA: compounds[a].id, idB: compounds[b].id }));
  await writeLines(join(folder.staging, FILES.inexactPairs), tableLines(INEXACT_PAIR_COLUMNS, rows));
  return inexact;
}

/** A fingerprint is a whole row of the matrix, so no tile could rank by it. */
async function rankByFingerprints(
  { job, folder, compounds }: PairSources,
  matrix: MatrixFile,
  inexact: Pair[],
): Promise<NeighborTable> {
  const trees: FragmentationTree[] = [];
  for await (const line of readLines(join(folder.staging, FILES.trees)))
    trees.push(JSON.parse(line) as FragmentationTree);
  const similarityOf = await similaritiesOf(trees, matrix, job.settings);
  const inexactCells = new Set(inexact.map(([a, b]) => condensedIndex(matrix.size, a, b)));
  const table = new NeighborTable(job.entryCount, job.settings.neighbors);
  for (let a = 0; a < matrix.size; a++) {
    matrix.readRow(a).forEach((score, offset) => {
      const b = a + 1 + offset;
      const exact = !inexactCells.has(condensedIndex(matrix.size, a, b));
      const comparison = { score, similarity: similarityOf(a, b, score), exact };
      table.offer(compounds[a].idRank, compounds[b].idRank, comparison);
      table.offer(compounds[b].idRank, compounds[a].idRank, comparison);
    });
  }
  return table;
}

async function writeNeighbors({ folder, compounds, byRank }: PairSources, table: NeighborTable): Promise<Counts> {
  // Mutual neighbours have two rows, and are one pair.
  const inexact = new Set<string>();
  function* rows(): Generator<NeighborRow> {
    for (const { id, idRank } of compounds) {
      for (const [i, entry] of table.entries(idRank).entries()) {
        if (!entry.exact) inexact.add([idRank, entry.neighbor].sort().join());
        yield { ...entry, id, neighbor: byRank[entry.neighbor].id, rank: i + 1 };
      }
    }
  }
  await writeLines(join(folder.staging, FILES.neighbors), tableLines(NEIGHBOR_COLUMNS, rows()));
  return { pairs: pairCount(compounds.length), inexactPairs: inexact.size };
}

async function writeHits({ job, folder, collector, compounds, byRank }: PairSources): Promise<Counts> {
  const { qValues } = await import('../core/similarity/q-values.js');
  const targets = compounds.map(({ idRank }) => collector.neighbors.entries(idRank));
  const decoys = compounds.map(({ idRank }) => collector.neighbors.entries(decoyRow(job, idRank)));
  const [targetHits, decoyHits] = [targets, decoys].map((lists) =>
    lists.map((hits) => hits.map((hit) => hit.similarity)),
  );
  const q = qValues(targetHits, decoyHits);
  const rows = targets.flatMap((hits, query) =>
    hits.map((entry, i) => {
      const { id: hit, name: hitName, formula: hitFormula } = byRank[entry.neighbor];
      return { ...entry, id: compounds[query].id, hit, hitName, hitFormula, rank: i + 1, qValue: q[query][i] };
    }),
  );
  await writeLines(join(folder.staging, FILES.hits), tableLines(HIT_COLUMNS, rows));
  return {
    pairs: compounds.length * byRank.filter(({ role }) => role === 'library').length,
    inexactPairs: rows.filter(({ exact }) => !exact).length,
    significantQueries: rows.filter(({ rank, qValue }) => rank === 1 && qValue <= SIGNIFICANT_Q).length,
  };
}

export async function writePairs(sources: PairSources): Promise<Counts> {
  const { job, folder, collector, compounds, reused } = sources;
  if (job.search) return writeHits(sources);
  if (reused) await addReusedNeighbors(reused, compounds, collector.neighbors);
  if (!job.stages.includes('tiles')) return writeNeighbors(sources, collector.neighbors);

  const matrix = MatrixFile.openForWriting(folder.matrixPath, compounds.length);
  try {
    const inexact = await completeMatrix(sources, matrix);
    const byFingerprint = job.settings.similarity === 'fingerprint';
    const table = byFingerprint ? await rankByFingerprints(sources, matrix, inexact) : collector.neighbors;
    return { ...(await writeNeighbors(sources, table)), inexactPairs: inexact.length };
  } finally {
    matrix.close();
  }
}
