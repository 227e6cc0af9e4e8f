import { z } from 'zod';
import { solverSettings } from './solvers/settings.js';

export const treeSettings = z.object({
  deNovo: z.boolean().default(false).describe('ignore stated formulas'),
  top: z.int().min(1).max(1000).default(10).describe('formula candidates to report per compound'),
  ...solverSettings.shape,
});

export type TreeSettings = z.output<typeof treeSettings>;
