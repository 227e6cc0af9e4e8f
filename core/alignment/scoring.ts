import { FormulaTable } from './formula-table.js';
import { type IndexedTree, NONE } from './indexed-tree.js';
import { scoringSettings } from './presets.js';
import type { AlignmentSettings } from './settings.js';

/** The aligners count in hundredths of a point, which are whole numbers. */
export const UNITS_PER_POINT = 100;

/**
 * What each step of an alignment earns.
 *
 * A global alignment pays for every node that it leaves out. It is solved as if all nodes had been paid for in
 * advance (`offset`), so that gaps are free and a matched or joined node earns its `refund`.
 */
export class Scoring {
  readonly formulas = new FormulaTable();
  readonly local: boolean;
  readonly joins: boolean;
  readonly gapCost: number;
  readonly refund: number;
  readonly joinCost: number;
  readonly lossMatch: number;
  readonly lossMatchPerAtom: number;
  readonly lossMismatchCost: number;
  readonly lossMismatchCostPerAtom: number;
  readonly fragmentMatch: number;
  readonly fragmentMatchPerAtom: number;
  readonly fragmentMismatchCost: number;

  constructor(settings: AlignmentSettings) {
    const given = scoringSettings(settings);
    const units = (points: number, counted = true): number => (counted ? Math.round(points * UNITS_PER_POINT) : 0);
    const losses = given.alignBy !== 'fragments';
    const fragments = given.alignBy !== 'losses';
    this.local = given.alignmentMode === 'local';
    this.joins = given.joins;
    this.gapCost = units(given.gapCost, this.local);
    this.refund = units(given.gapCost, !this.local);
    this.joinCost = units(given.joinCost);
    this.lossMatch = units(given.lossMatch, losses);
    this.lossMatchPerAtom = units(given.lossMatchPerAtom, losses);
    this.lossMismatchCost = units(given.lossMismatchCost, losses);
    this.lossMismatchCostPerAtom = units(given.lossMismatchCostPerAtom, losses);
    this.fragmentMatch = units(given.fragmentMatch, fragments);
    this.fragmentMatchPerAtom = units(given.fragmentMatchPerAtom, fragments);
    this.fragmentMismatchCost = units(given.fragmentMismatchCost, fragments);
  }

  /** Aligning the fragments `a` and `b` and the losses into them. On a `joined` side, the loss spans two edges. */
  match(left: IndexedTree, a: number, right: IndexedTree, b: number, joined?: 'left' | 'right'): number {
    const leftLoss = joined === 'left' ? left.joinedLoss[a] : left.loss[a];
    const rightLoss = joined === 'right' ? right.joinedLoss[b] : right.loss[b];
    const formulas = this.losses(leftLoss, rightLoss) + this.fragments(left.fragment[a], right.fragment[b]);
    return formulas + 2 * this.refund - (joined ? this.joinCost : 0);
  }

  /** Starting the alignment at `u` and `v`. Unequal roots cost nothing. */
  root(left: IndexedTree, u: number, right: IndexedTree, v: number): number {
    return Math.max(0, this.fragments(left.fragment[u], right.fragment[v]));
  }

  offset(left: IndexedTree, right: IndexedTree): number {
    return this.refund * (2 - left.size - right.size);
  }

  /** Every node matched with itself. */
  self(tree: IndexedTree): number {
    let sum = this.root(tree, 0, tree, 0) + this.offset(tree, tree);
    for (let node = 1; node < tree.size; node++) sum += this.match(tree, node, tree, node);
    return sum;
  }

  /** More than any alignment of this tree with free gaps can score. */
  ceiling({ fragment, loss, joinedLoss }: IndexedTree): number {
    let sum = 0;
    for (let node = 0; node < fragment.length; node++) {
      const longestLoss = joinedLoss[node] === NONE ? loss[node] : joinedLoss[node];
      sum += this.fragments(fragment[node], fragment[node]) + (node === 0 ? 0 : this.losses(longestLoss, longestLoss));
    }
    return sum;
  }

  private losses(a: number, b: number): number {
    return a === b
      ? this.lossMatch + this.lossMatchPerAtom * this.formulas.heavyAtoms[a]
      : 0 - this.lossMismatchCost - this.lossMismatchCostPerAtom * this.formulas.distance(a, b);
  }

  private fragments(a: number, b: number): number {
    return a === b
      ? this.fragmentMatch + this.fragmentMatchPerAtom * this.formulas.heavyAtoms[a]
      : 0 - this.fragmentMismatchCost;
  }
}
