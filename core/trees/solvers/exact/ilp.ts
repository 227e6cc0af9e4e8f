import type { IlpSolver } from '../../../ilp/highs.js';
import { type Constraint, type Program, sumAtMost } from '../../../ilp/program.js';
import { type ColoredGraph, edgeCountOf, firstVertexOfColors, type Subtree } from '../graph.js';
import { heavierOf, subtreeOf } from '../subtree.js';
import { type Budget, TOLERANCE } from './budget.js';
import { bundlesOf } from './bundles.js';
import { violatedCuts } from './cuts.js';

// Roughly what HiGHS's units of work cost, per edge of the graph.
const STEPS_PER_ITERATION = 3;
const STEPS_PER_NODE = 500;
/** The root of the search, with its presolve, cuts and heuristics, cannot be cut short and costs this many nodes. */
const NODES_PER_ROOT = 20;

/**
 * Solves the relaxation with cuts, which is often whole already, and otherwise the integer program with those cuts.
 * Past the budget, returns the best tree found, at worst `start`.
 */
export function solveIlp(ilp: IlpSolver, graph: ColoredGraph, start: Subtree, budget: Budget): Subtree {
  const edgeCount = edgeCountOf(graph);
  if (edgeCount === 0) return subtreeOf(graph, [], true);
  const iterationLimit = budget.steps / (STEPS_PER_ITERATION * edgeCount);
  if (iterationLimit < graph.vertexCount) return start;

  const { objective, constraints } = programOf(graph);
  const cuts: Constraint[] = [];
  const separate = (x: Float64Array): Constraint[] => {
    const found = violatedCuts(graph, x);
    cuts.push(...found);
    return found;
  };
  const relaxed = ilp.solveRelaxation({ objective, constraints }, { iterationLimit, separate });
  budget.steps -= relaxed.work * STEPS_PER_ITERATION * edgeCount;
  if (!relaxed.optimal || !relaxed.values) return start;
  if (relaxed.objective <= start.weight + TOLERANCE) return { ...start, exact: true };
  if (relaxed.values.every((x) => Math.abs(x - Math.round(x)) < 1e-9)) return treeOf(graph, relaxed.values, true);

  const nodeLimit = budget.steps / (STEPS_PER_NODE * edgeCount) - NODES_PER_ROOT;
  if (nodeLimit <= 0) return start;
  const { values, optimal } = ilp.solveInteger(
    { objective, constraints: [...constraints, ...cuts] },
    { nodeLimit, start: valuesOf(graph, start) },
  );
  return values ? { ...heavierOf(start, treeOf(graph, values)), exact: optimal } : start;
}

/**
 * The program of Rauf et al. 2013, with x per edge and then y per vertex: y(v) = Σ x(uv), and Σ y ≤ 1 in each colour.
 * Their x(vw) ≤ y(v) is summed over each bundle, which takes fewer rows and is tighter.
 */
function programOf(graph: ColoredGraph): Program {
  const { vertexCount, colorCount, target, weight } = graph;
  const edgeCount = edgeCountOf(graph);
  const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
  const constraints: Constraint[] = [];

  const edgesInto = Array.from({ length: vertexCount }, (): number[] => []);
  for (let e = 0; e < edgeCount; e++) edgesInto[target[e]].push(e);
  for (let v = 1; v < vertexCount; v++) constraints.push({ ...sumAtMost(edgesInto[v], [edgeCount + v]), lower: 0 });

  const firstVertex = firstVertexOfColors(graph);
  for (let c = 1; c < colorCount; c++) {
    constraints.push(sumAtMost(range(edgeCount + firstVertex[c], edgeCount + firstVertex[c + 1]), [], 1));
  }

  const { count, firstOut, firstEdge, source } = bundlesOf(graph);
  for (let b = firstOut[1]; b < count; b++) {
    constraints.push(sumAtMost(range(firstEdge[b], firstEdge[b + 1]), [edgeCount + source[b]]));
  }

  const objective = new Float64Array(edgeCount + vertexCount);
  objective.set(weight.subarray(0, edgeCount));
  return { objective, constraints };
}

function valuesOf(graph: ColoredGraph, tree: Subtree): Float64Array {
  const edgeCount = edgeCountOf(graph);
  const values = new Float64Array(edgeCount + graph.vertexCount);
  for (const edge of tree.edges) values[edge] = values[edgeCount + graph.target[edge]] = 1;
  return values;
}

function treeOf(graph: ColoredGraph, values: Float64Array, exact = false): Subtree {
  const edges = [...values.subarray(0, edgeCountOf(graph)).keys()].filter((edge) => values[edge] > 0.5);
  return subtreeOf(graph, edges, exact);
}
