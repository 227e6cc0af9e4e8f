import { type Adduct, precursorMzOf } from '../../chemistry/adducts.js';
import { type Alphabet, C, type Counts, H, N, O, P, S } from '../../chemistry/alphabet.js';
import { decomposeChno } from '../../chemistry/decompose.js';
import { type ElementLimits, parseElementLimits } from '../../chemistry/element-limits.js';
import { isIntrinsic } from './problem.js';
import { listRareParts, type RarePart } from './rare-parts.js';

/**
 * The formulas of a mass fall into this many strata, each with a like share of the plausible ones. Every cut that is
 * made before the root scores is made within a stratum, so it does not matter which thread searches which strata.
 */
export const STRATA = 16;

export interface SearchSpace {
  limits: ElementLimits;
  rareParts: RarePart[];
}

export function createSearchSpace(alphabet: Alphabet, elements: string): SearchSpace {
  const limits = parseElementLimits(elements);
  return { limits, rareParts: listRareParts(alphabet, limits) };
}

export interface Query {
  adduct: Adduct;
  mz: number;
  /** In Da, to either side. */
  window: number;
  stratum: number;
  strata: number;
  /** After this many molecules, no further combination of rare atoms is begun. */
  budget: number;
}

/**
 * Visits one stratum of the molecules whose ion fits the window, and returns whether that was all of it.
 * The counts passed to `visit` are overwritten afterwards.
 */
export function enumerateMolecules(
  alphabet: Alphabet,
  { limits, rareParts }: SearchSpace,
  { adduct, mz, window, stratum, strata, budget }: Query,
  visit: (molecule: Counts, mass: number, rdbe: number) => void,
): boolean {
  const mass = mz - precursorMzOf({}, adduct);
  const { min, max } = chnoBounds(limits, adduct, mass);
  const [fewestNitrogens, mostNitrogens] = [min[N], max[N]];
  const intrinsic = isIntrinsic(adduct);
  let visited = 0;
  for (let index = 0; index < rareParts.length; index++) {
    const part = rareParts[index];
    if (part.mass > mass + window) continue;
    if (visited >= budget) return false;
    const molecule = part.counts.slice();
    const rareRdbe = alphabet.rdbeOf(molecule);
    const consider = (c: number, h: number, n: number, o: number): void => {
      const rdbe = rareRdbe + c + (n - h) / 2;
      if (intrinsic ? rdbe < -0.5 : rdbe < 0 || !Number.isInteger(rdbe)) return;
      if (!hasSkeleton(c, n, o, molecule[P] + molecule[S], rdbe)) return;
      molecule[C] = c;
      molecule[H] = h;
      molecule[N] = n;
      molecule[O] = o;
      visited++;
      visit(molecule, mass, rdbe);
    };
    const rest = mass - part.mass;
    for (let n = (stratum + index * 5) % strata; n <= mostNitrogens; n += strata) {
      if (n < fewestNitrogens) continue;
      min[N] = max[N] = n;
      decomposeChno(rest - window, rest + window, min, max, consider);
    }
  }
  return true;
}

/** Whether there is enough carbon to hold the rest together. Phytic acid, cyanuric chloride and fullerenes pass. */
function hasSkeleton(c: number, n: number, o: number, acidic: number, rdbe: number): boolean {
  return n + o <= 1.2 * c + 4 * acidic + 5 && n <= 0.6 * c + 5 && rdbe <= c + 2;
}

function chnoBounds(limits: ElementLimits, adduct: Adduct, mass: number): { min: Counts; max: Counts } {
  const usual = { C: mass / 12, H: mass / 6 + 4, N: 7 + mass / 80, O: 6 + mass / 28 };
  const min: Counts = [];
  const max: Counts = [];
  for (const [symbol, usualMost] of Object.entries(usual)) {
    const limit = limits[symbol] ?? { min: 0, max: 0 };
    // A molecule must have what the adduct takes from it, and is organic wherever carbon is allowed.
    min.push(Math.max(limit.min, -(adduct.modification[symbol] ?? 0), +(symbol === 'C' && limit.max > 0)));
    max.push(limit.max === Infinity ? limit.min + Math.floor(usualMost) : Math.min(limit.max, Math.ceil(mass)));
  }
  return { min, max };
}
