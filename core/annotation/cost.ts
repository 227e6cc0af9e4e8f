import { parseFormula } from '../chemistry/formula.js';
import type { FragmentationTree } from '../trees/tree.js';
import type { AnnotationSettings } from './settings.js';

/** A rough guess for sizing shards, from the tree alone. */
export function estimateAnnotationSeconds(tree: FragmentationTree, settings: AnnotationSettings): number {
  const carbons = parseFormula(tree.molecularFormula).C ?? 1;
  return Math.min(0.005 + 1e-4 * carbons * tree.fragments.length, settings.annotationBudget * 0.02);
}
