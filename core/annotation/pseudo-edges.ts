import type { Formula } from '../chemistry/formula.js';
import { type AtomSet, distancesFrom, has, setOf, singleton } from './graph.js';
import type { Structure } from './structure.js';

/** In bonds. Far enough for the paper's example: from arginine's acid group to its guanidine carbon. */
const OXYGEN_REACH = 7;

/**
 * Fragments that a pseudo-edge holds together. Each differs from an ordinary connected substructure, its core, by one
 * small group, so the three methods find them without knowing of pseudo-edges.
 */
export interface Rearrangement {
  /** The core's formula minus the fragment's. */
  readonly coreExcess: Formula;
  /** Atoms that the core may use even if an earlier step lost them. */
  readonly bridge: AtomSet;
  fragmentsOf(core: AtomSet): AtomSet[];
}

export function rearrangementsOf(structure: Structure): Rearrangement[] {
  return [oxygenMoves(structure), ...structure.graph.atoms.flatMap((atom) => extrusionOf(structure, atom) ?? [])];
}

/** Pseudo-edges lead from each hydroxyl group, and each terminal oxygen on a heteroatom, to the carbons near it. */
function oxygenMoves(structure: Structure): Rearrangement {
  const { graph, symbols, hydroxyls } = structure;
  const holderOf = (oxygen: number): number => graph.bonds[oxygen][0].atom;
  const moves = graph.atoms
    .filter((atom) => isTerminalOxygen(structure, atom))
    .filter((oxygen) => hydroxyls.includes(oxygen) || symbols[holderOf(oxygen)] !== 'C')
    .map((oxygen) => {
      const near = [...distancesFrom(graph, oxygen)].filter(([, distance]) => distance <= OXYGEN_REACH);
      return { oxygen, carbons: setOf(near.map(([atom]) => atom).filter((atom) => symbols[atom] === 'C')) };
    });
  return {
    coreExcess: { O: -1 },
    bridge: 0n,
    fragmentsOf: (core) =>
      moves
        .filter(({ oxygen, carbons }) => (core & carbons) !== 0n && !has(core, oxygen) && !has(core, holderOf(oxygen)))
        .map(({ oxygen }) => core | singleton(oxygen)),
  };
}

/** A pseudo-edge joins the two neighbours of a C=O or SO2, so that the group can leave from between them. */
function extrusionOf(structure: Structure, atom: number): Rearrangement | undefined {
  const { graph, symbols, hydroxyls } = structure;
  const neighbors = graph.bonds[atom].map((bond) => bond.atom);
  const oxygens = neighbors.filter((other) => isTerminalOxygen(structure, other) && !hydroxyls.includes(other));
  const isGroup = (symbols[atom] === 'C' && oxygens.length === 1) || (symbols[atom] === 'S' && oxygens.length === 2);
  if (!isGroup || neighbors.length !== oxygens.length + 2) return undefined;
  const bridge = setOf([atom, ...oxygens]);
  const span = setOf([atom, ...neighbors]);
  return {
    coreExcess: { [symbols[atom]]: 1, O: oxygens.length },
    bridge,
    fragmentsOf: (core) => ((core & span) === span ? [core & ~bridge] : []),
  };
}

function isTerminalOxygen({ graph, symbols }: Structure, atom: number): boolean {
  return symbols[atom] === 'O' && graph.bonds[atom].length === 1;
}
