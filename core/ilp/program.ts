/** Σ coefficients[i] · x[columns[i]] ≤ upper. No column may appear twice. */
export interface Constraint {
  columns: number[];
  coefficients: number[];
  upper: number;
  /** The least that the sum may be, if there is such a limit. */
  lower?: number;
}

/** Maximise Σ objective[j] · x[j] under the constraints, with each x[j] between 0 and 1. */
export interface Program {
  objective: ArrayLike<number>;
  constraints: Constraint[];
}

/** Σ x[left] ≤ Σ x[right] + slack. The two lists share no column. */
export function sumAtMost(left: number[], right: number[], slack = 0): Constraint {
  return {
    columns: [...left, ...right],
    coefficients: [...left.map(() => 1), ...right.map(() => -1)],
    upper: slack,
  };
}
