import { type ColoredGraph, firstVertexOfColors, NONE, type Subtree } from '../graph.js';
import { bestEdgeInto, subtreeOf } from '../subtree.js';
import type { Budget } from './budget.js';

/**
 * Tries every colourful set of vertices, each vertex under its best parent in the set (Böcker and Rasche 2008). As in
 * Rauf et al. 2013, a colour is left out only where none of its vertices attaches by a positive edge: one that does can
 * join any tree as a leaf. Past the budget, returns the best tree so far.
 */
export function bruteForce(graph: ColoredGraph, budget: Budget): Subtree {
  const { colorCount, weight } = graph;
  const firstVertex = firstVertexOfColors(graph);
  const vertices = [0];
  const edges: number[] = [];
  let best = subtreeOf(graph, []);

  /** Whether all choices for the colours from c on were tried. */
  const choose = (c: number, total: number): boolean => {
    if (total > best.weight) best = subtreeOf(graph, [...edges]);
    if (c === colorCount) return true;
    if (--budget.steps < 0) return false;
    let mayLeaveOut = true;
    for (let v = firstVertex[c]; v < firstVertex[c + 1]; v++) {
      budget.steps -= vertices.length;
      const edge = bestEdgeInto(graph, v, vertices);
      if (edge === NONE) continue;
      if (weight[edge] > 0) mayLeaveOut = false;
      vertices.push(v);
      edges.push(edge);
      if (!choose(c + 1, total + weight[edge])) return false;
      vertices.pop();
      edges.pop();
    }
    return !mayLeaveOut || choose(c + 1, total);
  };

  const exact = choose(1, 0);
  return { ...best, exact };
}
