// The Critical Path heuristics of Dührkop et al. 2018.
import { type ColoredGraph, NONE, type Subtree, type TreeSolver } from '../graph.js';
import { GrowingTree } from './growing-tree.js';

/** Smaller gains are rounding errors of the running sums. */
const LEAST_GAIN = 1e-10;

/**
 * Each step finds the heaviest path that leaves the tree through unused colours. Variant 1 adds the whole path and
 * variant 2 its first edge. Variant 3 is variant 2 that also counts, and takes, the gain of moving vertices of the tree
 * under the new one.
 */
export function criticalPath(variant: 1 | 2 | 3): TreeSolver {
  const tree = new GrowingTree(variant === 3);
  const paths = new HeaviestPaths(tree);
  return (graph: ColoredGraph): Subtree => {
    tree.reset(graph);
    paths.reset();
    for (let vertex = paths.bestStart(); vertex !== NONE; vertex = paths.bestStart()) {
      tree.add(vertex);
      if (variant !== 1) continue;
      for (let e = paths.next[vertex]; e !== NONE; e = paths.next[graph.target[e]]) tree.add(graph.target[e], e);
    }
    return tree.toSubtree();
  };
}

/**
 * S[v], the weight of the heaviest path from v through colours that the tree has not used (equation 1).
 *
 * The paper computes all of S again at each step, in O(edges). But S only falls as colours get used, so an old value is
 * an upper bound, and needs refreshing only where that bound would win.
 */
class HeaviestPaths {
  /** The first edge of the path from each vertex, or NONE for the empty path. */
  next = new Int32Array(0);
  private score = new Float64Array(0);
  private refreshedAt = new Int32Array(0);
  private step = 0;

  constructor(private readonly tree: GrowingTree) {}

  reset(): void {
    const { vertexCount, firstEdge, target, weight } = this.tree.graph;
    if (this.next.length < vertexCount) {
      this.next = new Int32Array(2 * vertexCount);
      this.score = new Float64Array(2 * vertexCount);
      this.refreshedAt = new Int32Array(2 * vertexCount);
    }
    const { next, score, refreshedAt } = this;
    for (let u = vertexCount - 1; u > 0; u--) {
      let best = 0;
      let bestEdge = NONE;
      for (let e = firstEdge[u], end = firstEdge[u + 1]; e < end; e++) {
        const path = weight[e] + score[target[e]];
        if (path > best) {
          best = path;
          bestEdge = e;
        }
      }
      score[u] = best;
      next[u] = bestEdge;
      refreshedAt[u] = 0;
    }
    this.step = 0;
  }

  /** The free vertex with the greatest in(v) + out(v) + S[v], or NONE if none gains. Its path is then up to date. */
  bestStart(): number {
    const { free, freeCount, attachGain, rerouteGain } = this.tree;
    const { score } = this;
    let best = LEAST_GAIN;
    let bestVertex = NONE;
    for (let i = 0; i < freeCount; i++) {
      const v = free[i];
      const gain = attachGain[v] + rerouteGain[v];
      if (gain + score[v] <= best) continue;
      this.refresh(v);
      if (gain + score[v] <= best) continue;
      best = gain + score[v];
      bestVertex = v;
    }
    this.step++;
    return bestVertex;
  }

  private refresh(u: number): void {
    const { next, score, refreshedAt } = this;
    if (refreshedAt[u] === this.step || next[u] === NONE) return;
    refreshedAt[u] = this.step;
    const { color, firstEdge, target, weight } = this.tree.graph;
    const { vertexOfColor } = this.tree;

    let best = 0;
    let bestEdge = NONE;
    const successor = target[next[u]];
    if (vertexOfColor[color[successor]] === NONE) {
      this.refresh(successor);
      const path = weight[next[u]] + score[successor];
      if (path === score[u]) return;
      if (path > 0) {
        best = path;
        bestEdge = next[u];
      }
    }
    for (let e = firstEdge[u], end = firstEdge[u + 1]; e < end; e++) {
      const v = target[e];
      if (weight[e] + score[v] <= best || vertexOfColor[color[v]] !== NONE) continue;
      this.refresh(v);
      if (weight[e] + score[v] <= best) continue;
      best = weight[e] + score[v];
      bestEdge = e;
    }
    score[u] = best;
    next[u] = bestEdge;
  }
}
