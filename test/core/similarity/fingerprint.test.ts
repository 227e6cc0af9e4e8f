import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAligner } from '../../../core/alignment/index.js';
import { fingerprintSimilarities } from '../../../core/similarity/fingerprint.js';
import { randomTrees, settingsWith } from './trees.js';

function pearson(x: number[], y: number[]) {
  const sum = (values) => values.reduce((a, b) => a + b);
  const covariance = (a, b) => x.length * sum(a.map((value, i) => value * b[i])) - sum(a) * sum(b);
  const variances = [covariance(x, x), covariance(y, y)];
  return Math.min(...variances) < 1e-9 ? 0 : covariance(x, y) / Math.sqrt(variances[0] * variances[1]);
}

test('is the correlation of two rows of normalised scores, and 0 where that is negative or undefined', async () => {
  const property = fc.asyncProperty(randomTrees(2, 12), async (trees) => {
    const aligner = await createAligner(trees, settingsWith());
    const score = (a, b) => (a === b ? aligner.selfScore(a) : aligner.score(a, b));
    const row = (a) => trees.map((_, b) => score(a, b) / Math.sqrt(Math.min(score(a, a), score(b, b))));
    const similarity = await fingerprintSimilarities(trees, score, settingsWith());
    for (let b = 1; b < trees.length; b++) {
      expect(similarity(0, b)).toBeCloseTo(Math.max(0, pearson(row(0), row(b))), 4);
      expect(similarity(b, 0)).toBe(similarity(0, b));
    }
  });
  await fc.assert(property, { numRuns: 40 });
});
