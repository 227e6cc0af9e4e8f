import { loadIlpSolver } from '../../ilp/highs.js';
import { solveIlp } from './exact/ilp.js';
import type { TreeSolver } from './graph.js';
import { criticalPath } from './heuristics/critical-path.js';
import { removeDanglingSubtrees } from './heuristics/postprocess.js';
import type { SolverSettings } from './settings.js';

/** The solver for the trees that are reported. */
export async function createTreeSolver(settings: SolverSettings): Promise<TreeSolver> {
  const ilp = await loadIlpSolver();
  const heuristic = createPrefilter(settings);
  return (graph) => solveIlp(ilp, graph, heuristic(graph));
}

/** The heuristic that ranks all candidates. It keeps its scratch memory, so make one and use it for many graphs. */
export function createPrefilter(settings: SolverSettings): TreeSolver {
  void settings;
  const heuristic = criticalPath(3);
  return (graph) => removeDanglingSubtrees(graph, heuristic(graph));
}
