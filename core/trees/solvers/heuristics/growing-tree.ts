import { type ColoredGraph, NONE, type Subtree } from '../graph.js';
import { subtreeOf } from '../subtree.js';

/**
 * A colourful tree that grows a vertex at a time, and knows for every vertex outside it what adding that vertex gains:
 * the in(v) and out(v) of Dührkop et al. 2018. One object serves graph after graph without allocating.
 */
export class GrowingTree {
  graph!: ColoredGraph;
  /** Per colour: its vertex in the tree, or NONE. */
  vertexOfColor = new Int32Array(0);
  /** in(v): the weight of the heaviest edge from the tree to v. For a vertex of the tree, that of its own edge. */
  attachGain = new Float64Array(0);
  /** out(v): what vertices of the tree would gain by moving under v. Zero throughout without rerouting. */
  rerouteGain = new Float64Array(0);
  /** The vertices of unused colours, ascending, are `free[0]` up to `free[freeCount]`. */
  free = new Int32Array(0);
  freeCount = 0;

  private attachEdge = new Int32Array(0);
  // The edges into each vertex, as linked lists: these take one pass to build, where sorting takes two.
  private lastEdgeInto = new Int32Array(0);
  private previousEdgeInto = new Int32Array(0);
  private source = new Int32Array(0);

  /** @param reroutes whether a new vertex takes over the vertices of the tree that it has heavier edges to */
  constructor(private readonly reroutes: boolean) {}

  /** Starts again, with only the root. */
  reset(graph: ColoredGraph): this {
    const { vertexCount, colorCount } = graph;
    this.graph = graph;
    this.reserve(graph);
    this.vertexOfColor.fill(NONE, 0, colorCount);
    for (let v = 0; v < vertexCount; v++) {
      this.attachGain[v] = -Infinity;
      this.rerouteGain[v] = 0;
      this.lastEdgeInto[v] = NONE;
      this.free[v] = v;
    }
    this.freeCount = vertexCount;
    if (this.reroutes) this.linkEdges();
    this.add(0);
    return this;
  }

  /** Attaches a free vertex by its heaviest edge from the tree, or by the given one. */
  add(vertex: number, edge?: number): void {
    const { color, firstEdge, target, weight } = this.graph;
    const { vertexOfColor, attachGain, attachEdge } = this;
    if (edge !== undefined) {
      attachEdge[vertex] = edge;
      attachGain[vertex] = weight[edge];
    }
    vertexOfColor[color[vertex]] = vertex;
    this.dropColor(color[vertex]);
    if (this.reroutes) this.updateRerouteGains(vertex, Infinity, attachGain[vertex]);

    for (let e = firstEdge[vertex], end = firstEdge[vertex + 1]; e < end; e++) {
      const child = target[e];
      if (weight[e] <= attachGain[child]) continue;
      if (vertexOfColor[color[child]] === child) {
        if (!this.reroutes) continue;
        this.updateRerouteGains(child, attachGain[child], weight[e]);
      }
      attachGain[child] = weight[e];
      attachEdge[child] = e;
    }
  }

  toSubtree(): Subtree {
    const edges: number[] = [];
    for (let c = 1; c < this.graph.colorCount; c++) {
      if (this.vertexOfColor[c] !== NONE) edges.push(this.attachEdge[this.vertexOfColor[c]]);
    }
    return subtreeOf(this.graph, edges);
  }

  /** The edge into a vertex of the tree changes its weight, and with that what every other parent could gain. */
  private updateRerouteGains(vertex: number, before: number, after: number): void {
    const { weight } = this.graph;
    const { rerouteGain, previousEdgeInto, source } = this;
    for (let e = this.lastEdgeInto[vertex]; e !== NONE; e = previousEdgeInto[e]) {
      if (weight[e] > after) rerouteGain[source[e]] += weight[e] - after;
      if (weight[e] > before) rerouteGain[source[e]] -= weight[e] - before;
    }
  }

  private dropColor(used: number): void {
    const { color } = this.graph;
    const { free, freeCount } = this;
    let kept = 0;
    for (let i = 0; i < freeCount; i++) if (color[free[i]] !== used) free[kept++] = free[i];
    this.freeCount = kept;
  }

  private linkEdges(): void {
    const { vertexCount, firstEdge, target } = this.graph;
    const { lastEdgeInto, previousEdgeInto, source } = this;
    for (let u = 1; u < vertexCount; u++) {
      for (let e = firstEdge[u], end = firstEdge[u + 1]; e < end; e++) {
        source[e] = u;
        previousEdgeInto[e] = lastEdgeInto[target[e]];
        lastEdgeInto[target[e]] = e;
      }
    }
  }

  private reserve({ vertexCount, colorCount, firstEdge }: ColoredGraph): void {
    if (this.vertexOfColor.length < colorCount) this.vertexOfColor = new Int32Array(2 * colorCount);
    if (this.free.length < vertexCount) {
      this.free = new Int32Array(2 * vertexCount);
      this.attachEdge = new Int32Array(2 * vertexCount);
      this.lastEdgeInto = new Int32Array(2 * vertexCount);
      this.attachGain = new Float64Array(2 * vertexCount);
      this.rerouteGain = new Float64Array(2 * vertexCount);
    }
    if (this.reroutes && this.source.length < firstEdge[vertexCount]) {
      this.source = new Int32Array(2 * firstEdge[vertexCount]);
      this.previousEdgeInto = new Int32Array(2 * firstEdge[vertexCount]);
    }
  }
}
