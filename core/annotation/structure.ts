import type { Molecule } from 'openchemlib';
import { addFormulas, formatFormula, type Formula, subtractFormulas } from '../chemistry/formula.js';
import { FragtreeError } from '../errors.js';
import type { BondCost, BondOrder } from './bond-costs.js';
import {
  type AtomSet,
  distancesFrom,
  membersOf,
  type MolecularGraph,
  setOf,
  subgraph,
  withoutHydrogen,
} from './graph.js';
import { neighborsOf, parseSmiles, writeSmiles } from './smiles.js';

/** The molecule that was measured, as the search sees it. */
export interface Structure {
  readonly graph: MolecularGraph;
  /** The element symbol of each colour. */
  readonly elements: readonly string[];
  /** The element symbol of each atom. */
  readonly symbols: readonly string[];
  /** The oxygen atoms of the hydroxyl groups. */
  readonly hydroxyls: readonly number[];
  smilesOf(atoms: AtomSet): string;
}

/** Reads a SMILES and picks the part of it that has the formula, which leaves out counter-ions and solvent. */
export function readStructure(smiles: string, formula: Formula, bondCost: BondCost): Structure {
  const { molecule, indices } = parseSmiles(smiles);
  const numbers = new Map(indices.map((index, atom) => [index, atom]));
  const symbols = indices.map((index) => molecule.getAtomLabel(index));
  const elements = [...new Set(symbols)];
  const bonds = indices.map((index, atom) =>
    neighborsOf(molecule, index)
      .flatMap((neighbor) => numbers.get(neighbor) ?? [])
      .sort((a, b) => a - b)
      .map((other) => {
        const [first, second] = [symbols[atom], symbols[other]].sort();
        return { atom: other, cost: bondCost(first, second, orderOf(molecule, index, indices[other])) };
      }),
  );
  const whole = { atoms: [...indices.keys()], colors: symbols.map((symbol) => elements.indexOf(symbol)), bonds };

  const indicesOf = (atoms: AtomSet): number[] => membersOf(atoms).map((atom) => indices[atom]);
  const measured = [...componentsOf(whole), setOf(whole.atoms)].find((part) =>
    fits(molecule, indicesOf(part), formula),
  );
  if (measured === undefined) {
    const found = formatFormula(formulaOf(molecule, indices));
    throw new FragtreeError(`the structure does not fit the formula: ${found} against ${formatFormula(formula)}`);
  }
  const graph = subgraph(whole, measured);
  return {
    graph,
    elements,
    symbols,
    hydroxyls: graph.atoms.filter(
      (atom) => symbols[atom] === 'O' && bonds[atom].length === 1 && molecule.getAllHydrogens(indices[atom]) === 1,
    ),
    smilesOf: (atoms) => writeSmiles(molecule, indicesOf(atoms)),
  };
}

/** An ion may be stated as it is drawn, or as the neutral molecule that has its protons given back or taken away. */
function fits(molecule: Molecule, atoms: readonly number[], formula: Formula): boolean {
  const excess = subtractFormulas(formulaOf(molecule, atoms), formula);
  const hydrogens = (excess.H ?? 0) + (excess.D ?? 0);
  const charge = atoms.reduce((total, atom) => total + molecule.getAtomCharge(atom), 0);
  return Object.keys(withoutHydrogen(excess)).length === 0 && (hydrogens === 0 || hydrogens === charge);
}

/** Of some heavy atoms with their hydrogens. Isotopes count as their element. */
function formulaOf(molecule: Molecule, atoms: readonly number[]): Formula {
  return atoms.reduce<Formula>(
    (formula, atom) => addFormulas(formula, { [molecule.getAtomLabel(atom)]: 1, H: molecule.getAllHydrogens(atom) }),
    {},
  );
}

function orderOf(molecule: Molecule, atom: number, other: number): BondOrder {
  const bond = molecule.getBond(atom, other);
  return molecule.isAromaticBond(bond) ? 'aromatic' : (Math.min(molecule.getBondOrder(bond), 3) as BondOrder);
}

function componentsOf(graph: MolecularGraph): AtomSet[] {
  const components: AtomSet[] = [];
  for (let rest = setOf(graph.atoms); rest !== 0n; rest &= ~components[components.length - 1]) {
    components.push(setOf([...distancesFrom(graph, membersOf(rest)[0]).keys()]));
  }
  return components;
}
