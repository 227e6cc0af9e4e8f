import { FragtreeError } from '../errors.js';
import { ELEMENTS } from './elements.js';

/** Atom counts by element symbol, without zeros. A difference of formulas may hold negative counts. */
export type Formula = Readonly<Record<string, number>>;

const [ZERO, NINE, SMALL_A] = ['0', '9', 'a'].map((character) => character.charCodeAt(0));

/** Reads a plain sum formula such as `C6H12O6` or `CH3COOH`. */
export function parseFormula(text: string): Formula {
  if (!/^(?:[A-Z][a-z]?\d*)*$/.test(text)) throw new FragtreeError(`"${text}" is not a molecular formula`);
  const counts: Record<string, number> = {};
  // By hand, since this runs for every node of every tree and a regular expression takes several times as long.
  for (let at = 0; at < text.length;) {
    const start = at++;
    if (at < text.length && text.charCodeAt(at) >= SMALL_A) at++;
    const symbol = text.slice(start, at);
    if (!(symbol in ELEMENTS)) throw new FragtreeError(`"${text}" holds the unsupported element ${symbol}`);
    let count = 0;
    while (at < text.length && text.charCodeAt(at) <= NINE) count = 10 * count + text.charCodeAt(at++) - ZERO;
    if (at === start + symbol.length) count = 1;
    if (count > 0) counts[symbol] = (counts[symbol] ?? 0) + count;
  }
  return counts;
}

/** Hill order: C, H, then the alphabet; without carbon, the alphabet alone. */
export function formatFormula(formula: Formula): string {
  const symbols = Object.keys(formula).sort();
  const first = formula.C ? ['C', 'H'] : [];
  return [...first, ...symbols.filter((symbol) => !first.includes(symbol))]
    .filter((symbol) => formula[symbol])
    .map((symbol) => (formula[symbol] === 1 ? symbol : `${symbol}${formula[symbol]}`))
    .join('');
}

/** a + times·b. */
export function addFormulas(a: Formula, b: Formula, times = 1): Formula {
  const sum: Record<string, number> = { ...a };
  for (const symbol in b) {
    sum[symbol] = (sum[symbol] ?? 0) + times * b[symbol];
    if (sum[symbol] === 0) delete sum[symbol];
  }
  return sum;
}

export function subtractFormulas(a: Formula, b: Formula): Formula {
  return addFormulas(a, b, -1);
}

export function isSubformula(part: Formula, whole: Formula): boolean {
  for (const symbol in part) if (part[symbol] > (whole[symbol] ?? 0)) return false;
  return true;
}

export function monoisotopicMass(formula: Formula): number {
  let mass = 0;
  for (const symbol of Object.keys(formula).sort()) mass += formula[symbol] * ELEMENTS[symbol].mass;
  return mass;
}

/** Ring and double-bond equivalents. A half-integer means a radical. */
export function rdbe(formula: Formula): number {
  let sum = 0;
  for (const symbol in formula) sum += formula[symbol] * (ELEMENTS[symbol].valence - 2);
  return 1 + sum / 2;
}
