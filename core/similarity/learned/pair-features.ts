import { hashText } from '../../random.js';
import type { CodedTree } from '../formula-code.js';
import { isNegative, TERM_KINDS } from './terms.js';

/** The features of a pair begin with the overlap in each kind of term. Those of this file follow. */
const FIRST = TERM_KINDS.length;
export const CHEAP_FEATURES = FIRST + 4;
export const PAIR_FEATURES = CHEAP_FEATURES + 20;

/** Where the features lie that tell of the two molecular formulas, rather than of mass, ion and tree size. */
export const FORMULA_FEATURES = { from: FIRST + 2, to: CHEAP_FEATURES + 13 };

/** A tree's summary begins with counts of the molecule: seven of heavy atoms, then the other two. */
const [CARBON, NITROGEN, OXYGEN] = [0, 1, 2];
const [HEAVY_COUNTS, RDBE, MONOVALENT, COUNTS] = [7, 7, 8, 9];
const [HEAVY_ATOMS, LOG_HEAVY_ATOMS, MASS, FORMULA_KEY, LOG_SIZE, NEGATIVE, ADDUCT] = [9, 10, 11, 12, 13, 14, 15];

const SAME_MASS_DA = 0.005;

/** What the features need to know of one tree. */
export function summarize(coded: CodedTree): Float64Array {
  const { atoms, heavyAtoms, rdbe, mass, key } = coded.molecule;
  const { C = 0, H = 0, N = 0, O = 0, S = 0, P = 0, F = 0, Cl = 0, Br = 0, I = 0 } = atoms;
  const counts = [C, N, O, S, P, F, Cl + Br + I, Math.max(0, rdbe), H + F + Cl + Br + I];
  const ion = [+isNegative(coded), hashText(coded.tree.adduct)];
  const logSize = Math.log(coded.fragments.length);
  return Float64Array.of(...counts, heavyAtoms, Math.log(1 + heavyAtoms), mass, key, logSize, ...ion);
}

// Every feature is the same, bit for bit, with the trees swapped. The constants bring each to about 0 ± 1.

export function writeCheapFeatures(a: Float64Array, b: Float64Array, features: Float32Array): void {
  let distance = 0;
  for (let i = 0; i < HEAVY_COUNTS; i++) distance += Math.abs(a[i] - b[i]);
  features[FIRST] = 1;
  features[FIRST + 1] = +(Math.abs(a[MASS] - b[MASS]) < SAME_MASS_DA);
  features[FIRST + 2] = (3 * distance) / (a[HEAVY_ATOMS] + b[HEAVY_ATOMS] + 1);
  features[FIRST + 3] = 3 / (2 + distance);
}

export function writeOtherFeatures(a: Float64Array, b: Float64Array, features: Float32Array): void {
  let next = CHEAP_FEATURES;
  for (let i = 0; i < COUNTS; i++) {
    features[next++] = ((i === CARBON || i === MONOVALENT ? 4 : 2) * Math.abs(a[i] - b[i])) / (a[i] + b[i] + 1);
  }
  const perAtom = 3 / (a[HEAVY_ATOMS] + b[HEAVY_ATOMS] + 1);
  features[next++] = +(a[FORMULA_KEY] === b[FORMULA_KEY]);
  features[next++] = (a[NITROGEN] + b[NITROGEN]) * perAtom;
  features[next++] = (a[OXYGEN] + b[OXYGEN]) * perAtom;
  features[next++] = (a[RDBE] + b[RDBE]) * perAtom - 1;

  features[next++] = a[LOG_HEAVY_ATOMS] + b[LOG_HEAVY_ATOMS] - 6;
  features[next++] = (4 * Math.abs(a[MASS] - b[MASS])) / (a[MASS] + b[MASS] + 1);
  features[next++] = Math.min(a[LOG_SIZE], b[LOG_SIZE]) - 2.3;
  features[next++] = Math.max(a[LOG_SIZE], b[LOG_SIZE]) - 3;
  features[next++] = +(a[NEGATIVE] !== b[NEGATIVE]);
  features[next++] = a[NEGATIVE] * b[NEGATIVE];
  features[next] = +(a[NEGATIVE] === b[NEGATIVE] && a[ADDUCT] !== b[ADDUCT]);
}
