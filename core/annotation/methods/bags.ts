import type { MolecularGraph } from '../graph.js';

/**
 * A tree decomposition by the minimum-degree rule: remove the atom with the fewest neighbours, connect those
 * neighbours, and repeat. Each bag is the removed atom followed by its neighbours at that time. A bag's parent is the
 * first later bag that starts with one of those neighbours, so children come before their parents.
 */
export function decompose(graph: MolecularGraph): number[][] {
  const remaining = new Map(graph.atoms.map((atom) => [atom, new Set(graph.bonds[atom].map((bond) => bond.atom))]));
  const bags: number[][] = [];
  while (remaining.size > 0) {
    const [atom, neighbors] = [...remaining].reduce((best, entry) => (entry[1].size < best[1].size ? entry : best));
    remaining.delete(atom);
    for (const neighbor of neighbors) {
      const others = remaining.get(neighbor)!;
      others.delete(atom);
      for (const other of neighbors) if (other !== neighbor) others.add(other);
    }
    bags.push([atom, ...neighbors]);
  }
  return bags;
}
