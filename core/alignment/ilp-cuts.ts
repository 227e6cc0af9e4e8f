import { type Constraint, sumAtMost } from '../ilp/program.js';
import { contains, type IndexedTree } from './indexed-tree.js';
import type { NodeMatch } from './piece.js';

const TOLERANCE = 1e-4;

/** Finds the constraints between matches that a solution, whole or fractional, violates. There are too many to list. */
export function violatedCuts(
  left: IndexedTree,
  right: IndexedTree,
  candidates: NodeMatch[],
  values: Float64Array,
): Constraint[] {
  const total = (columns: number[]): number => columns.reduce((sum, column) => sum + values[column], 0);
  const used = [...candidates.keys()].filter((column) => values[column] > TOLERANCE);
  const at = (tree: IndexedTree, side: 'left' | 'right'): number[][] => {
    const columns = tree.parent.map((): number[] => []);
    candidates.forEach((candidate, column) => columns[candidate[side]].push(column));
    return columns;
  };
  const atLeft = at(left, 'left');
  const cuts: Constraint[] = [];

  // The matches of one node exclude each other, so all of them that conflict with p fit into one constraint.
  const atNodes = [...atLeft, ...at(right, 'right')].filter((columns) => total(columns) > TOLERANCE);
  for (const p of used) {
    for (const columns of atNodes) {
      if (values[p] + total(columns) <= 1 + TOLERANCE) continue;
      const clique = [p, ...columns.filter((q) => q !== p && conflict(left, right, candidates[p], candidates[q]))];
      if (total(clique) > 1 + TOLERANCE) cuts.push(sumAtMost(clique, [], 1));
    }
  }
  if (cuts.length > 0) return cuts;

  for (const triple of heavyTriples(used, values)) {
    const lefts = triple.map((column) => candidates[column].left);
    const rights = triple.map((column) => candidates[column].right);
    const [leftOdd, rightOdd] = [oddOneOut(left, lefts), oddOneOut(right, rights)];
    if (leftOdd === undefined || rightOdd === undefined || leftOdd === rightOdd) continue;
    // Any right node of the same branch makes the same shape.
    const alike = lefts.flatMap((a, i) => {
      const branch = branchOf(right, rights[i], rights.toSpliced(i, 1));
      return atLeft[a].filter((column) => contains(right, branch, candidates[column].right));
    });
    cuts.push(sumAtMost(alike, [], 2));
  }
  return cuts;
}

/**
 * Constraint (12): both trees must agree on ancestry. The paper's ILP lacks the second rule, which its recurrence (4)
 * has: the children of one joined node are matched with children of one node.
 */
function conflict(left: IndexedTree, right: IndexedTree, p: NodeMatch, q: NodeMatch): boolean {
  if (contains(left, p.left, q.left) !== contains(right, p.right, q.right)) return true;
  if (contains(left, q.left, p.left) !== contains(right, q.right, p.right)) return true;
  if (!p.joined || p.joined !== q.joined) return false;
  const leftSiblings = left.parent[p.left] === left.parent[q.left];
  const rightSiblings = right.parent[p.right] === right.parent[q.right];
  return p.joined === 'left' ? leftSiblings && !rightSiblings : rightSiblings && !leftSiblings;
}

function* heavyTriples(columns: number[], values: Float64Array): Generator<number[]> {
  for (const [i, p] of columns.entries()) {
    for (const [j, q] of columns.slice(0, i).entries()) {
      for (const r of columns.slice(0, j)) if (values[p] + values[q] + values[r] > 2 + TOLERANCE) yield [p, q, r];
    }
  }
}

/**
 * Of three nodes on separate branches, the one that splits off before the other two part, if any does. Two trees that
 * name different ones have no common supertree. Ancestry alone, as in the paper's ILP, does not see this.
 */
function oddOneOut(tree: IndexedTree, nodes: number[]): number | undefined {
  if (nodes.some((x, i) => nodes.some((y, j) => i !== j && contains(tree, x, y)))) return undefined;
  const forks = nodes.map((node, i) => tree.parent[branchOf(tree, node, nodes.toSpliced(i, 1))]);
  const highest = Math.min(...forks);
  return forks.every((fork) => fork === highest) ? undefined : forks.indexOf(highest);
}

/** The highest ancestor of `node` that has none of the `others` below it. */
function branchOf(tree: IndexedTree, node: number, others: number[]): number {
  while (!others.some((other) => contains(tree, tree.parent[node], other))) node = tree.parent[node];
  return node;
}
