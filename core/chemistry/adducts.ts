import { ELECTRON_MASS } from './elements.js';
import { addFormulas, type Formula, monoisotopicMass } from './formula.js';

export type Polarity = 1 | -1;

/** The charge carrier that fragments keep. Node formulas are neutral and leave it out. */
export type Ionization = '+H' | '+Na' | '+K' | '-H' | '+Cl' | '+Br';

export const IONIZATIONS: Readonly<Record<Ionization, { polarity: Polarity; atoms: Formula }>> = {
  '+H': { polarity: 1, atoms: { H: 1 } },
  '+Na': { polarity: 1, atoms: { Na: 1 } },
  '+K': { polarity: 1, atoms: { K: 1 } },
  '-H': { polarity: -1, atoms: { H: -1 } },
  '+Cl': { polarity: -1, atoms: { Cl: 1 } },
  '+Br': { polarity: -1, atoms: { Br: 1 } },
};

/** A singly charged ion of one molecule. */
export interface Adduct {
  /** The spelling used in every output. */
  readonly name: string;
  readonly ionization: Ionization;
  /** The tree's root formula minus the molecule. */
  readonly modification: Formula;
}

export const ADDUCTS: readonly Adduct[] = [
  { name: '[M+H]+', ionization: '+H', modification: {} },
  { name: '[M+Na]+', ionization: '+Na', modification: {} },
  { name: '[M+K]+', ionization: '+K', modification: {} },
  { name: '[M+NH4]+', ionization: '+H', modification: { N: 1, H: 3 } },
  { name: '[M-H2O+H]+', ionization: '+H', modification: { H: -2, O: -1 } },
  { name: '[M-2H2O+H]+', ionization: '+H', modification: { H: -4, O: -2 } },
  { name: '[M-NH3+H]+', ionization: '+H', modification: { N: -1, H: -3 } },
  { name: '[M+CH3CN+H]+', ionization: '+H', modification: { C: 2, H: 3, N: 1 } },
  { name: '[M+CH3OH+H]+', ionization: '+H', modification: { C: 1, H: 4, O: 1 } },
  { name: '[M]+', ionization: '+H', modification: { H: -1 } },
  { name: '[M-H]-', ionization: '-H', modification: {} },
  { name: '[M+Cl]-', ionization: '+Cl', modification: {} },
  { name: '[M+Br]-', ionization: '+Br', modification: {} },
  { name: '[M+HCOO]-', ionization: '-H', modification: { C: 1, H: 2, O: 2 } },
  { name: '[M+CH3COO]-', ionization: '-H', modification: { C: 2, H: 4, O: 2 } },
  { name: '[M-H2O-H]-', ionization: '-H', modification: { H: -2, O: -1 } },
  { name: '[M]-', ionization: '-H', modification: { H: 1 } },
  { name: '[M-3H2O+H]+', ionization: '+H', modification: { H: -6, O: -3 } },
  { name: '[M-H2O+Na]+', ionization: '+Na', modification: { H: -2, O: -1 } },
  { name: '[M+CH3CN+Na]+', ionization: '+Na', modification: { C: 2, H: 3, N: 1 } },
  { name: '[M-2H]-', ionization: '-H', modification: { H: -1 } },
  { name: '[M+2Na-H]+', ionization: '+Na', modification: { Na: 1, H: -1 } },
  { name: '[M+Na-2H]-', ionization: '-H', modification: { Na: 1, H: -1 } },
  { name: '[M+K-2H]-', ionization: '-H', modification: { K: 1, H: -1 } },
  { name: '[M+CF3COO]-', ionization: '-H', modification: { C: 2, H: 1, F: 3, O: 2 } },
];

/** Takes the canonical spelling only; the readers translate the others. */
export function adductNamed(name: string): Adduct | undefined {
  return ADDUCTS.find((adduct) => adduct.name === name);
}

export function polarityOf(adduct: Adduct): Polarity {
  return IONIZATIONS[adduct.ionization].polarity;
}

/** An ion's m/z minus the mass of its neutral formula. */
export function ionizationShift(ionization: Ionization): number {
  const { atoms, polarity } = IONIZATIONS[ionization];
  return monoisotopicMass(atoms) - polarity * ELECTRON_MASS;
}

export function precursorMzOf(molecule: Formula, adduct: Adduct): number {
  return monoisotopicMass(addFormulas(molecule, adduct.modification)) + ionizationShift(adduct.ionization);
}
