import { z } from 'zod';

export const annotationSettings = z.object({
  method: z.enum(['branch-and-bound']).default('branch-and-bound').describe('how substructures are found'),
});

export type AnnotationSettings = z.output<typeof annotationSettings>;
