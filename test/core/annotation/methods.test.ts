import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BOND_COSTS } from '../../../core/annotation/bond-costs.js';
import { subgraph } from '../../../core/annotation/graph.js';
import { MOTIF_METHODS } from '../../../core/annotation/methods/index.js';
import { readStructure } from '../../../core/annotation/structure.js';
import { parseFormula } from '../../../core/chemistry/formula.js';
import { formulaOf, molecules, substructures } from './exhaustive.js';

const subsets = fc.integer({ min: 1, max: 511 });

const instances = fc
  .tuple(
    molecules,
    fc.option(subsets, { freq: 2 }),
    subsets,
    fc.integer({ min: 1, max: 5 }),
    fc.constantFrom(1, 2, 5, Infinity),
  )
  .map(([molecule, within, chosen, maxBrokenBonds, keep]) => {
    const source = (within ?? -1) & molecule.all || molecule.all;
    const formula = formulaOf(molecule, chosen & source || source);
    const whole = parseFormula(formulaOf(molecule, molecule.all, molecule.hydrogens));
    const { graph, elements } = readStructure(molecule.smiles, whole, BOND_COSTS.energies);
    const counts = elements.map((symbol) => parseFormula(formula)[symbol] ?? 0);
    return {
      problem: { graph: subgraph(graph, BigInt(source)), counts, maxBrokenBonds, keep },
      expected: substructures(molecule, source, formula, maxBrokenBonds, keep).map(({ set, cost }) => ({
        atoms: BigInt(set),
        cost,
      })),
    };
  });

const samples = fc.sample(instances, 400);
const solve = (method, problem, steps = Infinity) => MOTIF_METHODS[method](problem, { steps });

test('the instances include those with no, one and many solutions', () => {
  for (const count of [0, 1, 2, 3])
    expect(samples.filter(({ expected }) => expected.length === count).length).toBeGreaterThan(10);
});

test.each(['branch-and-bound', 'tree-decomposition'])('%s equals exhaustive search', (method) => {
  for (const { problem, expected } of samples) expect(solve(method, problem)).toEqual(expected);
});

test('random separation equals exhaustive search, but for its error probability', () => {
  const text = (found) => found.map(({ atoms, cost }) => `${atoms}:${cost}`).join();
  const misses = samples.filter(
    ({ problem, expected }) => text(solve('random-separation', problem)) !== text(expected),
  );
  expect(misses.length).toBeLessThanOrEqual(3);
});

describe.each(Object.keys(MOTIF_METHODS))('%s', (method) => {
  test('returns only true substructures when its allowance ends early', () => {
    let cutShort = 0;
    for (const { problem, expected } of samples.filter(({ problem }) => problem.keep === Infinity)) {
      for (const steps of [5, 2000]) {
        const found = solve(method, problem, steps);
        expect(expected).toEqual(expect.arrayContaining(found));
        if (found.length < expected.length) cutShort++;
      }
    }
    expect(cutShort).toBeGreaterThan(10);
  });
});
