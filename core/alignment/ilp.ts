import type { IlpSolver } from '../ilp/highs.js';
import type { Constraint } from '../ilp/program.js';
import { violatedCuts } from './ilp-cuts.js';
import { buildProgram, findCandidates } from './ilp-program.js';
import type { IndexedTree } from './indexed-tree.js';
import type { Scoring } from './scoring.js';

const MAX_NODE_PAIRS = 10_000;
const SIMPLEX_ITERATIONS = 50_000;
const BRANCH_NODES = 2000;
const INTEGER_ROUNDS = 20;

/** The optimal score by branch and cut, or nothing if the pair is over budget. */
export function alignByIlp(
  left: IndexedTree,
  right: IndexedTree,
  scoring: Scoring,
  solver: IlpSolver,
): number | undefined {
  if (left.size * right.size > MAX_NODE_PAIRS) return undefined;
  const candidates = findCandidates(left, right, scoring);
  const { objective, constraints } = buildProgram(left, right, candidates, scoring);
  const separate = (values: Float64Array): Constraint[] => {
    const cuts = violatedCuts(left, right, candidates, values);
    for (const cut of cuts) constraints.push(cut);
    return cuts;
  };

  // The relaxation collects most of the cuts cheaply, and is often whole already.
  let solution = solver.solveRelaxation({ objective, constraints }, { iterationLimit: SIMPLEX_ITERATIONS, separate });
  for (let round = 0, nodesLeft = BRANCH_NODES; solution.optimal && solution.values; round++) {
    const whole = solution.values.every((value) => Math.abs(value - Math.round(value)) < 1e-9);
    if (whole && separate(solution.values).length === 0)
      return Math.round(solution.objective) + scoring.offset(left, right);
    if (round === INTEGER_ROUNDS || nodesLeft <= 0) break;
    solution = solver.solveInteger({ objective, constraints }, { nodeLimit: nodesLeft });
    nodesLeft -= solution.work;
  }
  return undefined;
}
