import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeTrees } from '../../core/similarity/formula-code.js';
import { DEFAULT_MODEL } from '../../core/similarity/learned/model.js';
import { CHEAP_FEATURES, PAIR_FEATURES } from '../../core/similarity/learned/pair-features.js';
import { LearnedSimilarity, logistic } from '../../core/similarity/learned/similarity.js';
import { TERM_KINDS } from '../../core/similarity/learned/terms.js';
import { fitSimilarity } from '../../scripts/similarity/fit.js';
import { loadFingerprinter, tanimoto } from '../../scripts/similarity/tanimoto.js';
import { TermLearner } from '../../scripts/similarity/term-learner.js';
import { randomTrees } from '../core/similarity/trees.js';

const [trees] = fc.sample(randomTrees(60, 60), 1);
const coded = codeTrees(trees);

test('Tanimoto similarity is shared bits over all bits, however the SMILES is written', async () => {
  const fingerprintOf = await loadFingerprinter();
  expect(tanimoto([1, 4, 7], [0, 4, 7, 9])).toBe(2 / 5);
  expect(tanimoto(fingerprintOf('Oc1ccccc1'), fingerprintOf('C1=CC=C(C=C1)O'))).toBe(1);
  expect(fingerprintOf('c1ccccc1')).toHaveLength(3);
});

test.each(TERM_KINDS)('training sees the overlaps that comparing sees: %s', (name) => {
  const kind = TERM_KINDS.indexOf(name);
  const learner = new TermLearner(coded);
  const only = (inputs) => ({ linear: Array.from({ length: inputs }, (_, i) => +(i === kind)), units: [] });
  const networks = { network: only(PAIR_FEATURES), ceiling: only(CHEAP_FEATURES) };
  const learned = new LearnedSimilarity(coded, { ...DEFAULT_MODEL, ...networks, terms: learner.toWeights() });
  const overlaps = new Float32Array(TERM_KINDS.length);
  for (let row = 0; row < 10; row++) {
    learner.select(row);
    coded.forEach((_, column) => {
      learner.writeOverlaps(column, overlaps, 0);
      expect(learned.similarity(coded[row], column, 0)).toBeCloseTo(logistic(overlaps[kind]), 2);
    });
  }
});

test('a fit learns what makes molecules alike, and gives the same model again', async () => {
  // Here molecules are alike when they have as many oxygens, and unlike otherwise.
  const oxygens = coded.map(({ molecule }) => molecule.atoms.O);
  const examples = [0, 1, 2, 3].flatMap(() =>
    trees.map((tree, i) => ({ tree, structure: tree.id, fingerprint: [oxygens[i]], misidentified: false })),
  );
  const model = await fitSimilarity(examples, 'test');
  expect(await fitSimilarity(examples, 'test')).toEqual(model);
  const learned = new LearnedSimilarity(coded, model);
  const pairs = coded.flatMap((_, a) => coded.map((_, b) => [a, b]));
  const right = pairs.filter(([a, b]) => learned.similarity(coded[a], b, 0) > 0.5 === (oxygens[a] === oxygens[b]));
  expect(right.length / pairs.length).toBeGreaterThan(0.9);
});
