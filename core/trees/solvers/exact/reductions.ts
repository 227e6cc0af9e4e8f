// Rules that delete edges and keep an optimal tree, after White et al. 2015, "Speedy colorful subtrees".
import { type ColoredGraph, edgeCountOf, firstVertexOfColors } from '../graph.js';
import type { Budget } from './budget.js';
import { type Subgraph, subgraphOf } from './subgraph.js';

/** The anchor table takes vertices² numbers: 32 MB here. */
const MOST_ANCHORED_VERTICES = 2000;
const STEPS_PER_EDGE_AND_VERTEX = 0.2;

/**
 * The rules that take O(edges). Delete uv if the root's edge to v is as heavy, or if w(uv) does not make up for the
 * cost of doing without v; then delete what the root no longer reaches.
 */
export function reduceQuickly(graph: ColoredGraph): Subgraph {
  const { vertexCount, firstEdge, target, weight } = graph;
  const fromRoot = weightsFromRoot(graph);
  const worth = new Float64Array(vertexCount);
  const keep = new Uint8Array(edgeCountOf(graph));
  for (let u = vertexCount - 1; u > 0; u--) {
    worth[u] = costOfRemoving(graph, u, worth, fromRoot);
    for (let e = firstEdge[u], end = firstEdge[u + 1]; e < end; e++) {
      if (weight[e] > fromRoot[target[e]] && weight[e] + worth[target[e]] > 0) keep[e] = 1;
    }
  }
  for (let e = 0; e < firstEdge[1]; e++) if (weight[e] + worth[target[e]] > 0) keep[e] = 1;
  return subgraphOf(graph, keep);
}

/**
 * Adds the rules that take O(edges · vertices), and repeats all until nothing changes or a round would take a quarter
 * of the budget.
 */
export function reduceFully(graph: ColoredGraph, budget: Budget): Subgraph {
  let part = reduceQuickly(graph);
  for (let before = Infinity; edgeCountOf(part) < before;) {
    before = edgeCountOf(part);
    const steps = STEPS_PER_EDGE_AND_VERTEX * before * (part.vertexCount + part.colorCount);
    if (part.vertexCount > MOST_ANCHORED_VERTICES || 4 * steps > budget.steps) break;
    budget.steps -= steps;
    part = reduceQuickly(reduceByAnchors(part));
  }
  return part;
}

/**
 * Deletes uv where a tree that holds it surely gains by dropping v (bound, subtree advantage), by hanging v higher up,
 * or by swapping v for another vertex of its colour (slide).
 */
function reduceByAnchors(graph: Subgraph): Subgraph {
  const { vertexCount, color, firstEdge, target, weight } = graph;
  const firstVertex = firstVertexOfColors(graph);
  const anchors = anchorsAbove(graph);
  const below = subtreeBounds(graph);
  const worth = below.map((bound, v) => Math.min(bound, costOfRemoving(graph, v, below, anchors[v])));
  const keep = new Uint8Array(edgeCountOf(graph));
  for (let u = 0; u < vertexCount; u++) {
    const anchor = withOwnEdges(graph, u, anchors[u]);
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      const v = target[e];
      let replacement = 0;
      for (let z = firstVertex[color[v]]; z < firstVertex[color[v] + 1]; z++) {
        if (z !== v) replacement = Math.max(replacement, anchor[z]);
      }
      if (weight[e] >= anchor[v] && weight[e] + worth[v] >= replacement) keep[e] = 1;
    }
  }
  return subgraphOf(graph, keep);
}

/**
 * The most that a tree can lose below v when v is taken out. Each child x is either dropped, which costs w(vx) and at
 * most `worth[x]`, or hung elsewhere with weight `anchor[x]`; and v has one child per colour. Without anchors this is
 * the child bound; the anchors bring in the subtree advantage.
 */
function costOfRemoving(graph: ColoredGraph, v: number, worth: Float64Array, anchor?: Float64Array): number {
  const { color, firstEdge, target, weight } = graph;
  let total = 0;
  let worst = 0;
  for (let e = firstEdge[v], end = firstEdge[v + 1], last = 0; e < end; e++) {
    const x = target[e];
    if (color[x] !== last) {
      last = color[x];
      total += worst;
      worst = 0;
    }
    const loss = weight[e] + (anchor ? Math.min(worth[x], -anchor[x]) : worth[x]);
    if (loss > worst) worst = loss;
  }
  return total + worst;
}

/** U(v): the smaller of the child bound and the colourful forest bound, the heaviest edge below v into each colour. */
function subtreeBounds(graph: ColoredGraph): Float64Array {
  const { vertexCount, colorCount, color, firstEdge, target, weight } = graph;
  const bounds = new Float64Array(vertexCount);
  const heaviest = table(vertexCount, colorCount, 0);
  for (let u = vertexCount - 1; u > 0; u--) {
    const row = heaviest[u];
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      const v = target[e];
      row[color[v]] = Math.max(row[color[v]], weight[e]);
      for (let c = color[v] + 1; c < colorCount; c++) row[c] = Math.max(row[c], heaviest[v][c]);
    }
    const forestBound = row.reduce((sum, edge) => sum + edge, 0);
    bounds[u] = Math.min(forestBound, costOfRemoving(graph, u, bounds));
  }
  return bounds;
}

/** `anchors[v][z]`: the weight at which z can surely hang on a proper ancestor of v, in any tree that holds v. */
function anchorsAbove(graph: ColoredGraph): Float64Array[] {
  const { vertexCount, color, firstEdge, target } = graph;
  const firstVertex = firstVertexOfColors(graph);
  const anchors = table(vertexCount, vertexCount, Infinity);
  anchors[0].fill(-Infinity);
  for (let u = 0; u < vertexCount; u++) {
    const anchor = withOwnEdges(graph, u, anchors[u]);
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      const row = anchors[target[e]];
      for (let z = firstVertex[color[target[e]] + 1]; z < vertexCount; z++) if (anchor[z] < row[z]) row[z] = anchor[z];
    }
  }
  return anchors;
}

/** The weight at which each vertex can surely hang on u or above it. */
function withOwnEdges({ firstEdge, target, weight }: ColoredGraph, u: number, above: Float64Array): Float64Array {
  const anchor = above.slice();
  for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) anchor[target[e]] = Math.max(anchor[target[e]], weight[e]);
  return anchor;
}

function weightsFromRoot(graph: ColoredGraph): Float64Array {
  return withOwnEdges(graph, 0, new Float64Array(graph.vertexCount).fill(-Infinity));
}

function table(rows: number, columns: number, value: number): Float64Array[] {
  return Array.from({ length: rows }, () => new Float64Array(columns).fill(value));
}
