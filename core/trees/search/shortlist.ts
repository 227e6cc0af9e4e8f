import type { Adduct } from '../../chemistry/adducts.js';
import { type Counts, H } from '../../chemistry/alphabet.js';
import { describeMolecule, PRIOR_FEATURES } from '../scoring/prior.js';
import { isotopeScore } from '../scoring/root-score.js';
import { massErrorScore } from '../scoring/tree-terms.js';
import { enumerateMolecules, type SearchSpace } from './enumerate.js';
import { freedom } from './explain.js';
import { FragmentPool } from './fragment-pool.js';
import { type Candidate, createCandidate, isIntrinsic, type Problem } from './problem.js';

/** Per stratum: the molecules looked at, those that the prior passes on, and those that the peaks pass on. */
const MOLECULE_BUDGET = 20_000;
const PRIOR_CUT = { count: 150, margin: 12 };
const PEAK_CUT = { count: 12, margin: 14 };

export interface Shortlist {
  candidates: Candidate[];
  pool: FragmentPool;
  /** False if a stratum had more molecules than the budget. */
  complete: boolean;
}

/**
 * Cuts the formulas of the given strata down to those worth scoring in full: first by the prior and the precursor's
 * mass, at a microsecond each, then bottom-up, by how well the best subformula of each peak explains it.
 */
export function shortlist(problem: Problem, space: SearchSpace, adducts: Adduct[], strata: number[]): Shortlist {
  const { mz, window } = problem.spectrum.precursor;
  const { alphabet, settings } = problem;
  const widen = Math.ceil(settings.top / 20);
  let complete = true;
  const plausible = strata.map((stratum) => {
    const found: Scored[] = [];
    let best = -Infinity;
    for (const adduct of adducts) {
      const query = { adduct, mz, window, stratum, budget: MOLECULE_BUDGET / adducts.length };
      const finished = enumerateMolecules(alphabet, space, query, (molecule, mass, rdbe) => {
        const prior = priorOf(problem, molecule, adduct, mass, rdbe);
        if (prior < best - PRIOR_CUT.margin * widen) return;
        const candidate = createCandidate(alphabet, molecule.slice(), adduct, prior);
        const score = prior + precursorScore(problem, candidate) + (isotopeScore(problem, candidate) ?? 0);
        best = Math.max(best, Math.min(prior, score));
        found.push({ candidate, score });
      });
      complete &&= finished;
    }
    return keepBest(found, PRIOR_CUT, widen);
  });

  const pool = new FragmentPool(
    problem,
    plausible.flat().map(({ candidate }) => candidate),
  );
  const supportOf = peakSupport(problem, pool);
  const candidates = plausible.flatMap((found) => {
    const rescored = found.map(({ candidate, score }) => ({ candidate, score: score + supportOf(candidate) }));
    return keepBest(rescored, PEAK_CUT, widen).map(({ candidate }) => candidate);
  });
  return { candidates, pool, complete };
}

interface Scored {
  candidate: Candidate;
  score: number;
}

function keepBest(all: Scored[], { count, margin }: { count: number; margin: number }, widen: number): Scored[] {
  all.sort((a, b) => b.score - a.score);
  return all.slice(0, count * widen).filter(({ score }) => score >= all[0].score - margin * widen);
}

const features = new Float32Array(PRIOR_FEATURES);

export function priorOf({ scorer }: Problem, molecule: Counts, adduct: Adduct, mass: number, rdbe: number): number {
  if (isIntrinsic(adduct) && !Number.isInteger(rdbe)) {
    const hydrogens = adduct.modification.H;
    describeMolecule(molecule.with(H, molecule[H] + hydrogens), mass, rdbe - hydrogens / 2, features);
  } else {
    describeMolecule(molecule, mass, rdbe, features);
  }
  return scorer.prior.score(features);
}

function precursorScore({ spectrum: { precursor } }: Problem, candidate: Candidate): number {
  return massErrorScore((3 * (precursor.mz - candidate.mz)) / precursor.window);
}

/** A quick stand-in for the root score's sum over peaks. */
function peakSupport(
  { spectrum: { peaks, tolerance } }: Problem,
  pool: FragmentPool,
): (candidate: Candidate) => number {
  const weights = peaks.map(({ height, shadow }) => (0.15 + Math.sqrt(height)) / (1 + shadow));
  const scale = 3 / Math.sqrt(4 + weights.reduce((sum, weight) => sum + weight, 0));
  const curvature = 0.25 / tolerance.typicalPpm ** 2;
  const best = new Float64Array(peaks.length);
  return (candidate) => {
    best.fill(-Infinity);
    pool.forEach(candidate, ({ peak, plausibility, errorPpm }) => {
      const fit = 0.6 * plausibility - Math.min(2, curvature * errorPpm * errorPpm);
      if (fit > best[peak]) best[peak] = fit;
    });
    const gain = 4 - 0.35 * freedom(candidate.root);
    let sum = 0;
    for (let peak = 0; peak < best.length; peak++) sum += weights[peak] * Math.max(0, gain + best[peak]);
    return scale * sum;
  };
}
