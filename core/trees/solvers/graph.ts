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

/**
 * A caller that has no use for a tree lighter than `cutoff` may say so, and save the proof: if the optimum is that
 * light, any subtree may be returned, with `exact: false`.
 */
export type TreeSolver = (graph: ColoredGraph, cutoff?: number) => Subtree;
