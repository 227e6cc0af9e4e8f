import { edgeCountOf, NONE, type Subtree } from '../graph.js';
import { type Budget, TOLERANCE } from './budget.js';
import { DualBound } from './dual-bound.js';
import { promisingEdges, treeAtPrices } from './reduced-costs.js';
import { inWholeGraph, type Subgraph, subgraphOf } from './subgraph.js';

/** A round is two sweeps, a rounding and a look at the edges. */
const STEPS_PER_ROUND = { fixed: 2000, perEdge: 10 };
/** Copying the graph pays once no more than this share of its edges is left. */
const SHRINK_AT = 0.8;
/** Branching pays once a round closes less than this share of the gap. */
const STALL_AT = 0.03;

export interface SearchResult {
  /** In the whole graph. */
  best: Subtree;
  /** If the budget ran out: a subgraph that holds every heavier tree. */
  unsettled?: Subgraph;
}

/**
 * Depth-first branch and bound. Each subproblem tightens its dual bound, rounds the prices to a tree, and drops the
 * edges that the gap rules out, while that helps. Then a vertex is required in one branch and banned in the other.
 *
 * @param start a tree of the whole graph to beat
 */
export function search(graph: Subgraph, start: Subtree, budget: Budget): SearchResult {
  let best = start;
  const gapOf = (bound: DualBound): number => bound.value - best.weight - TOLERANCE;

  /** What is left of a subproblem when its bound stalls or the budget ends; nothing if it holds no heavier tree. */
  const narrow = (bound: DualBound): DualBound | undefined => {
    for (let before = Infinity; ;) {
      const edgeCount = edgeCountOf(bound.graph);
      budget.steps -= STEPS_PER_ROUND.fixed + STEPS_PER_ROUND.perEdge * edgeCount;
      for (let sweep = 0; sweep < 2; sweep++) {
        bound.tighten();
        if (gapOf(bound) <= 0) return undefined;
      }
      const tree = treeAtPrices(bound);
      if (tree.weight > best.weight + TOLERANCE) best = inWholeGraph(bound.graph, tree);
      const gap = gapOf(bound);
      if (gap <= 0) return undefined;
      if (budget.steps < 0) return bound;

      const keep = promisingEdges(bound, gap);
      const stalled = before - bound.value < STALL_AT * gap;
      before = bound.value;
      if (countOf(keep) < SHRINK_AT * edgeCount) bound = bound.restrictedTo(keep);
      else if (stalled) return bound;
    }
  };

  const root = narrow(new DualBound(graph));
  if (!root) return { best };
  const open = branch(root, gapOf(root));
  for (let next = open.pop(); next; next = open.pop()) {
    if (budget.steps < 0) return { best, unsettled: subgraphOf(root.graph, promisingEdges(root, gapOf(root))) };
    const rest = narrow(next);
    if (rest) open.push(...branch(rest, gapOf(rest)));
  }
  return { best };
}

/** None if every vertex is required: the one tree that is left has been tried. */
function branch(bound: DualBound, gap: number): DualBound[] {
  const vertex = mostContestedVertex(bound, gap);
  if (vertex === NONE) return [];
  const { color, target } = bound.graph;
  const withVertex = promisingEdges(bound, gap);
  const withoutVertex = withVertex.slice();
  for (let e = 0; e < withVertex.length; e++) {
    if (target[e] === vertex) withoutVertex[e] = 0;
    else if (color[target[e]] === color[vertex]) withVertex[e] = 0;
  }
  const required = bound.valueIfUnused.with(color[vertex], -Infinity);
  return [bound.restrictedTo(withoutVertex), bound.restrictedTo(withVertex, required)];
}

/** Much hangs on a vertex with a high income, and a small margin shows that the bound has it both ways. */
function mostContestedVertex({ graph, valueIfUnused, income, margin }: DualBound, gap: number): number {
  let best = -Infinity;
  let vertex = NONE;
  for (let v = 1; v < graph.vertexCount; v++) {
    const contest = income[v] / (margin[v] + STALL_AT * gap);
    if (valueIfUnused[graph.color[v]] < 0 || contest <= best) continue;
    best = contest;
    vertex = v;
  }
  return vertex;
}

function countOf(marks: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < marks.length; i++) count += marks[i];
  return count;
}
