import type { ColoredGraph, Subtree } from './graph.js';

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
