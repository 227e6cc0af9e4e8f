import { describe, expect, test } from 'vitest';
import { drawSubstructure } from '../../../core/annotation/draw.js';
import { annotate } from './annotate.js';

describe('SMILES', () => {
  test.each([
    ['plain', 'CCO', 'C2H6O', 'CC', [0, 1], [[1, 2]]],
    ['with a name after it', 'OCC ethanol', 'C2H6O', 'CC', [1, 2], [[1, 0]]],
    ['with explicit hydrogens', '[H]OC([H])([H])C([H])([H])[H]', 'C2H6O', 'CC', [1, 2], [[1, 0]]],
    ['with atom maps', '[H:9][O:3][CH2:1][CH3:2]', 'C2H6O', 'CC', [1, 2], [[1, 0]]],
    ['of a salt', '[Na+].[O-]CC', 'C2H6O', 'CC', [2, 3], [[2, 1]]],
    ['of a hydrate', 'O.CCO', 'C2H6O', 'CC', [1, 2], [[2, 3]]],
    ['with deuterium', '[2H]CCO', 'C2H5DO', '[2H]CC', [0, 1], [[1, 2]]],
    ['with carbon-13', '[13CH3]CO', 'C2H6O', 'C[13CH3]', [0, 1], [[1, 2]]],
    ['of a cation, stated as the ion', 'CC[NH3+].[Cl-]', 'C2H8N', 'CC', [0, 1], [[1, 2]]],
    ['of a cation, stated as the base', 'CC[NH3+]', 'C2H7N', 'CC', [0, 1], [[1, 2]]],
  ])('%s', (_, given, formula, smiles, atoms, brokenBonds) => {
    expect(annotate(given, [formula, 'C2H4']).fragments[1]).toMatchObject({ smiles, atoms, brokenBonds });
  });

  test.each([
    ['', /^unreadable SMILES: no heavy atom/],
    ['N/A', /^unreadable SMILES: .*N\/A/],
    ['C1CO', /^unreadable SMILES: dangling ring closure/],
    ['CCN', /^the structure does not fit the formula: C2H7N against C2H6O$/],
    ['CC=O', /^the structure does not fit the formula: C2H4O against C2H6O$/],
  ])('"%s" is skipped', (smiles, reason) => {
    expect(annotate(smiles, ['C2H6O', 'C2H4'])).toEqual({ skipped: expect.stringMatching(reason) });
  });

  test.each([
    ['C[N+](C)(C)C', ['C4H12N', 'C3H9N'], 'C[NH+](C)C'],
    ['[O-][N+](=O)c1ccccc1', ['C6H5NO2', 'C6H5NO'], 'O=Nc1ccccc1'],
    ['C/C=C\\CO', ['C4H8O', 'C4H6'], 'CC=CC'],
  ])('a fragment of %s has sound valences and no made-up geometry', (given, formulas, smiles) => {
    expect(annotate(given, formulas).fragments[1].smiles).toBe(smiles);
  });

  test('a molecule may have more atoms than a machine word has bits', () => {
    const { fragments } = annotate(`${'C'.repeat(100)}O`, ['C100H202O', 'C2H6O']);
    expect(fragments[1]).toMatchObject({ atoms: [98, 99, 100], brokenBonds: [[98, 97]] });
  });
});

test.each([
  ['energies', 'c1ccccc1', ['C6H6', 'C4H4'], 348 + 612],
  ['energies', 'CC#N', ['C2H3N', 'C2H2'], 890],
  ['magma', 'c1ccccc1', ['C6H6', 'C4H4'], 12],
  ['magma', 'CCOC', ['C3H8O', 'C2H6O'], 1],
])('bond costs by %s in %s', (bondCosts, smiles, formulas, cost) => {
  expect(annotate(smiles, formulas, { bondCosts }).fragments[1].cost).toBe(cost);
});

describe('adducts', () => {
  const rows = ({ fragments }) => fragments.map(({ smiles, cost, flags }) => [smiles, cost, ...flags]);

  test('fragments of [M+NH4]+ may keep the ammonia', () => {
    expect(rows(annotate('OCCO', ['C2H9NO2', 'C2H7NO', 'C2H4O'], { molecule: 'C2H6O2' }))).toEqual([
      ['OCCO', 0, 'with-adduct'],
      ['CCO', 360, 'with-adduct'],
      ['CCO', 0],
    ]);
  });

  test('the root of [M-H2O+H]+ is cleaved from the molecule', () => {
    expect(rows(annotate('OCCO', ['C2H4O', 'C2H2'], { molecule: 'C2H6O2' }))).toEqual([
      ['CCO', 360],
      ['CC', 360],
    ]);
  });
});

describe('pseudo-edges', () => {
  test.each([
    ['arginine gives urea', 'NC(CCCNC(N)=N)C(O)=O', ['C6H14N4O2', 'CH4N2O'], 'NC=N.O', 305 + 360],
    ['nitrobenzene loses NO', '[O-][N+](=O)c1ccccc1', ['C6H5NO2', 'C6H5O'], 'c1ccccc1.O', 305 + 222],
    ['benzophenone loses CO', 'c1ccccc1C(=O)c1ccccc1', ['C13H10O', 'C12H10'], 'c1ccccc1.c1ccccc1', 2 * 348],
  ])('%s', (_, given, formulas, smiles, cost) => {
    const fragmentWith = (rearrangements) =>
      annotate(given, formulas, { rearrangements, maxBrokenBonds: 2 }).fragments[1];
    expect(fragmentWith(false).flags).toEqual(['likely-noise']);
    expect(fragmentWith(true)).toMatchObject({ smiles, cost, flags: ['rearranged'] });
  });

  test('hold through later steps, after sulfadiazine has lost its SO2', () => {
    const formulas = ['C10H10N4O2S', 'C10H10N4', 'C10H8N4', 'C10H5N3', 'C4H3N3'];
    const { fragments } = annotate('Nc1ccc(cc1)S(=O)(=O)Nc1ncccn1', formulas, { rearrangements: true });
    expect(fragments.map(({ cost, flags }) => [cost, ...flags])).toEqual([
      [0],
      [272 + 261, 'rearranged'],
      [0, 'rearranged'],
      [305, 'rearranged'],
      [0],
    ]);
  });
});

describe('drawing', () => {
  const positions = (svg, pattern) => [...svg.matchAll(pattern)].map(([, x, y]) => [Number(x), Number(y)]);

  test('highlights the atom that the SMILES names, whatever its hydrogens', () => {
    const svg = drawSubstructure('[H]OC([H])([H])CCN', [0], []);
    const halos = positions(svg, /<circle cx="([\d.]+)" cy="([\d.]+)"/g);
    const [[x, y]] = positions(svg, /<text x="([\d.]+)" y="([\d.]+)"[^>]*>O</g);
    expect(halos).toHaveLength(1);
    expect(Math.hypot(halos[0][0] - x, halos[0][1] - y)).toBeLessThan(10);
  });

  test('colours the broken bonds', () => {
    const colors = (brokenBonds) =>
      new Set(drawSubstructure('CCCC', [0, 1], brokenBonds).match(/stroke="[^"]*"/g)).size;
    expect(colors([[1, 2]])).toBe(colors([]) + 1);
  });
});
