import { z } from 'zod';

export const alignmentSettings = z.object({
  aligner: z.enum(['sparse']).default('sparse').describe('the alignment algorithm'),
});

export type AlignmentSettings = z.output<typeof alignmentSettings>;
