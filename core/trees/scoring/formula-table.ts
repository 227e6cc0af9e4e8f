import { formulaKey } from '../../chemistry/alphabet.js';
import { parseFormula } from '../../chemistry/formula.js';

/** Numbers by formula key, 0 where absent. Open addressing: a `Map` would box every key, and this runs per edge. */
export class FormulaTable {
  private readonly keys: Float64Array;
  private readonly values: Float64Array;
  private readonly shift: number;

  constructor(entries: Readonly<Record<string, number>>) {
    const bits = Math.ceil(Math.log2(4 * Object.keys(entries).length + 4));
    this.shift = 32 - bits;
    this.keys = new Float64Array(2 ** bits);
    this.values = new Float64Array(2 ** bits);
    for (const formula in entries) {
      const key = formulaKey(parseFormula(formula));
      const slot = this.slotOf(key);
      this.keys[slot] = key;
      this.values[slot] = entries[formula];
    }
  }

  get(key: number): number {
    return this.values[this.slotOf(key)];
  }

  private slotOf(key: number): number {
    const { keys } = this;
    let slot = Math.imul(key | 0, 0x9e3779b1) >>> this.shift;
    while (keys[slot] !== key && keys[slot] !== 0) slot = (slot + 1) & (keys.length - 1);
    return slot;
  }
}
