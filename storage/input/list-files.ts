import { readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FragtreeError } from '../../core/errors.js';
import { FILES, RUN_FILES, WORK_FOLDER } from '../manifest.js';
import { describeFileError } from './bytes.js';

export interface ListedFile {
  path: string;
  bytes: number;
  /** Why it is not to be read. */
  refusal?: string;
}

function isRunFolder(names: string[]): boolean {
  return names.includes(FILES.manifest) && (names.includes(FILES.trees) || names.includes(WORK_FOLDER));
}

/** The files under the paths, each once: in the order given, and by name within a folder. Hidden ones are left out. */
export async function listFiles(paths: string[]): Promise<ListedFile[]> {
  const files: ListedFile[] = [];
  const seen = new Set<string>();
  const named = new Set(paths.map((path) => resolve(path)));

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
    const visible = names.filter((name) => !name.startsWith('.')).sort();
    if (!isRunFolder(names)) {
      for (const name of visible) await visit(join(path, name), false);
    } else if (isNamed) {
      await visitRun(path, visible);
    } else {
      // Results kept inside the input folder must not become input by accident.
      refuse('results of an earlier run: name the folder itself to read its trees');
    }
  }

  async function visitRun(directory: string, names: string[]): Promise<void> {
    if (!names.includes(FILES.trees)) throw new FragtreeError(`the run in ${directory} is not complete`);
    await visit(join(directory, FILES.trees), true);
    const refusal = 'in a run folder: only its trees are read, unless you name this too';
    for (const path of names.filter((name) => !RUN_FILES.includes(name)).map((name) => join(directory, name))) {
      if (!named.has(resolve(path))) files.push({ path, bytes: 0, refusal });
    }
  }

  for (const path of paths) await visit(path, true);
  return files;
}
