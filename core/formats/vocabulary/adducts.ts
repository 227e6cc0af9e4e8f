import { type Adduct, ADDUCTS, IONIZATIONS, type Polarity, polarityOf } from '../../chemistry/adducts.js';
import { addFormulas, formatFormula, type Formula } from '../../chemistry/formula.js';
import { memoize } from '../strings.js';
import { tryFormula } from './structure.js';

/** What a spelling says. Without `adduct` and with `isOpen`, it gives the charge alone, as `[M+?]+` does. */
export interface StatedAdduct {
  adduct?: Adduct;
  polarity?: Polarity;
  charge: number;
  isOpen?: boolean;
}

const ABBREVIATIONS = new Map(
  Object.entries({
    fa: 'CH2O2',
    formate: 'CHO2',
    hac: 'C2H4O2',
    hoac: 'C2H4O2',
    acoh: 'C2H4O2',
    aa: 'C2H4O2',
    ac: 'C2H3O2',
    oac: 'C2H3O2',
    aco: 'C2H3O2',
    acetate: 'C2H3O2',
    tfa: 'C2HF3O2',
    acn: 'C2H3N',
    mecn: 'C2H3N',
    meoh: 'CH4O',

    h20: 'H2O', // with a zero, as GNPS and MoNA have it
    na: 'Na',
    cl: 'Cl',
    br: 'Br',
  }),
);

/** Adducts are compared by the atoms they add, so the order and spelling of the terms do not matter. */
const BY_ATOMS = ADDUCTS.map((adduct) => ({
  adduct,
  atoms: formatFormula(addFormulas(adduct.modification, IONIZATIONS[adduct.ionization].atoms)),
}));

const BRACKETED = /^[[(]?(.*)[\])](\d?)(\++|-+)?(\d?)$/;
const BARE = /^(.*?)()(\++|-+)?()$/;

function addedAtoms(terms: string): Formula | undefined {
  let atoms: Formula = {};
  for (const term of terms.split(/(?=[+-])/).filter(Boolean)) {
    const [, sign, times, group = ''] = /^([+-])(\d{0,2})\(?([a-z][a-z\d]*)\)?$/i.exec(term) ?? [];
    const formula = tryFormula(ABBREVIATIONS.get(group.toLowerCase()) ?? group) ?? tryFormula(group.toUpperCase());
    if (!formula) return undefined;
    atoms = addFormulas(atoms, formula, Number(sign + (times || 1)));
  }
  return atoms;
}

function interpret(text: string): StatedAdduct {
  const compact = text
    .replace(/[−–—]/g, '-')
    .replace(/[\s*.•·]/g, '')
    .replace(/([+-])\]$/, ']$1');
  const [, body, before, signs = '', after] = BRACKETED.exec(compact) ?? BARE.exec(compact) ?? ['', ''];
  const polarity = signs === '' ? undefined : signs[0] === '+' ? 1 : -1;
  // Without a sign, "M+2H" and "M-2H" count their charges by the protons.
  const charge = Number(before || after) || signs.length || Number(/^M[+-]([2-9])H$/i.exec(body)?.[1] ?? 1);
  const terms = /^1?(?:M|Cat|An)([+-].*)?$/i.exec(body);
  if (!terms) return { polarity, charge };
  if (terms[1] === '+?') return { polarity, charge, isOpen: true };

  // In "[M+FA]-" the acid's name stands for its anion.
  const atoms = addedAtoms((terms[1] ?? '').replace(/^\+(FA|HAc|AA|TFA)$/i, '$&-H'));
  const key = atoms && formatFormula(atoms);
  const { adduct } = BY_ATOMS.find((row) => row.atoms === key && polarityOf(row.adduct) !== -(polarity ?? 0)) ?? {};
  return { adduct, polarity: adduct ? polarityOf(adduct) : polarity, charge };
}

/** Reads any usual spelling. */
export const parseAdduct = memoize((text): StatedAdduct => (text.length > 60 ? { charge: 1 } : interpret(text)));

/** GNPS libraries have the adduct only as the name's last word: `Caffeine M+H`. */
export function adductInName(name: string): string | undefined {
  const word = name.slice(name.lastIndexOf(' ') + 1);
  return word !== name && /^(?:\[\d?M[\]+-]|\d?M[+-](?:\d?[A-Z]|$))/.test(word) ? word : undefined;
}
