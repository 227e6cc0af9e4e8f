import type { IndexedTree } from './indexed-tree.js';
import type { Scoring } from './scoring.js';

/** What the parents of a node pair (u, v) read of its tables. */
interface Margins {
  /** S(u, v). */
  below: number;
  /** By set of v's children: the best score if u is a gap or is joined. */
  withoutLeft: Float64Array;
  /** By set of u's children: the best score if v is a gap or is joined. */
  withoutRight: Float64Array;
}

/** A few seconds. */
const STEP_BUDGET = 2e9;
const STEPS_PER_TABLE = 2000;

/** A step is about one read of a table entry. */
function countSteps(left: IndexedTree, right: IndexedTree): number {
  const sum = (tree: IndexedTree, base: number, weighted: boolean): number =>
    tree.children.reduce((total, { length }) => total + base ** length * (weighted ? length + 1 : 1), 0);
  const reads = sum(left, 2, true) * sum(right, 3, false) + sum(left, 3, false) * sum(right, 2, true);
  return reads + STEPS_PER_TABLE * left.size * right.size;
}

/**
 * Recurrences (1) to (4) of Hufsky et al. 2012: for every pair of nodes, a table over all sets of their children.
 * Returns nothing if the pair is over budget.
 */
export function alignClassically(left: IndexedTree, right: IndexedTree, scoring: Scoring): number | undefined {
  if (countSteps(left, right) > STEP_BUDGET) return undefined;
  const margins = left.children.map(() => new Array<Margins>(right.size));
  let best = 0;
  for (let u = left.size - 1; u >= 0; u--) {
    for (let v = right.size - 1; v >= 0; v--) {
      margins[u][v] = fillTables(left, u, right, v, scoring, margins);
      if (scoring.local || u + v === 0) best = Math.max(best, margins[u][v].below + scoring.root(left, u, right, v));
    }
    for (const child of left.children[u]) margins[child] = [];
  }
  return best + scoring.offset(left, right);
}

function fillTables(
  left: IndexedTree,
  u: number,
  right: IndexedTree,
  v: number,
  scoring: Scoring,
  margins: Margins[][],
): Margins {
  const as = left.children[u];
  const bs = right.children[v];
  const rows = 1 << as.length;
  const columns = 1 << bs.length;
  const weights = (score: (a: number, b: number) => number): number[][] =>
    as.map((a) => bs.map((b) => margins[a][b].below + score(a, b)));
  const matches = weights((a, b) => scoring.match(left, a, right, b));
  const leftJoins = weights((a, b) => (scoring.joins && u > 0 ? scoring.match(left, a, right, b, 'left') : -Infinity));
  const rightJoins = weights((a, b) =>
    scoring.joins && v > 0 ? scoring.match(left, a, right, b, 'right') : -Infinity,
  );

  const table = new Float64Array(rows * columns);
  // A join holds at least one match, so these two start from minus infinity.
  const prejoinLeft = new Float64Array(rows * columns).fill(-Infinity);
  const prejoinRight = prejoinLeft.slice();
  for (let A = 1; A < rows; A++) {
    for (let B = 1; B < columns; B++) {
      const cell = A * columns + B;
      for (let i = 0; i < as.length; i++) {
        if (!(A & (1 << i))) continue;
        const withoutA = cell - (columns << i);
        for (let j = 0; j < bs.length; j++) {
          if (!(B & (1 << j))) continue;
          const rest = withoutA - (1 << j);
          table[cell] = Math.max(table[cell], matches[i][j] + table[rest]);
          prejoinLeft[cell] = Math.max(prejoinLeft[cell], leftJoins[i][j] + Math.max(0, prejoinLeft[rest]));
          prejoinRight[cell] = Math.max(prejoinRight[cell], rightJoins[i][j] + Math.max(0, prejoinRight[rest]));
        }
        const { withoutLeft } = margins[as[i]][v];
        for (let part = B; part > 0; part = (part - 1) & B) {
          table[cell] = Math.max(table[cell], withoutLeft[part] + table[withoutA - part]);
        }
      }
      for (let j = 0; j < bs.length; j++) {
        if (!(B & (1 << j))) continue;
        const { withoutRight } = margins[u][bs[j]];
        for (let part = A; part > 0; part = (part - 1) & A) {
          table[cell] = Math.max(table[cell], withoutRight[part] + table[cell - part * columns - (1 << j)]);
        }
      }
    }
  }

  const without = (prejoin: Float64Array, cell: number): number =>
    Math.max(table[cell] - scoring.gapCost, prejoin[cell] + scoring.refund);
  return {
    below: table[rows * columns - 1],
    withoutLeft: new Float64Array(columns).map((_, B) => without(prejoinLeft, (rows - 1) * columns + B)),
    withoutRight: new Float64Array(rows).map((_, A) => without(prejoinRight, A * columns + columns - 1)),
  };
}
