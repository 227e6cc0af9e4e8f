import { join } from 'node:path';
import { writeLines } from '../storage/files.js';
import { FILES, type Manifest } from '../storage/manifest.js';
import { Run } from '../storage/run-reader.js';
import { reopen, type RunReference } from './run-reference.js';

async function* hitLines(search: Run, library: Run): AsyncGenerator<string> {
  const hits = new Set<string>();
  for await (const { hit } of search.hits()) hits.add(hit);
  for await (const compound of library.compounds()) {
    if (hits.has(compound.id)) yield JSON.stringify({ ...compound, candidates: compound.candidates.slice(0, 1) });
  }
}

/** Copies the library's compounds that a search hit into its folder, so that it can show them without the library. */
export async function writeHitCompounds(directory: string, manifest: Manifest, searched: RunReference): Promise<void> {
  // A search may be collected long after it started, when the library has moved. Its hits still stand.
  const library = await reopen(searched);
  if (library) await writeLines(join(directory, FILES.hitCompounds), hitLines(new Run(directory, manifest), library));
}
