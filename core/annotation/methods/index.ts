import type { AnnotationSettings } from '../settings.js';
import { branchAndBound } from './branch-and-bound.js';
import type { MotifMethod } from './motif.js';
import { randomSeparation } from './random-separation.js';
import { treeDecomposition } from './tree-decomposition.js';

export const MOTIF_METHODS: Readonly<Record<AnnotationSettings['method'], MotifMethod>> = {
  'branch-and-bound': branchAndBound,
  'random-separation': randomSeparation,
  'tree-decomposition': treeDecomposition,
};
