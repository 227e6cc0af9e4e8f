import type { AnnotationSettings } from './settings.js';

export type BondOrder = 1 | 2 | 3 | 'aromatic';

/** Takes the symbols of the two elements in alphabetical order. */
export type BondCost = (first: string, second: string, order: BondOrder) => number;

/** Mean energies of single, double and triple bonds in kJ/mol, as MetFrag lists them. */
const ENERGIES: Readonly<Record<string, readonly (number | undefined)[] | undefined>> = {
  'Br-C': [276],
  'C-C': [348, 612, 837],
  'C-Cl': [338],
  'C-F': [484],
  'C-I': [238],
  'C-N': [305, 613, 890],
  'C-O': [360, 743],
  'C-P': [264],
  'C-S': [272],
  'N-N': [163],
  'N-O': [222],
  'O-P': [335, 544],
  'O-S': [undefined, 522],
};

/** For the bonds not listed, mostly between heteroatoms: half of S=O. */
const ENERGY_PER_ORDER = 261;

const energy: BondCost = (first, second, order) => {
  if (order === 'aromatic') return Math.round((energy(first, second, 1) + energy(first, second, 2)) / 2);
  return ENERGIES[`${first}-${second}`]?.[order - 1] ?? order * ENERGY_PER_ORDER;
};

const magmaWeight: BondCost = (first, second, order) =>
  (order === 'aromatic' ? 3 : order) * (first === 'C' && second === 'C' ? 2 : 1);

export const BOND_COSTS: Readonly<Record<AnnotationSettings['bondCosts'], BondCost>> = {
  energies: energy,
  magma: magmaWeight,
};
