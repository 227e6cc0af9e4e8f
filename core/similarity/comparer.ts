import { createAligner } from '../alignment/index.js';
import type { FragmentationTree } from '../trees/tree.js';
import { createTreeCoder } from './formula-code.js';
import { createLearnedSimilarity } from './learned/similarity.js';
import type { SimilaritySettings } from './settings.js';

export interface Comparison {
  /** The raw alignment score, as float32 holds it. */
  score: number;
  /** 0 to 1, rounded to six decimals. */
  similarity: number;
  /** Whether the score is proven optimal. */
  exact: boolean;
}

/** Compares trees of two lists. It keeps state for the last row, so go row by row. */
export interface Comparer {
  /** The next call overwrites the result. */
  compare(row: number, column: number): Comparison;
  /** For a score that is already known. It never falls when the score rises. */
  similarity(row: number, column: number, score: number): number;
}

/** Tables hold six decimals, and a run that is read back must rank as it did when it was computed. */
export const roundSimilarity = (similarity: number): number => Math.round(similarity * 1e6) / 1e6;

/** The fingerprint measure needs the whole matrix, so here it gives the plain alignment similarity. */
export async function createComparer(
  rows: readonly FragmentationTree[],
  columns: readonly FragmentationTree[],
  settings: SimilaritySettings,
): Promise<Comparer> {
  const trees = rows === columns ? rows : [...rows, ...columns];
  const firstColumn = trees.length - columns.length;
  const aligner = await createAligner(trees, settings);
  const selfScores = Float64Array.from(trees, (_, tree) => aligner.selfScore(tree));
  const code = createTreeCoder();
  const learned = settings.similarity === 'learned' && createLearnedSimilarity(rows.map(code), columns.map(code));
  const result: Comparison = { score: 0, similarity: 0, exact: true };

  function similarity(row: number, column: number, score: number): number {
    // Joins count a loss once for each child, so a score can pass the self scores.
    const plain = score > 0 ? Math.min(1, score / Math.sqrt(selfScores[row] * selfScores[firstColumn + column])) : 0;
    return roundSimilarity(learned ? learned(row, column, plain) : plain);
  }

  function compare(row: number, column: number): Comparison {
    result.score = Math.fround(aligner.score(row, firstColumn + column));
    result.exact = aligner.lastExact;
    result.similarity = similarity(row, column, result.score);
    return result;
  }

  return { compare, similarity };
}
