import { z } from 'zod';
import { formatFormula, parseFormula } from '../../../core/chemistry/formula.js';
import type { Listed } from '../catalog.js';
import { bestMatches, type Match } from './matches.js';
import { pageNumber, paging, query } from './query.js';

export type CompoundRow = Listed & { best?: Match };

const SORT_KEYS = {
  name: (row) => row.name ?? row.id,
  formula: (row) => row.formula,
  adduct: (row) => row.adduct,
  mz: (row) => row.precursorMz,
  time: (row) => row.retentionTimeSeconds,
  fragments: (row) => row.fragments,
  score: (row) => row.score,
  probability: (row) => row.probability,
  similarity: (row) => row.best?.similarity,
  q: (row) => row.best?.qValue,
} satisfies Record<string, (row: CompoundRow) => string | number | undefined>;

export type SortKey = keyof typeof SORT_KEYS;

const collator = new Intl.Collator('en', { numeric: true });

/** Rows without a value come last, either way. */
function comparing(key: SortKey, direction: number): (a: CompoundRow, b: CompoundRow) => number {
  return (a, b) => {
    const [x, y] = [SORT_KEYS[key](a), SORT_KEYS[key](b)];
    if (x === undefined || y === undefined) return Number(x === undefined) - Number(y === undefined);
    return direction * (typeof x === 'string' ? collator.compare(x, String(y)) : x - Number(y));
  };
}

function inHillOrder(word: string): string | undefined {
  try {
    return formatFormula(parseFormula(word));
  } catch {
    return undefined;
  }
}

/** A word is a part of the text, a formula in any order, a range of m/z, or an m/z to within its last digit. */
function matcher(word: string): (row: Listed) => boolean {
  const [, low, decimals = '', high] = /^(\d+(?:\.(\d+))?)(?:-(\d+(?:\.\d+)?))?$/.exec(word) ?? [];
  const slack = high ? 0 : 10 ** -decimals.length;
  const formula = inHillOrder(word);
  const part = word.toLowerCase();
  return (row) =>
    (row.precursorMz >= Number(low) - slack / 2 && row.precursorMz <= Number(high ?? low) + slack) ||
    row.formula === formula ||
    [row.id, row.name, row.formula, row.adduct, row.inchikey].some((text) => text?.toLowerCase().includes(part));
}

export const compounds = query(
  {
    search: z.string().default(''),
    only: z.literal('inexact').optional(),
    sort: z.enum(Object.keys(SORT_KEYS) as SortKey[]).optional(),
    order: z.enum(['ascending', 'descending']).default('ascending'),
    page: pageNumber,
  },
  async (catalog, { search, only, sort, order, page }) => {
    const all = await catalog.keep('table', async () => {
      const best = await bestMatches(catalog);
      return (await catalog.compounds()).map((row, index): CompoundRow => ({ ...row, best: best[index] }));
    });
    const matchers = search.split(/\s+/).filter(Boolean).map(matcher);
    const rows = all.filter((row) => !(only && row.exact) && matchers.every((matches) => matches(row)));
    if (sort) rows.sort(comparing(sort, order === 'ascending' ? 1 : -1));
    const shown = paging(rows.length, page);
    const known = Object.entries(SORT_KEYS).filter(([, valueOf]) => rows.some((row) => valueOf(row) !== undefined));
    return { ...shown, rows: rows.slice(shown.from, shown.to), columns: known.map(([key]) => key as SortKey) };
  },
);
