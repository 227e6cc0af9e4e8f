import type { ColoredGraph, Subtree } from '../graph.js';

/** What is left of a graph. Colours keep their numbers. */
export interface Subgraph extends ColoredGraph {
  /** Per edge, its index in the whole graph. */
  wholeEdge: Int32Array;
}

/** The kept edges that the root still reaches, in their old order. Clears `keep` for those that it does not reach. */
export function subgraphOf(graph: ColoredGraph | Subgraph, keep: Uint8Array): Subgraph {
  const { firstEdge, target, weight } = graph;
  const newVertex = new Int32Array(graph.vertexCount).fill(-1, 1);
  let vertexCount = 0;
  let edgeCount = 0;
  for (let u = 0; u < graph.vertexCount; u++) {
    if (newVertex[u] < 0) {
      keep.fill(0, firstEdge[u], firstEdge[u + 1]);
      continue;
    }
    newVertex[u] = vertexCount++;
    for (let e = firstEdge[u], end = firstEdge[u + 1]; e < end; e++) {
      if (!keep[e]) continue;
      newVertex[target[e]] = 0;
      edgeCount++;
    }
  }

  const part: Subgraph = {
    vertexCount,
    colorCount: graph.colorCount,
    color: new Int32Array(vertexCount),
    firstEdge: new Int32Array(vertexCount + 1),
    target: new Int32Array(edgeCount),
    weight: new Float64Array(edgeCount),
    wholeEdge: new Int32Array(edgeCount),
  };
  const wholeEdge = 'wholeEdge' in graph ? graph.wholeEdge : undefined;
  for (let u = 0, next = 0; u < graph.vertexCount; u++) {
    if (newVertex[u] < 0) continue;
    for (let e = firstEdge[u], end = firstEdge[u + 1]; e < end; e++) {
      if (!keep[e]) continue;
      part.target[next] = newVertex[target[e]];
      part.weight[next] = weight[e];
      part.wholeEdge[next++] = wholeEdge ? wholeEdge[e] : e;
    }
    part.color[newVertex[u]] = graph.color[u];
    part.firstEdge[newVertex[u] + 1] = next;
  }
  return part;
}

/** A tree of a subgraph, as a tree of the whole graph. */
export function inWholeGraph(part: Subgraph, tree: Subtree): Subtree {
  return { ...tree, edges: tree.edges.map((edge) => part.wholeEdge[edge]) };
}
