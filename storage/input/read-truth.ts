import { formatFormula, parseFormula } from '../../core/chemistry/formula.js';
import { FragtreeError, messageOf } from '../../core/errors.js';
import type { Truth } from '../../core/trees/evaluation/accuracy.js';
import { parseCell } from '../tsv.js';
import { readTextFile } from './text.js';

/** Reads a table of known answers, by id. It needs the columns `id` and `formula`. */
export async function readTruth(path: string): Promise<Map<string, Truth>> {
  const [names, ...rows] = (await readTextFile(path)).split(/\r?\n/).map((line) => line.split('\t'));
  if (!names.includes('id') || !names.includes('formula')) {
    throw new FragtreeError(`${path}, line 1: a truth file is tab-separated, with the columns id and formula`);
  }
  const truths = new Map<string, Truth>();
  rows.forEach((cells, index) => {
    const cell = (name: string): string | undefined => parseCell(cells[names.indexOf(name)] ?? '').trim() || undefined;
    if (cells.join('').trim() === '') return;
    try {
      const [id, formula] = [cell('id'), cell('formula')];
      if (!id || !formula) throw new FragtreeError('the id or the formula is missing');
      if (truths.has(id)) throw new FragtreeError(`the id ${id} is there twice`);
      truths.set(id, {
        formula: formatFormula(parseFormula(formula)),
        adduct: cell('adduct'),
        instrument: cell('instrument'),
        curated: cell('peaks_curated'),
        precursorMz: Number(cell('precursor_mz')) || undefined,
      });
    } catch (error) {
      throw new FragtreeError(`${path}, line ${index + 2}: ${messageOf(error)}`);
    }
  });
  return truths;
}
