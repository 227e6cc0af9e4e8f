import type { Allowance } from './methods/motif.js';

/**
 * The work for one compound. The first half is for the full search. The second is kept back to finish the tree
 * greedily, in equal shares, so that one hard fragment cannot leave the others without an answer.
 */
export class Budget {
  private spent = 0;
  /** Whether anything was left out for lack of work. */
  cutShort = false;

  constructor(
    private readonly steps: number,
    private readonly fragments: number,
  ) {}

  spend(steps: number): void {
    this.spent += steps;
  }

  /** Ask before work that the annotation can do without. */
  allowsAlternatives(): boolean {
    if (this.spent < this.steps / 2) return true;
    this.cutShort = true;
    return false;
  }

  /** Runs a search within its share, and says whether it ran to its end. */
  run<T>(search: (allowance: Allowance) => T[]): { found: T[]; complete: boolean } {
    const share = Math.min(this.steps / 2 / this.fragments, this.steps - this.spent);
    const granted = Math.max(this.steps / 2 - this.spent, share);
    const allowance = { steps: granted };
    const found = granted > 0 ? search(allowance) : [];
    const complete = granted > 0 && allowance.steps >= 0;
    this.spent += Math.max(0, granted) - Math.max(0, allowance.steps);
    this.cutShort ||= !complete;
    return { found, complete };
  }
}
