import fc from 'fast-check';
import { expect } from 'vitest';
import { seededRandom } from '../../../../core/random.js';
import type { ColoredGraph, Subtree } from '../../../../core/trees/solvers/graph.js';

type Edge = [source: number, target: number, weight: number];

/** `01:-2 12:5` is an edge from vertex 0 to 1 of weight −2, and one from 1 to 2 of weight 5. */
const parseEdges = (text: string) => text.split(' ').map((edge): Edge => [+edge[0], +edge[1], +edge.slice(3)]);

/** The arrays get rubbish at their ends, as those of a builder that reuses them do. */
export function graphOf(colors: number[], edges: Edge[] | string): ColoredGraph {
  const sorted = (typeof edges === 'string' ? parseEdges(edges) : edges).toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const firstEdge = new Int32Array(colors.length + 1);
  for (const [u] of sorted) firstEdge[u + 1]++;
  for (let u = 0; u < colors.length; u++) firstEdge[u + 1] += firstEdge[u];
  return {
    vertexCount: colors.length,
    colorCount: colors.at(-1) + 1,
    color: Int32Array.from([...colors, colors.at(-1), 0]),
    firstEdge: Int32Array.from([...firstEdge, 0]),
    target: Int32Array.from([...sorted.map((edge) => edge[1]), 1]),
    weight: Float64Array.from([...sorted.map((edge) => edge[2]), 1000]),
  };
}

export function edgesOf({ vertexCount, firstEdge, target, weight }: ColoredGraph): Edge[] {
  const edges: Edge[] = [];
  for (let u = 0; u < vertexCount; u++) {
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) edges.push([u, target[e], weight[e]]);
  }
  return edges;
}

/** Neither transitive nor connected, and with colours that have no vertex. */
export function randomGraph({ seed, colors, perColor, density = 0.7, bias = 0, ties = false }): ColoredGraph {
  const random = seededRandom(seed);
  const color = [0];
  for (let c = 1; c <= colors; c++) {
    const count = random() < 0.1 ? 0 : 1 + Math.floor(random() * perColor);
    color.push(...Array(count).fill(c));
  }
  const edges: Edge[] = [];
  color.forEach((_, u) => {
    for (let v = u + 1; v < color.length; v++) {
      const weight = 10 * random() - 5 + bias;
      if (color[u] < color[v] && random() < density) edges.push([u, v, ties ? Math.round(weight / 2) : weight]);
    }
  });
  return graphOf(color, edges);
}

export const graphs = (maxColors: number, maxPerColor: number, ties = fc.boolean()) =>
  fc
    .record({
      seed: fc.integer(),
      colors: fc.integer({ min: 0, max: maxColors }).map((colors) => maxColors - colors),
      perColor: fc.integer({ min: 1, max: maxPerColor }),
      density: fc.constantFrom(0.3, 0.6, 1),
      bias: fc.constantFrom(-3, -1, 0, 3),
      ties,
    })
    .map(randomGraph);

/** The optimum, by trying every choice of at most one vertex per colour. Each vertex takes its best parent. */
export function optimum(graph: ColoredGraph): number {
  const { vertexCount, color } = graph;
  const weights = Array.from({ length: vertexCount }, () => Array(vertexCount).fill(-Infinity));
  for (const [u, v, weight] of edgesOf(graph)) weights[u][v] = weight;
  const extend = (chosen: number[]) => {
    let best = 0;
    for (let v = chosen.at(-1) + 1; v < vertexCount; v++) {
      const weight = Math.max(...chosen.map((u) => weights[u][v]));
      if (color[v] > color[chosen.at(-1)] && weight > -Infinity) best = Math.max(best, weight + extend([...chosen, v]));
    }
    return best;
  };
  return extend([0]);
}

export function expectColorfulSubtree(graph: ColoredGraph, tree: Subtree) {
  const edges = edgesOf(graph);
  const vertices = [0];
  let total = 0;
  for (const [u, v, weight] of tree.edges.map((edge) => edges[edge])) {
    if (!vertices.includes(u)) expect.fail(`vertex ${v} hangs on ${u}, which is not in the tree`);
    if (graph.color[v] <= graph.color[vertices.at(-1)]) expect.fail(`vertex ${v} repeats a colour or is out of order`);
    vertices.push(v);
    total += weight;
  }
  expect(tree.weight).toBe(total);
}

/**
 * Independent Set as a subtree problem, after Theorem 1 of Rauf et al. 2013: every edge of a random graph pays to be
 * covered by one of its ends, and every end costs 1. Its linear relaxation is weak.
 */
export function coverGraph(seed: number, ends: number, density: number): ColoredGraph {
  const random = seededRandom(seed);
  const edges: Edge[] = [];
  let vertexCount = ends + 1;
  for (let a = 1; a <= ends; a++) {
    edges.push([0, a, -1]);
    for (let b = 1; b < a; b++) if (random() < density) edges.push([a, vertexCount, 2], [b, vertexCount++, 2]);
  }
  return graphOf([...Array(vertexCount).keys()], edges);
}
