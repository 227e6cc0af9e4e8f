// The two post-processings of Dührkop et al. 2018, section 3.
import { type ColoredGraph, sourceOf, type Subtree } from '../graph.js';
import { subtreeOf } from '../subtree.js';

/** RDE: removes leaves that hang on a negative edge, until there are none. */
export function removeDanglingEdges(graph: ColoredGraph, tree: Subtree): Subtree {
  const parents = new Set<number>();
  const kept = tree.edges.toReversed().filter((edge) => {
    if (graph.weight[edge] < 0 && !parents.has(graph.target[edge])) return false;
    parents.add(sourceOf(graph, edge));
    return true;
  });
  return subtreeOf(graph, kept);
}

/** RDS: removes every subtree that weighs less than nothing, the edge above it included. */
export function removeDanglingSubtrees(graph: ColoredGraph, tree: Subtree): Subtree {
  const { color, colorCount, target, weight } = graph;
  if (tree.edges.every((edge) => weight[edge] >= 0)) return tree;
  const below = new Array<number>(colorCount).fill(0);
  const gain = (edge: number): number => weight[edge] + below[color[target[edge]]];
  for (const edge of tree.edges.toReversed()) below[color[sourceOf(graph, edge)]] += Math.max(0, gain(edge));
  return connectedPart(
    graph,
    tree.edges.filter((edge) => gain(edge) >= 0),
  );
}

/** The part of a colourful forest that hangs on the root. */
export function connectedPart(graph: ColoredGraph, forest: number[]): Subtree {
  const { color, colorCount, target } = graph;
  const isReached = new Array<boolean>(colorCount).fill(false);
  isReached[0] = true;
  const edges = subtreeOf(graph, forest).edges.filter(
    (edge) => (isReached[color[target[edge]]] = isReached[color[sourceOf(graph, edge)]]),
  );
  return subtreeOf(graph, edges);
}
