import { z } from 'zod';

export const readingSettings = z.object({
  merge: z.enum(['auto', 'none']).default('auto').describe("merge one compound's spectra, or keep each apart"),
  keepNominalMass: z.boolean().default(false).describe('use unit-resolution spectra too (they need a wide --ppm)'),
});

export type ReadingSettings = z.output<typeof readingSettings>;
