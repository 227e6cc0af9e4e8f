import { EXACT_SOLVERS } from './exact/solvers.js';
import type { TreeSolver } from './graph.js';
import { createHeuristic } from './heuristics/solvers.js';
import { budgetSteps, type ExactSolverName, type SolverSettings } from './settings.js';
import { withBestParents } from './subtree.js';

/** The solver for the trees that are reported. */
export async function createTreeSolver(settings: SolverSettings): Promise<TreeSolver> {
  const { solver } = settings;
  if (!isExact(solver)) return createHeuristic(solver, settings);
  const solve = await EXACT_SOLVERS[solver](budgetSteps(settings));
  return (graph) => withBestParents(graph, solve(graph));
}

/** The heuristic that ranks all candidates. It keeps its scratch memory, so make one and use it for many graphs. */
export function createPrefilter(settings: SolverSettings): TreeSolver {
  return createHeuristic(settings.prefilter, settings);
}

function isExact(name: string): name is ExactSolverName {
  return name in EXACT_SOLVERS;
}
