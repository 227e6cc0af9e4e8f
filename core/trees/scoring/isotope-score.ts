import type { Formula } from '../../chemistry/formula.js';
import { isotopePattern, PATTERN_LENGTH } from '../../chemistry/isotopes.js';
import type { MeasuredPattern } from '../spectrum/isotope-peaks.js';
import { ppmUnit } from '../spectrum/tolerance.js';

/** An intensity errs by this share of the highest peak, and by this share of itself. */
const ABSOLUTE_ERROR = 0.01;
const RELATIVE_ERROR = 0.1;
/** What a perfect match earns. It is the same for every candidate, and only makes a good score positive. */
const MATCH_BONUS = 3;
/** A pattern may have been cut short, so a peak missing from its end costs at most this. */
const MISSING_COST = 4;

/** The log-likelihood of the MS1 pattern for an ion. A lone monoisotopic peak says nothing. */
export function scoreIsotopes(measured: MeasuredPattern, ion: Formula): number {
  const last = measured.intensity.findLastIndex((intensity) => intensity > 0);
  if (last === 0) return 0;
  const expected = isotopePattern(ion);
  const highest = Math.max(...measured.intensity);
  let score = 0;
  for (let peak = 1; peak < PATTERN_LENGTH; peak++) {
    const seen = measured.intensity[peak];
    const error = Math.hypot(ABSOLUTE_ERROR * highest, (RELATIVE_ERROR * (seen + expected.intensity[peak])) / 2);
    const misfit = cost((seen - expected.intensity[peak]) / error);
    if (seen === 0) {
      score -= peak > last ? Math.min(MISSING_COST, misfit / 2) : misfit;
      continue;
    }
    // Weak peaks are measured less well.
    const massError = (4 + 0.3 / (0.02 + seen / highest)) * ppmUnit(measured.monoisotopicMz);
    score += MATCH_BONUS - misfit - cost((measured.offset[peak] - expected.offset[peak]) / massError);
  }
  return score;
}

/** Student's t with five degrees of freedom, since another ion may overlap a peak. */
function cost(deviations: number): number {
  return 3 * Math.log1p(deviations ** 2 / 5);
}
