import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { annotate } from './annotate.js';
import { formulaOf, moleculesWithTrees, substructures, subtreeCost, UNEXPLAINED } from './exhaustive.js';

const setOf = (atoms) => atoms.reduce((set, atom) => set | (1 << atom), 0);
const totalCost = (fragments) => fragments.reduce((sum, { cost }) => sum + (cost ?? UNEXPLAINED), 0);
const bondLimits = fc.integer({ min: 1, max: 4 });

function annotateRandom({ molecule, nodes }, settings) {
  return annotate(
    molecule.smiles,
    nodes.map(({ heavy }) => heavy),
    {
      molecule: formulaOf(molecule, molecule.all, molecule.hydrogens),
      parents: nodes.slice(1).map(({ parent }) => parent),
      ...settings,
    },
  );
}

describe('against exhaustive search', () => {
  test.each(['branch-and-bound', 'tree-decomposition', 'random-separation'])(
    '%s finds the multistep optimum',
    (method) => {
      const check = (instance, maxBrokenBonds, substructuresPerStep) => {
        const { molecule, nodes } = instance;
        const settings = { method, maxBrokenBonds, substructuresPerStep, grandparentCheck: false };
        const { fragments, exact } = annotateRandom(instance, settings);
        expect(totalCost(fragments)).toBe(
          subtreeCost(molecule, nodes, 0, molecule.all, maxBrokenBonds, substructuresPerStep),
        );
        expect(exact).toBe(method !== 'random-separation');
      };
      fc.assert(fc.property(moleculesWithTrees, bondLimits, fc.constantFrom(1, 5, 1000), check));
    },
  );

  test('one-step fragmentation takes the cheapest substructure of the molecule', () => {
    const check = (instance, maxBrokenBonds) => {
      const { molecule, nodes } = instance;
      const { fragments } = annotateRandom(instance, { fragmentation: 'one-step', maxBrokenBonds });
      const cheapest = nodes.map(({ heavy }) => substructures(molecule, molecule.all, heavy, maxBrokenBonds)[0]?.cost);
      expect(fragments.map(({ cost }) => cost)).toEqual(cheapest);
    };
    fc.assert(fc.property(moleculesWithTrees, bondLimits, check));
  });

  test('each row is a true step from the fragment it names, and its flags hold', () => {
    const check = (instance, maxBrokenBonds) => {
      const { molecule, nodes } = instance;
      const { fragments } = annotateRandom(instance, { maxBrokenBonds });
      const atomsOf = (fragment) => (fragment === undefined ? molecule.all : setOf(fragments[fragment].atoms));
      for (const { fragment, formula, atoms, cleavedFrom, brokenBonds, cost, flags } of fragments) {
        const steps = substructures(molecule, atomsOf(cleavedFrom), formula, maxBrokenBonds);
        expect(flags.includes('likely-noise')).toBe(steps.length === 0);
        if (steps.length === 0) continue;
        expect(steps).toContainEqual({ set: setOf(atoms), cost });
        const costOf = (ends) => molecule.bonds.find(({ a, b }) => ends.includes(a) && ends.includes(b)).cost;
        expect(brokenBonds.reduce((sum, ends) => sum + costOf(ends), 0)).toBe(cost);

        if (cleavedFrom === undefined || flags.includes('moved-up')) continue;
        const under = (origin) => subtreeCost(molecule, nodes, fragment, atomsOf(origin), maxBrokenBonds, 5);
        const isCheaper = under(fragments[cleavedFrom].cleavedFrom) < under(cleavedFrom);
        expect(flags.includes('cheaper-under-grandparent')).toBe(isCheaper);
      }
    };
    fc.assert(fc.property(moleculesWithTrees, bondLimits, check), { numRuns: 200 });
  });
});

describe('multistep fragmentation', () => {
  // Losing the N-methyl group is cheapest, but only losing the O-methyl group leaves a connected C3N.
  const chain = ['C4H11NO', 'C3H9NO', 'C3H7N'];

  test('takes a dearer step where that pays later', () => {
    const smilesWith = (substructuresPerStep) =>
      annotate('CNCCOC', chain, { substructuresPerStep, grandparentCheck: false }).fragments.map(
        ({ smiles }) => smiles,
      );
    expect(smilesWith(1)).toEqual(['CNCCOC', 'COCCN', '']);
    expect(smilesWith(5)).toEqual(['CNCCOC', 'CNCCO', 'CCNC']);
  });

  test('moves a fragment up that only its grandparent holds', () => {
    const { fragments } = annotate('CNCCOC', chain, { substructuresPerStep: 1 });
    expect(fragments[2]).toMatchObject({
      smiles: 'CCNC',
      cleavedFrom: 0,
      flags: ['cheaper-under-grandparent', 'moved-up'],
    });
  });

  test('flags a fragment that nothing explains, and cleaves its children from its parent', () => {
    const { fragments } = annotate('OCCCO', ['C3H8O2', 'C2H4O2', 'C2H4O']);
    expect(fragments[1]).toMatchObject({ smiles: '', atoms: [], cost: undefined, flags: ['likely-noise'] });
    expect(fragments[2]).toMatchObject({ smiles: 'CCO', cleavedFrom: 0, cost: 348 });
  });
});

describe('the work budget', () => {
  const cortisol = 'CC12CCC(=O)C=C1CCC3C2C(CC4(C3CCC4(C(=O)CO)O)C)O';
  const chain = ['C21H30O5', 'C20H26O4', 'C18H22O3', 'C16H20O2', 'C14H16O', 'C12H14O', 'C10H12', 'C8H8'];

  test('finishes the tree greedily when it runs low', () => {
    const full = annotate(cortisol, chain);
    const hurried = annotate(cortisol, chain, { annotationBudget: 0.05 });
    expect([full.exact, hurried.exact]).toEqual([true, false]);
    expect(hurried.fragments.filter(({ smiles }) => smiles === '')).toEqual([]);
    expect(totalCost(hurried.fragments)).toBeGreaterThanOrEqual(totalCost(full.fragments));
  });

  test.each(['branch-and-bound', 'tree-decomposition', 'random-separation'])(
    '%s calls nothing noise unsearched',
    (method) => {
      const { fragments, exact } = annotate(cortisol, chain, { method, annotationBudget: 1e-4 });
      expect(exact).toBe(false);
      for (const { flags } of fragments.slice(1)) expect(flags).toEqual(['over-budget']);
    },
  );
});
