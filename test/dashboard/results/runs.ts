import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../../pipeline/setup.js';
import { EXAMPLE } from '../../support/runs.js';
import { scratch } from '../../support/scratch.js';

export const ODD_NAME = '</script><img src=x onerror=alert(1)> & "co" <!--';
export const ODD_ID = "a/b?c#d %_'<e>";

/** The example's sulfonamides and triazines. One has markup for a name, and one record cannot be used. */
export function smallInput() {
  const blocks = readFileSync(EXAMPLE, 'utf8').split(/(?=BEGIN IONS)/);
  const text = blocks
    .filter((block) => /FEATURE_ID=(sulfa|atrazine|simazine)/.test(block))
    .join('')
    .replaceAll('NAME=Simazine', `NAME=${ODD_NAME}`)
    .replaceAll('FEATURE_ID=simazine', `FEATURE_ID=${ODD_ID}`);
  const path = join(scratch(), 'small.mgf');
  writeFileSync(path, `${text}\nBEGIN IONS\nFEATURE_ID=no-precursor\n100 1\nEND IONS\n`);
  return path;
}

export const smallRun = async (options = {}) => (await execute('run', smallInput(), options)).output;
