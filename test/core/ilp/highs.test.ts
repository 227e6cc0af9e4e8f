import { describe, expect, it } from 'vitest';
import { loadIlpSolver } from '../../../core/ilp/highs.js';
import { sumAtMost } from '../../../core/ilp/program.js';
import { seededRandom } from '../../../core/random.js';

const solver = await loadIlpSolver();

/** At most one end of each side of a triangle: the relaxation takes half of every corner. */
const triangle = {
  objective: [3, 2, 2],
  constraints: [sumAtMost([0, 1], [], 1), sumAtMost([1, 2], [], 1), sumAtMost([0, 2], [], 1)],
};

function knapsacks(seed) {
  const random = seededRandom(seed);
  const columns = [...Array(32).keys()];
  const draw = () => columns.map(() => 1 + random());
  return { objective: draw(), constraints: [1, 2, 3, 4, 5].map(() => ({ columns, coefficients: draw(), upper: 16 })) };
}

describe('solveInteger', () => {
  it('proves the optimum', () => {
    const solution = solver.solveInteger(triangle, { nodeLimit: Infinity });
    expect(solution).toMatchObject({ values: Float64Array.of(1, 0, 0), objective: 3, optimal: true });
  });

  it('takes a program without columns or without constraints', () => {
    expect(solver.solveInteger({ objective: [], constraints: [] }, { nodeLimit: 1 }).objective).toBe(0);
    expect(solver.solveInteger({ objective: [2, -1], constraints: [] }, { nodeLimit: 1 }).objective).toBe(2);
  });

  it('honours a lower limit', () => {
    const program = { objective: [-2, -1], constraints: [{ ...sumAtMost([0, 1], [], 1), lower: 1 }] };
    expect(solver.solveInteger(program, { nodeLimit: 1 }).values).toEqual(Float64Array.of(0, 1));
  });

  it('has no values for an infeasible program', () => {
    const solution = solver.solveInteger({ objective: [1], constraints: [sumAtMost([0], [], -1)] }, { nodeLimit: 1 });
    expect(solution.values).toBeUndefined();
    expect(solution.optimal).toBe(false);
  });

  it('falls back on the start at the node limit', () => {
    const start = new Float64Array(32).fill(1, 0, 3);
    const solution = solver.solveInteger(knapsacks(1), { nodeLimit: 0, start });
    expect(solution).toMatchObject({ values: start, optimal: false });
  });

  it('picks the same of many optima whatever was solved before', () => {
    const cycle = [...Array(9).keys()];
    const tied = { objective: cycle.map(() => 1), constraints: cycle.map((i) => sumAtMost([i, (i + 1) % 9], [], 1)) };
    const first = solver.solveInteger(tied, { nodeLimit: 100 });
    solver.solveInteger(triangle, { nodeLimit: 100 });
    expect(first.objective).toBe(4);
    expect(solver.solveInteger(tied, { nodeLimit: 100 })).toEqual(first);
  });
});

describe('solveRelaxation', () => {
  it('allows fractions', () => {
    expect(solver.solveRelaxation(triangle, { iterationLimit: 100 }).objective).toBeCloseTo(3.5);
  });

  it('adds cuts until none is violated', () => {
    const separate = ([a, b, c]) => (a + b + c > 1.001 ? [sumAtMost([0, 1, 2], [], 1)] : []);
    const solution = solver.solveRelaxation(triangle, { iterationLimit: 100, separate });
    expect(solution.objective).toBeCloseTo(3);
    expect(solution.optimal).toBe(true);
  });

  it('stops at the iteration limit', () => {
    expect(solver.solveRelaxation(knapsacks(1), { iterationLimit: 1 }).optimal).toBe(false);
  });
});
