import { BR, C, CL, contains, F, formulaKey, N, O, P, rareAtoms, S } from '../../chemistry/alphabet.js';
import { parseFormula } from '../../chemistry/formula.js';
import { freedom, type Reading } from '../search/explain.js';
import { protonationOf } from '../search/fragment-pool.js';
import { isIntrinsic, neutralForm, type Problem } from '../search/problem.js';
import { ppmUnit } from '../spectrum/tolerance.js';
import type { Features } from './network.js';

export const CANDIDATE_FEATURES = 38;

/** What commonly sets a molecule apart from its relatives: homologues, oxidation states, sugars, conjugates. */
const RELATIONS = ['CH2', 'C2H4', 'H2', 'O', 'H2O', 'CO', 'CH2O', 'CO2', 'C2H2O', 'C5H8', 'SO3']
  .concat(['C5H8O4', 'C6H10O4', 'C6H10O5', 'C6H8O6'])
  .map((formula) => formulaKey(parseFormula(formula)));

/** Describes a candidate as a whole to the network that gives its root term. Scaled to about ±1. */
export function describeCandidate({ spectrum, alphabet, scorer }: Problem, reading: Reading): Features {
  const { candidate, calibration, explanations } = reading;
  const { molecule, root, adduct } = candidate;
  const { precursor, peaks } = spectrum;
  const key = alphabet.keyOf(neutralForm(alphabet, candidate));
  let relatives = 0;
  for (const step of RELATIONS)
    relatives += +(scorer.molecules.get(key + step) > 0) + +(scorer.molecules.get(key - step) > 0);

  const unit = ppmUnit(precursor.mz);
  const statedError = (precursor.mz - candidate.mz) / unit;
  const measuredError =
    ((precursor.pattern?.monoisotopicMz ?? precursor.peak?.mz ?? precursor.mz) - candidate.mz) / unit;
  const rounded = 1 + precursor.rounding / unit / 5;
  const expectedPair = 0.32 * root[CL] + 0.97 * root[BR] + 0.045 * root[S] + (0.011 * root[C]) ** 2 / 2 + 0.01;

  const [moleculeKey, rootKey] = [alphabet.keyOf(molecule), alphabet.keyOf(root)];
  let [count, explained, total, strongestMissed, bareMolecule, withAdduct] = [0, 0, 1e-9, 0, 0, 0];
  peaks.forEach(({ height }, peak) => {
    const weight = Math.sqrt(height);
    const best = explanations[peak].at(0);
    total += weight;
    if (!best) {
      strongestMissed = Math.max(strongestMissed, weight);
      return;
    }
    count++;
    explained += weight;
    if (best.key === moleculeKey) bareMolecule = 0.5 + weight;
    if (moleculeKey < rootKey && !contains(molecule, best.counts)) withAdduct += weight;
  });
  const carrier = adduct.ionization !== protonationOf(adduct.ionization);

  return Float32Array.of(
    // The formula
    candidate.prior / 3,
    +(scorer.molecules.get(key) > 0),
    Math.log1p(relatives),
    Math.log(precursor.mz / 350) * 2,
    freedom(root) - 3.2,
    +(molecule[N] === 0 && rareAtoms(molecule) === 0),
    Math.sqrt(molecule[N]) - 1,
    Math.min(2, (3 * molecule[O]) / (molecule[C] + 1)) - 0.7,
    +(molecule[P] > 0),
    +(molecule[S] > 0),
    +(molecule[F] > 0),
    +(molecule[CL] + molecule[BR] > 0),
    // The precursor
    Math.min(4, Math.abs(statedError) / rounded / 4) - 0.7,
    Math.log(0.5 + Math.abs(statedError) / rounded) - 1,
    Math.log(0.5 + Math.abs(measuredError) / rounded) - 1,
    Math.log(0.5 + Math.abs(measuredError - calibration.precursorDriftPpm) / rounded) - 1,
    Math.min(3, Math.abs(measuredError - calibration.precursorDriftPpm) / rounded / calibration.spreadPpm / 3) - 0.5,
    precursor.peak ? Math.sqrt(precursor.peak.intensity) : -1,
    Math.log(Math.max(1, precursor.heavyPair / expectedPair)),
    // The peaks
    +spectrum.orbitrap,
    +(spectrum.polarity < 0),
    Math.log1p(peaks.length) - 3,
    Math.log1p(count) - 2.5,
    (4 * explained) / total - 3,
    2 * strongestMissed - 0.5,
    Math.log(calibration.spreadPpm) - 0.7,
    Math.log(0.5 + Math.abs(calibration.precursorDriftPpm)) - 0.5,
    // The adduct
    +(carrier && spectrum.polarity > 0),
    +(carrier && spectrum.polarity < 0),
    +(adduct.ionization === '+K'),
    +(adduct.name === '[M+NH4]+'),
    +(adduct.name === '[M+HCOO]-'),
    +(adduct.name === '[M+CH3COO]-'),
    +(rootKey < moleculeKey && !isIntrinsic(adduct)),
    +(isIntrinsic(adduct) && key === moleculeKey),
    +(carrier || rootKey > moleculeKey),
    bareMolecule,
    (3 * withAdduct) / total,
  );
}
