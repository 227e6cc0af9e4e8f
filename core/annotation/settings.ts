import { z } from 'zod';

export const annotationSettings = z.object({
  method: z
    .enum(['branch-and-bound', 'random-separation', 'tree-decomposition'])
    .default('branch-and-bound')
    .describe('how substructures are found'),
  fragmentation: z
    .enum(['multistep', 'one-step'])
    .default('multistep')
    .describe("cleave each fragment from its parent's substructure (multistep) or from the molecule (one-step)"),
  substructuresPerStep: z
    .int()
    .min(1)
    .default(5)
    .describe('p: how many of the cheapest substructures each step follows, plus those that tie with the last'),
  maxBrokenBonds: z.int().min(1).default(3).describe('b: the most bonds that one fragmentation step may break'),
  bondCosts: z
    .enum(['energies', 'magma'])
    .default('energies')
    .describe("the cost of breaking a bond: its energy in kJ/mol, or MAGMa's weight, which favours heteroatoms"),
  rearrangements: z
    .boolean()
    .default(false)
    .describe('where no substructure explains a fragment, let a hydroxyl group move, or CO or SO2 leave from within'),
  grandparentCheck: z
    .boolean()
    .default(true)
    .describe('check whether a fragment is cheaper to cleave, or can only be cleaved, higher up in its tree'),
  annotationBudget: z
    .number()
    .positive()
    .default(200)
    .describe('the most work for annotating one compound, in millions of search steps'),
});

export type AnnotationSettings = z.output<typeof annotationSettings>;
