import { contains, type Counts, FIRST_RARE, N, O } from '../../chemistry/alphabet.js';
import { type Calibration, calibrate } from '../scoring/calibration.js';
import { massErrorScore } from '../scoring/tree-terms.js';
import type { Explanation, FragmentPool } from './fragment-pool.js';
import type { Candidate, Problem } from './problem.js';

/** What a candidate makes of the peaks. */
export interface Reading {
  candidate: Candidate;
  /** Per peak, its formulas within the root, likeliest first. */
  explanations: Explanation[][];
  calibration: Calibration;
}

/** Only a heavy candidate with many elements has more for one peak, and then the rest are chance matches. */
const MOST_EXPLANATIONS = 8;

export function explainPeaks(problem: Problem, pool: FragmentPool, candidate: Candidate): Reading {
  const { spectrum, scorer, alphabet, settings } = problem;
  const { molecule, root } = candidate;
  const [moleculeKey, rootKey] = [alphabet.keyOf(molecule), alphabet.keyOf(root)];
  const rootRdbe = alphabet.rdbeOf(root);
  const options = spectrum.peaks.map((): { explanation: Explanation; merit: number; fit: number }[] => []);
  pool.forEach(candidate, (explanation) => {
    const { key, counts, rdbe, plausibility } = explanation;
    const rootLoss = Math.max(scorer.rootLosses.get(rootKey - key), scorer.rootLosses.get(moleculeKey - key));
    const merit =
      plausibility +
      0.4 * rootLoss -
      0.3 * disproportion(root, counts, key / rootKey) -
      Math.max(0, rdbe - rootRdbe - 2) -
      (moleculeKey < rootKey && !contains(molecule, counts) ? 1 : 0);
    options[explanation.peak].push({ explanation, merit, fit: 0 });
  });

  const rank = (deviations: (explanation: Explanation) => number): Explanation[][] =>
    options.map((rivals) => {
      if (rivals.length > 1) {
        for (const rival of rivals) rival.fit = rival.merit + massErrorScore(deviations(rival.explanation));
        rivals.sort((a, b) => b.fit - a.fit).length = Math.min(rivals.length, 2 * MOST_EXPLANATIONS);
      }
      return rivals.slice(0, MOST_EXPLANATIONS).map((rival) => rival.explanation);
    });
  const firstGuess = rank(({ errorPpm }) => errorPpm / spectrum.tolerance.typicalPpm);
  const calibration = calibrate(spectrum, firstGuess, settings.recalibration);
  const explanations = rank(({ errorPpm, peak }) => (errorPpm - calibration.driftPpm[peak]) / calibration.spreadPpm);
  return { candidate, explanations, calibration };
}

/** χ² of a fragment's heteroatoms against an even share of the root's. Chance matches tend to be lopsided. */
export function disproportion(root: Counts, fragment: Counts, share: number): number {
  const variance = share * (1 - share);
  let sum = 0;
  for (let e = N; e < root.length; e++) {
    if (root[e] > 0) sum += (fragment[e] - share * root[e]) ** 2 / (2 * root[e] * variance + 0.5);
  }
  return sum;
}

/** ln of the number of ways to choose a fragment's heteroatoms. The more there are, the more peaks match by chance. */
export function freedom(root: Counts): number {
  let ways = (root[N] + 1) * (root[O] + 1);
  for (let e = FIRST_RARE; e < root.length; e++) ways *= root[e] + 1;
  return Math.log(ways);
}
