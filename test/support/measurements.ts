import { adductNamed, ionizationShift, polarityOf, precursorMzOf } from '../../core/chemistry/adducts.js';
import { monoisotopicMass, parseFormula } from '../../core/chemistry/formula.js';

/** The m/z of a neutral formula under an ionization. */
export const mzOf = (formula: string, ionization = '+H') =>
  monoisotopicMass(parseFormula(formula)) + ionizationShift(ionization);

export function spectrumOf(peaks: number[][]) {
  const sorted = peaks.toSorted((a, b) => a[0] - b[0]);
  return { mz: sorted.map(([mz]) => mz), intensity: sorted.map(([, intensity]) => intensity) };
}

/** A compound with an exact peak for its precursor and for each fragment, and the `extra` peaks [m/z, intensity]. */
export function measured(formula: string, adductName: string, fragments: string, extra: number[][] = []) {
  const adduct = adductNamed(adductName);
  const precursorMz = precursorMzOf(parseFormula(formula), adduct);
  const polarity = polarityOf(adduct);
  const peaks = (fragments.match(/\S+/g) ?? []).map((fragment, i) => {
    const [, name, carrier = polarity > 0 ? '+H' : '-H'] = /^(\w+)(\+\w+)?$/.exec(fragment);
    return [mzOf(name, carrier), 1000 - 30 * i];
  });
  const ms2 = [spectrumOf([[precursorMz, 500], ...peaks, ...extra])];
  return { id: formula, precursorMz, polarity, adduct: adductName, formula, ms2 };
}

export const CAFFEINE = measured('C8H10N4O2', '[M+H]+', 'C6H7N3O C5H7N3 C4H6N2 C5H4N3O C3H4N2');
export const ATRAZINE = measured('C8H14ClN5', '[M+H]+', 'C5H8ClN5 C3H4ClN5 C4H6ClN3 C2H2ClN3 C4H5N3 CH3ClN2');
export const RUTIN = measured('C27H30O16', '[M+H]+', 'C15H10O7 C21H20O12 C21H20O11 C6H10O4 C6H8O3 C15H8O6 C4H4O2');
