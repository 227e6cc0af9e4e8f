import type { TreeModel } from '../model.js';
import { FormulaTable } from './formula-table.js';
import { KnownMolecules } from './known-molecules.js';
import { Network } from './network.js';

/** A model in the form that scoring reads fastest. */
export interface Scorer {
  losses: FormulaTable;
  fragments: FormulaTable;
  rootLosses: FormulaTable;
  molecules: KnownMolecules;
  prior: Network;
  peak: Network;
  candidate: Network;
  treeWeight: number;
}

export function createScorer(model: TreeModel): Scorer {
  return {
    losses: new FormulaTable(model.losses),
    fragments: new FormulaTable(model.fragments),
    rootLosses: new FormulaTable(model.rootLosses),
    molecules: new KnownMolecules(model.molecules),
    prior: new Network(model.prior),
    peak: new Network(model.peak),
    candidate: new Network(model.candidate),
    treeWeight: model.treeWeight,
  };
}
