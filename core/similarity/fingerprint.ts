import { createAligner } from '../alignment/index.js';
import type { FragmentationTree } from '../trees/tree.js';
import { roundSimilarity } from './comparer.js';
import type { SimilaritySettings } from './settings.js';

/**
 * The measure of Rasche et al. 2012: a tree's fingerprint is its row of s(A,B) / √min(s(A,A), s(B,B)) against all trees,
 * and two trees are as similar as their fingerprints correlate (Pearson). A negative correlation counts as 0.
 * It depends on the whole set, and holds n² numbers. `rawScore` is asked once for each a < b.
 */
export async function fingerprintSimilarities(
  trees: readonly FragmentationTree[],
  rawScore: (a: number, b: number) => number,
  settings: SimilaritySettings,
): Promise<(a: number, b: number) => number> {
  const aligner = await createAligner(trees, settings);
  const selfScores = trees.map((_, tree) => aligner.selfScore(tree));
  const fingerprints = trees.map(() => new Float32Array(trees.length));
  for (let a = 0; a < trees.length; a++) {
    for (let b = a; b < trees.length; b++) {
      const score = a === b ? selfScores[a] : rawScore(a, b);
      const smaller = Math.min(selfScores[a], selfScores[b]);
      fingerprints[a][b] = fingerprints[b][a] = smaller > 0 ? score / Math.sqrt(smaller) : 0;
    }
  }
  fingerprints.forEach(standardize);
  return (a, b) => (a === b ? 1 : roundSimilarity(Math.min(1, Math.max(0, dot(fingerprints[a], fingerprints[b])))));
}

/** To mean 0 and length 1, so that a correlation is a dot product. A constant row correlates with nothing. */
function standardize(values: Float32Array): void {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const length = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  for (let i = 0; i < values.length; i++) values[i] = length > 0 ? (values[i] - mean) / length : 0;
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
