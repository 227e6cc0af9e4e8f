import { ELEMENTS } from '../chemistry/elements.js';
import { parseFormula } from '../chemistry/formula.js';

const COLUMN = new Map(
  [...new Set([...'H D C N O S P Cl F Br I Na K Si B Se As'.split(' '), ...Object.keys(ELEMENTS)])].map((symbol, i) => [
    symbol,
    i,
  ]),
);
const FIRST_HEAVY_COLUMN = 2;

/** Numbers the distinct formulas of a set of trees, so that comparing two formulas is comparing two integers. */
export class FormulaTable {
  /** Non-hydrogen atoms, by formula. */
  readonly heavyAtoms: number[] = [];
  /** Atom counts by formula and column, without trailing zeros. */
  private readonly counts: number[][] = [];
  private readonly byText = new Map<string, number>();
  private readonly byHash = new Map<number, number>();

  parse(text: string): number {
    let id = this.byText.get(text);
    if (id === undefined) {
      const counts: number[] = [];
      for (const [symbol, count] of Object.entries(parseFormula(text))) {
        const column = COLUMN.get(symbol)!;
        while (counts.length <= column) counts.push(0);
        counts[column] = count;
      }
      id = this.intern(counts);
      this.byText.set(text, id);
    }
    return id;
  }

  subtract(whole: number, part: number): number {
    const a = this.counts[whole];
    const b = this.counts[part];
    const counts: number[] = [];
    for (let i = 0; i < a.length || i < b.length; i++) counts.push(at(a, i) - at(b, i));
    while (counts.at(-1) === 0) counts.pop();
    return this.intern(counts);
  }

  /** By element, in a fixed order that has the common ones first. */
  heavyCounts(formula: number): number[] {
    return this.counts[formula].slice(FIRST_HEAVY_COLUMN);
  }

  /** True of a loss whose fragment is no subformula of its parent. */
  gainsHeavyAtoms(loss: number): boolean {
    return this.counts[loss].some((count, i) => count < 0 && i >= FIRST_HEAVY_COLUMN);
  }

  /** The summed differences of the non-hydrogen atom counts. */
  distance(first: number, second: number): number {
    const a = this.counts[first];
    const b = this.counts[second];
    let sum = 0;
    for (let i = FIRST_HEAVY_COLUMN; i < a.length || i < b.length; i++) sum += Math.abs(at(a, i) - at(b, i));
    return sum;
  }

  private intern(counts: number[]): number {
    let hash = 0;
    for (const count of counts) hash = (Math.imul(hash, 211) + count) & 0x3fffffff;
    for (let id; (id = this.byHash.get(hash)) !== undefined; hash++) {
      const known = this.counts[id];
      if (known.length === counts.length && known.every((count, i) => count === counts[i])) return id;
    }
    this.byHash.set(hash, this.counts.length);
    this.heavyAtoms.push(counts.reduce((sum, count, i) => sum + (i < FIRST_HEAVY_COLUMN ? 0 : Math.abs(count)), 0));
    return this.counts.push(counts) - 1;
  }
}

function at(counts: number[], column: number): number {
  return column < counts.length ? counts[column] : 0;
}
