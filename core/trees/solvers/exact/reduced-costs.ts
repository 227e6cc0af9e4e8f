import { edgeCountOf, NONE, type Subtree } from '../graph.js';
import { removeDanglingSubtrees } from '../heuristics/postprocess.js';
import { subtreeOf } from '../subtree.js';
import { DualBound } from './dual-bound.js';

/**
 * Marks the edges that a tree within `gap` of the bound may hold.
 *
 * A tree falls short of the bound by at least the slacks of its vertices' bundles: the price of each one that it leaves
 * unused, and for each used one, what its edge is worth less than the best of its colour. These add up along the tree,
 * so one pass up and one pass down give the least shortfall of any tree through each edge.
 */
export function promisingEdges({ graph, bundles, price, income, colorValue }: DualBound, gap: number): Uint8Array {
  const { vertexCount, target, weight } = graph;
  const { firstOut, firstEdge, color } = bundles;
  const slackBelow = new Float64Array(vertexCount);
  const slackOfBundle = price.slice();
  for (let u = vertexCount - 1; u >= 0; u--) {
    for (let b = firstOut[u]; b < firstOut[u + 1]; b++) {
      const toMatch = colorValue[color[b]] + price[b];
      for (let e = firstEdge[b], end = firstEdge[b + 1]; e < end; e++) {
        const slack = toMatch - weight[e] - income[target[e]] + slackBelow[target[e]];
        if (slack < slackOfBundle[b]) slackOfBundle[b] = slack;
      }
      slackBelow[u] += slackOfBundle[b];
    }
  }

  const keep = new Uint8Array(edgeCountOf(graph));
  const slackThrough = new Float64Array(vertexCount).fill(Infinity, 1);
  for (let u = 0; u < vertexCount; u++) {
    if (slackThrough[u] === Infinity) continue;
    for (let b = firstOut[u]; b < firstOut[u + 1]; b++) {
      const elsewhere = slackThrough[u] - slackOfBundle[b];
      const toMatch = colorValue[color[b]] + price[b];
      for (let e = firstEdge[b], end = firstEdge[b + 1]; e < end; e++) {
        const v = target[e];
        const slack = elsewhere + toMatch - weight[e] - income[v] + slackBelow[v];
        if (slack >= gap) continue;
        keep[e] = 1;
        if (slack < slackThrough[v]) slackThrough[v] = slack;
      }
    }
  }
  return keep;
}

/** Colour by colour, takes the vertex with the best edge from the tree plus income, if any gains. */
export function treeAtPrices({ graph, firstVertex, income, valueIfUnused }: DualBound): Subtree {
  const { vertexCount, colorCount, firstEdge, target, weight } = graph;
  const attachEdge = new Int32Array(vertexCount).fill(NONE);
  const offerEdgesOf = (u: number): void => {
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      const v = target[e];
      if (attachEdge[v] === NONE || weight[e] > weight[attachEdge[v]]) attachEdge[v] = e;
    }
  };
  const edges: number[] = [];
  offerEdgesOf(0);
  for (let c = 1; c < colorCount; c++) {
    let best = valueIfUnused[c];
    let chosen = NONE;
    for (let v = firstVertex[c]; v < firstVertex[c + 1]; v++) {
      if (attachEdge[v] === NONE || weight[attachEdge[v]] + income[v] <= best) continue;
      best = weight[attachEdge[v]] + income[v];
      chosen = v;
    }
    if (chosen === NONE) continue;
    edges.push(attachEdge[chosen]);
    offerEdgesOf(chosen);
  }
  return removeDanglingSubtrees(graph, subtreeOf(graph, edges));
}
