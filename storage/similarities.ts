import type { Settings } from '../core/settings.js';
import type { FragmentationTree } from '../core/trees/tree.js';
import { condensedIndex, type MatrixFile, pairCount } from './matrix-file.js';

/** A pair's similarity, given its raw score. Quickest row by row. */
export type SimilarityOf = (a: number, b: number, score: number) => number;

/** Every score by its two indices, from memory. */
export function loadScores(matrix: MatrixFile): (a: number, b: number) => number {
  const { size } = matrix;
  const scores = new Float32Array(pairCount(size));
  for (let a = 0; a + 1 < size; a++) scores.set(matrix.readRow(a), condensedIndex(size, a, a + 1));
  return (a, b) => scores[a < b ? condensedIndex(size, a, b) : condensedIndex(size, b, a)];
}

/** Only raw scores are stored. The similarities follow from them and the trees, as they did during the run. */
export async function similaritiesOf(
  trees: FragmentationTree[],
  matrix: MatrixFile,
  settings: Settings,
): Promise<SimilarityOf> {
  if (settings.similarity === 'fingerprint') {
    const { fingerprintSimilarities } = await import('../core/similarity/fingerprint.js');
    return fingerprintSimilarities(trees, loadScores(matrix), settings);
  }
  const { createComparer } = await import('../core/similarity/comparer.js');
  const comparer = await createComparer(trees, trees, settings);
  return (a, b, score) => comparer.similarity(a, b, score);
}
