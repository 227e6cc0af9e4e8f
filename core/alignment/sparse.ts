import type { IndexedTree } from './indexed-tree.js';
import { pack, packBest, undominated } from './packing.js';
import { type Budget, matchesOf, type NodeMatch, type Piece } from './piece.js';
import type { Scoring } from './scoring.js';

export interface Solution {
  score: number;
  exact: boolean;
  roots: NodeMatch;
  matches: NodeMatch[];
}

/** About two seconds. */
const STEP_BUDGET = 1e8;
/** Larger pairs are cut down to their first nodes. */
const MAX_NODE_PAIRS = 500_000;

/** What the parents of a node pair (u, v) read of its table. */
interface Margins {
  /** S(u, v). */
  below?: Piece;
  /** The ways to use v's children if u is a gap or is joined, and u's children if v is. */
  withoutLeft: Piece[];
  withoutRight: Piece[];
}

/**
 * The sparse dynamic programme of Hufsky et al. 2012, recurrences (5) to (8), for any scoring and any out-degree.
 * It keeps only entries that are positive and not dominated, and each remembers how it came about.
 */
export function alignSparsely(left: IndexedTree, right: IndexedTree, scoring: Scoring, steps = STEP_BUDGET): Solution {
  const leftSize = Math.min(left.size, nodeLimit(right.size));
  const rightSize = Math.min(right.size, nodeLimit(left.size));
  const budget = { steps, exact: leftSize === left.size && rightSize === right.size };
  const margins = left.children.map((): (Margins | undefined)[] => []);
  const rightChildren = right.children.map((children) => children.filter((b) => b < rightSize));
  let best = { score: 0, roots: { left: 0, right: 0 }, below: undefined as Piece | undefined };

  for (let u = leftSize - 1; u >= 0; u--) {
    const as = left.children[u].filter((a) => a < leftSize);
    if (as.length > 0) margins[u] = new Array<Margins | undefined>(rightSize);
    for (let v = rightSize - 1; v >= 0; v--) {
      const bs = rightChildren[v];
      if (as.length > 0 && bs.length > 0)
        margins[u][v] = solveCell({ left, right, scoring, budget, margins }, u, as, v, bs);
      if (!scoring.local && u + v > 0) continue;
      const below = margins[u][v]?.below;
      const score = (below?.score ?? 0) + scoring.root(left, u, right, v);
      if (score > best.score) best = { score, roots: { left: u, right: v }, below };
    }
    for (const a of as) margins[a] = [];
  }
  const matches = best.below ? matchesOf(best.below) : [];
  return { score: best.score + scoring.offset(left, right), exact: budget.exact, roots: best.roots, matches };
}

function nodeLimit(otherSize: number): number {
  return Math.floor(Math.max(MAX_NODE_PAIRS / otherSize, Math.sqrt(MAX_NODE_PAIRS)));
}

interface Pair {
  left: IndexedTree;
  right: IndexedTree;
  scoring: Scoring;
  budget: Budget;
  margins: (Margins | undefined)[][];
}

/** In a set of children, the bits of `as` come first, then those of `bs`. */
function solveCell(pair: Pair, u: number, as: number[], v: number, bs: number[]): Margins {
  const { left, right, scoring, budget, margins } = pair;
  const shift = BigInt(as.length);
  const leftBit = (i: number): bigint => 1n << BigInt(i);
  const rightBit = (j: number): bigint => 1n << (shift + BigInt(j));

  const matchBlocks = (score: (a: number, b: number) => number, joined?: NodeMatch['joined']): Piece[] => {
    const blocks: Piece[] = [];
    as.forEach((a, i) =>
      bs.forEach((b, j) => {
        const first = margins[a][b]?.below;
        const sum = score(a, b) + (first?.score ?? 0);
        if (sum + (joined ? scoring.refund : 0) <= 0) return;
        blocks.push({ children: leftBit(i) | rightBit(j), score: sum, match: { left: a, right: b, joined }, first });
      }),
    );
    return blocks;
  };
  const blocks = matchBlocks((a, b) => scoring.match(left, a, right, b));
  as.forEach((a, i) => {
    for (const way of margins[a][v]?.withoutLeft ?? []) blocks.push(recast(way, leftBit(i) | (way.children << shift)));
  });
  bs.forEach((b, j) => {
    for (const way of margins[u][b]?.withoutRight ?? []) blocks.push(recast(way, way.children | rightBit(j)));
  });
  const cell: Margins = { withoutLeft: [], withoutRight: [] };
  if (u + v === 0) return { ...cell, below: packBest(blocks, budget) };

  const margin = (kept: bigint, keptShift: bigint, joinBlocks: Piece[]): Piece[] => {
    const gaps = pack(blocks, kept, budget);
    if ((gaps.at(0)?.score ?? 0) > (cell.below?.score ?? 0)) cell.below = gaps[0];
    // The refund for the joined node can make a lone match worth while that scores nothing itself.
    const joins = [...pack(joinBlocks, kept, budget), ...joinBlocks.filter(({ score }) => score <= 0)];
    const ways = [
      ...gaps.map((way) => recast(way, way.children >> keptShift, -scoring.gapCost)),
      ...joins.map((way) => recast(way, (way.children & kept) >> keptShift, scoring.refund)),
    ];
    return undominated(
      ways.filter(({ score }) => score > 0),
      budget,
    );
  };
  if (u > 0) {
    const joins = scoring.joins ? matchBlocks((a, b) => scoring.join(left, a, right, b), 'left') : [];
    cell.withoutLeft = margin(rightBit(bs.length) - rightBit(0), shift, joins);
  }
  if (v > 0) {
    const joins = scoring.joins ? matchBlocks((a, b) => scoring.join(right, b, left, a), 'right') : [];
    cell.withoutRight = margin(rightBit(0) - 1n, 0n, joins);
  }
  return cell;
}

function recast(piece: Piece, children: bigint, gain = 0): Piece {
  return { children, score: piece.score + gain, match: piece.match, first: piece.first, second: piece.second };
}
