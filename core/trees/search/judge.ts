import type { Measurement } from '../../compound.js';
import { hasHeavierFragments, seemsLowResolution } from '../spectrum/disguises.js';
import type { FormulaCandidate } from '../tree.js';
import type { Task } from './search.js';

/** A right formula explains at least this share of the fragments' intensity, in all but the noisiest spectra. */
const LEAST_EXPLAINED = 0.3;
/** A formula that explains this much outweighs the signs of low resolution, or of a second charge. */
const ACCURATE_AFTER_ALL = 0.6;
const SINGLY_CHARGED_AFTER_ALL = 0.8;

/** Warnings about how the best candidate fits the spectrum, or the reason not to report it at all. */
export function judgeFit(compound: Measurement, task: Task, best: FormulaCandidate): string[] | { skipped: string } {
  const { spectrum, stated } = task;
  const explained = best.explainedIntensity;
  const warnings: string[] = [];
  if (!stated && hasHeavierFragments(compound)) {
    const evidence = 'strong peaks lie far above the precursor';
    if (explained < SINGLY_CHARGED_AFTER_ALL) return { skipped: `multiply charged ion: ${evidence}` };
    warnings.push(`the ion may be multiply charged: ${evidence}`);
  }
  if (explained < ACCURATE_AFTER_ALL && seemsLowResolution(compound, spectrum)) {
    return { skipped: 'low resolution: strong peaks lie where no ion can' };
  }
  if (explained < LEAST_EXPLAINED && spectrum.peaks.length >= 3) {
    const share = `${best.formula} explains ${Math.round(100 * explained)}% of their intensity`;
    warnings.push(`the ${stated ? 'stated' : 'best'} formula does not fit the fragments: ${share}`);
  }
  return warnings;
}
