import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FragtreeError } from '../../core/errors.js';
import { describeFileError } from './bytes.js';

export interface ListedFile {
  path: string;
  bytes: number;
  /** Why it is not to be read. */
  refusal?: string;
}

/** The files under the paths, each once: in the order given, and by name within a folder. Hidden ones are left out. */
export async function listFiles(paths: string[]): Promise<ListedFile[]> {
  const files: ListedFile[] = [];
  const seen = new Set<string>();

  async function visit(path: string, isNamed: boolean): Promise<void> {
    const refuse = (refusal: string): void => void files.push({ path, bytes: 0, refusal });
    let names: string[];
    try {
      const stats = await stat(path);
      const real = await realpath(path).catch(() => path); // a pipe has no real path
      if (seen.size === seen.add(real).size) return;
      if (stats.isFile() || (isNamed && !stats.isDirectory())) return void files.push({ path, bytes: stats.size });
      if (!stats.isDirectory()) return refuse('unreadable file: not a regular file');
      names = await readdir(path);
    } catch (error) {
      if (isNamed) throw new FragtreeError(`cannot read ${path}: ${describeFileError(error)}`);
      return refuse(`unreadable file: ${describeFileError(error)}`);
    }
    if (names.includes('run.json') && names.includes('trees.jsonl')) {
      // Results kept inside the input folder must not become input by accident.
      if (!isNamed) return refuse('results of an earlier run: name the folder itself to read its trees');
      return visit(join(path, 'trees.jsonl'), true);
    }
    for (const name of names.sort()) if (!name.startsWith('.')) await visit(join(path, name), false);
  }

  for (const path of paths) await visit(path, true);
  return files;
}
