import { Molecule } from 'openchemlib';
import { parseSmiles } from './smiles.js';

const WIDTH = 360;
const HEIGHT = 260;

/**
 * An SVG of the molecule with the substructure highlighted and the broken bonds in red. It takes the compound's SMILES
 * and the atom numbers of a `FragmentAnnotation`, and throws if the SMILES is unreadable.
 */
export function drawSubstructure(smiles: string, atoms: number[], brokenBonds: [number, number][]): string {
  const { molecule, indices } = parseSmiles(smiles);
  molecule.inventCoordinates();
  molecule.ensureHelperArrays(Molecule.cHelperRings);
  const inside = new Set(atoms.map((atom) => indices[atom]));
  for (let bond = 0; bond < molecule.getAllBonds(); bond++) {
    molecule.setBondBackgroundHiliting(
      bond,
      inside.has(molecule.getBondAtom(0, bond)) && inside.has(molecule.getBondAtom(1, bond)),
    );
  }
  for (const [atom, other] of brokenBonds)
    molecule.setBondForegroundHiliting(molecule.getBond(indices[atom], indices[other]), true);
  return molecule.toSVG(WIDTH, HEIGHT, 'substructure', {
    autoCrop: true,
    suppressChiralText: true,
    noStereoProblem: true,
  });
}
