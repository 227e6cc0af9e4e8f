import { type Formula, parseFormula, subtractFormulas } from '../chemistry/formula.js';
import { FragtreeError, messageOf } from '../errors.js';
import type { FragmentationTree } from '../trees/tree.js';
import { BOND_COSTS } from './bond-costs.js';
import { Budget } from './budget.js';
import { Cleaver, type Piece } from './cleaver.js';
import { cutBetween, membersOf, setOf, withoutHydrogen } from './graph.js';
import { assignMultistep, type Assignment, type TreeNode } from './multistep.js';
import type { AnnotationSettings } from './settings.js';
import { readStructure, type Structure } from './structure.js';

/** docs/annotation.md explains each. */
export type AnnotationFlag =
  'likely-noise' | 'cheaper-under-grandparent' | 'moved-up' | 'rearranged' | 'with-adduct' | 'over-budget';

/** Atoms are numbered from 0 in the order that the given SMILES names them, leaving out hydrogens. */
export interface FragmentAnnotation {
  /** The fragment's id in its tree. */
  fragment: number;
  formula: string;
  /** The substructure, with hydrogens in place of the broken bonds. Empty where none was found. */
  smiles: string;
  atoms: number[];
  /** The fragment that it was cleaved from. Absent if that is the molecule itself, or none was found. */
  cleavedFrom?: number;
  /** In that step, each as [the atom that stays, the atom that leaves]. */
  brokenBonds: [number, number][];
  /** Of those bonds. */
  cost: number | undefined;
  flags: AnnotationFlag[];
}

export type TreeAnnotation =
  | {
      /** One for each of the tree's fragments, in their order. */
      fragments: FragmentAnnotation[];
      /** Proven the cheapest within the limits p and b: never past the budget, nor by random separation. */
      exact: boolean;
      /** False if the budget left anything untried. */
      withinBudget: boolean;
    }
  | { skipped: string };

/**
 * Gives each fragment of a tree a connected substructure of the molecule, at the least total cost of broken bonds
 * (Böcker, Rasche and Steijger 2009). A SMILES that is unreadable, or is not the tree's molecule, gives `skipped`.
 */
export function annotateTree(tree: FragmentationTree, smiles: string, settings: AnnotationSettings): TreeAnnotation {
  try {
    const structure = readStructure(smiles, parseFormula(tree.molecularFormula), BOND_COSTS[settings.bondCosts]);
    const budget = new Budget(settings.annotationBudget * 1e6, tree.fragments.length);
    const assignments = assignPieces(tree, structure, settings, budget);
    return {
      fragments: tree.fragments.map(({ id, molecularFormula }) => ({
        fragment: id,
        formula: molecularFormula,
        ...describe(assignments[id], structure),
      })),
      exact: !budget.cutShort && settings.method !== 'random-separation',
      withinBudget: !budget.cutShort,
    };
  } catch (error) {
    // openchemlib accepts some structures that it later fails on, and one compound must not stop a batch.
    return { skipped: error instanceof FragtreeError ? error.message : `annotation failed: ${messageOf(error)}` };
  }
}

function assignPieces(
  tree: FragmentationTree,
  structure: Structure,
  settings: AnnotationSettings,
  budget: Budget,
): Assignment[] {
  const heavyAtomsOf = (formula: string): Formula => withoutHydrogen(parseFormula(formula));
  const formulas = tree.fragments.map((fragment) => heavyAtomsOf(fragment.molecularFormula));
  const adduct = subtractFormulas(formulas[0], heavyAtomsOf(tree.molecularFormula));
  const withAdduct = Object.values(adduct).some((count) => count > 0);
  const molecule: Piece = { atoms: setOf(structure.graph.atoms), cost: 0, withAdduct };

  const cleaver = new Cleaver(structure, adduct, settings, budget);
  const nodes = formulas.map((formula, fragment): TreeNode => ({
    fragment,
    cleave: cleaver.for(formula),
    children: [],
  }));
  if (settings.fragmentation === 'one-step') {
    return nodes.map(({ cleave }) => {
      const { found, complete } = cleave(molecule);
      return { piece: found.at(0), origin: { piece: molecule }, complete };
    });
  }
  for (const { source, target } of tree.losses) nodes[source].children.push(nodes[target]);
  return assignMultistep(nodes[0], molecule, settings.grandparentCheck, budget);
}

function describe(assignment: Assignment, structure: Structure): Omit<FragmentAnnotation, 'fragment' | 'formula'> {
  const { piece, origin, complete } = assignment;
  if (!piece) {
    return {
      smiles: '',
      atoms: [],
      brokenBonds: [],
      cost: undefined,
      flags: [complete ? 'likely-noise' : 'over-budget'],
    };
  }
  const flags: AnnotationFlag[] = [];
  if (assignment.cheaperUnderGrandparent) flags.push('cheaper-under-grandparent');
  if (assignment.movedUp) flags.push('moved-up');
  if (piece.rearranged) flags.push('rearranged');
  if (piece.withAdduct) flags.push('with-adduct');
  if (!complete) flags.push('over-budget');
  return {
    smiles: structure.smilesOf(piece.atoms),
    atoms: membersOf(piece.atoms),
    cleavedFrom: origin.fragment,
    brokenBonds: cutBetween(structure.graph, origin.piece.atoms, piece.atoms).map(({ from, atom }) => [from, atom]),
    cost: piece.cost,
    flags,
  };
}
