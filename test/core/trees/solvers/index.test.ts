import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createPrefilter, createTreeSolver } from '../../../../core/trees/solvers/index.js';
import { solverSettings } from '../../../../core/trees/solvers/settings.js';
import { expectColorfulSubtree, graphs, optimum } from './graphs.js';

it('solves exactly', async () => {
  const solve = await createTreeSolver(solverSettings.parse({}));
  const prefilter = createPrefilter(solverSettings.parse({}));
  fc.assert(
    fc.property(graphs(7, 3), (graph) => {
      const tree = solve(graph);
      expectColorfulSubtree(graph, tree);
      expectColorfulSubtree(graph, prefilter(graph));
      expect(tree.exact).toBe(true);
      expect(tree.weight).toBeCloseTo(optimum(graph), 6);
    }),
  );
});
