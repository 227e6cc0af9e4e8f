import { expect, test } from 'vitest';
import { toSiriusJson } from '../../../core/formats/trees/sirius-json.js';
import { read } from '../../support/reading.js';
import { TREE, TREE_SAMPLES } from '../../support/samples.js';

const treesIn = (value: unknown) => read(JSON.stringify(value)).trees.map(({ tree }) => tree);

test('our own trees are read unchanged, with their labels', () => {
  const [{ tree, ...labels }] = read(JSON.stringify({ ...TREE, name: 'Glu', precursorMz: 170.04 })).trees;
  expect(JSON.stringify(tree)).toBe(JSON.stringify(TREE));
  expect(labels).toMatchObject({ id: 'glutamate', name: 'Glu', precursorMz: 170.04 });
});

test('the SIRIUS export is read back', () => {
  const other = { ...TREE, id: 'other', molecularFormula: 'C5H11NO5', adduct: '[M-H2O+Na]+' };
  expect(toSiriusJson(other)).toMatchObject({ root: 'C5H9NO4', annotations: { precursorIonType: '[M - H2O + Na]+' } });
  expect(treesIn([TREE, other].map(toSiriusJson))).toEqual([TREE, other]);
});

test('an old SIRIUS tree gets its root first, ids, loss formulas and intensities up to 1', () => {
  const [tree] = treesIn({
    annotations: { precursorIonType: '[M + H]+' },
    fragments: [
      { molecularFormula: 'C5H7NO3', mz: 130.05, relativeIntensity: 1 },
      { molecularFormula: 'C5H9NO4', mz: 148.06, relativeIntensity: 4 },
    ],
    losses: [{ source: 'C5H9NO4', target: 'C5H7NO3' }],
  });
  expect(tree).toEqual({
    id: 'a',
    molecularFormula: 'C5H9NO4',
    adduct: '[M+H]+',
    fragments: [
      { id: 0, molecularFormula: 'C5H9NO4', mz: 148.06, intensity: 1 },
      { id: 1, molecularFormula: 'C5H7NO3', mz: 130.05, intensity: 0.25 },
    ],
    losses: [{ source: 0, target: 1, molecularFormula: 'H2O' }],
  });
});

test('a dot tree gets its adduct from the m/z of its root', () => {
  const { trees, warnings } = read(TREE_SAMPLES.dot.repeat(2));
  expect(trees.map(({ id, source }) => [id, source.position])).toEqual([
    ['a', 'line 1'],
    ['a-2', 'line 7'],
  ]);
  expect(trees[0].tree).toMatchObject({
    adduct: '[M-H]-',
    fragments: [
      { mz: 146.0459, intensity: 1 },
      { mz: 128.0353, intensity: 0.5 },
    ],
    losses: [{ source: 0, target: 1, molecularFormula: 'H2O' }],
  });
  expect(warnings[0].reason).toBe('no adduct stated: the tree is read as [M-H]-');
});

test('a dot graph may state its id and adduct', () => {
  const text = 'digraph "a \\"b\\"" { label="x: C5H9NO4 [M-H2O+H]+"; v0 [label="C5H7NO3"]; }';
  expect(read(text).trees).toMatchObject([
    { tree: { id: 'a "b"', molecularFormula: 'C5H9NO4', adduct: '[M-H2O+H]+' } },
  ]);
});

test('dot labels may be HTML', () => {
  const text = 'digraph { v0 [label=<C<SUB>5</SUB>H<SUB>9</SUB>NO<SUB>4</SUB><BR/>148.0604 Da, 11 %>]; }';
  expect(read(text).trees[0].tree.fragments).toEqual([
    { id: 0, molecularFormula: 'C5H9NO4', mz: 148.0604, intensity: 0.11 },
  ]);
});

const edges = (...pairs: number[][]) => ({ losses: pairs.map(([source, target]) => ({ source, target })) });

test.each([
  [{ fragments: [] }, 'it has no fragments'],
  [edges([0, 1]), 'it has 2 roots'],
  [edges([0, 1], [1, 2], [0, 2]), 'fragment "2" has two parents'],
  [edges([2, 1], [1, 2]), 'its losses form a cycle'],
  [edges([0, 1], [1, 9]), 'the loss from "1" to "9" names a missing fragment'],
  [edges([0, 2], [2, 1]), 'atoms are gained from C4H5NO to C5H7NO3'],
  [{ fragments: [{ molecularFormula: 'c5' }], losses: [] }, '"c5" is not a molecular formula'],
])('what is no tree is skipped, case %#', (change, details) => {
  const { trees, skipped } = read([{ ...TREE, ...change }, TREE].map((tree) => JSON.stringify(tree)).join('\n'));
  expect(skipped).toEqual([{ file: 'a', position: 'line 1', id: 'glutamate', reason: `invalid tree: ${details}` }]);
  expect(trees).toHaveLength(1);
});

test('trees with one id get distinct ones', () => {
  expect(treesIn([TREE, TREE]).map(({ id }) => id)).toEqual(['glutamate', 'glutamate_170.0424']);
});
