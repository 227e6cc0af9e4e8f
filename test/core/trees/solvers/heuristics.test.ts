import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createPrefilter, createTreeSolver } from '../../../../core/trees/solvers/index.js';
import { heuristicName, solverSettings } from '../../../../core/trees/solvers/settings.js';
import { edgesOf, expectColorfulSubtree, graphOf, graphs, optimum } from './graphs.js';

const heuristic = (prefilter, settings = {}) => createPrefilter(solverSettings.parse({ prefilter, ...settings }));
const edgeNames = (graph, tree) => tree.edges.map((edge) => edgesOf(graph)[edge].slice(0, 2).join('')).join(' ');

it.each(heuristicName.options)('%s gives a colourful subtree, which RDE and then RDS improve', (name) => {
  const solvers = ['none', 'rde', 'rds'].map((postprocess) => heuristic(name, { postprocess, backboneSize: 3 }));
  fc.assert(
    fc.property(graphs(7, 3), (graph) => {
      const trees = solvers.map((solve) => solve(graph));
      for (const tree of trees) expectColorfulSubtree(graph, tree);
      expect(trees.some((tree) => tree.exact)).toBe(false);
      const [plain, rde, rds] = trees.map((tree) => tree.weight);
      expect(plain).toBeLessThan(rde + 1e-9);
      expect(rde).toBeLessThan(rds + 1e-9);
      expect(rds).toBeLessThan(optimum(graph) + 1e-9);
    }),
  );
});

/** The paper's definitions, with every quantity computed afresh at each step. */
function growSlowly(graph, { paths = false, reroute = false, wholePath = false }) {
  const { color } = graph;
  const edges = edgesOf(graph);
  const edgeInto = new Map([[0, undefined]]);
  const isFree = (v) => ![...edgeInto.keys()].some((u) => color[u] === color[v]);
  const sum = (path) => path.reduce((total, edge) => total + edge[2], 0);
  const heaviestPath = (v) =>
    edges
      .filter(([u, x]) => u === v && isFree(x))
      .map((edge) => [edge, ...heaviestPath(edge[1])])
      .reduce((a, b) => (sum(b) > sum(a) ? b : a), []);
  for (;;) {
    const options = edges
      .filter(([u, v]) => edgeInto.has(u) && isFree(v))
      .map((edge) => {
        const path = paths ? heaviestPath(edge[1]) : [];
        const moves = edges.filter(([u, x, w]) => reroute && u === edge[1] && w > edgeInto.get(x)?.[2]);
        const gain = edge[2] + sum(path) + sum(moves) - sum(moves.map(([, x]) => edgeInto.get(x)));
        return { gain, edges: [edge, ...moves, ...(wholePath ? path : [])] };
      });
    const [best] = options.sort((a, b) => b.gain - a.gain);
    if (!best || (paths && best.gain <= 0)) return sum([...edgeInto.values()].slice(1));
    for (const edge of best.edges) edgeInto.set(edge[1], edge);
  }
}

it.each([
  ['prim', {}],
  ['insertion', { reroute: true }],
  ['critical-path-1', { paths: true, wholePath: true }],
  ['critical-path-2', { paths: true }],
  ['critical-path-3', { paths: true, reroute: true }],
])('%s equals its definition', (name, rules) => {
  const solve = heuristic(name, { postprocess: 'none' });
  fc.assert(
    fc.property(graphs(7, 3, fc.constant(false)), (graph) => {
      expect(solve(graph).weight).toBeCloseTo(growSlowly(graph, rules), 9);
    }),
  );
});

describe('Figure 2 of Dührkop et al. 2018', () => {
  // r u v z x y, where v and z share a colour.
  const graph = graphOf([0, 1, 2, 2, 3, 4], '01:2 12:1 24:3 25:2 03:5');

  it.each([
    ['critical-path-1', 8, '01 12 24 25'],
    ['critical-path-2', 7, '01 03'],
    ['exact', 8, '01 12 24 25'],
  ])('%s scores %d', async (solver, weight, edges) => {
    const tree = (await createTreeSolver(solverSettings.parse({ solver })))(graph);
    expect([tree.weight, edgeNames(graph, tree)]).toEqual([weight, edges]);
  });
});

it.each([
  ['kruskal', 'takes a heavy edge far from the root first', [0, 1, 1, 2], '01:3 02:1 03:1 23:9', '02 23'],
  ['prim', 'does not', [0, 1, 1, 2], '01:3 02:1 03:1 23:9', '01 03'],
  ['kruskal', 'drops what it cannot connect', [0, 1, 1, 2, 3], '01:3 04:1 23:9', '04'],
  ['top-down', 'branches only at the root', [0, 1, 2, 2, 3], '01:5 04:1 12:4 13:2 14:3', '01 12 04'],
  ['insertion-by-intensity', 'moves a child under the new vertex', [0, 1, 2], '01:1 02:1 12:5', '01 12'],
])('%s %s', (name, _, colors, edges, expected) => {
  const graph = graphOf(colors, edges);
  expect(edgeNames(graph, heuristic(name, { postprocess: 'none' })(graph))).toBe(expected);
});

it('insertion-by-intensity follows the intensities', () => {
  const graph = graphOf([0, 1, 1, 2], '01:3 02:1 03:1 23:9');
  const solve = heuristic('insertion-by-intensity');
  expect(solve({ ...graph, intensity: [0, 1, 0.5] }).weight).toBe(4);
  expect(solve({ ...graph, intensity: [0, 0.5, 1] }).weight).toBe(10);
});

it.each([
  ['none', '01 12 03 34'],
  ['rde', '01 12'],
  ['rds', ''],
])('post-processing by %s leaves "%s"', (postprocess, expected) => {
  const graph = graphOf([0, 1, 2, 3, 4], '01:-3 12:2 03:-1 34:-1');
  expect(edgeNames(graph, heuristic('prim', { postprocess })(graph))).toBe(expected);
});

it('tree-completion is optimal when the backbone takes every colour', () => {
  const solve = heuristic('tree-completion', { backboneSize: 7 });
  fc.assert(fc.property(graphs(7, 3), (graph) => void expect(solve(graph).weight).toBeCloseTo(optimum(graph), 9)));
});

it('maximum is the best of all the others', () => {
  const others = heuristicName.exclude(['maximum']).options.map((name) => heuristic(name, { backboneSize: 2 }));
  const solve = heuristic('maximum', { backboneSize: 2 });
  fc.assert(
    fc.property(graphs(12, 4), (graph) => {
      expect(solve(graph).weight).toBe(Math.max(...others.map((other) => other(graph).weight)));
    }),
  );
});
