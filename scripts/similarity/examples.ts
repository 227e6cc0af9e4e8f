import type { Compound } from '../../core/compound.js';
import { createFormulaFinder } from '../../core/trees/finder.js';
import { DEFAULT_MODEL } from '../../core/trees/model.js';
import { treeSettings } from '../../core/trees/settings.js';
import { isOpenlyLicensed } from '../../core/trees/training/example.js';
import type { FragmentationTree } from '../../core/trees/tree.js';
import { type Fingerprint, loadFingerprinter } from './tanimoto.js';

/** A tree of a known molecule. Plain JSON. */
export interface Example {
  tree: FragmentationTree;
  /** The same for all trees of one structure. */
  structure: string;
  fingerprint: Fingerprint;
  /** The tree is of the best wrong formula. It serves as a query only. */
  misidentified: boolean;
}

/** De novo queries sometimes have the wrong formula. One compound in so many teaches what is left to go by then. */
const MISIDENTIFY_EVERY = 5;

/** The trees of the compounds that have a structure and an open licence. */
export async function makeExamples(compounds: Compound[]): Promise<Example[]> {
  const fingerprintOf = await loadFingerprinter();
  const stated = await createFormulaFinder(treeSettings.parse({}), DEFAULT_MODEL);
  const deNovo = await createFormulaFinder(treeSettings.parse({ deNovo: true, top: 2 }), DEFAULT_MODEL);
  const open = compounds.map((compound) => ({ ...compound, ms2: compound.ms2.filter(isOpenlyLicensed) }));
  return open.flatMap((compound, i) => {
    const { smiles, inchikey, ms2 } = compound;
    const fingerprint = smiles && compound.formula && ms2.length > 0 && fingerprintOf(smiles);
    if (!fingerprint) return [];
    const structure = inchikey?.slice(0, 14) ?? smiles;
    const formulas = [compound.formula];
    if (i % MISIDENTIFY_EVERY === 0) {
      const found = deNovo.identify(compound);
      const wrong = 'candidates' in found && found.candidates.find(({ formula }) => formula !== compound.formula);
      if (wrong) formulas.push(wrong.formula);
    }
    return formulas.flatMap((formula, attempt) => {
      const outcome = stated.identify({ ...compound, formula });
      return 'tree' in outcome ? [{ tree: outcome.tree, structure, fingerprint, misidentified: attempt > 0 }] : [];
    });
  });
}
