import { z } from 'zod';

export const exactSolverName = z.enum(['exact', 'ilp', 'dp', 'brute-force']);
export const heuristicName = z.enum([
  'kruskal',
  'prim',
  'insertion',
  'insertion-by-intensity',
  'top-down',
  'critical-path-1',
  'critical-path-2',
  'critical-path-3',
  'tree-completion',
  'maximum',
]);

export const solverSettings = z.object({
  solver: z
    .enum([...exactSolverName.options, ...heuristicName.options])
    .default('exact')
    .describe('how the reported trees are solved; the first four are exact'),
  prefilter: heuristicName.default('critical-path-3').describe('the heuristic that ranks candidates for the solver'),
  postprocess: z
    .enum(['rds', 'rde', 'none'])
    .default('rds')
    .describe('what is cut off a heuristic tree: negative subtrees (rds), negative leaves (rde) or nothing'),
  backboneSize: z.int().min(0).max(20).default(10).describe('strongest peaks that tree-completion solves exactly'),
  solverBudget: z
    .number()
    .positive()
    .default(200)
    .describe('work allowed per tree, in millions of steps (100 take about a second); past it, exact is false'),
});

export type SolverSettings = z.output<typeof solverSettings>;
export type ExactSolverName = z.output<typeof exactSolverName>;
export type HeuristicName = z.output<typeof heuristicName>;

export const budgetSteps = ({ solverBudget }: SolverSettings): number => 1e6 * solverBudget;
