import { annotateTree } from '../../../core/annotation/index.js';
import { annotationSettings } from '../../../core/annotation/settings.js';

/** Annotates a tree given as its fragments' formulas. By default it is a chain, and its root is the molecule. */
export function annotate(smiles, formulas, { molecule = formulas[0], parents = undefined, ...settings } = {}) {
  const tree = {
    id: 'test',
    molecularFormula: molecule,
    adduct: '[M+H]+',
    fragments: formulas.map((molecularFormula, id) => ({ id, molecularFormula, mz: 0 })),
    losses: formulas.slice(1).map((_, i) => ({ source: parents?.[i] ?? i, target: i + 1, molecularFormula: '' })),
  };
  return annotateTree(tree, smiles, annotationSettings.parse(settings));
}
