import { FragtreeError } from '../core/errors.js';
import { readTextFile } from './input/text.js';
import { parseCell } from './tsv.js';

const isKeyColumn = (name: string): boolean => /^(id|feature[_ ]?id|accession)$/.test(name);

function splitCells(line: string, separator: string): string[] {
  const cell = new RegExp(`${separator} *("(?:[^"]|"")*"|[^${separator}]*)`, 'g');
  return [...(separator + line).matchAll(cell)].map(([, text]) => parseCell(text.trim()));
}

/** SMILES by compound id (or name), from a table with a header, separated by tabs, commas or semicolons. */
export async function readStructures(path: string): Promise<Map<string, string>> {
  const lines = (await readTextFile(path)).split('\n');
  for (const [headerAt, header] of lines.slice(0, 20).entries()) {
    const separator = /[\t;,]/.exec(header)?.[0] ?? '\t';
    const names = splitCells(header, separator).map((name) => name.toLowerCase());
    const keyAt = names.some(isKeyColumn) ? names.findIndex(isKeyColumn) : names.indexOf('name');
    const smilesAt = names.indexOf('smiles');
    if (keyAt < 0 || smilesAt < 0) continue;

    const structures = new Map<string, string>();
    for (let at = headerAt + 1; at < lines.length; at++) {
      const { [keyAt]: key, [smilesAt]: smiles } = splitCells(lines[at], separator);
      if (!key || !smiles) continue;
      if ((structures.get(key) ?? smiles) !== smiles) {
        throw new FragtreeError(`${path}, line ${at + 1}: "${key}" has a different structure further up`);
      }
      structures.set(key, smiles);
    }
    return structures;
  }
  throw new FragtreeError(`${path} needs a header line with the columns "id" (or "name") and "smiles"`);
}
