import type { Highs, Model, SparseMatrix } from 'highs';
import type { Constraint, Program } from './program.js';

export interface Solution {
  /** One per column. Absent if the program is infeasible, or if the limit came before any solution. */
  values?: Float64Array;
  /** -Infinity without values. */
  objective: number;
  /** Whether no solution is better, by proof. */
  optimal: boolean;
  /** Spent of the limit. */
  work: number;
}

export interface IntegerOptions {
  /** Branch-and-bound nodes. */
  nodeLimit: number;
  /** A feasible solution to start from. */
  start?: ArrayLike<number>;
}

export interface RelaxationOptions {
  /** Simplex iterations, over all rounds. */
  iterationLimit: number;
  /** Returns constraints that the optimum violates. They are added and the solver resumes, until none is returned. */
  separate?: (values: Float64Array) => Constraint[];
}

/** Limits count work, not time, and each call has a solver instance of its own: the same call gives the same answer. */
export interface IlpSolver {
  /** With every x 0 or 1. */
  solveInteger(program: Program, options: IntegerOptions): Solution;
  /** With every x anywhere from 0 to 1. */
  solveRelaxation(program: Program, options: RelaxationOptions): Solution;
}

const OPTIONS = {
  output_flag: false,
  mip_rel_gap: 0,
  mip_abs_gap: 1e-7,
  // This heuristic has a fixed cost of 12 ms, more than all the rest of a small solve.
  mip_heuristic_run_feasibility_jump: false,
};
const LARGEST_LIMIT = 2 ** 31 - 1;
const FEASIBLE = 2;

let loading: Promise<IlpSolver> | undefined;

/** Compiles HiGHS (WebAssembly), once a thread, in about 0.1 s. */
export function loadIlpSolver(): Promise<IlpSolver> {
  loading ??= import('highs').then(async (module) => {
    // The package's types describe its CommonJS build, under which the default export is not callable.
    const highs = await (module.default as unknown as () => Promise<Highs>)();
    return {
      solveInteger: (program, options) => solveInteger(highs, program, options),
      solveRelaxation: (program, options) => solveRelaxation(highs, program, options),
    };
  });
  return loading;
}

function solveInteger(highs: Highs, program: Program, { nodeLimit, start }: IntegerOptions): Solution {
  return withProgram(highs, program, true, (model) => {
    model.options.set('mip_max_nodes', Math.min(Math.ceil(nodeLimit), LARGEST_LIMIT));
    if (start) model.setSolution({ colValue: Float64Array.from(start) });
    model.run();
    const solution = readSolution(highs, model, Math.max(1, Number(model.info.get('mip_node_count'))));
    if (!solution.values) return solution;
    const values = solution.values.map((value) => (value > 0.5 ? 1 : 0));
    return { ...solution, values, objective: values.reduce((sum, x, j) => sum + x * program.objective[j], 0) };
  });
}

function solveRelaxation(highs: Highs, program: Program, { iterationLimit, separate }: RelaxationOptions): Solution {
  return withProgram(highs, program, false, (model) => {
    for (let work = 0; ;) {
      model.options.set('simplex_iteration_limit', Math.min(Math.ceil(iterationLimit - work), LARGEST_LIMIT));
      model.run();
      work += Math.max(1, Number(model.info.get('simplex_iteration_count')));
      const solution = readSolution(highs, model, work);
      const cuts = solution.optimal && solution.values && separate ? separate(solution.values) : [];
      if (cuts.length === 0) return solution;
      if (work >= iterationLimit) return { ...solution, optimal: false };
      model.addRows(rowsOf(cuts, program.objective.length));
    }
  });
}

function withProgram(highs: Highs, program: Program, integer: boolean, solve: (model: Model) => Solution): Solution {
  const numCols = program.objective.length;
  if (numCols === 0) return { values: new Float64Array(), objective: 0, optimal: true, work: 0 };
  const { lower, upper, matrix } = rowsOf(program.constraints, numCols);
  const data = {
    numCols,
    numRows: matrix.numRows,
    sense: highs.constants.objectiveSense.maximize,
    colCost: Float64Array.from(program.objective),
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(numCols).fill(1),
    rowLower: lower,
    rowUpper: upper,
    matrix,
    integrality: integer ? new Int32Array(numCols).fill(highs.constants.variableType.integer) : undefined,
  };
  return highs.withModel((model) => {
    model.options.set(OPTIONS);
    model.passModel(data);
    return solve(model);
  });
}

function rowsOf(
  rows: Constraint[],
  numCols: number,
): { lower: Float64Array; upper: Float64Array; matrix: SparseMatrix } {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.columns.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach((row, i) => {
    indices.set(row.columns, starts[i]);
    values.set(row.coefficients, starts[i]);
  });
  return {
    lower: Float64Array.from(rows, (row) => row.lower ?? -Infinity),
    upper: Float64Array.from(rows, (row) => row.upper),
    matrix: { format: 'csr', numRows: rows.length, numCols, starts, indices, values },
  };
}

function readSolution(highs: Highs, model: Model, work: number): Solution {
  if (model.info.get('primal_solution_status') !== FEASIBLE) return { objective: -Infinity, optimal: false, work };
  return {
    values: model.getSolution().colValue,
    objective: model.getObjectiveValue(),
    optimal: model.getModelStatus() === highs.constants.modelStatus.optimal,
    work,
  };
}
