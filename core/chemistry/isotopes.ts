import type { Formula } from './formula.js';

/** One peak per nominal mass, from the monoisotopic one upward. */
export interface IsotopePattern {
  /** Relative to the monoisotopic peak. */
  intensity: number[];
  /** The mean mass above the monoisotopic peak, in Da. */
  offset: number[];
}

export const PATTERN_LENGTH = 5;

/** IUPAC natural abundances: [Da above the main isotope, abundance relative to it]. Other elements count as pure. */
const HEAVY_ISOTOPES: Readonly<Record<string, [number, number][]>> = {
  H: [[1.006277, 0.000115]],
  C: [[1.003355, 0.010816]],
  N: [[0.997035, 0.003653]],
  O: [
    [1.004217, 0.000381],
    [2.004246, 0.002055],
  ],
  Si: [
    [0.999568, 0.0508],
    [1.996844, 0.033527],
  ],
  S: [
    [0.999388, 0.007896],
    [1.995796, 0.044742],
  ],
  Cl: [[1.99705, 0.319958]],
  K: [[1.998119, 0.072167]],
  Br: [[1.997953, 0.972776]],
};

/** Multiplies out each element's (1 + a₁x + a₂x²)ⁿ, carrying intensity × offset along to get the mean masses. */
export function isotopePattern(formula: Formula): IsotopePattern {
  const intensity = new Array<number>(PATTERN_LENGTH).fill(0).with(0, 1);
  const moment = new Array<number>(PATTERN_LENGTH).fill(0);
  for (const symbol of Object.keys(formula).sort()) {
    for (const [offset, abundance] of HEAVY_ISOTOPES[symbol] ?? []) {
      const step = Math.round(offset);
      // An element's two heavy isotopes are taken as independent, which errs by the product of their abundances.
      for (let peak = PATTERN_LENGTH - 1; peak > 0; peak--) {
        let binomial = 1;
        for (let atoms = 1; atoms * step <= peak && atoms <= formula[symbol]; atoms++) {
          binomial *= (abundance * (formula[symbol] - atoms + 1)) / atoms;
          const from = peak - atoms * step;
          intensity[peak] += binomial * intensity[from];
          moment[peak] += binomial * (moment[from] + intensity[from] * atoms * offset);
        }
      }
    }
  }
  return { intensity, offset: moment.map((sum, peak) => (intensity[peak] > 0 ? sum / intensity[peak] : peak)) };
}
