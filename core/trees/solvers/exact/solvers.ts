// The exact solvers, each with what it returns when its budget runs out.
import { type IlpSolver, loadIlpSolver } from '../../../ilp/highs.js';
import type { ColoredGraph, Subtree, TreeSolver } from '../graph.js';
import { colorsByIntensity } from '../heuristics/completion.js';
import { criticalPath } from '../heuristics/critical-path.js';
import { removeDanglingSubtrees } from '../heuristics/postprocess.js';
import type { ExactSolverName } from '../settings.js';
import { heavierOf } from '../subtree.js';
import { bruteForce } from './brute-force.js';
import type { Budget } from './budget.js';
import { affordableColorCount, bestTreeOfColors } from './dp.js';
import { solveIlp } from './ilp.js';
import { reduceFully, reduceQuickly } from './reductions.js';
import { search } from './search.js';
import { inWholeGraph } from './subgraph.js';

/** Of the budget. The search is the faster on large graphs; the ILP wins on small ones with a weak relaxation. */
const SEARCH_SHARE = 0.75;

const criticalPath3 = criticalPath(3);
const firstGuess = (graph: ColoredGraph): Subtree => removeDanglingSubtrees(graph, criticalPath3(graph));

export const EXACT_SOLVERS: Record<ExactSolverName, (steps: number) => TreeSolver | Promise<TreeSolver>> = {
  /** Reductions, then the search, then the ILP for what the search leaves. */
  async exact(steps) {
    const ilp = await loadIlpSolver();
    return (graph) => {
      const reduced = reduceQuickly(graph);
      const start = inWholeGraph(reduced, firstGuess(reduced));
      const { best, unsettled } = search(reduced, start, { steps: SEARCH_SHARE * steps });
      if (!unsettled) return { ...best, exact: true };
      const rest = reduceAndSolveIlp(ilp, unsettled, { steps: (1 - SEARCH_SHARE) * steps });
      return { ...heavierOf(best, rest), exact: rest.exact };
    };
  },

  async ilp(steps) {
    const ilp = await loadIlpSolver();
    return (graph) => reduceAndSolveIlp(ilp, graph, { steps });
  },

  dp: (steps) => (graph) => {
    const colors = colorsByIntensity(graph);
    if (affordableColorCount(graph, colors, steps) < colors.length) return firstGuess(graph);
    return { ...bestTreeOfColors(graph, colors), exact: true };
  },

  'brute-force': (steps) => (graph) => {
    const tree = bruteForce(graph, { steps });
    return tree.exact ? tree : heavierOf(tree, firstGuess(graph));
  },
};

function reduceAndSolveIlp(ilp: IlpSolver, graph: ColoredGraph, budget: Budget): Subtree {
  const reduced = reduceFully(graph, budget);
  return inWholeGraph(reduced, solveIlp(ilp, reduced, firstGuess(reduced), budget));
}
