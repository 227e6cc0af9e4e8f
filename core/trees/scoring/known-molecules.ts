import { Alphabet, C, type Counts, H, N, O } from '../../chemistry/alphabet.js';
import { parseFormula } from '../../chemistry/formula.js';

/** The formulas of the training molecules. Real molecules come in families, so new ones tend to lie near them. */
export class KnownMolecules {
  /** By the atoms other than C, H and O. */
  private readonly families = new Map<number, Counts[]>();

  constructor(formulas: string[]) {
    for (const formula of formulas.map(parseFormula)) {
      const alphabet = new Alphabet(Object.keys(formula));
      const counts = alphabet.countsOf(formula);
      const key = familyOf(alphabet, counts);
      if (!this.families.get(key)?.push(counts)) this.families.set(key, [counts]);
    }
  }

  /** Whether the formula is known, and a kernel density of the others over carbons, unsaturation and oxygens. */
  around(alphabet: Alphabet, molecule: Counts): { known: boolean; density: number } {
    let known = false;
    let density = 0;
    for (const other of this.families.get(familyOf(alphabet, molecule)) ?? []) {
      const carbons = other[C] - molecule[C];
      const rdbe = carbons - (other[H] - molecule[H]) / 2;
      const distance = Math.abs(carbons) / 3 + Math.abs(rdbe) / 1.5 + Math.abs(other[O] - molecule[O]) / 1.2;
      if (distance === 0) known = true;
      else if (distance < 8) density += Math.exp(-distance);
    }
    return { known, density };
  }
}

function familyOf(alphabet: Alphabet, counts: Counts): number {
  return alphabet.keyOf(counts.map((count, e) => (e === N || e > O ? count : 0)));
}
