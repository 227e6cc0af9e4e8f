import { mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ifExists, writeAtomically } from './files.js';
import { MissingObjectError, type WorkStore } from './work-store.js';

/** A work store of plain files. */
export function folderStore(folder: string): WorkStore {
  return {
    async get(key) {
      const bytes = await ifExists(readFile(join(folder, key)));
      if (!bytes) throw new MissingObjectError(key);
      return bytes;
    },
    async put(key, bytes) {
      const path = join(folder, key);
      await mkdir(dirname(path), { recursive: true });
      await writeAtomically(path, bytes);
    },
  };
}
