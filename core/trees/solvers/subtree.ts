import { type ColoredGraph, edgeBetween, NONE, type Subtree } from './graph.js';

/** Sorts the edges in place and sums them in that order, so that a tree has one weight whichever solver found it. */
export function subtreeOf({ target, weight }: ColoredGraph, edges: number[], exact = false): Subtree {
  edges.sort((a, b) => target[a] - target[b]);
  let total = 0;
  for (const edge of edges) total += weight[edge];
  return { edges, weight: total, exact };
}

/** The first of equals wins. */
export function heavierOf(a: Subtree, b: Subtree): Subtree {
  return b.weight > a.weight ? b : a;
}

/** The edge by which v hangs best on one of the parents, or NONE. The last of equals wins: it is the smallest loss. */
export function bestEdgeInto(graph: ColoredGraph, v: number, parents: number[]): number {
  let best = NONE;
  for (const u of parents) {
    const edge = edgeBetween(graph, u, v);
    if (edge !== NONE && (best === NONE || graph.weight[edge] >= graph.weight[best])) best = edge;
  }
  return best;
}

/** The same vertices, each on its best edge. Solvers that agree on the vertices then agree on the tree. */
export function withBestParents(graph: ColoredGraph, tree: Subtree): Subtree {
  const vertices = [0];
  const edges = tree.edges.map((edge) => {
    const best = bestEdgeInto(graph, graph.target[edge], vertices);
    vertices.push(graph.target[edge]);
    return best;
  });
  return subtreeOf(graph, edges, tree.exact);
}
