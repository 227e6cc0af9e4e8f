import type { Measurement } from '../compound.js';
import type { TreeSettings } from './settings.js';

/** Whether the compound has candidates to divide into ranges. A stated formula is a single one. */
export function isSplittable(compound: Measurement, settings: TreeSettings): boolean {
  return settings.deNovo || compound.formula === undefined;
}

/** Roughly the CPU time of `identify`, from the precursor's mass and the number of peaks alone. */
export function estimateTreeSeconds(compound: Measurement, settings: TreeSettings): number {
  const peaks = compound.ms2.reduce((sum, spectrum) => sum + spectrum.mz.length, 0);
  const fullness = Math.min(peaks, settings.maxPeaks) / 60;
  const reading = 2e-4 + 1e-6 * peaks;
  const tree = 1e-3 * fullness ** 2;
  if (!isSplittable(compound, settings)) return reading + tree;
  const size = Math.min(compound.precursorMz || 0, 1500) / 500;
  const adducts = compound.adduct === undefined ? 4 : 1;
  return reading + 0.04 * adducts * size ** 3 + size * (0.03 * fullness + settings.top * tree);
}
