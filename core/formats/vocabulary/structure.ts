import { formatFormula, type Formula, parseFormula } from '../../chemistry/formula.js';
import { FragtreeError } from '../../errors.js';
import { memoizeLast } from '../strings.js';
import type { Fields } from './fields.js';

/** A plain, non-empty sum formula with counts that a molecule can have; else undefined. */
export function tryFormula(text: string): Formula | undefined {
  if (text.length > 200 || /\d{6}/.test(text)) return undefined;
  try {
    const formula = parseFormula(text);
    return Object.keys(formula).length > 0 ? formula : undefined;
  } catch (error) {
    if (error instanceof FragtreeError) return undefined;
    throw error;
  }
}

/** Also reads `[C11H22NO4]+`, `C11H22NO4+`, `C6 H12 O6`, `C₆H₁₂O₆` and `C10H8[2H]5N`. */
export function parseStatedFormula(text: string): Formula | undefined {
  const compact = text.normalize('NFKC').replace(/\s/g, '').replaceAll('[2H]', 'D');
  return tryFormula(compact.replace(/^\[(.*)\]\d?[+-]*$|^([^+-]*)[+-]+$/, '$1$2'));
}

/** A stated formula in Hill order. */
export const toHillFormula = memoizeLast((text): string | undefined => {
  const formula = parseStatedFormula(text);
  return formula && formatFormula(formula);
});

/** The formula layer of the InChI, or the formula that GNPS computed from the structure. */
export function structureFormulaOf(fields: Fields): string | undefined {
  const text = /1S?\/([^/]+)/.exec(fields.get('inchi') ?? '')?.[1] ?? fields.get('structureFormula');
  return text === undefined ? undefined : toHillFormula(text);
}

export function inchikeyOf(fields: Fields): string | undefined {
  const text = fields.get('inchikey');
  return text && /\b[A-Z]{14}(?:-[A-Z]{10}-[A-Z])?\b/.exec(text)?.[0];
}

const INCHI = /1S?\/[A-Z]/;
/** Atoms and punctuation alone, up to any remark. Words such as "no data" are not. */
const SMILES = /^(?:\[[^\]]*\]|Cl|Br|[BCNOPSFIHRXbcnops*\d()=#$:/\\.%+@~-])+(?:$|\s+\|)/;

/** Text that is the same for the same molecule. A placeholder gives none, or it would tie unrelated records. */
export function structureOf(fields: Fields): string | undefined {
  const valid = (text: string | undefined, pattern: RegExp): string | undefined =>
    text !== undefined && pattern.test(text) ? text : undefined;
  return inchikeyOf(fields) ?? valid(fields.get('inchi'), INCHI) ?? valid(fields.get('smiles'), SMILES);
}
