import { z } from 'zod';

export const solverSettings = z.object({
  solver: z.enum(['exact']).default('exact').describe('how the reported trees are solved'),
});

export type SolverSettings = z.output<typeof solverSettings>;
