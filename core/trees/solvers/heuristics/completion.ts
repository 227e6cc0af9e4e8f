// The heuristics of Rauf et al. 2013, which take the colours in the order of their peaks' intensities.
import { affordableColorCount, bestTreeOfColors } from '../exact/dp.js';
import { type ColoredGraph, edgeBetween, NONE, sourceOf, type Subtree } from '../graph.js';
import { subtreeOf } from '../subtree.js';

/**
 * Solves the `backboneSize` most intense colours exactly, or as many as the budget allows, then inserts the others one
 * by one. Without a backbone this is the paper's insertion heuristic.
 */
export function completeTree(graph: ColoredGraph, backboneSize: number, steps: number): Subtree {
  const colors = colorsByIntensity(graph);
  const affordable = affordableColorCount(graph, colors.slice(0, backboneSize), steps);
  const backbone = bestTreeOfColors(graph, colors.slice(0, affordable));
  if (affordable === colors.length) return backbone;
  const edgeInto = new Map(backbone.edges.map((edge) => [graph.target[edge], edge]));
  const used = new Set(backbone.edges.map((edge) => graph.color[graph.target[edge]]));
  for (const color of colors) {
    if (used.has(color)) continue;
    for (const edge of bestInsertion(graph, edgeInto, color)) edgeInto.set(graph.target[edge], edge);
  }
  return subtreeOf(graph, [...edgeInto.values()]);
}

/** The colours that an edge leads to, most intense first. Without intensities, the heaviest such edge stands in. */
export function colorsByIntensity(graph: ColoredGraph): number[] {
  const { vertexCount, colorCount, color, firstEdge, target, weight } = graph;
  const heaviest = new Float64Array(colorCount).fill(-Infinity);
  for (let e = 0; e < firstEdge[vertexCount]; e++) {
    heaviest[color[target[e]]] = Math.max(heaviest[color[target[e]]], weight[e]);
  }
  const intensity = graph.intensity ?? heaviest;
  return [...heaviest.keys()].filter((c) => heaviest[c] > -Infinity).sort((a, b) => intensity[b] - intensity[a]);
}

/** The edge uv into the colour that gains most, if any fits, and the edges by which v takes over children of u. */
function bestInsertion(graph: ColoredGraph, edgeInto: Map<number, number>, newColor: number): number[] {
  const { color, firstEdge, target, weight } = graph;
  const childEdges = new Map([0, ...edgeInto.keys()].map((u): [number, number[]] => [u, []]));
  for (const edge of edgeInto.values()) childEdges.get(sourceOf(graph, edge))?.push(edge);

  let best = { gain: -Infinity, edges: [] as number[] };
  for (const [u, oldEdges] of childEdges) {
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      if (color[target[e]] !== newColor) continue;
      const option = { gain: weight[e], edges: [e] };
      for (const oldEdge of oldEdges) {
        const newEdge = edgeBetween(graph, target[e], target[oldEdge]);
        if (newEdge === NONE || weight[newEdge] <= weight[oldEdge]) continue;
        option.gain += weight[newEdge] - weight[oldEdge];
        option.edges.push(newEdge);
      }
      if (option.gain > best.gain) best = option;
    }
  }
  return best.edges;
}
