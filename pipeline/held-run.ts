// Decides what becomes of the run that an output folder holds already: it is resumed, replaced, or protected.
import { FragtreeError } from '../core/errors.js';
import { type Manifest, readManifest } from '../storage/manifest.js';
import { differenceBetween } from './digests.js';
import { loadReferences } from './preparation.js';
import type { RunRequest } from './request.js';
import { reopen } from './run-reference.js';
import type { WorkFolder } from './work-folder.js';

type Digests = Manifest['digests'];

/** A command that overwrites must not throw its own progress away when it is repeated. */
async function unfinishedRunIn(folder: WorkFolder, digests: Digests): Promise<Manifest | undefined> {
  const held = await readManifest(folder.directory);
  if (held?.digests.run !== digests.run || held.complete || !folder.canResume()) return undefined;
  const { reused } = await loadReferences(folder.store);
  return !reused || (await reopen(reused)) ? held : undefined;
}

/** Returns the folder's run if it is this very run. Refuses to replace any other, unless told to overwrite. */
export async function sameRunIn(
  folder: WorkFolder,
  request: RunRequest,
  digests: Digests,
): Promise<Manifest | undefined> {
  // A run.json that cannot be read is overwritten too.
  if (request.overwrite) return unfinishedRunIn(folder, digests).catch(() => undefined);
  const advice = 'Choose another output folder, or add --overwrite to replace it.';
  const held = await readManifest(folder.directory);
  if (!held) {
    const file = folder.fileInTheWay();
    if (file) throw new FragtreeError(`${request.output} already holds a file ${file}. ${advice}`);
    return undefined;
  }
  const annotatedAnew = request.settings.annotate && held.digests.annotations !== digests.annotations;
  if (held.digests.run === digests.run && !annotatedAnew) return held.complete || folder.canResume() ? held : undefined;
  if (held.counts.compounds === 0) return undefined;
  throw new FragtreeError(
    `${request.output} holds a run ${differenceBetween(held, { ...request, digests })}. ${advice}`,
  );
}
