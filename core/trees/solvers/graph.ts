/**
 * An instance of Maximum Colorful Subtree: a DAG whose vertices are fragment formulas and whose colours are peaks.
 *
 * Vertex 0 is the root and alone has colour 0. Vertices are sorted by colour, and every edge leads to a higher colour.
 * The edges out of u are `firstEdge[u]` up to `firstEdge[u + 1]`, sorted by target.
 * The arrays may be longer than the counts say, so that a builder can reuse them.
 */
export interface ColoredGraph {
  vertexCount: number;
  colorCount: number;
  color: Int32Array;
  firstEdge: Int32Array;
  target: Int32Array;
  weight: Float64Array;
  /** Per colour, its peak's intensity. Only the heuristics of Rauf et al. read it, to order the colours. */
  intensity?: ArrayLike<number>;
}

/** A subtree that holds the root and no colour twice. */
export interface Subtree {
  /** Edge indices, by ascending target. */
  edges: number[];
  weight: number;
  /** Whether no subtree is heavier, by proof. */
  exact: boolean;
}

export type TreeSolver = (graph: ColoredGraph) => Subtree;

/** No vertex, or no edge. */
export const NONE = -1;

export function edgeCountOf({ vertexCount, firstEdge }: ColoredGraph): number {
  return firstEdge[vertexCount];
}

/** The vertices of colour c are `first[c]` up to `first[c + 1]`. */
export function firstVertexOfColors({ vertexCount, colorCount, color }: ColoredGraph): Int32Array {
  const first = new Int32Array(colorCount + 1);
  for (let v = 0; v < vertexCount; v++) first[color[v] + 1]++;
  for (let c = 0; c < colorCount; c++) first[c + 1] += first[c];
  return first;
}

/** The vertex that an edge leaves, by binary search. */
export function sourceOf({ vertexCount, firstEdge }: ColoredGraph, edge: number): number {
  let low = 0;
  for (let high = vertexCount; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (firstEdge[middle] <= edge) low = middle;
    else high = middle;
  }
  return low;
}

/** The edge from u to v, or NONE, by binary search. */
export function edgeBetween({ firstEdge, target }: ColoredGraph, u: number, v: number): number {
  for (let low = firstEdge[u], high = firstEdge[u + 1]; low < high;) {
    const middle = (low + high) >> 1;
    if (target[middle] === v) return middle;
    if (target[middle] < v) low = middle + 1;
    else high = middle;
  }
  return NONE;
}
