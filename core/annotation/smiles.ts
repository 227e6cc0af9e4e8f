import { Molecule } from 'openchemlib';
import { FragtreeError, messageOf } from '../errors.js';

/**
 * Reads a SMILES. `indices[n]` is openchemlib's index of the heavy
 * atom that the SMILES names n-th, counting from 0: those n are the atom numbers that users see.
 */
export function parseSmiles(smiles: string, { stereo = false } = {}): { molecule: Molecule; indices: number[] } {
  // What follows a space is a name or an extension.
  const [text] = smiles.trim().split(/\s/);
  let molecule: Molecule;
  try {
    // openchemlib swaps plain hydrogens with the last atoms, but leaves those with a mass where they are.
    molecule = Molecule.fromSmiles(text.replace(/\[H(?=[\]:])/g, '[1H'), { noCoordinates: !stereo, noStereo: !stereo });
  } catch (error) {
    throw new FragtreeError(`unreadable SMILES: ${messageOf(error).replace(/^.*SmilesParser: /, '')} in ${smiles}`);
  }

  let heavyAtoms = 0;
  for (const atom of atomsOf(molecule)) {
    const isHydrogen = molecule.getAtomicNo(atom) === 1;
    molecule.setAtomMapNo(atom, isHydrogen ? 0 : ++heavyAtoms);
    if (isHydrogen && molecule.getAtomMass(atom) === 1) molecule.setAtomMass(atom, 0);
  }
  if (heavyAtoms === 0) throw new FragtreeError(`unreadable SMILES: no heavy atom in "${smiles}"`);
  molecule.removeExplicitHydrogens();
  molecule.ensureHelperArrays(Molecule.cHelperRings);

  const indices = new Array<number>(heavyAtoms);
  for (const atom of atomsOf(molecule)) {
    if (molecule.getAtomMapNo(atom) > 0) indices[molecule.getAtomMapNo(atom) - 1] = atom;
    molecule.setAtomMapNo(atom, 0);
  }
  return { molecule, indices };
}

/** The SMILES of some heavy atoms, by openchemlib's indices. Hydrogens take the place of the broken bonds. */
export function writeSmiles(molecule: Molecule, indices: readonly number[]): string {
  const included = atomsOf(molecule).map(() => false);
  for (const atom of indices) {
    included[atom] = true;
    for (const neighbor of neighborsOf(molecule, atom))
      if (molecule.getAtomicNo(neighbor) === 1) included[neighbor] = true;
  }
  const part = new Molecule(included.length, molecule.getAllBonds());
  molecule.copyMoleculeByAtoms(part, included, false, new Array<number>(included.length));
  // Hydrogens are not added to a query fragment, which the copy is, nor to an atom with a fixed valence.
  part.setFragment(false);
  for (const atom of atomsOf(part)) part.setAtomAbnormalValence(atom, -1);
  // Atoms without coordinates would get a slow and random layout. The double-bond geometry of any layout is made up.
  for (const atom of atomsOf(part)) part.setAtomX(atom, atom);
  return part.toIsomericSmiles().replace(/[/\\]/g, '');
}

export function neighborsOf(molecule: Molecule, atom: number): number[] {
  return Array.from({ length: molecule.getConnAtoms(atom) }, (_, i) => molecule.getConnAtom(atom, i));
}

function atomsOf(molecule: Molecule): number[] {
  return Array.from({ length: molecule.getAllAtoms() }, (_, atom) => atom);
}
