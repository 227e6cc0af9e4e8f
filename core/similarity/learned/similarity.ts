import type { CodedTree } from '../formula-code.js';

/** Blends the plain alignment similarity with the overlap of the molecular formulas. */
export function createLearnedSimilarity(
  rows: readonly CodedTree[],
  columns: readonly CodedTree[],
): (row: number, column: number, alignment: number) => number {
  return (row, column, alignment) => {
    const a = rows[row].fragments[0];
    const b = columns[column].fragments[0];
    let shared = 0;
    for (const symbol in a.atoms) if (symbol !== 'H') shared += Math.min(a.atoms[symbol], b.atoms[symbol] ?? 0);
    return 0.6 * alignment + (0.4 * shared) / Math.max(1, a.heavyAtoms + b.heavyAtoms - shared);
  };
}
