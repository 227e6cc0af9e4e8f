import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { reduceFully, reduceQuickly } from '../../../../core/trees/solvers/exact/reductions.js';
import { violatedCuts } from '../../../../core/trees/solvers/exact/cuts.js';
import { DualBound } from '../../../../core/trees/solvers/exact/dual-bound.js';
import { promisingEdges } from '../../../../core/trees/solvers/exact/reduced-costs.js';
import { search } from '../../../../core/trees/solvers/exact/search.js';
import { subgraphOf } from '../../../../core/trees/solvers/exact/subgraph.js';
import { edgeCountOf } from '../../../../core/trees/solvers/graph.js';
import { createPrefilter, createTreeSolver } from '../../../../core/trees/solvers/index.js';
import { exactSolverName, solverSettings } from '../../../../core/trees/solvers/settings.js';
import { coverGraph, edgesOf, expectColorfulSubtree, graphOf, graphs, optimum, randomGraph } from './graphs.js';

const solverOf = (settings) => createTreeSolver(solverSettings.parse(settings));
const unreduced = (graph) => subgraphOf(graph, new Uint8Array(edgeCountOf(graph)).fill(1));
const EMPTY = { edges: [], weight: 0, exact: false };

describe.each(exactSolverName.options)('%s', (solver) => {
  it('finds and proves the optimum', async () => {
    const solve = await solverOf({ solver });
    fc.assert(
      fc.property(graphs(8, 3), (graph) => {
        const tree = solve(graph);
        expectColorfulSubtree(graph, tree);
        expect(tree.exact).toBe(true);
        expect(tree.weight).toBeCloseTo(optimum(graph), 6);
      }),
      { numRuns: solver === 'ilp' ? 100 : 300 },
    );
  });

  it('proves that a lone root is optimal', async () => {
    expect((await solverOf({ solver }))(graphOf([0], []))).toEqual({ ...EMPTY, exact: true });
  });

  it('hangs a vertex on the nearest of equally good parents', async () => {
    const graph = graphOf([0, 1, 2, 3], '01:1 02:1 03:2 13:2 23:2');
    expect((await solverOf({ solver }))(graph).edges).toEqual([0, 1, 4]);
  });

  it('returns a good tree, unproven, past its budget', async () => {
    const graph = randomGraph({ seed: 1, colors: 30, perColor: 8, density: 0.3, bias: -3 });
    const tree = (await solverOf({ solver, solverBudget: 0.01 }))(graph);
    expectColorfulSubtree(graph, tree);
    expect(tree.exact).toBe(false);
    expect(tree.weight).toBeGreaterThan(0.9 * createPrefilter(solverSettings.parse({}))(graph).weight);
  });
});

describe('the default solver', () => {
  it('equals the dynamic programme on graphs that need branching', async () => {
    const [solve, dp] = await Promise.all([solverOf({}), solverOf({ solver: 'dp' })]);
    fc.assert(
      fc.property(graphs(10, 10), (graph) => void expect(solve(graph).weight).toBeCloseTo(dp(graph).weight, 6)),
    );
  });

  it('equals the ILP where the relaxation is weak, on more colours than a bit set holds', async () => {
    const [solve, ilp] = await Promise.all([solverOf({}), solverOf({ solver: 'ilp' })]);
    for (const seed of [1, 2, 3]) {
      const graph = coverGraph(seed, 40, 0.07);
      expect(graph.colorCount).toBeGreaterThan(64);
      expect(solve(graph)).toMatchObject({ weight: ilp(graph).weight, exact: true });
    }
  });

  it('hands over to the ILP when the search runs out of budget', async () => {
    const graph = coverGraph(2, 120, 0.025);
    expect(search(reduceQuickly(graph), EMPTY, { steps: 20e6 }).unsettled).toBeDefined();
    const [solve, ilp] = await Promise.all([solverOf({ solverBudget: 20 }), solverOf({ solver: 'ilp' })]);
    const tree = solve(graph);
    expectColorfulSubtree(graph, tree);
    expect(tree).toMatchObject({ weight: ilp(graph).weight, exact: true });
  });

  it('gives the same tree whatever it solved before', async () => {
    const solve = await solverOf({});
    fc.assert(
      fc.property(graphs(12, 4), graphs(20, 6), (graph, other) => {
        const first = solve(graph);
        solve(other);
        expect(solve(graph)).toEqual(first);
      }),
      { numRuns: 30 },
    );
  });
});

describe('the search', () => {
  it('needs neither reductions nor a first guess', () => {
    fc.assert(
      fc.property(graphs(8, 3), (graph) => {
        expect(search(unreduced(graph), EMPTY, { steps: Infinity }).best.weight).toBeCloseTo(optimum(graph), 6);
      }),
    );
  });

  it('leaves every heavier tree in the unsettled subgraph when it stops early', async () => {
    const dp = await solverOf({ solver: 'dp' });
    let improved = 0;
    fc.assert(
      fc.property(graphs(9, 8), fc.integer({ min: 0, max: 30_000 }), (graph, steps) => {
        const { best, unsettled } = search(unreduced(graph), EMPTY, { steps });
        const rest = unsettled ? dp(unsettled).weight : 0;
        if (rest > best.weight) improved++;
        expect(Math.max(best.weight, rest)).toBeCloseTo(dp(graph).weight, 6);
      }),
    );
    expect(improved).toBeGreaterThan(0);
  });
});

it('the dual bound falls, stays above the optimum and rules out no optimal tree', () => {
  fc.assert(
    fc.property(graphs(7, 3), (graph) => {
      const best = optimum(graph);
      const bound = new DualBound(unreduced(graph));
      for (let sweep = 0; sweep < 6; sweep++) {
        const before = bound.value;
        bound.tighten();
        expect(bound.value).toBeLessThan(before + 1e-9);
        expect(bound.value).toBeGreaterThan(best - 1e-9);
      }
      const keep = promisingEdges(bound, bound.value - best + 1e-9);
      expect(optimum(subgraphOf(bound.graph, keep))).toBeCloseTo(best, 9);
    }),
  );
});

describe('reductions', () => {
  const reduce = (graph) => reduceFully(graph, { steps: Infinity });
  const keptBy = (reduction, graph) =>
    [...reduction(graph).wholeEdge].map((edge) => edgesOf(graph)[edge].slice(0, 2).join(''));

  it('keep the optimum', () => {
    fc.assert(
      fc.property(graphs(8, 3), (graph) => {
        const best = optimum(graph);
        expect(optimum(reduceQuickly(graph))).toBeCloseTo(best, 9);
        expect(optimum(reduce(graph))).toBeCloseTo(best, 9);
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ['a subtree that cannot pay for its edge', reduceQuickly, [0, 1, 2, 2], '01:-3 12:2 13:2', []],
    ['an edge that the root beats', reduceQuickly, [0, 1, 2], '01:1 02:3 12:2', ['01', '02']],
    ['a vertex whose child does nearly as well without it', reduceQuickly, [0, 1, 2], '01:-2 02:4 12:5', ['02']],
    ['a vertex whose branches need the same colour', reduce, [0, 1, 2, 3, 4], '01:-6 12:0 13:0 24:5 34:5', []],
    ['an edge that a sure ancestor beats', reduce, [0, 1, 2, 3], '01:1 12:1 13:3 23:2', ['01', '12', '13']],
    ['a vertex that another of its colour beats', reduce, [0, 1, 1, 2], '01:5 02:1 23:2', ['01']],
  ])('delete %s', (_, reduction, colors, edges, kept) => {
    expect(keptBy(reduction, graphOf(colors, edges))).toEqual(kept);
  });
});

it('a cut forbids feeding one colour twice from the same half of a vertex', () => {
  const graph = graphOf([0, 1, 2, 3, 4], '01:1 12:1 13:1 24:1 34:1');
  expect(violatedCuts(graph, Float64Array.of(0.5, 0.5, 0.5, 0.5, 0.5))).toEqual([
    { columns: [3, 4, 0], coefficients: [1, 1, -1], upper: 0 },
  ]);
  expect(violatedCuts(graph, Float64Array.of(1, 1, 1, 0.5, 0.5))).toEqual([]);
});
