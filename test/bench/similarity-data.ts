// What the similarity and search benchmarks share. They run the built code, which is faster than tsx's.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadFingerprinter } from '../../scripts/similarity/tanimoto.js';
import { fragtree } from '../support/cli.js';
import { readTrees } from '../support/reference-trees.js';
import { tableOf } from '../support/runs.js';
import { sharedPath } from '../support/shared.js';

export const BENCH_FOLDER = process.env.FRAGTREE_BENCH ?? 'out/bench';

/** The library's trees for its stated formulas, or dev.mgf's de novo. They are kept: delete the folder to renew them. */
export async function treesPath(set: 'library' | 'dev') {
  const folder = join(BENCH_FOLDER, set);
  const path = join(folder, 'trees.jsonl');
  if (!existsSync(path)) {
    const input = set === 'dev' ? [sharedPath('data', 'dev.mgf'), '--de-novo'] : [sharedPath('data', 'library.mgf.gz')];
    const { code, stderr } = await fragtree(['trees', ...input, '--threads', '1', '-o', folder]);
    if (code !== 0) throw new Error(stderr);
  }
  return path;
}

/** The trees, and for each its row of the truth table with the structure's fingerprint. */
export async function labelledTrees(set: 'library' | 'dev') {
  const fingerprintOf = await loadFingerprinter();
  const rows = tableOf(readFileSync(sharedPath('data', `${set}.truth.tsv`), 'utf8'));
  const byId = new Map(rows.map((row) => [row.id, row]));
  const trees = readTrees(await treesPath(set));
  const truths = trees.map(({ id }) => ({ ...byId.get(id), fingerprint: fingerprintOf(byId.get(id).smiles) }));
  return { trees, truths, compoundCount: rows.length };
}

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
