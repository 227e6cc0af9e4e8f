import { z } from 'zod';

/** The three thresholds of GNPS molecular networking (Wang et al. 2016). */
export const networkSettings = z.object({
  minSimilarity: z.number().min(0).max(1).default(0.4).describe('the least similarity of an edge'),
  topK: z
    .int()
    .min(1)
    .optional()
    .describe("both ends of an edge are among each other's k best (default: the run's --neighbors)"),
  maxComponentSize: z
    .int()
    .min(0)
    .default(100)
    .describe('larger components lose their weakest edges until they fall apart; 0 sets no limit'),
});

export type NetworkSettings = z.output<typeof networkSettings>;
