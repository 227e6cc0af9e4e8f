// The heuristics of Dührkop et al. 2018 that look at one edge at a time. They go on while any edge fits, negative ones
// too, and leave the rest to post-processing.
import { type ColoredGraph, NONE, sourceOf, type Subtree } from '../graph.js';
import { subtreeOf } from '../subtree.js';
import { GrowingTree } from './growing-tree.js';
import { connectedPart } from './postprocess.js';

/** Takes the edges from heaviest to lightest, each unless its target has a parent or it repeats a colour. */
export function kruskal(graph: ColoredGraph): Subtree {
  const { vertexCount, colorCount, color, firstEdge, target, weight } = graph;
  const vertexOfColor = new Int32Array(colorCount).fill(NONE);
  const hasParent = new Uint8Array(colorCount);
  const fits = (v: number): boolean => vertexOfColor[color[v]] === NONE || vertexOfColor[color[v]] === v;
  const forest: number[] = [];
  const edges = Array.from({ length: firstEdge[vertexCount] }, (_, edge) => edge);
  for (const edge of edges.sort((a, b) => weight[b] - weight[a])) {
    const v = target[edge];
    if (hasParent[color[v]] || !fits(v)) continue;
    const u = sourceOf(graph, edge);
    if (!fits(u)) continue;
    vertexOfColor[color[u]] = u;
    vertexOfColor[color[v]] = v;
    hasParent[color[v]] = 1;
    forest.push(edge);
  }
  // The forest is one tree if the graph is transitive, which ours need not be.
  return connectedPart(graph, forest);
}

/** Grows the tree by its heaviest edge to an unused colour. */
export function prim(graph: ColoredGraph): Subtree {
  return growGreedily(new GrowingTree(false).reset(graph));
}

/** As `prim`, but a vertex also gains what vertices of the tree gain by moving under it. */
export function insertion(graph: ColoredGraph): Subtree {
  return growGreedily(new GrowingTree(true).reset(graph));
}

function growGreedily(tree: GrowingTree): Subtree {
  for (;;) {
    let best = -Infinity;
    let bestVertex = NONE;
    for (const v of tree.free.subarray(0, tree.freeCount)) {
      const gain = tree.attachGain[v] + tree.rerouteGain[v];
      if (gain <= best) continue;
      best = gain;
      bestVertex = v;
    }
    if (bestVertex === NONE) return tree.toSubtree();
    tree.add(bestVertex);
  }
}

/** Follows the heaviest edge to an unused colour down to a dead end, then starts again at the root. */
export function topDown(graph: ColoredGraph): Subtree {
  const { colorCount, color, firstEdge, target, weight } = graph;
  const isUsed = new Uint8Array(colorCount);
  const edges: number[] = [];
  for (let u = 0; ;) {
    let best = NONE;
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      if (!isUsed[color[target[e]]] && (best === NONE || weight[e] > weight[best])) best = e;
    }
    if (best === NONE && u === 0) return subtreeOf(graph, edges);
    u = best === NONE ? 0 : target[best];
    isUsed[color[u]] = 1;
    if (best !== NONE) edges.push(best);
  }
}
