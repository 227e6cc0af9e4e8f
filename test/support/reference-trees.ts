import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { FragmentationTree } from '../../core/trees/tree.js';
import { sharedPath } from './shared.js';

const lines = (bytes: Buffer) => bytes.toString().trim().split('\n');

export const referenceTreesPath = (set: string) => sharedPath('data', 'trees', `${set}.trees.jsonl`);

export const readTrees = (path: string): FragmentationTree[] =>
  lines(readFileSync(path)).map((line) => JSON.parse(line));

/** A set's trees, and the baseline's score of each listed pair. */
export function referenceScores(set: string) {
  const trees = readTrees(referenceTreesPath(set));
  const index = new Map(trees.map((tree, i) => [tree.id, i]));
  const file = `${set}${set === 'library-1000' ? '.first-200' : ''}.scores.tsv.gz`;
  const rows = lines(gunzipSync(readFileSync(sharedPath('data', 'trees', file)))).map((line) => line.split('\t'));
  const pairs = rows.slice(1).map(([a, b, score]) => ({ a: index.get(a)!, b: index.get(b)!, score: Number(score) }));
  return { trees, pairs };
}
