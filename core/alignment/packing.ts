import { type Budget, type Piece, recast } from './piece.js';
import { priceChildren, type Prices } from './prices.js';

const EMPTY: Piece = { children: 0n, score: 0 };
/** Pieces kept per step when a quick answer must do. */
const BEAM_WIDTH = 16;
/** Below this many blocks, prices cost more than they save. */
const FEW_BLOCKS = 24;
const LONG_SET = 1n << 64n;

/** Blocks that share a child, so that at most one of them can be used. The best come first. */
interface Round {
  blocks: Piece[];
  /** The children that later rounds or the caller still ask about. */
  open: bigint;
}

/**
 * The best combinations of blocks that share no child: one for each set of the `kept` children that scores more than
 * all its subsets. Each block must hold a child that is not kept.
 */
export function pack(blocks: Piece[], kept: bigint, budget: Budget): Piece[] {
  if (allOverlap(blocks)) {
    const alone = blocks.map((block) => recast(block, block.children & kept));
    return undominated(alone, budget);
  }
  let pieces = [EMPTY];
  for (const round of planRounds(blocks, kept)) pieces = undominated(extend(pieces, round, budget), budget);
  return pieces.filter(({ score }) => score > 0);
}

/** The best combination of all. Prices bound what a piece can still gain, which rules out most of them early. */
export function packBest(blocks: Piece[], budget: Budget): Piece {
  if (allOverlap(blocks)) return blocks.reduce((best, block) => (block.score > best.score ? block : best), EMPTY);
  if (blocks.length <= FEW_BLOCKS) return pack(blocks, 0n, budget).at(0) ?? EMPTY;
  const rounds = planRounds(blocks, 0n);
  const prices = priceChildren(rounds, budget);
  const guess = search(rounds, prices, 0, true, budget) ?? EMPTY;
  return search(rounds, prices, guess.score, false, budget) ?? guess;
}

/** The best packing that scores more than `toBeat`, if any. A `quick` search follows only the most promising pieces. */
function search(rounds: Round[], prices: Prices, toBeat: number, quick: boolean, budget: Budget): Piece | undefined {
  let pieces = [EMPTY];
  rounds.forEach((round, i) => {
    const ceiling = prices.gainAfter(i, round.open);
    const promising = extend(pieces, round, budget)
      .map((piece) => ({ piece, bound: piece.score + ceiling - prices.of(piece.children) }))
      // Scores are whole numbers; the half is room for rounding.
      .filter(({ bound }) => bound > toBeat + 0.5)
      .sort((a, b) => b.bound - a.bound)
      .map(({ piece }) => piece);
    pieces = quick ? promising.slice(0, BEAM_WIDTH) : affordable(promising, budget);
  });
  return pieces.at(0);
}

/** Sorted by score, without the pieces that need all the children of another and score no more. */
export function undominated(pieces: Piece[], budget: Budget): Piece[] {
  if (pieces.length < 2) return pieces;
  pieces.sort((a, b) => b.score - a.score || Number(a.children - b.children));
  const kept: Piece[] = [];
  for (const piece of pieces) {
    if (!kept.some(({ children }) => (children & piece.children) === children)) kept.push(piece);
    budget.steps -= kept.length / 4;
    if (budget.steps < 0 && kept.length > BEAM_WIDTH) break;
  }
  return affordable(kept, budget);
}

function affordable(bestFirst: Piece[], budget: Budget): Piece[] {
  if (budget.steps >= 0 || bestFirst.length <= BEAM_WIDTH) return bestFirst;
  budget.exact = false;
  return bestFirst.slice(0, BEAM_WIDTH);
}

function allOverlap(blocks: Piece[]): boolean {
  return blocks.reduce((common, { children }) => common & children, -1n) !== 0n;
}

/** A round for each child that is not kept, with the blocks whose first such child it is. */
function planRounds(blocks: Piece[], kept: bigint): Round[] {
  const byChild = new Map<bigint, Piece[]>();
  for (const block of blocks) {
    const free = block.children & ~kept;
    const lowest = free & -free;
    if (!byChild.get(lowest)?.push(block)) byChild.set(lowest, [block]);
  }
  let open = kept;
  return [...byChild]
    .sort(([a], [b]) => Number(b - a))
    .map(([, blocks]) => {
      const round = { blocks: blocks.sort((a, b) => b.score - a.score), open };
      for (const { children } of blocks) open |= children;
      return round;
    })
    .reverse();
}

/** Every piece with one block of the round, or with none. Pieces that differ only in closed children merge. */
function extend(pieces: Piece[], { blocks, open }: Round, budget: Budget): Piece[] {
  const best = new Map<bigint | string, Piece>();
  for (const [i, first] of pieces.entries()) {
    if (budget.steps < 0 && i >= BEAM_WIDTH) {
      budget.exact = false;
      break;
    }
    const fitting = blocks.filter(({ children }) => (first.children & children) === 0n);
    budget.steps -= blocks.length;
    for (const second of [EMPTY, ...affordable(fitting, budget)]) {
      const children = (first.children | second.children) & open;
      const score = first.score + second.score;
      // V8 hashes only the lowest 64 bits of a bigint.
      const key = children < LONG_SET ? children : children.toString(32);
      if (score > (best.get(key)?.score ?? -1)) best.set(key, { children, score, first, second });
      budget.steps -= typeof key === 'string' ? 100 + 5 * key.length : 10;
    }
  }
  return [...best.values()];
}
