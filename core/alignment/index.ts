import type { FragmentationTree } from '../trees/tree.js';
import { alignClassically, classicalSteps } from './classical.js';
import { type IndexedTree, indexTree } from './indexed-tree.js';
import { alignInKernel, GAVE_UP } from './kernel/kernel.js';
import { MAX_NODES } from './kernel/limits.js';
import { Scoring, UNITS_PER_POINT } from './scoring.js';
import type { AlignmentSettings } from './settings.js';

/** Scores pairs of a fixed list of trees, given by their indices. */
export interface Aligner {
  /** Symmetric, and a function of the two trees and the settings alone. */
  score(a: number, b: number): number;
  /** Whether the last `score` is proven optimal. If not, the pair ran out of its work budget and it is a lower bound. */
  readonly lastExact: boolean;
  /** The score of matching every node with itself. */
  selfScore(a: number): number;
}

const CLASSICAL_STEP_BUDGET = 1e8;

export function createAligner(trees: readonly FragmentationTree[], settings: AlignmentSettings): Promise<Aligner> {
  const scoring = new Scoring(settings);
  const indexed = new Array<IndexedTree | undefined>(trees.length);
  const tree = (i: number): IndexedTree => (indexed[i] ??= indexTree(trees[i], scoring.formulas));
  const aligner = {
    lastExact: true,
    score(a: number, b: number): number {
      if (
        settings.aligner === 'sparse' &&
        settings.gapCost === 0 &&
        Math.max(tree(a).size, tree(b).size) <= MAX_NODES
      ) {
        const units = alignInKernel(tree(b), tree(a), scoring);
        aligner.lastExact = units !== GAVE_UP;
        return Math.max(0, units) / UNITS_PER_POINT;
      }
      aligner.lastExact = classicalSteps(tree(a), tree(b)) <= CLASSICAL_STEP_BUDGET;
      const units = aligner.lastExact ? alignClassically(tree(a), tree(b), scoring) : scoring.offset(tree(a), tree(b));
      return units / UNITS_PER_POINT;
    },
    selfScore: (a: number): number => scoring.self(tree(a)) / UNITS_PER_POINT,
  };
  return Promise.resolve(aligner);
}
