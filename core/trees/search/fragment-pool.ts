import { type Ionization, IONIZATIONS, ionizationShift } from '../../chemistry/adducts.js';
import { C, type Counts, FIRST_RARE, H, N, O } from '../../chemistry/alphabet.js';
import { decomposeChno } from '../../chemistry/decompose.js';
import { fragmentPlausibility, IMPLAUSIBLE } from '../scoring/tree-terms.js';
import { ppmUnit } from '../spectrum/tolerance.js';
import type { Candidate, Problem } from './problem.js';

/** A formula for a peak. */
export interface Explanation {
  /** An index into the spectrum's peaks. */
  peak: number;
  counts: Counts;
  key: number;
  rdbe: number;
  ionization: Ionization;
  /** Measured minus calculated. */
  errorPpm: number;
  /** How likely the formula is as a fragment of anything. */
  plausibility: number;
}

/** The explanations that share their rare atoms and their ionization. */
interface Shelf {
  rare: Counts;
  ionization: Ionization;
  /** The most C, H, N and O of any candidate that draws on it. */
  max: Counts;
  /** Filled on first use. `chno` repeats each explanation's first four counts, side by side for a quick scan. */
  content?: { explanations: Explanation[]; chno: Int16Array };
}

const NO_ATOMS = [0, 0, 0, 0];

/** The charge carrier that a fragment has after losing a metal or halide. */
export function protonationOf(ionization: Ionization): Ionization {
  return IONIZATIONS[ionization].polarity > 0 ? '+H' : '-H';
}

/**
 * The formulas of a spectrum's peaks, each found and scored once, however many candidates contain it.
 * They are shelved by their rare atoms, so a candidate looks only at the few shelves that it can draw on.
 */
export class FragmentPool {
  private readonly shelves = new Map<string, Shelf>();
  /** By the rare atoms and ionization of a root. */
  private readonly groups = new Map<string, { max: Counts; shelves: Shelf[] }>();
  private readonly shelvesOf = new Map<Candidate, Shelf[]>();

  constructor(
    private readonly problem: Problem,
    candidates: Candidate[],
  ) {
    for (const candidate of candidates) {
      const { root, adduct } = candidate;
      const name = nameOf(root, adduct.ionization);
      const group = this.groups.get(name) ?? {
        max: [...NO_ATOMS],
        shelves: this.shelvesBelow(root, adduct.ionization),
      };
      this.groups.set(name, group);
      raise(group.max, root);
      this.shelvesOf.set(candidate, group.shelves);
    }
    for (const { max, shelves } of this.groups.values()) for (const shelf of shelves) raise(shelf.max, max);
  }

  /** Visits the subformulas of the candidate's root, in an order that does not depend on the other candidates. */
  forEach(candidate: Candidate, visit: (explanation: Explanation) => void): void {
    const [c, h, n, o] = candidate.root;
    for (const shelf of this.shelvesOf.get(candidate) ?? []) {
      const { explanations, chno } = (shelf.content ??= this.decomposePeaks(shelf));
      for (let i = 0; i < chno.length; i += 4) {
        // Any count that is too large sets the sign bit.
        if (((c - chno[i]) | (h - chno[i + 1]) | (n - chno[i + 2]) | (o - chno[i + 3])) >= 0)
          visit(explanations[i >> 2]);
      }
    }
  }

  private shelvesBelow(root: Counts, rootIonization: Ionization): Shelf[] {
    let parts = [root.map(() => 0)];
    for (let e = FIRST_RARE; e < root.length; e++) {
      if (root[e] > 0) parts = parts.flatMap((part) => Array.from({ length: root[e] + 1 }, (_, n) => part.with(e, n)));
    }
    return [...new Set([rootIonization, protonationOf(rootIonization)])].flatMap((ionization) =>
      parts.map((rare) => {
        const name = nameOf(rare, ionization);
        const shelf = this.shelves.get(name) ?? { rare, ionization, max: [...NO_ATOMS] };
        this.shelves.set(name, shelf);
        return shelf;
      }),
    );
  }

  private decomposePeaks({ rare, ionization, max }: Shelf): NonNullable<Shelf['content']> {
    const { spectrum, alphabet, scorer } = this.problem;
    const shift = ionizationShift(ionization);
    const taken = shift + alphabet.massOf(rare);
    const rareRdbe = alphabet.rdbeOf(rare);
    // An anion's neutral formula must have the proton that it gave up.
    const min = ionization === '-H' ? NO_ATOMS.with(H, 1) : NO_ATOMS;
    const explanations: Explanation[] = [];
    const chno: number[] = [];
    const counts = rare.slice();
    spectrum.peaks.forEach(({ mz, low, high }, peak) => {
      decomposeChno(low - taken, high - taken, min, max, (c, h, n, o) => {
        const rdbe = rareRdbe + c + (n - h) / 2;
        if (rdbe < -0.5) return;
        counts[C] = c;
        counts[H] = h;
        counts[N] = n;
        counts[O] = o;
        const key = alphabet.keyOf(counts);
        const plausibility = fragmentPlausibility(counts, rdbe, scorer.fragments.get(key));
        if (key === 0 || plausibility <= IMPLAUSIBLE) return;
        const errorPpm = (mz - shift - key * 1e-9) / ppmUnit(mz);
        explanations.push({ peak, counts: counts.slice(), key, rdbe, ionization, errorPpm, plausibility });
        chno.push(c, h, n, o);
      });
    });
    return { explanations, chno: new Int16Array(chno) };
  }
}

function nameOf(counts: Counts, ionization: Ionization): string {
  return ionization + counts.slice(FIRST_RARE).join();
}

function raise(max: Counts, counts: Counts): void {
  for (let e = 0; e < FIRST_RARE; e++) max[e] = Math.max(max[e], counts[e]);
}
