import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Alignment, createAligner, rescoreAlignment, traceAlignment } from '../../../core/alignment/index.js';
import { alignmentSettings } from '../../../core/alignment/settings.js';
import type { FragmentationTree } from '../../../core/trees/tree.js';
import { DEFAULTS, randomSettings, randomTree, treeOf } from './trees.js';

const A = treeOf('C20H30N2O5', [
  [0, 'H2O'],
  [1, 'CO'],
  [2, 'C3H6'],
  [3, 'H3N'],
]);
const B = treeOf('C20H30N2O5', [
  [0, 'CH2O2'],
  [1, 'H3N'],
]);

test('gives the roots, matches, gaps and joins', () => {
  expect(traceAlignment(A, B, DEFAULTS)).toEqual({
    score: 32 + 37 + 3,
    exact: true,
    roots: { a: 0, b: 0, score: 32 },
    matches: [
      { a: 2, b: 1, joined: 'a', score: 8 + 29 },
      { a: 4, b: 2, score: 6 - 3 },
    ],
    gaps: [{ side: 'a', fragment: 3 }],
    joins: [{ side: 'a', fragment: 1 }],
  });
});

test('rescores an alignment under other settings', () => {
  const alignment = traceAlignment(A, B, DEFAULTS);
  const rescore = (given: object) => rescoreAlignment(A, B, alignment, alignmentSettings.parse(given));
  expect(rescore({ gapCost: 1.25, joinCost: 0.1 })).toBe(70.65);
  expect(rescore({ alignBy: 'losses' })).toBe(8 + 6);
});

test('refuses to rescore an alignment of other trees', () => {
  const alignment = traceAlignment(A, B, DEFAULTS);
  expect(() => rescoreAlignment(B, A, alignment, DEFAULTS)).toThrow('tree C20H30N2O5 has no fragment 4');
  const matches = [{ a: 1, b: 1, joined: 'b' as const, score: 0 }];
  expect(() => rescoreAlignment(A, B, { ...alignment, matches }, DEFAULTS)).toThrow('no such loss into fragment 1');
});

function ancestors(tree: FragmentationTree, fragment: number): number[] {
  return fragment === 0 ? [] : [tree.losses[fragment - 1].source, ...ancestors(tree, tree.losses[fragment - 1].source)];
}

function expectSound(trees: Record<'a' | 'b', FragmentationTree>, alignment: Alignment, local: boolean) {
  const pairs = [alignment.roots, ...alignment.matches];
  const matchesAbove = (side: 'a' | 'b') =>
    pairs.map((pair) => pairs.map((other) => ancestors(trees[side], pair[side]).includes(other[side])));
  expect(matchesAbove('a')).toEqual(matchesAbove('b'));
  for (const side of ['a', 'b'] as const) {
    const skipped = [...alignment.gaps, ...alignment.joins].filter((node) => node.side === side);
    const used = [...pairs.map((pair) => pair[side]), ...skipped.map(({ fragment }) => fragment)];
    expect(new Set(used).size).toBe(used.length);
    for (const fragment of used.slice(1)) expect(used).toContain(ancestors(trees[side], fragment)[0]);
    if (!local) expect(used).toHaveLength(trees[side].fragments.length);
  }
}

test('traces a sound alignment that rescores to the score of the aligner', async () => {
  const property = fc.asyncProperty(randomTree(14), randomTree(14), randomSettings, async (a, b, settings) => {
    const alignment = traceAlignment(a, b, settings);
    expectSound({ a, b }, alignment, settings.alignmentMode === 'local');
    expect(alignment.score).toBe((await createAligner([a, b], settings)).score(0, 1));
    expect(rescoreAlignment(a, b, alignment, settings)).toBe(alignment.score);
    const parts = [alignment.roots, ...alignment.matches].reduce((sum, { score }) => sum + score, 0);
    expect(parts - settings.gapCost * alignment.gaps.length).toBeCloseTo(alignment.score, 6);
  });
  await fc.assert(property, { numRuns: 150 });
});
