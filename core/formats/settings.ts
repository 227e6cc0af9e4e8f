import { z } from 'zod';

export const readingSettings = z.object({
  merge: z.enum(['auto', 'none']).default('auto').describe("merge one compound's spectra, or keep each apart"),
  anyInstrument: z.boolean().default(false).describe('use spectra whose record names a unit-resolution instrument'),
});

export type ReadingSettings = z.output<typeof readingSettings>;
