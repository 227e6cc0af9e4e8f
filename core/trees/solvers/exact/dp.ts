import { type ColoredGraph, NONE, type Subtree } from '../graph.js';
import { subtreeOf } from '../subtree.js';

/** 128 MB of tables. */
const MOST_CELLS = 2 ** 24;
const STEPS_PER_SPLIT = 0.1;
const STEPS_PER_EDGE_AND_SET = 0.4;

/**
 * The heaviest subtree that uses only the given colours, by the Dreyfus-Wagner recurrence (Böcker and Rasche 2008).
 *
 * W(v, S) is the heaviest tree under v with colours from S. It is the best of: nothing; an edge vx and W(x, S) without
 * x's colour; and W(v, S₁) + W(v, S₂) over the splits of S. Edges lead to higher colours, so with the highest colour as
 * bit 0, a vertex at bit i needs only the sets below 2^i: 3^i steps and 2^i cells.
 */
export function bestTreeOfColors(graph: ColoredGraph, colors: number[]): Subtree {
  const { vertexCount, color, firstEdge, target, weight } = graph;
  const bitOfColor = bitsOf(graph, colors);
  const tables = new Array<Float64Array>(vertexCount);

  /** The value of spending all of `set` on one edge and the tree under it. */
  const viaEdge = (edge: number, set: number): number => {
    const bit = bitOfColor[color[target[edge]]];
    return bit !== NONE && (set >> bit) & 1 ? weight[edge] + tables[target[edge]][set & ((1 << bit) - 1)] : -Infinity;
  };

  for (let v = vertexCount - 1; v >= 0; v--) {
    if (bitOfColor[color[v]] === NONE) continue;
    const table = (tables[v] = new Float64Array(1 << bitOfColor[color[v]]));
    for (let e = firstEdge[v]; e < firstEdge[v + 1]; e++) {
      if (bitOfColor[color[target[e]]] === NONE) continue;
      for (let set = 1; set < table.length; set++) table[set] = Math.max(table[set], viaEdge(e, set));
    }
    mergeSplits(table);
  }

  const edges: number[] = [];
  const trace = (v: number, set: number): void => {
    const table = tables[v];
    if (table[set] === 0) return;
    for (let e = firstEdge[v]; e < firstEdge[v + 1]; e++) {
      if (viaEdge(e, set) !== table[set]) continue;
      edges.push(e);
      return trace(target[e], set & (tables[target[e]].length - 1));
    }
    let part = (set - 1) & set;
    while (table[part] + table[set ^ part] !== table[set]) part = (part - 1) & set;
    trace(v, part);
    trace(v, set ^ part);
  };
  trace(0, tables[0].length - 1);
  return subtreeOf(graph, edges);
}

/** How many of the colours, from the first on, `bestTreeOfColors` can take within so many steps and its memory. */
export function affordableColorCount(graph: ColoredGraph, colors: number[], allowedSteps: number): number {
  const { vertexCount, color, firstEdge } = graph;
  for (let count = 1; count <= colors.length; count++) {
    const bitOfColor = bitsOf(graph, colors.slice(0, count));
    let steps = 0;
    let cells = 0;
    for (let v = 0; v < vertexCount; v++) {
      const bit = bitOfColor[color[v]];
      if (bit === NONE) continue;
      steps += STEPS_PER_SPLIT * 3 ** bit + STEPS_PER_EDGE_AND_SET * 2 ** bit * (firstEdge[v + 1] - firstEdge[v]);
      cells += 2 ** bit;
    }
    if (steps > allowedSteps || cells > MOST_CELLS) return count - 1;
  }
  return colors.length;
}

function bitsOf({ colorCount }: ColoredGraph, colors: number[]): Int32Array {
  const bitOfColor = new Int32Array(colorCount).fill(NONE);
  [0, ...colors].sort((a, b) => b - a).forEach((color, bit) => (bitOfColor[color] = bit));
  return bitOfColor;
}

/** Each split is tried once: `part` never holds the lowest bit of the set. */
function mergeSplits(table: Float64Array): void {
  for (let set = 3; set < table.length; set++) {
    const rest = set & (set - 1);
    let best = table[set];
    for (let part = rest; part > 0; part = (part - 1) & rest) {
      const sum = table[part] + table[set ^ part];
      if (sum > best) best = sum;
    }
    table[set] = best;
  }
}
