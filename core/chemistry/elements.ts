export interface Element {
  /** Mass of the most abundant isotope, in Da. */
  readonly mass: number;
  /** The usual valence, as RDBE counts it. */
  readonly valence: number;
}

export const ELECTRON_MASS = 0.00054857991;

/** Every element that a stated formula may hold. D is deuterium, for labelled standards. */
export const ELEMENTS: Readonly<Record<string, Element>> = {
  H: { mass: 1.00782503207, valence: 1 },
  D: { mass: 2.0141017778, valence: 1 },
  Li: { mass: 7.01600455, valence: 1 },
  B: { mass: 11.0093054, valence: 3 },
  C: { mass: 12, valence: 4 },
  N: { mass: 14.0030740048, valence: 3 },
  O: { mass: 15.9949146196, valence: 2 },
  F: { mass: 18.99840322, valence: 1 },
  Na: { mass: 22.9897692809, valence: 1 },
  Mg: { mass: 23.9850417, valence: 2 },
  Al: { mass: 26.98153863, valence: 3 },
  Si: { mass: 27.9769265325, valence: 4 },
  P: { mass: 30.97376163, valence: 3 },
  S: { mass: 31.972071, valence: 2 },
  Cl: { mass: 34.96885268, valence: 1 },
  K: { mass: 38.96370668, valence: 1 },
  Ca: { mass: 39.96259098, valence: 2 },
  Mn: { mass: 54.9380451, valence: 2 },
  Fe: { mass: 55.9349375, valence: 2 },
  Ni: { mass: 57.9353429, valence: 2 },
  Co: { mass: 58.933195, valence: 2 },
  Cu: { mass: 62.9295975, valence: 2 },
  Zn: { mass: 63.9291422, valence: 2 },
  As: { mass: 74.9215965, valence: 3 },
  Br: { mass: 78.9183371, valence: 1 },
  Se: { mass: 79.9165213, valence: 2 },
  Sn: { mass: 119.9021947, valence: 4 },
  I: { mass: 126.904473, valence: 1 },
  Pt: { mass: 194.9647911, valence: 2 },
  Hg: { mass: 201.970643, valence: 2 },
};
