import type { FragmentationTree } from '../trees/tree.js';
import type { AlignmentSettings } from './settings.js';

const WEIGHT_PER_NODE = { sparse: 1e-4, classical: 2e-3, ilp: 1e-2 };

/** The product of two trees' weights estimates the CPU seconds of their alignment. */
export function alignmentWeight(tree: FragmentationTree, settings: AlignmentSettings): number {
  return WEIGHT_PER_NODE[settings.aligner] * tree.fragments.length;
}
