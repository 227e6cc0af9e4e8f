import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addFormulas, parseFormula } from '../../../core/chemistry/formula.js';
import { decoyTrees } from '../../../core/similarity/decoys.js';
import { findNearest } from '../../../core/similarity/nearest.js';
import { qValues } from '../../../core/similarity/q-values.js';
import { readTrees, referenceTreesPath } from '../../support/reference-trees.js';
import { hasShared } from '../../support/shared.js';
import { randomTrees, settingsWith, treeOf } from './trees.js';

test('a decoy is a sound tree of another molecule, whatever the order of the library', () => {
  const property = fc.property(randomTrees(0, 8), (library) => {
    const decoys = decoyTrees(library);
    expect(decoyTrees(library.toReversed()).toReversed()).toEqual(decoys);
    expect(new Set([...library, ...decoys].map(({ id }) => id)).size).toBe(2 * library.length);
    decoys.forEach(({ molecularFormula, fragments, losses }, i) => {
      expect(molecularFormula).not.toBe(library[i].molecularFormula);
      const formulas = fragments.map((fragment) => parseFormula(fragment.molecularFormula));
      expect(losses.map(({ target }) => target)).toEqual(fragments.slice(1).map(({ id }) => id));
      for (const { source, target, molecularFormula: loss } of losses) {
        expect(source).toBeLessThan(target);
        expect(addFormulas(formulas[target], parseFormula(loss))).toEqual(formulas[source]);
      }
    });
  });
  fc.assert(property, { numRuns: 50 });
});

test('a decoy keeps the fragments that fit its molecule, and else their losses from the root', () => {
  const template = treeOf('a', 'C9H11NO2', [[0, 'H3N'], [0, 'C2H5NO2']]); // prettier-ignore
  const [decoy] = decoyTrees([template, treeOf('b', 'C8H12N6', [])]);
  expect(decoy.fragments.map((fragment) => fragment.molecularFormula)).toEqual(['C8H12N6', 'C8H9N5', 'C7H6']);
});

test.skipIf(!hasShared)('a search accepts compounds of the library, and no made-up ones', async () => {
  const trees = readTrees(referenceTreesPath('library-1000'));
  const library = trees.slice(0, 400);
  const decoys = decoyTrees(library);
  async function topHitsAccepted(queries) {
    const [targetHits, decoyHits] = await Promise.all(
      [library, decoys].map(async (columns) => {
        const found = await findNearest(queries, columns, settingsWith({ neighbors: 3 }), { excludeSameId: false });
        return found.map((hits) => hits.map(({ similarity }) => similarity));
      }),
    );
    return qValues(targetHits, decoyHits).filter(([q]) => q <= 0.05).length;
  }
  expect(await topHitsAccepted(library.slice(0, 60))).toBe(60);
  expect(await topHitsAccepted(decoyTrees(trees.slice(400, 600)))).toBe(0);
});
