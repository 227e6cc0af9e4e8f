import { type ColoredGraph, edgeCountOf } from '../graph.js';

/**
 * A bundle is all the edges from one vertex into one colour. A tree holds at most one edge of a bundle, and none unless
 * it holds the bundle's source: the constraint that both the ILP and the dual bound are built on.
 */
export interface Bundles {
  count: number;
  source: Int32Array;
  /** The edges of bundle b are `firstEdge[b]` up to `firstEdge[b + 1]`. */
  firstEdge: Int32Array;
  /** The colour that they lead into. */
  color: Int32Array;
  /** The bundles out of u are `firstOut[u]` up to `firstOut[u + 1]`. */
  firstOut: Int32Array;
  /** The bundles into colour c are `into[firstInto[c]]` up to `into[firstInto[c + 1]]`, sorted by source. */
  firstInto: Int32Array;
  into: Int32Array;
}

export function bundlesOf(graph: ColoredGraph): Bundles {
  const { vertexCount, colorCount, target } = graph;
  const most = Math.min(edgeCountOf(graph), vertexCount * colorCount);
  const source = new Int32Array(most);
  const color = new Int32Array(most);
  const firstEdge = new Int32Array(most + 1);
  const firstOut = new Int32Array(vertexCount + 1);
  const firstInto = new Int32Array(colorCount + 1);
  let count = 0;
  for (let u = 0; u < vertexCount; u++) {
    for (let e = graph.firstEdge[u], end = graph.firstEdge[u + 1], last = 0; e < end; e++) {
      if (graph.color[target[e]] === last) continue;
      last = graph.color[target[e]];
      source[count] = u;
      color[count] = last;
      firstEdge[count++] = e;
      firstInto[last]++;
    }
    firstOut[u + 1] = count;
  }
  firstEdge[count] = edgeCountOf(graph);

  const into = new Int32Array(count);
  for (let c = 0; c < colorCount; c++) firstInto[c + 1] += firstInto[c];
  for (let b = count - 1; b >= 0; b--) into[--firstInto[color[b]]] = b;
  return { count, source, firstEdge, color, firstOut, firstInto, into };
}
