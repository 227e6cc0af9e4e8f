/** Two nodes that are aligned. `joined` names the side whose loss starts at the grandparent. */
export interface NodeMatch {
  left: number;
  right: number;
  joined?: 'left' | 'right';
}

/** A part of an alignment below a pair of nodes. */
export interface Piece {
  /** A bit for each of their children that it takes. */
  children: bigint;
  score: number;
  /** What it is made of. */
  match?: NodeMatch;
  first?: Piece;
  second?: Piece;
}

/** The work that a pair may still take. `exact` is lost when something is left out for lack of it. */
export interface Budget {
  steps: number;
  exact: boolean;
}

/** The same piece, seen from another pair of nodes. */
export function recast(piece: Piece, children: bigint, gain = 0): Piece {
  return { children, score: piece.score + gain, match: piece.match, first: piece.first, second: piece.second };
}

export function matchesOf(piece: Piece): NodeMatch[] {
  const matches: NodeMatch[] = [];
  const pending = [piece];
  for (const { match, first, second } of pending) {
    if (match) matches.push(match);
    if (first) pending.push(first);
    if (second) pending.push(second);
  }
  return matches.sort((a, b) => a.left - b.left);
}
