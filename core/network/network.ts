import type { TableEntry } from '../neighbor-table.js';
import type { Comparison } from '../similarity/comparer.js';
import type { NetworkSettings } from './settings.js';

/** Each compound's neighbours, by index, best first. */
export type NeighborLists = readonly (readonly TableEntry[])[];

/** Between the compounds a < b. */
export interface Edge extends Comparison {
  a: number;
  b: number;
}

export interface Network {
  /** Strongest first. */
  edges: Edge[];
  /** Every compound is in one. Largest first, then by first member. */
  components: number[][];
}

class DisjointSets {
  private readonly parents: Int32Array;
  private readonly sizes: Int32Array;

  constructor(count: number) {
    this.parents = Int32Array.from({ length: count }, (_, i) => i);
    this.sizes = new Int32Array(count).fill(1);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  /** Gives the size of the united set. */
  unite(a: number, b: number): number {
    const [small, large] = [this.find(a), this.find(b)].sort((x, y) => this.sizes[x] - this.sizes[y]);
    if (small !== large) {
      this.parents[small] = large;
      this.sizes[large] += this.sizes[small];
    }
    return this.sizes[large];
  }
}

function mutualEdges(neighbors: NeighborLists, { minSimilarity, topK }: NetworkSettings): Edge[] {
  const best = neighbors.map((list) => list.slice(0, topK));
  const isMutual = (a: number, b: number): boolean => best[b].some(({ neighbor }) => neighbor === a);
  return best.flatMap((list, a) =>
    list
      .filter(({ neighbor: b, similarity }) => a < b && similarity >= minSimilarity && isMutual(a, b))
      .map(({ neighbor: b, score, similarity, exact }) => ({ a, b, score, similarity, exact })),
  );
}

function componentsOf(count: number, edges: Edge[]): number[][] {
  const sets = new DisjointSets(count);
  for (const { a, b } of edges) sets.unite(a, b);
  const members = new Map<number, number[]>();
  for (let compound = 0; compound < count; compound++) {
    const root = sets.find(compound);
    if (!members.has(root)) members.set(root, []);
    members.get(root)!.push(compound);
  }
  return [...members.values()].sort((x, y) => y.length - x.length);
}

/**
 * A molecular network. A component that is too large loses its weakest edge, again and again. So an edge survives
 * just if it and the stronger ones do not make its component too large, which one pass from the strongest decides.
 */
export function buildNetwork(neighbors: NeighborLists, settings: NetworkSettings): Network {
  const limit = settings.maxComponentSize || Infinity;
  const grown = new DisjointSets(neighbors.length);
  const edges = mutualEdges(neighbors, settings)
    .sort((x, y) => y.similarity - x.similarity || x.a - y.a || x.b - y.b)
    .filter(({ a, b }) => grown.unite(a, b) <= limit);
  return { edges, components: componentsOf(neighbors.length, edges) };
}
