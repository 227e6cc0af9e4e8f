import type { ColoredGraph, Subtree, TreeSolver } from '../graph.js';
import { budgetSteps, type HeuristicName, type SolverSettings } from '../settings.js';
import { heavierOf } from '../subtree.js';
import { completeTree } from './completion.js';
import { criticalPath } from './critical-path.js';
import { insertion, kruskal, prim, topDown } from './greedy.js';
import { removeDanglingEdges, removeDanglingSubtrees } from './postprocess.js';

const POSTPROCESSING: Record<SolverSettings['postprocess'], (graph: ColoredGraph, tree: Subtree) => Subtree> = {
  rds: removeDanglingSubtrees,
  rde: removeDanglingEdges,
  none: (_, tree) => tree,
};

const HEURISTICS: Record<Exclude<HeuristicName, 'maximum'>, (settings: SolverSettings) => TreeSolver> = {
  kruskal: () => kruskal,
  prim: () => prim,
  insertion: () => insertion,
  'insertion-by-intensity': () => (graph) => completeTree(graph, 0, Infinity),
  'top-down': () => topDown,
  'critical-path-1': () => criticalPath(1),
  'critical-path-2': () => criticalPath(2),
  'critical-path-3': () => criticalPath(3),
  'tree-completion': (settings) => (graph) => completeTree(graph, settings.backboneSize, budgetSteps(settings)),
};

/** With its post-processing. `maximum` runs all the others and takes the heaviest tree. */
export function createHeuristic(name: HeuristicName, settings: SolverSettings): TreeSolver {
  const postprocess = POSTPROCESSING[settings.postprocess];
  const solvers = (name === 'maximum' ? Object.values(HEURISTICS) : [HEURISTICS[name]]).map((make) => make(settings));
  return (graph) => solvers.map((solve) => postprocess(graph, solve(graph))).reduce(heavierOf);
}
