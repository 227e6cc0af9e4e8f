import { constants } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FILES, readManifest } from '../../storage/manifest.js';
import type { ClusterStatus } from '../../workflows/contracts/status.js';

/** By folder. A manifest names every input file, so it can be too large to read at each poll. */
const known = new Map<string, { version: string; runId?: string }>();

async function finishedRunIn(directory: string): Promise<string | undefined> {
  const { ino, ctimeMs } = await stat(join(directory, FILES.manifest));
  const version = `${ino} ${ctimeMs}`;
  if (known.get(directory)?.version !== version) {
    const manifest = await readManifest(directory);
    known.set(directory, { version, runId: manifest?.complete ? manifest.runId : undefined });
  }
  return known.get(directory)?.runId;
}

/** The folder of each finished run, by its id, where this machine has that very run in it. */
export async function finishedFolders(cluster: ClusterStatus | undefined): Promise<Map<string, string>> {
  const firings = cluster?.schedules.flatMap(({ recentFirings }) =>
    recentFirings.flatMap(({ result }) => result ?? []),
  );
  const named = [...(cluster?.runs.filter(({ state }) => state === 'completed') ?? []), ...(firings ?? [])];
  const folders = new Map<string, string>();
  for (const { runId, directory } of named) {
    if ((await finishedRunIn(directory).catch(() => undefined)) === runId) folders.set(runId, directory);
  }
  return folders;
}

/** A link in the report's place is not followed, since it could lead out of the run folder. */
export function readReport(directory: string): Promise<string | undefined> {
  const flag = constants.O_RDONLY | constants.O_NOFOLLOW;
  return readFile(join(directory, FILES.report), { encoding: 'utf8', flag }).catch(() => undefined);
}
