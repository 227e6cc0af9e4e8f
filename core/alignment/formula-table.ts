import { ELEMENTS } from '../chemistry/elements.js';
import { parseFormula } from '../chemistry/formula.js';

/** Hydrogen, then the common elements, so that most formulas end after a few columns. */
const SYMBOLS = [...new Set([...'H D C N O S P Cl F Br I Na K Si B Se As'.split(' '), ...Object.keys(ELEMENTS)])];
const FIRST_HEAVY_COLUMN = 2;

/** Tiles share trees and trees share fragments, so a thread remembers what it has parsed, up to a limit. */
const parsed = new Map<string, number[]>();
const MAX_PARSED = 100_000;

function countsOf(text: string): number[] {
  let counts = parsed.get(text);
  if (!counts) {
    const formula = parseFormula(text);
    counts = [];
    for (const symbol in formula) {
      const column = SYMBOLS.indexOf(symbol);
      while (counts.length <= column) counts.push(0);
      counts[column] = formula[symbol];
    }
    if (parsed.size === MAX_PARSED) parsed.clear();
    parsed.set(text, counts);
  }
  return counts;
}

/** Numbers the distinct formulas of a set of trees, so that comparing two formulas is comparing two integers. */
export class FormulaTable {
  /** Non-hydrogen atoms, by formula. */
  readonly heavyAtoms: number[] = [];
  /** Atom counts by formula and column, without trailing zeros. */
  private readonly counts: number[][] = [];
  private readonly byHash = new Map<number, number>();
  private readonly difference = SYMBOLS.map(() => 0);

  parse(text: string): number {
    const counts = countsOf(text);
    return this.intern(counts, counts.length);
  }

  subtract(whole: number, part: number): number {
    const a = this.counts[whole];
    const b = this.counts[part];
    let length = 0;
    for (let i = 0; i < a.length || i < b.length; i++) {
      this.difference[i] = at(a, i) - at(b, i);
      if (this.difference[i] !== 0) length = i + 1;
    }
    return this.intern(this.difference, length);
  }

  /** The summed differences of the non-hydrogen atom counts. */
  distance(first: number, second: number): number {
    const a = this.counts[first];
    const b = this.counts[second];
    let sum = 0;
    for (let i = FIRST_HEAVY_COLUMN; i < a.length || i < b.length; i++) sum += Math.abs(at(a, i) - at(b, i));
    return sum;
  }

  /** Writes a byte per non-hydrogen element, in a fixed order that has the common ones first. */
  writeHeavyCounts(formula: number, bytes: Uint8Array, start: number): void {
    const counts = this.counts[formula];
    for (let i = FIRST_HEAVY_COLUMN; i < counts.length; i++) bytes[start++] = counts[i];
  }

  /** Whether it holds only the first `elements` of that order, each from 0 to `most` times. */
  heavyCountsWithin(formula: number, elements: number, most: number): boolean {
    const counts = this.counts[formula];
    for (let i = FIRST_HEAVY_COLUMN; i < counts.length; i++) if (counts[i] < 0 || counts[i] > most) return false;
    return counts.length <= FIRST_HEAVY_COLUMN + elements;
  }

  private intern(counts: number[], length: number): number {
    let hash = 0;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 211) + counts[i]) & 0x3fffffff;
    for (let id; (id = this.byHash.get(hash)) !== undefined; hash++) {
      const known = this.counts[id];
      let same = 0;
      if (known.length === length) while (same < length && known[same] === counts[same]) same++;
      if (same === length && known.length === length) return id;
    }
    let heavyAtoms = 0;
    for (let i = FIRST_HEAVY_COLUMN; i < length; i++) heavyAtoms += Math.abs(counts[i]);
    this.heavyAtoms.push(heavyAtoms);
    this.byHash.set(hash, this.counts.length);
    return this.counts.push(counts.slice(0, length)) - 1;
  }
}

function at(counts: number[], column: number): number {
  return column < counts.length ? counts[column] : 0;
}
