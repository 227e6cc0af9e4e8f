/** Bit i stands for atom i. A bigint serves as a Map key, and molecules may have any size. */
export type AtomSet = bigint;

export interface Bond {
  /** The atom at the far end. */
  readonly atom: number;
  /** Of breaking it. A positive integer, so that sums tie exactly. */
  readonly cost: number;
}

/** A molecule without its hydrogens, or a part of one. A part keeps the molecule's atom numbers. */
export interface MolecularGraph {
  /** Ascending. */
  readonly atoms: readonly number[];
  /** By atom number: its element, as an index into the molecule's list of elements. */
  readonly colors: readonly number[];
  /** By atom number: its bonds to other members of `atoms`. */
  readonly bonds: readonly (readonly Bond[])[];
}

const singletons: AtomSet[] = [];

export function singleton(atom: number): AtomSet {
  return (singletons[atom] ??= 1n << BigInt(atom));
}

export function has(set: AtomSet, atom: number): boolean {
  return (set & singleton(atom)) !== 0n;
}

export function setOf(atoms: readonly number[]): AtomSet {
  return atoms.reduce((set, atom) => set | singleton(atom), 0n);
}

export function membersOf(set: AtomSet): number[] {
  const bits = set.toString(2);
  const atoms: number[] = [];
  for (let atom = 0; atom < bits.length; atom++) if (bits[bits.length - 1 - atom] === '1') atoms.push(atom);
  return atoms;
}

export function subgraph(graph: MolecularGraph, set: AtomSet): MolecularGraph {
  const atoms = membersOf(set);
  const bonds = graph.bonds.map((): Bond[] => []);
  const inside = new Uint8Array(bonds.length);
  for (const atom of atoms) inside[atom] = 1;
  for (const atom of atoms) bonds[atom] = graph.bonds[atom].filter((bond) => inside[bond.atom]);
  return { atoms, colors: graph.colors, bonds };
}

/** The bonds that break when `part` leaves `whole`, each as [the atom that stays in the part, the other]. */
export function brokenBonds(graph: MolecularGraph, whole: AtomSet, part: AtomSet): [number, number][] {
  const lost = whole & ~part;
  return membersOf(part).flatMap((atom) =>
    graph.bonds[atom].filter((bond) => has(lost, bond.atom)).map((bond): [number, number] => [atom, bond.atom]),
  );
}

/** For each atom that `start` is connected to, the number of bonds between them. */
export function distancesFrom(graph: MolecularGraph, start: number): Map<number, number> {
  const distances = new Map([[start, 0]]);
  for (const [atom, distance] of distances) {
    for (const bond of graph.bonds[atom]) if (!distances.has(bond.atom)) distances.set(bond.atom, distance + 1);
  }
  return distances;
}
