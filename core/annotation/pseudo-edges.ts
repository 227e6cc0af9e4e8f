import { type AtomSet, distancesFrom, has, type MolecularGraph, setOf, singleton } from './graph.js';
import type { Substructure } from './methods/motif.js';
import type { Structure } from './structure.js';

/** In bonds. Far enough for the paper's example: from arginine's acid group to its guanidine carbon. */
const HYDROXYL_REACH = 7;

/** They lead from a hydroxyl oxygen to the carbons that it may move to when the ion cyclises. */
export interface PseudoEdges {
  readonly oxygen: number;
  readonly carbons: AtomSet;
}

export function pseudoEdgesOf({ graph, elements, hydroxyls }: Structure): PseudoEdges[] {
  return hydroxyls.map((oxygen) => {
    const reached = [...distancesFrom(graph, oxygen)].filter(
      ([atom, distance]) => elements[graph.colors[atom]] === 'C' && distance > 1 && distance <= HYDROXYL_REACH,
    );
    return { oxygen, carbons: setOf(reached.map(([atom]) => atom)) };
  });
}

/**
 * Each way to add a hydroxyl group of `source` to `core` over a pseudo-edge. The pseudo-edge is free, but the group's
 * own bond breaks, unless it did so in an earlier step.
 */
export function withMovedHydroxyl(
  source: MolecularGraph,
  core: Substructure,
  pseudoEdges: readonly PseudoEdges[],
): Substructure[] {
  return pseudoEdges.flatMap(({ oxygen, carbons }) => {
    const bond = source.bonds[oxygen].at(0);
    const isApart = source.atoms.includes(oxygen) && !has(core.atoms, oxygen) && !(bond && has(core.atoms, bond.atom));
    if (!isApart || (core.atoms & carbons) === 0n) return [];
    return { atoms: core.atoms | singleton(oxygen), cost: core.cost + (bond?.cost ?? 0) };
  });
}
