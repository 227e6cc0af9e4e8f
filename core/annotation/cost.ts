import { parseFormula } from '../chemistry/formula.js';
import type { FragmentationTree } from '../trees/tree.js';
import { withoutHydrogen } from './graph.js';
import { sum } from './methods/motif.js';
import type { AnnotationSettings } from './settings.js';

// Fitted to 1,000 MassBank trees. Bushy and ring-rich molecules take many times as long, but a tree cannot show that.
const SECONDS_PER_FRAGMENT = 3e-4;
const SECONDS_PER_SQUARED_SIZE = 1.2e-7;
const SECONDS_PER_MILLION_STEPS = 0.04;

const SLOWDOWN: Readonly<Record<AnnotationSettings['method'], number>> = {
  'branch-and-bound': 1,
  'tree-decomposition': 5,
  'random-separation': 20,
};

/** A rough guess of the CPU time, for sizing shards. */
export function estimateAnnotationSeconds(tree: FragmentationTree, settings: AnnotationSettings): number {
  const fragments = tree.fragments.length;
  const heavyAtoms = sum(Object.values(withoutHydrogen(parseFormula(tree.molecularFormula))));
  const search = settings.fragmentation === 'multistep' ? SECONDS_PER_SQUARED_SIZE * (heavyAtoms * fragments) ** 2 : 0;
  const seconds = (SECONDS_PER_FRAGMENT * fragments + search) * SLOWDOWN[settings.method];
  return Math.min(seconds, SECONDS_PER_MILLION_STEPS * settings.annotationBudget);
}
