import { Molecule } from 'openchemlib';
import { parseSmiles } from './smiles.js';

const WIDTH = 480;
const HEIGHT = 360;
const SVG_ID = 'substructure';
const HALO = 'fill="rgb(206,226,255)" r="9.12"';

/**
 * An SVG of the molecule with the substructure on blue and the broken bonds in orange. It takes the compound's SMILES
 * and the atom numbers of a `FragmentAnnotation`, and throws a FragtreeError if the SMILES is unreadable.
 */
export function drawSubstructure(smiles: string, atoms: number[], brokenBonds: [number, number][]): string {
  const { molecule, indices } = parseSmiles(smiles, { stereo: true });
  molecule.inventCoordinates();
  molecule.ensureHelperArrays(Molecule.cHelperRings);
  const inside = new Set(atoms.map((atom) => indices[atom]));
  const broken = brokenBonds.map((ends) => ends.map((atom) => indices[atom]));
  for (let bond = 0; bond < molecule.getAllBonds(); bond++) {
    const ends = [molecule.getBondAtom(0, bond), molecule.getBondAtom(1, bond)];
    molecule.setBondBackgroundHiliting(
      bond,
      ends.every((atom) => inside.has(atom)),
    );
    molecule.setBondForegroundHiliting(
      bond,
      broken.some((other) => ends.every((atom) => other.includes(atom))),
    );
  }
  const svg = molecule.toSVG(WIDTH, HEIGHT, SVG_ID, {
    autoCrop: true,
    autoCropMargin: 12,
    noStereoProblem: true,
    suppressChiralText: true,
    suppressCIPParity: true,
    suppressESR: true,
  });

  // openchemlib highlights bonds only, which would hide a lone atom. Its invisible circles give the atoms' positions.
  const halos = [...svg.matchAll(/<circle id="[^"]*:Atom:(\d+)" class="event" (cx="[^"]*" cy="[^"]*")/g)]
    .filter(([, atom]) => inside.has(Number(atom)))
    .map(([, , position]) => `\n  <circle ${position} ${HALO} />`);
  return svg.replace('</style>', `</style>${halos.join('')}`);
}
