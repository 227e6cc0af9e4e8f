/** Work that a solver may still do, in steps of about 10 ns. Counting steps, not seconds, keeps runs repeatable. */
export interface Budget {
  steps: number;
}

/** Trees closer in weight than this count as equal: "exact" means that no tree is heavier by more. */
export const TOLERANCE = 1e-7;
