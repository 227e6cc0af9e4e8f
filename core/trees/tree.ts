import type { Ionization } from '../chemistry/adducts.js';
import type { Peaks } from '../compound.js';

export interface Fragment {
  /** Its index in `fragments`. */
  id: number;
  /** Neutral: without the ionization. */
  molecularFormula: string;
  /** Of the measured peak. */
  mz: number;
  /** Relative to the base peak; 0 for a root that was not observed. Trees from elsewhere may have none. */
  intensity?: number;
  /** Only where it differs from the root's. */
  ionization?: Ionization;
}

export interface Loss {
  source: number;
  target: number;
  molecularFormula: string;
  score?: number;
}

/** A line of trees.jsonl. Fragment 0 is the root, and every parent comes before its children. */
export interface FragmentationTree {
  id: string;
  /** Of the molecule. The root's formula differs from it by the adduct's modification. */
  molecularFormula: string;
  adduct: string;
  fragments: Fragment[];
  /** `losses[i]` enters `fragments[i + 1]`. */
  losses: Loss[];
  score?: number;
  /** Whether the tree is proven optimal for its formula. Absent in trees from elsewhere. */
  exact?: boolean;
}

/** A row of formulas.tsv. */
export interface FormulaCandidate {
  /** The neutral molecule, in Hill order. */
  formula: string;
  adduct: string;
  score: number;
  exact: boolean;
  /** Absent where nothing was searched: the formula was stated. */
  probability?: number;
  massErrorPpm: number;
  explainedPeaks: number;
  /** The share of the intensity that the tree explains, 0 to 1. */
  explainedIntensity: number;
  /** The part of `score` that the MS1 isotope pattern gave. */
  isotopeScore?: number;
}

export interface Identification {
  /** The k best, best first. Empty for a tree that was read, not computed. */
  candidates: FormulaCandidate[];
  /** The best candidate's tree. */
  tree: FragmentationTree;
  /** The merged spectrum's strongest peaks, relative to the base peak. A fragment's `mz` is one of them, exactly. */
  peaks: Peaks;
  /** False when the work budget cut the candidate search short. */
  searchComplete: boolean;
  /** Doubts for warnings.tsv, such as a stated formula that does not fit. Worded like a `Notice`'s reason. */
  warnings: string[];
}

/** A compound gets a tree, or a reason for skipped.tsv. */
export type Outcome = Identification | { skipped: string };
