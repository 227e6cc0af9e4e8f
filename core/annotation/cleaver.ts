import { formatFormula, type Formula, subtractFormulas } from '../chemistry/formula.js';
import type { Budget } from './budget.js';
import { type AtomSet, brokenBonds, type MolecularGraph, subgraph } from './graph.js';
import { MOTIF_METHODS } from './methods/index.js';
import { type Allowance, Shortlist, type Substructure, surplusOf } from './methods/motif.js';
import { type PseudoEdges, pseudoEdgesOf, withMovedHydroxyl } from './pseudo-edges.js';
import type { AnnotationSettings } from './settings.js';
import type { Structure } from './structure.js';

/** Setting a search up takes about as long, per atom of the molecule, as this many of its steps. */
const SETUP_STEPS_PER_ATOM = 10;

/** A substructure as a fragment ion holds it. Its cost is that of the step that made it. */
export interface Piece extends Substructure {
  /** The ion also holds the adduct's own atoms, such as the NH3 of [M+NH4]+. */
  readonly withAdduct?: boolean;
  /** A pseudo-edge holds it together. */
  readonly rearranged?: boolean;
}

export interface Cleavages {
  /** Cheapest first. */
  readonly found: readonly Piece[];
  /** False if the budget stopped the search. */
  readonly complete: boolean;
}

/** The cheapest ways to cleave one formula from a piece. */
export type Cleave = (source: Piece) => Cleavages;

export function keyOf(piece: Piece): AtomSet {
  return piece.withAdduct ? -piece.atoms : piece.atoms;
}

/** Single fragmentation steps in one molecule. Formulas are without hydrogen, so many fragments share their searches. */
export class Cleaver {
  private readonly byFormula = new Map<string, Cleave>();
  private readonly pseudoEdges: PseudoEdges[];

  constructor(
    private readonly structure: Structure,
    /** The heavy atoms that the adduct adds to the molecule. */
    private readonly adduct: Formula,
    private readonly settings: AnnotationSettings,
    private readonly budget: Budget,
  ) {
    this.pseudoEdges = settings.rearrangements ? pseudoEdgesOf(structure) : [];
  }

  for(formula: Formula): Cleave {
    const name = formatFormula(formula);
    const known = new Map<AtomSet, Cleavages>();
    const cleave: Cleave = (source) => {
      const key = keyOf(source);
      if (!known.has(key))
        known.set(
          key,
          this.budget.run((allowance) => this.search(formula, source, allowance)),
        );
      return known.get(key)!;
    };
    if (!this.byFormula.has(name)) this.byFormula.set(name, cleave);
    return this.byFormula.get(name)!;
  }

  /** The adduct's atoms and rearrangements explain anything too easily, so they only serve where nothing else does. */
  private search(formula: Formula, source: Piece, allowance: Allowance): Piece[] {
    const { maxBrokenBonds, fragmentation, substructuresPerStep } = this.settings;
    const keep = fragmentation === 'multistep' ? substructuresPerStep : 1;
    const graph = subgraph(this.structure.graph, source.atoms);
    allowance.steps -= SETUP_STEPS_PER_ATOM * graph.colors.length;

    const plain = this.solve(graph, formula, keep, allowance);
    if (plain.length > 0) return plain;
    if (source.withAdduct) {
      const rest = this.solve(graph, subtractFormulas(formula, this.adduct), keep, allowance);
      if (rest.length > 0) return rest.map((piece) => ({ ...piece, withAdduct: true }));
    }
    if (this.pseudoEdges.length === 0) return [];
    const rearranged = new Shortlist(keep);
    for (const core of this.solve(graph, subtractFormulas(formula, { O: 1 }), Infinity, allowance)) {
      for (const { atoms, cost } of withMovedHydroxyl(graph, core, this.pseudoEdges)) {
        if (brokenBonds(graph, source.atoms, atoms).length <= maxBrokenBonds) rearranged.offer(atoms, cost);
      }
    }
    return rearranged.entries.map((piece) => ({ ...piece, rearranged: true }));
  }

  private solve(graph: MolecularGraph, formula: Formula, keep: number, allowance: Allowance): Substructure[] {
    const { elements } = this.structure;
    const symbols = Object.keys(formula);
    if (symbols.length === 0 || symbols.some((symbol) => formula[symbol] < 0 || !elements.includes(symbol))) return [];
    const counts = elements.map((symbol) => formula[symbol] ?? 0);
    if (surplusOf(graph, counts).some((surplus) => surplus < 0)) return [];
    const { method, maxBrokenBonds } = this.settings;
    return MOTIF_METHODS[method]({ graph, counts, maxBrokenBonds, keep }, allowance);
  }
}
